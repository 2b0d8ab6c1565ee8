"""The tutorial's steps and the README's example give the output that they show."""

import re
import shlex
import unittest

from harness import ROOT, FolderTest, ambilint


def pattern_for(shown: str) -> str:
    """A `…` on a line of its own is any lines, and one between blanks any text."""
    lines = (
        r"(?:.*\n)*" if line == "…" else " .* ".join(map(re.escape, line.split(" … "))) + r"\n"
        for line in shown.splitlines()
    )
    return "".join(lines)


def blocks_of(page: str) -> list[tuple[str, str]]:
    return re.findall(r"^```(\w+)\n(.*?)^```$", (ROOT / page).read_text(), re.MULTILINE | re.DOTALL)


class Tutorial(FolderTest):
    def assert_shows(self, output: str, shown: str) -> None:
        self.assertTrue(re.fullmatch(pattern_for(shown), output), f"the page has\n{shown}\nbut it prints\n{output}")

    def test_each_step(self) -> None:
        self.write({"tiny.ebnf": ""})
        for language, text in blocks_of("docs/tutorial.md"):
            if language == "ebnf":
                self.write({"tiny.ebnf": self.read("tiny.ebnf") + text})
                continue
            for step in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
                command, shown = step.split("\n", 1)
                program, *arguments = shlex.split(command)
                output = self.ambilint(*arguments).out if program == "ambilint" else self.must(program, *arguments)
                self.assert_shows(output, shown)
        self.assertEqual(self.check("--require", "unambiguous", "tiny.ebnf").status, 0)

    def test_the_readme_example(self) -> None:
        (_, commands), (_, shown), *_ = blocks_of("README.md")
        self.assert_shows(ambilint(commands.split()[1]).out, shown + "…\n")


if __name__ == "__main__":
    unittest.main()

"""Each lint rule has a page, whose bad example draws that rule and whose good example draws nothing like it."""

import re
import unittest

from harness import ROOT, FolderTest

PAGES = sorted((ROOT / "docs" / "rules").glob("*.md"))


class RulePages(FolderTest):
    def test_explain_prints_the_pages(self) -> None:
        listed = re.findall(r"(?m)^([a-z-]+) +(?:error|warning|note) ", self.ambilint("explain").out)
        self.assertEqual(listed, sorted(page.stem for page in PAGES))
        for page in PAGES:
            self.assertEqual(self.ambilint("explain", page.stem).out, page.read_text())

    def test_examples(self) -> None:
        for page in PAGES:
            with self.subTest(page.stem):
                examples = re.findall(r"(?s)## (Bad|Good)\n\n```([a-z-]+)\n(.*?)```", page.read_text())
                self.assertEqual([heading for heading, _, _ in examples], ["Bad", "Good"])
                before = re.findall(r"(?s)## Before\n\n```[a-z-]+\n(.*?)```", page.read_text())
                for heading, notation, text in examples:
                    self.write({"example": text, "old": "".join(before)})
                    command = ["compare", "old"] if before else ["check"]
                    outcome = self.ambilint(*command, "example", "--notation", notation, "--format", "json")
                    levels = {finding["level"] for finding in outcome.findings if finding["rule"] == page.stem}
                    if heading == "Good":
                        self.assertEqual((levels, outcome.rules), (set(), []))
                    else:
                        self.assertEqual(levels, set(re.findall(r"(?m)^Level: (\w+)", page.read_text())))


if __name__ == "__main__":
    unittest.main()

"""Each row of each facts.tsv in testdata/ holds of `ambilint check OPTIONS FILE`, and each row of each pairs.tsv of
`ambilint compare OLD NEW`. `FACTS` may name other tables.

| fact                           | holds when                                                                  |
| P=V, P!=V                      | property P has, or does not have, that verdict                              |
| +a|b, ~a|b, -a                 | one of those rules reports an error or warning; reports at all; does not    |
| quiet, loud=N, loud<N, loud>N  | there is no error or warning; there are so many                             |
| line=N                         | one is on that line                                                         |
| read                           | there is no error about syntax, declarations or names                       |
| twin                           | the `-fixed` file is quiet                                                  |
| says=T, never=T, example=T     | the findings hold T; do not; a witness is T. `␣` is a blank                 |
| cured                          | the first fix offered, three times at most, leaves one reading of the input |
| fix-keeps                      | after `--fix`, the input has the tree that it had                           |
| shown, hidden                  | with OLD in the baseline, NEW in its place has an ambiguity; no finding     |
"""

import json
import operator
import os
import re
import shutil
import unittest
from pathlib import Path

from harness import TESTDATA, FolderTest, Json, Outcome, read_table

TABLES = [Path(name) for name in os.environ.get("FACTS", "").split()] or sorted(
    [*TESTDATA.rglob("facts.tsv"), *TESTDATA.rglob("pairs.tsv")]
)
MISREADINGS = {"syntax-error", "invalid-declaration", "undefined-symbol"}
COMPARISONS = {"=": operator.eq, "<": operator.lt, ">": operator.gt}


def words_of(outcome: Outcome) -> str:
    parts = [[one[key] for key in ("message", "notes", "help", "related", "fixes")] for one in outcome.findings]
    return json.dumps(parts, ensure_ascii=False)


def apply_edits(path: Path, edits: list[Json]) -> None:
    text = path.read_text()
    starts = [0, *(match.end() for match in re.finditer("\n", text))]
    spans = [
        (starts[at["line"] - 1] + at["column"] - 1, starts[at["endLine"] - 1] + at["endColumn"] - 1, index, new)
        for index, (at, new) in enumerate((edit["location"], edit["text"]) for edit in edits)
    ]
    for begin, end, _, new in sorted(spans, reverse=True):
        text = text[:begin] + new + text[end:]
    path.write_text(text)


class Facts(FolderTest):
    def test_each_row_holds(self) -> None:
        self.assertTrue(TABLES)
        for table in TABLES:
            for row in read_table(table):
                folder, options, facts = table.resolve().parent, row.get("options", "").split(), row["facts"]
                grammar = folder / (row.get("file") or row["new"])
                if "file" in row:
                    outcome = self.check(*options, grammar)
                elif facts in ("shown", "hidden"):
                    outcome = self.check_against_baseline(folder / row["old"], grammar, options)
                else:
                    outcome = self.ambilint("compare", "--format", "json", *options, folder / row["old"], grammar)
                for fact in facts.replace("␣", "\0").split():
                    with self.subTest(f"{grammar.name}: {fact}"):
                        holds = self.holds(fact.replace("\0", " "), outcome, grammar, options, row.get("input", ""))
                        self.assertTrue(holds, row["what is right"])

    def check_against_baseline(self, old: Path, new: Path, options: list[str]) -> Outcome:
        grammar = self.copy_of(old)
        arguments = [*options, "--baseline", f"{old.name}.json", grammar.name]
        self.assertEqual(self.check("--update-baseline", *arguments).status, 0)
        shutil.copyfile(new, grammar)
        return self.check(*arguments)

    def holds(self, fact: str, outcome: Outcome, grammar: Path, options: list[str], text: str) -> bool:
        if fact[0] in "+~-":
            rules = {finding["rule"] for finding in (outcome.faults if fact[0] == "+" else outcome.findings)}
            return bool(rules & set(fact[1:].split("|"))) != (fact[0] == "-")
        name, sign, value = re.findall(r"([a-z0-9-]+)(!=|[=<>]|)(.*)", fact)[0]
        match name:
            case "quiet":
                return outcome.status == 0 and not outcome.faults
            case "shown":
                return any("ambiguity" in finding["rule"] for finding in outcome.findings)
            case "hidden":
                return outcome.status == 0 and not outcome.findings
            case "loud":
                return bool(COMPARISONS[sign](len(outcome.faults), int(value)))
            case "line":
                return any(finding["location"]["line"] == int(value) for finding in outcome.faults)
            case "read":
                return outcome.status != 2 and not MISREADINGS & set(outcome.rules)
            case "twin":
                return self.check(*options, grammar.with_stem(f"{grammar.stem}-fixed")).status == 0
            case "says" | "never":
                return (value in words_of(outcome)) == (name == "says")
            case "example":
                return any(value in one["witness"]["text"] for one in outcome.findings if "witness" in one)
            case "cured":
                return self.is_cured(self.copy_of(grammar), options, text)
            case "fix-keeps":
                copy = self.copy_of(grammar)
                self.check(*options, "--fix", copy)
                return self.trees(copy, options, text) == self.trees(grammar, options, text) != []
        verdict = outcome.json["files"][0]["properties"][name]["verdict"]
        return bool((verdict in value.split("|")) == (sign == "="))

    def copy_of(self, grammar: Path) -> Path:
        return Path(shutil.copyfile(grammar, self.folder / grammar.name))

    def trees(self, grammar: Path, options: list[str], text: str) -> list[Json]:
        answer = self.ambilint("parse", grammar, *options, "--format", "json", f"--text={text}").json
        if answer.get("chosen") is not None:
            return [answer["readings"][answer["chosen"]]["tree"]]
        return [reading["tree"] for reading in answer["readings"] if "chosen" not in answer]

    def is_cured(self, grammar: Path, options: list[str], text: str) -> bool:
        for _ in range(3):
            fixes = [fix for finding in self.check(*options, grammar).faults for fix in finding["fixes"]]
            if fixes:
                apply_edits(grammar, fixes[0]["edits"])
        return self.check(*options, grammar).status == 0 and len(self.trees(grammar, options, text)) == 1


if __name__ == "__main__":
    unittest.main()

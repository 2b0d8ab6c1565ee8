"""A baseline hides what it records, and nothing else."""

import json
import random
import re
import unittest

from harness import AMBIGUOUS, SHARED, UNUSED, FolderTest, Outcome

SUM = 'Sum ::= add: Sum "+" Sum | one: "1"\n'
TWO_FAULTS = 'Start ::= "a" Exp | "b" Sum\n' + AMBIGUOUS + SUM


class Baseline(FolderTest):
    def record(self, *arguments: str) -> Outcome:
        return self.check("--baseline", "known.json", "--update-baseline", *arguments)

    def recheck(self, *arguments: str) -> Outcome:
        return self.check("--baseline", "known.json", *arguments)

    def recorded(self) -> dict[str, list[str]]:
        return {path: list(rules) for path, rules in json.loads(self.read("known.json"))["grammars"].items()}

    def test_moved_lines_and_reordered_rules_stay_hidden(self) -> None:
        self.write({"g.ebnf": TWO_FAULTS})
        self.assertEqual((self.check().rules, self.record().status), (["ambiguity"] * 2, 0))
        self.write({"g.ebnf": '\n\nStart ::= "b" Sum | "a" Exp\n' + SUM + 'Exp ::= var: "x" | sub: Exp "-" Exp\n'})
        self.assertEqual((self.recheck().status, self.recheck().findings), (0, []))
        self.assertIn("The baseline hides 2 findings.", self.ambilint("--baseline", "known.json").out)

    def test_a_conflict_that_replaces_another_shows(self) -> None:
        self.write({"g.ebnf": TWO_FAULTS})
        self.record()
        self.write({"g.ebnf": TWO_FAULTS.replace('add: Sum "+"', 'mul: Sum "*"')})
        for limit in ((), ("--max-findings", "1")):
            self.assertEqual([finding["symbol"] for finding in self.recheck(*limit).faults], ["Sum"])

    def test_a_doubt_that_gets_a_witness_stays_hidden_but_a_harm_that_is_new_does_not(self) -> None:
        self.write({"g.ebnf": AMBIGUOUS})
        self.record()
        text = self.read("known.json")
        for rule, shown in (("undecided", []), ("resolvable-ambiguity", ["ambiguity"]), ("unused-rule", ["ambiguity"])):
            self.write({"known.json": text.replace('"ambiguity"', f'"{rule}"')})
            self.assertEqual(self.recheck().rules, shown)

    def test_an_update_keeps_what_it_did_not_look_at(self) -> None:
        self.write({"a.ebnf": AMBIGUOUS + 'Spare ::= "y"\n', "b.ebnf": UNUSED, "c.ebnf": UNUSED})
        self.record()
        whole = self.recorded()
        self.record("a.ebnf", "--select", "unused-rule")
        self.write({"b.ebnf": "Start ::= ("})
        self.assertEqual(self.record("b.ebnf").rules, ["syntax-error"])
        self.assertEqual(self.recorded(), whole)
        self.write({"a.ebnf": AMBIGUOUS})
        (self.folder / "c.ebnf").unlink()
        self.record("a.ebnf")
        self.assertEqual(self.recorded(), {"a.ebnf": ["ambiguity"], "b.ebnf": ["unused-rule"]})

    def test_paths_are_relative_to_the_baseline(self) -> None:
        self.write({"sub/ambilint.toml": 'baseline = "known.json"', "sub/g.ebnf": UNUSED})
        self.check("--update-baseline")
        (self.folder / "sub").rename(self.folder / "moved")
        self.assertEqual(self.check(self.folder / "moved" / "g.ebnf").status, 0)

    def test_a_file_that_is_no_baseline_is_refused_and_kept(self) -> None:
        self.write({"g.ebnf": UNUSED})
        self.assert_refused(self.recheck(), "--update-baseline")
        for text, hint in (("<<<<", "not a baseline"), ("[]", "not a baseline"), ('{"version": 2}', "version 2")):
            self.write({"known.json": text})
            self.assert_refused(self.record(), hint)
            self.assertEqual(self.read("known.json"), text)

    def test_a_real_grammar(self) -> None:
        path = SHARED / "corpus" / "real" / "bison" / "awk-rules.y"
        if not path.exists():
            self.skipTest(f"{path} is not there")
        declarations, body = path.read_text().split("\n%%\n")[:2]
        _, first, *others = re.split(r"(?m)^(?=\w+\s*:)", body.strip() + "\n")
        self.write({"awk.y": path.read_text()})
        self.assertTrue(self.check().faults)
        self.record()

        random.Random(1).shuffle(others)
        reordered = f"{declarations}\n%%\n{first}{''.join(others)}"
        self.write({"awk.y": reordered})
        self.assertEqual(self.recheck().faults, [])
        self.write({"awk.y": reordered + "program: '@' marks ;\nmarks: marks marks | '`' ;\n"})
        self.assertEqual([finding["symbol"] for finding in self.recheck().faults], ["marks"])


if __name__ == "__main__":
    unittest.main()

"""A baseline hides what it records, and nothing else."""

import json
import random
import re
import shutil
import unittest

from harness import AMBIGUOUS, SHARED, TESTDATA, UNUSED, FolderTest, Outcome

SUM = 'Sum ::= add: Sum "+" Sum | one: "1"\n'
TWO_FAULTS = 'Start ::= "a" Exp | "b" Sum\n' + AMBIGUOUS + SUM

YACC = (
    "%token IF ELSE ID\n%left '*'\n%%\nstmt: IF exp stmt | IF exp stmt ELSE stmt | exp ';' ;\nexp: exp '+' exp | ID ;\n"
)
ANTLR = """grammar G;
start: item EOF;
item: ('up' | UP2 | 'in') #Word | name #Named | '(' item ')' #Group;
name: ID | UP2;
UP2: 'upper'; ID: [a-z]+; GAP: ' ' -> skip;
"""
PEG = "Line <- Value ';' !.\nValue <- '(' Value ')' / Int / Real / '?'\nInt <- [0-9]+\nReal <- [0-9]* '.' [0-9]+\n"
# A file, its text, edits that add no fault, and edits that do.
EDITS = [
    (
        "g.y",
        YACC.replace("%left '*'\n", ""),
        [
            YACC.replace("%left '*'\n", "").replace(old, new).replace("stmt", "a_stmt")
            for old, new in (
                ("exp", "value"),
                ("ELSE", "OTHERWISE"),
                ("ID", "NAME"),
                ("| ID ;", "| atom ;\natom: ID ;"),
            )
        ],
        [YACC.replace("%left '*'\n", "").replace("| ID ;", new) for new in ("| ID | ID ;", "| exp '-' exp | ID ;")],
    ),
    (
        "G.g4",
        ANTLR,
        [
            ANTLR.replace("UP2", "UPPER").replace("name", "ident"),
            ANTLR.replace("#Word", "#Keyword").replace("item", "thing"),
            ANTLR.replace("'in'", "'in' | 'out'").replace("#Word", "#Keyword"),
        ],
        [ANTLR.replace("#Group", "#Group | ID #Word"), ANTLR.replace("ID | UP2", "ID | UP2 | '(' ID ')'")],
    ),
    (
        "g.peg",
        PEG,
        [
            PEG.replace("Real", "Float").replace("Value", "V"),
            PEG.replace("'?'", "'!' / '?'"),
            PEG.replace("/ Real", "/ Real '%'?"),
        ],
        [PEG.replace("'?'", "'?' / '??'"), PEG.replace("/ Int", "/ '.' / Int")],
    ),
]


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
        for text, hint in (("<<<<", "not a baseline"), ("[]", "not a baseline"), ('{"version": 3}', "version 3")):
            self.write({"known.json": text})
            self.assert_refused(self.record(), hint)
            self.assertEqual(self.read("known.json"), text)

    def test_harmless_edits_show_nothing_and_harmful_ones_do(self) -> None:
        for name, old, harmless, harmful in EDITS:
            self.write({name: old})
            self.assertTrue(self.check(name).findings)
            self.record(name)
            for text in harmless:
                with self.subTest(text):
                    self.write({name: text})
                    self.assertEqual(self.recheck(name).findings, [])
            for text in harmful:
                with self.subTest(text):
                    self.write({name: text})
                    self.assertTrue([one for one in self.recheck(name).findings if "witness" in one])

    def test_a_moved_file_keeps_its_record_and_a_stranger_gets_none(self) -> None:
        self.write({"g.ebnf": TWO_FAULTS})
        self.record()
        (self.folder / "g.ebnf").unlink()
        self.write({"sub/h.ebnf": TWO_FAULTS.replace("Start", "Top"), "other.ebnf": UNUSED})
        self.assertEqual(self.recheck().rules, ["unused-rule"])
        self.record("sub/h.ebnf")
        self.assertEqual(self.recorded(), {"sub/h.ebnf": ["ambiguity"]})

    def test_an_update_after_an_edit_that_changes_no_cause_changes_nothing(self) -> None:
        self.write({"g.ebnf": TWO_FAULTS})
        self.record()
        before = self.read("known.json")
        self.write({"g.ebnf": TWO_FAULTS.replace('"a" Exp', '"c" | "a" Exp')})
        self.record()
        self.assertEqual(self.read("known.json"), before)

    def test_an_update_of_one_rule_carries_the_others_through_a_renaming(self) -> None:
        self.write({"g.ebnf": TWO_FAULTS})
        self.record()
        self.write({"g.ebnf": TWO_FAULTS.replace("Sum", "Total") + 'Spare ::= "y"\n'})
        self.record("--select", "unused-rule")
        self.assertEqual(self.recheck().findings, [])

    def test_version_1_still_hides(self) -> None:
        shutil.copy(TESTDATA / "baseline" / "shared-label.g4", self.folder)
        self.write({"g.ebnf": AMBIGUOUS + 'Spare ::= "y"\n', "p.peg": "S <- 'a' / 'ab'\n"})
        grammars = {
            "g.ebnf": {"ambiguity": ["Exp.sub <> Exp.sub"]},
            "p.peg": {"unreachable-alternative": ["S: 'ab'"]},
            "shared-label.g4": {"ambiguity": ["e.Bin <> e.Bin", "e.Bin <> e.Un"]},
        }
        self.write({"known.json": json.dumps({"version": 1, "grammars": grammars})})
        self.assertEqual(self.recheck().rules, ["unused-rule"])
        self.record("g.ebnf")
        self.assertEqual((self.recheck().rules, json.loads(self.read("known.json"))["version"]), ([], 2))

    def test_the_released_baseline_still_hides(self) -> None:
        released = SHARED / "released" / "9411fa4" / "baseline.json"
        if not released.exists():
            self.skipTest(f"{released} is not there")
        self.write({"known.json": released.read_bytes()})
        recorded = {path: rules for path, rules in self.recorded().items() if not path.startswith("real/")}
        self.write({path: (SHARED / "cases" / path).read_bytes() for path in recorded})
        for file in self.recheck().json["files"]:
            self.assertFalse({one["rule"] for one in file["findings"]} & set(recorded[file["path"]]), file["path"])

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

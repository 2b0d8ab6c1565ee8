"""PEGs made to outgrow the stack, a table or an example are refused or get a report, and never a false proof."""

import unittest
from dataclasses import dataclass

from harness import TESTDATA, FolderTest


@dataclass(frozen=True)
class Notation:
    file: str
    rule: str
    then: str = " "
    bar: str = " / "

    def write(self, bodies: list[str]) -> str:
        """In `bodies`, `,` joins a sequence and `/` a choice."""
        spelled = (body.replace(", ", self.then).replace(" / ", self.bar) for body in bodies)
        return "".join(self.rule.format(f"r{number}", body) + "\n" for number, body in enumerate(spelled))


NOTATIONS = [
    Notation("g.peg", "{} <- {}"),
    Notation("g.leg", "{} = {}", bar=" | "),
    Notation("g.peggy", "{} = {}"),
    Notation("g.pest", "{} = {{ {} }}", " ~ ", " | "),
]
FAULTY = '"x" / "xy"'


class Hostile(FolderTest):
    def assert_verdict(self, bodies: list[str], allowed: str, notations: list[Notation] = NOTATIONS) -> None:
        for notation in notations:
            with self.subTest(notation.file, last=bodies[-1][:40]):
                self.write({notation.file: notation.write(bodies)})
                entry = self.check(notation.file).json["files"][0]["properties"]["semi-disjoint"]
                self.assertIn(entry["verdict"], allowed.split())
                self.assertTrue(entry["verdict"] != "unknown" or entry["reason"])

    def test_deep_nesting_is_refused(self) -> None:
        for notation in NOTATIONS:
            for body in ("(" * 200_000 + '"x"' + ")" * 200_000, "!" * 200_000 + '"x"', '"x"' + "?" * 200_000):
                with self.subTest(notation.file, body=body[:4]):
                    self.write({notation.file: notation.write([body])})
                    self.assert_refused(self.check(notation.file), "1,000")

    def test_an_empty_or_binary_file_is_an_error(self) -> None:
        for notation in NOTATIONS:
            for content in (b"", bytes(range(256)) * 8):
                self.write({notation.file: content})
                self.assertEqual(self.check(notation.file).rules, ["syntax-error"])

    def test_a_chain_of_20000_rules(self) -> None:
        for step, notation in zip(("r{}", '"a", r{}', 'r{}, "a"', '"a" / "b", r{}'), NOTATIONS, strict=True):
            chain = [step.format(number + 1) for number in range(20_000)]
            self.assert_verdict([*chain, '"x"'], "proved", [notation])
            self.assert_verdict([*chain, FAULTY], "refuted unknown", [notation])

    def test_a_cycle_of_20000_rules(self) -> None:
        self.write({"g.peg": NOTATIONS[0].write([f'r{(number + 1) % 20_000} / "x"' for number in range(20_000)])})
        self.assertEqual(self.check("g.peg").rules, ["left-recursion"])

    def test_many_equal_alternatives(self) -> None:
        self.assert_verdict([" / ".join(['"a"'] * 30_000)], "refuted unknown", NOTATIONS[:1])

    def test_forty_places(self) -> None:
        places = '("a" / "b")*, "a"' + ', ("a" / "b")' * 40
        self.assert_verdict([places], "refuted")
        self.assert_verdict(['(!r1, ("a" / "b"))*, r1', '"a"' + ', ("a" / "b")' * 40 + ', "c"'], "proved unknown")

    def test_a_shortest_input_of_2_to_the_70_characters(self) -> None:
        doubling = [f"r{level + 1}, r{level + 1}" for level in range(70)]
        self.assert_verdict([*doubling, '"x"'], "proved")
        self.assert_verdict([*doubling, FAULTY], "unknown")
        self.assert_verdict([*doubling, '"x"?'], "refuted unknown")

    def test_a_count_of_a_million(self) -> None:
        self.assert_verdict(['"x"{1,1000000}, "x"'], "refuted", NOTATIONS[3:])
        self.assert_verdict(['("x"{1000000}){1000000} / "x"{999999}'], "proved unknown", NOTATIONS[3:])

    def test_a_macro_that_grows_without_end_is_refused(self) -> None:
        self.write({"g.peg": "S <- M('a')\nM(X) <- 'b' M(X X)\n"})
        self.assert_refused(self.check("g.peg"), "macro")

    def test_parse_runs_a_deep_input(self) -> None:
        self.write({"g.peg": "S <- '(' S ')' / 'x'\n", "input": "(" * 100_000 + "x" + ")" * 100_000})
        self.assertEqual(self.ambilint("parse", "g.peg", "input", "--format", "json").status, 0)


class FewSteps(FolderTest):
    def test_a_refuted_grammar_shows_its_witness(self) -> None:
        for name in ("reported/member-of.peggy", "peg/patterns-layered.peg"):
            for effort in ("0.0005", "0.001", "0.002"):
                report = self.check(TESTDATA / name, "--effort", effort).json["files"][0]
                refuted = report["properties"]["semi-disjoint"]["verdict"] == "refuted"
                self.assertEqual(any("witness" in finding for finding in report["findings"]), refuted, (name, effort))

    def test_a_search_that_runs_out_of_steps_says_so(self) -> None:
        for effort in ("0.000001", "0.0001", "0.001"):
            outcome = self.check(TESTDATA / "peg" / "parsers" / "glued-order.pest", "--effort", effort)
            self.assertTrue({"keyword-boundary", "undecided"} & {one["rule"] for one in outcome.findings}, effort)


if __name__ == "__main__":
    unittest.main()

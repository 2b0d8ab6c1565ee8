"""Grouper specifications through the program: fixes, `parse`, and sizes that a careless analysis would not survive."""

import unittest

from harness import TESTDATA, FolderTest, Json

SUMS = '[operators]\nx = { fixity = "atom" }\nplus = { fixity = "infix", text = "+" }\n'
NO_PARENTHESES = (TESTDATA / "grouper" / "no-parentheses.grouper.toml").read_text()


def many_operators(count: int, extra: str = "", ranked: bool = True) -> str:
    fixities = ("infix", "infix", "prefix", "postfix")
    lines = [f"precedence = {[[f'o{at}'] for at in range(count)]}"] if ranked else []
    lines += ["[operators]", 'x = { fixity = "atom" }']
    lines += [f'o{at} = {{ fixity = "{fixities[at % 4]}"{extra if at % 4 == 0 else ""} }}' for at in range(count)]
    return "\n".join(lines) + "\n"


class Groupers(FolderTest):
    def verdicts(self, text: str) -> list[str]:
        self.write({"g.grouper.toml": text})
        properties = self.check("g.grouper.toml").json["files"][0]["properties"]
        return [properties[name]["verdict"] for name in ("consistently-split", "resolvable")]

    def parse(self, spec: str, text: str) -> Json:
        self.write({"g.grouper.toml": spec, "input": text})
        return self.ambilint("parse", "g.grouper.toml", "input", "--format", "json").json

    def test_a_fix_changes_one_set_and_nothing_else(self) -> None:
        for before, after in (
            ('root = ["*", "-x"] # kept\n' + SUMS, 'root = ["*"] # kept\n' + SUMS),
            (
                SUMS.replace('"+"', "\"+\", right = ['x', 'plus']"),
                SUMS.replace('"+"', "\"+\", right = ['x', 'plus', \"()\"]"),
            ),
            (
                SUMS + '[operators.neg]\nfixity = "prefix"\nright = [\n  "x",  # kept\n]\n',
                SUMS + '[operators.neg]\nfixity = "prefix"\nright = [\n  "x", "()",  # kept\n]\n',
            ),
        ):
            with self.subTest(before):
                self.assertEqual(self.verdicts(before)[0], "refuted")
                self.assertEqual(self.check("--fix", "g.grouper.toml").status, 0)
                self.assertEqual(self.read("g.grouper.toml"), after)

    def test_every_breach_among_the_cases_is_mended(self) -> None:
        for name in ("left-child-mixed", "right-child-not-root"):
            with self.subTest(name):
                self.write({"g.grouper.toml": (TESTDATA / "grouper" / f"{name}.grouper.toml").read_text()})
                self.assertRegex(self.ambilint("g.grouper.toml").out, "help: (add|take) `")
                self.check("--fix", "g.grouper.toml")
                self.assertEqual(self.verdicts(self.read("g.grouper.toml")), ["proved", "proved"])

    def test_a_fix_makes_an_unwritable_tree_writable(self) -> None:
        self.assertEqual(self.verdicts(NO_PARENTHESES), ["refuted", "refuted"])
        self.check("--fix", "g.grouper.toml")
        self.assertEqual(self.verdicts(self.read("g.grouper.toml")), ["proved", "proved"])

    def test_each_ambiguous_place_is_shown_on_its_own(self) -> None:
        places = self.parse(SUMS, "(x + x + x) + (x + x + x)")["places"]
        spellings = [{reading["spelling"] for reading in place["readings"]} for place in places]
        self.assertEqual(spellings, [{"( x + x ) + x", "x + ( x + x )"}] * 2)

    def test_a_long_sum_gets_a_partial_resolution_for_each_top(self) -> None:
        (place,) = self.parse(SUMS, " + ".join(["x"] * 60))["places"]
        self.assertEqual(len({reading["spelling"] for reading in place["readings"]}), 59)

    def test_a_syntax_error_says_what_was_expected(self) -> None:
        self.write({"g.grouper.toml": SUMS})
        for text, words in (
            ("x + + x", "unexpected `+`"),
            ("x + y", "`y`, which is no operator"),
            ("(x", "end of the input"),
        ):
            outcome = self.ambilint("parse", "g.grouper.toml", "--text", text)
            self.assertEqual(outcome.status, 1)
            self.assertRegex(outcome.out, r"\bexpected\b")
            self.assertIn(words, outcome.out)

    def test_long_and_deep_inputs(self) -> None:
        for associativity in ("left", "right"):
            self.write({"g.grouper.toml": SUMS.replace('"+"', f'"+", associativity = "{associativity}"')})
            for text in ("x + " * 50_000 + "x", "(" * 50_000 + "x" + ")" * 50_000):
                self.write({"input": text})
                self.assertEqual(self.ambilint("parse", "g.grouper.toml", "input", "--format", "json").status, 0)

    def test_many_operators(self) -> None:
        for ranked in (True, False):
            self.assertEqual(self.verdicts(many_operators(200, ranked=ranked)), ["proved", "proved"])
        no_parentheses = ', left = ["*", "-()"], right = ["*", "-()"]'
        self.assertEqual(self.verdicts(many_operators(200, no_parentheses)), ["refuted", "refuted"])

    def test_limits_are_named(self) -> None:
        self.write({"wide.grouper.toml": many_operators(10_001), "deep.grouper.toml": "root = " + "[" * 200_000})
        self.assert_refused(self.ambilint("wide.grouper.toml"), "10,000 operators")
        self.assert_refused(self.ambilint("deep.grouper.toml"), "1,000 levels")


if __name__ == "__main__":
    unittest.main()

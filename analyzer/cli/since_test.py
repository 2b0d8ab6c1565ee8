"""`check --since REV` reports what that revision did not have, and what the change did."""

import unittest

from harness import AMBIGUOUS, CLEAN, FIXABLE_PEG, UNUSED, FolderTest, Outcome, ambilint

SUM = 'Sum ::= add: Sum "+" Sum | one: "1"\n'
WORDS = 'Word ::= "up" | "down"\n'


class Since(FolderTest):
    def since(self, *arguments: str) -> Outcome:
        return self.check("--since", "HEAD", *arguments)

    def test_only_new_findings_show_whatever_was_renamed_or_moved(self) -> None:
        self.write({"g.ebnf": AMBIGUOUS, "same.ebnf": UNUSED})
        self.commit()
        self.assertEqual((self.since().status, self.since().findings), (0, []))
        self.assertIn("2 findings that `HEAD` has too", self.ambilint("--since", "HEAD").out)
        (self.folder / "g.ebnf").unlink()
        self.write({"sub/moved.ebnf": AMBIGUOUS.replace("sub:", "minus:")})
        self.assertEqual(self.since().findings, [])
        self.write({"sub/moved.ebnf": AMBIGUOUS.replace("sub:", "minus:").replace('"x"', '"x" | "[" Sum "]"') + SUM})
        self.assertEqual([finding["symbol"] for finding in self.since().faults], ["Sum"])
        self.assertEqual(ambilint("--since=HEAD", "--format=json", cwd=self.folder / "sub").rules, ["ambiguity"])

    def test_a_new_grammar_shows_all_and_breaks_nothing(self) -> None:
        self.write({"g.ebnf": CLEAN})
        self.commit()
        self.write({"new.ebnf": UNUSED})
        outcome = self.since("--require=keeps-inputs", "--fail-on=error")
        self.assertEqual((outcome.status, outcome.rules), (0, ["unused-rule"]))
        self.assertIn("new.ebnf is new since `HEAD`", outcome.err)

    def test_imports_are_read_at_the_revision(self) -> None:
        self.write({"G.g4": "grammar G; import Part; start: word EOF;", "Part.g4": "grammar Part; word: 'a' | 'b';"})
        self.commit()
        self.write({"Part.g4": "grammar Part; word: 'a' | 'b' | 'b' 'c'?;"})
        self.assertEqual({one["location"]["path"] for one in self.since("G.g4").findings}, {"Part.g4"})

    def test_a_finding_shows_once_its_suppression_is_gone(self) -> None:
        top = 'Start ::= "a" Exp | "b" Sum\n' + AMBIGUOUS
        self.write({"g.ebnf": top + "// ambilint: ignore[ambiguity]\n" + SUM})
        self.commit()
        self.write({"g.ebnf": top + SUM})
        self.assertEqual([finding["symbol"] for finding in self.since().faults], ["Sum"])

    def test_a_syntax_error_is_never_old_and_leaves_nothing_to_compare(self) -> None:
        self.write({"g.ebnf": "Start ::= ("})
        self.commit()
        self.assertEqual(self.since().rules, ["syntax-error"])
        self.write({"g.ebnf": AMBIGUOUS})
        self.assertEqual(self.since().rules, ["ambiguity"])
        self.assertIn("at `HEAD`", self.since().json["files"][0]["properties"]["keeps-inputs"]["reason"])

    def test_fixes_leave_old_findings_alone(self) -> None:
        self.write({"g.peg": "S <- Operator Word\n" + FIXABLE_PEG + "Word <- 'a'\n"})
        self.commit()
        self.write({"g.peg": "S <- Operator Word\n" + FIXABLE_PEG + "Word <- 'a' / 'a+'\n"})
        self.assertEqual(self.since("--fix").status, 0)
        self.assertEqual(self.read("g.peg"), "S <- Operator Word\n" + FIXABLE_PEG + "Word <- 'a+' / 'a'\n")

    def test_wrong_calls_are_refused(self) -> None:
        self.write({"inner/g.ebnf": CLEAN, "outer.ebnf": CLEAN})
        self.assert_refused(self.since(), "`HEAD`")
        self.assert_refused(self.check("--require=keeps-inputs"), "--since")
        self.commit()
        for name in ("nowhere", "--all", "HEAD:outer.ebnf"):
            self.assert_refused(self.check(f"--since={name}"), f"there is no revision `{name}`")
        self.assert_refused(self.check("--since="), "empty")
        self.assert_refused(ambilint("--since=HEAD", self.folder.parent / "g.ebnf", cwd=self.folder), "outside")
        self.write({"ambilint.toml": 'require = ["keeps-inputs"]\n'})
        self.assertEqual(self.check().status, 0)


if __name__ == "__main__":
    unittest.main()

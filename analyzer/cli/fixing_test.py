"""`--fix` and `--diff`."""

import codecs
import unittest

from harness import AMBIGUOUS, FIXABLE_PEG, FIXED_PEG, TESTDATA, FolderTest, read_table

LISTS = (TESTDATA / "resolvability" / "lists-sequence.ebnf").read_text()


class Fixing(FolderTest):
    def test_a_mark_makes_lists_resolvable(self) -> None:
        self.write({"lists.ebnf": LISTS})
        self.assertRegex(self.ambilint().out, r"help: .*`Exp!seq`.*; the grammar is then resolvable")
        outcome = self.check("--fix")
        self.assertEqual(
            (outcome.status, outcome.json["files"][0]["properties"]["resolvable"]["verdict"]), (0, "proved")
        )
        self.assertEqual(self.read("lists.ebnf").replace("!seq", ""), LISTS)

    def test_most_reported_peg_faults_are_mended(self) -> None:
        self.write({"ambilint.toml": (TESTDATA / "reported" / "ambilint.toml").read_bytes()})
        mended = []
        for row in read_table(TESTDATA / "reported" / "index.tsv"):
            if row["kind"] == "peg":
                self.write({row["file"]: (TESTDATA / "reported" / row["file"]).read_bytes()})
                if self.check("--fix", row["file"]).status == 0 and self.check(row["file"]).status == 0:
                    mended.append(row["file"])
        self.assertGreaterEqual(len(mended), 6, mended)

    def test_every_other_byte_is_kept(self) -> None:
        for mark, encoding, end in (
            (b"", "latin-1", "\r"),
            (codecs.BOM_UTF8, "utf-8", "\r\n"),
            (codecs.BOM_UTF16_LE, "utf-16-le", "\r\n"),
        ):
            before, after = (
                mark + f"# é\t\n{rule}# end".replace("\n", end).encode(encoding) for rule in (FIXABLE_PEG, FIXED_PEG)
            )
            self.write({"g.peg": before})
            self.assertEqual(self.check("--fix").status, 0)
            self.assertEqual((self.folder / "g.peg").read_bytes(), after)

    def test_links_and_permissions_are_kept(self) -> None:
        self.write({"real/g.txt": FIXABLE_PEG})
        (self.folder / "real" / "g.txt").chmod(0o750)
        (self.folder / "g.peg").symlink_to("real/g.txt")
        self.check("--fix", "g.peg")
        self.assertEqual(self.read("real/g.txt"), FIXED_PEG)
        self.assertEqual((self.folder / "real" / "g.txt").stat().st_mode & 0o777, 0o750)

    def test_a_diff_changes_nothing_and_applies_as_the_fix_would(self) -> None:
        text = "S <- A ' ' B ' ' C\r\nA <- '<' / '<='\r\n" + "#\r\n" * 9 + "B <- '>' / '>='\r\nC <- '+' / '++'"
        self.write({"a dir/g.peg": text, "twin.peg": text})
        outcome = self.ambilint("--diff", "a dir")
        self.assertEqual((outcome.status, outcome.out.count("@@ -"), self.read("a dir/g.peg")), (1, 2, text))
        self.write({"fix.patch": outcome.data})
        self.must("patch", "--binary", "-p1", "-i", "fix.patch")
        self.assertEqual(self.check("--fix", "twin.peg").status, 0)
        self.assertEqual(self.read("a dir/g.peg"), self.read("twin.peg"))

    def test_the_authors_choices_are_listed_and_never_made(self) -> None:
        self.write({"g.ebnf": AMBIGUOUS})
        outcome = self.check("--fix")
        self.assertEqual((outcome.status, self.read("g.ebnf")), (1, AMBIGUOUS))
        choices = [fix["authorsChoice"] for fix in outcome.faults[0]["fixes"]]
        self.assertTrue(len(choices) >= 2 and all(choices), choices)
        self.assertIn("your choice", self.ambilint("--diff").err)

    def test_a_fix_that_changes_another_input_is_the_authors_choice(self) -> None:
        for name, text, effect in (
            ("unit.peggy", (TESTDATA / "advice" / "unit-suffix.peggy").read_text(), "`kg` was read as `Unit`"),
            ("pipeline.ebnf", (TESTDATA / "resolvability" / "pipeline.ebnf").read_text(), "is then rejected"),
        ):
            with self.subTest(name):
                self.write({name: text})
                fixes = [fix for finding in self.check("--fix", name).findings for fix in finding["fixes"]]
                self.assertEqual(self.read(name), text)
                self.assertTrue(fixes and all(fix["authorsChoice"] for fix in fixes), fixes)
                self.assertIn(effect, fixes[0]["description"])

    def test_a_fix_may_change_the_tree_that_it_mends(self) -> None:
        self.write({"g.peg": "S <- (Name / True) !.\nName <- [a-z]+\nTrue <- 'true' ![a-z]\n"})
        self.assertEqual(self.check("--fix").status, 0)
        self.assertIn("(True / Name)", self.read("g.peg"))

    def test_what_is_hidden_is_not_fixed(self) -> None:
        suppressed = "# ambilint: ignore[unreachable-alternative]\n" + FIXABLE_PEG
        self.write({"a.peg": suppressed, "b.peg": FIXABLE_PEG})
        self.check("--baseline", "known.json", "--update-baseline")
        self.check("--baseline", "known.json", "--fix")
        self.check("--ignore", "unreachable-alternative", "--fix")
        self.assertEqual((self.read("a.peg"), self.read("b.peg")), (suppressed, FIXABLE_PEG))

    def test_a_costly_grammar_leaves_its_fixes_to_diff(self) -> None:
        self.write({"g.peg": FIXABLE_PEG + "# padding\n" * 100_000})
        finding = self.check().faults[0]
        self.assertEqual(finding["fixes"], [])
        self.assertIn("--diff", finding["help"][-1])
        self.assertIn("+" + FIXED_PEG, self.ambilint("--diff").out)

    def test_standard_input_is_fixed_onto_standard_output(self) -> None:
        self.write({"g.peg": FIXABLE_PEG})
        outcome = self.ambilint("--fix", "-", "--stdin-filename", "g.peg", stdin=FIXABLE_PEG.encode())
        self.assertEqual((outcome.status, outcome.out, self.read("g.peg")), (0, FIXED_PEG, FIXABLE_PEG))


if __name__ == "__main__":
    unittest.main()

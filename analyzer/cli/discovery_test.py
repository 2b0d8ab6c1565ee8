"""Which files are checked, and as part of what."""

import os
import unittest

from harness import CLEAN, UNUSED, FolderTest

MAIN = '%import "parts/atom.ebnf"\nStart ::= "[" Atom "]"\n'
ATOM = 'Atom ::= "x" | "(" Start ")"\n'


class Walk(FolderTest):
    def test_gitignore_means_what_it_means_to_git(self) -> None:
        names = "a keep x1 top sub/top sub/a sub/keep sub/deep/b sub/deep/er/c out/d sub/out/d".split()
        names += "gen/e gen/keep docs/f docs/in/f local #odd sub/x2".split()
        self.write({f"{name}.ebnf": CLEAN for name in names})
        self.must("git", "init", "-q")
        self.write(
            {
                ".gitignore": "# note\n/top.ebnf\nout/\nx[0-9].ebnf \r\ngen/**\n"
                "!keep.ebnf\nsub/**/c.ebnf\ndocs/*.ebnf\n\\#odd*\n",
                "sub/.gitignore": "a.*\n!x2.ebnf\n",
                ".git/info/exclude": "local.ebnf\n",
            }
        )
        seen_by_git = self.must("git", "ls-files", "--others", "--exclude-standard", "*.ebnf").split()
        self.assertEqual(len(seen_by_git), 8)
        self.assertEqual(self.check().paths, seen_by_git)
        self.assertEqual(self.check("sub").paths, [path for path in seen_by_git if path.startswith("sub/")])
        self.assertEqual(self.check("top.ebnf").paths, ["top.ebnf"])

    def test_exclude(self) -> None:
        self.write({"ambilint.toml": 'exclude = ["vendor"]', "a.ebnf": CLEAN, "vendor/b.ebnf": CLEAN})
        self.assertEqual(self.check().paths, ["a.ebnf"])
        self.assertEqual(self.check("vendor/b.ebnf").paths, ["vendor/b.ebnf"])
        self.assertEqual(self.check("--force-exclude", "vendor/b.ebnf").paths, [])

    def test_links_and_special_files(self) -> None:
        self.write({"sub/a.ebnf": CLEAN, "notes.txt": CLEAN, "UPPER.EBNF": CLEAN})
        (self.folder / "sub" / "loop").symlink_to("..")
        (self.folder / "sub" / "same.ebnf").symlink_to("a.ebnf")
        (self.folder / "dangling.ebnf").symlink_to("dangling.ebnf")
        os.mkfifo(self.folder / "pipe.ebnf")
        outcome = self.check(".", "sub/a.ebnf")
        self.assertEqual((outcome.status, outcome.paths), (0, ["UPPER.EBNF", "sub/a.ebnf"]))

    def test_another_language_is_skipped_in_a_walk_only(self) -> None:
        self.write({"model.y": "module Model where\nimport Data.List\n" + "f x = x + 1\n" * 20})
        walked = self.check()
        self.assertEqual((walked.status, walked.paths), (0, []))
        self.assertIn("skipped model.y", walked.err)
        self.assertIn("syntax-error", self.check("model.y").rules)


class Imports(FolderTest):
    def setUp(self) -> None:
        super().setUp()
        self.write({"main.ebnf": MAIN, "parts/atom.ebnf": ATOM, "other.ebnf": CLEAN})

    def test_an_imported_file_is_not_judged_alone(self) -> None:
        outcome = self.check()
        self.assertEqual((outcome.status, outcome.paths), (0, ["main.ebnf", "other.ebnf"]))
        self.assertEqual(self.check("parts/atom.ebnf", "main.ebnf").paths, ["main.ebnf"])

    def test_files_that_import_each_other_are_checked_once(self) -> None:
        self.write({"parts/atom.ebnf": '%import "../main.ebnf"\n' + ATOM})
        self.assertEqual(self.check().paths, ["main.ebnf", "other.ebnf"])

    def test_a_shared_file_is_reported_once(self) -> None:
        self.write({"second.ebnf": MAIN, "parts/atom.ebnf": ATOM + 'Spare ::= "y"\n'})
        outcome = self.check()
        self.assertEqual((len(outcome.paths), outcome.rules), (3, ["unused-rule"]))

    def test_a_suppression_that_one_grammar_needs_is_used(self) -> None:
        spare = '// ambilint: ignore[unused-rule]\nSpare ::= "y"\n'
        self.write({"second.ebnf": MAIN + "  | Spare\n", "parts/atom.ebnf": ATOM + spare})
        self.assertEqual(self.check().rules, [])

    def test_a_lexer_is_checked_with_its_parser(self) -> None:
        self.write(
            {
                "g4/DemoLexer.g4": "lexer grammar DemoLexer;\nNAME : [a-z]+ ;\nIF : 'if' ;\n",
                "g4/DemoParser.g4": "parser grammar DemoParser;\noptions { tokenVocab = DemoLexer; }\n"
                "s : (IF | NAME) EOF ;\n",
            }
        )
        outcome = self.check("g4")
        self.assertEqual((outcome.paths, outcome.rules), (["g4/DemoParser.g4"], ["unreachable-token"]))

    def test_a_grammar_that_only_lends_its_tokens_is_checked_too(self) -> None:
        self.write(
            {
                "lent/G.g4": "grammar G;\ne : e e | f ;\nf : X | X X ;\nX : 'x' ;\n",
                "lent/Filter.g4": "parser grammar Filter;\noptions { tokenVocab = G; }\ne : X* EOF ;\n",
                "lent/a.lark": "%import .b.X\nstart: X\n",
                "lent/b.lark": 'start: start start | X\nX: "x"\n',
            }
        )
        files = self.check("lent").json["files"]
        self.assertEqual(
            {file["path"]: file["properties"]["unambiguous"]["verdict"] for file in files},
            {"lent/Filter.g4": "proved", "lent/G.g4": "refuted", "lent/a.lark": "proved", "lent/b.lark": "refuted"},
        )

    def test_a_change_rechecks_the_grammars_that_it_bears_on(self) -> None:
        self.write({"ambilint.toml": 'baseline = "known.json"', "known.json": "", "README": ""})
        everything = ["main.ebnf", "other.ebnf"]
        expectations = {"parts/atom.ebnf": ["main.ebnf"], "other.ebnf": ["other.ebnf"], "README": []}
        for changed, checked in (expectations | {"ambilint.toml": everything, "known.json": everything}).items():
            self.assertEqual(self.check("--changed", changed).paths, checked, changed)


class Configuration(FolderTest):
    def test_the_nearest_file_holds_and_flags_win(self) -> None:
        self.write(
            {"ambilint.toml": 'ignore = ["unused-rule"]', "a/g.ebnf": UNUSED, "b/g.ebnf": UNUSED, "b/ambilint.toml": ""}
        )
        self.assertEqual([finding["location"]["path"] for finding in self.check().faults], ["b/g.ebnf"])
        self.assertEqual(self.check("a", "--ignore", "ambiguity").rules, ["unused-rule"])
        self.assertEqual(self.check("a", "--select", "unused-rule").rules, ["unused-rule"])

    def test_options_of_the_run(self) -> None:
        self.write(
            {"sub/ambilint.toml": 'format = "json"\nfail-on = "error"\neffort = 0.5\njobs = 2', "sub/g.ebnf": UNUSED}
        )
        outcome = self.ambilint("sub/g.ebnf")
        self.assertEqual((outcome.status, outcome.rules), (0, ["unused-rule"]))

    def test_a_table_gives_its_files_their_options(self) -> None:
        tables = (
            '[[grammar]]\nfiles = ["a.*"]\nstart = ["Start", "Spare"]\n[[grammar]]\nfiles = "*.txt"\nnotation = "peg"\n'
        )
        self.write({"ambilint.toml": tables, "a.ebnf": UNUSED, "b.ebnf": UNUSED, "c.txt": "A <- 'a'\n"})
        files = self.check().json["files"]
        self.assertEqual(
            [(file["notation"], len(file["findings"])) for file in files], [("ebnf", 0), ("ebnf", 1), ("peg", 0)]
        )
        self.assertEqual(self.ambilint("parse", "c.txt", "--text", "a").status, 0)

    def test_a_table_composes_its_files_in_its_order(self) -> None:
        table = '[[grammar]]\nfiles = ["main.ebnf", "{}/*.ebnf"]\ncompose = true\n'
        self.write(
            {"main.ebnf": 'Start ::= "[" Atom "]"\n', "a/atom.ebnf": ATOM, "b/atom.ebnf": ATOM + 'Spare ::= "y"\n'}
        )
        self.write({"ambilint.toml": table.format("a") + table.format("b")})
        for path, grammars, rules in (
            (".", 2, ["unused-rule"]),
            ("a/atom.ebnf", 1, []),
            ("b/atom.ebnf", 1, ["unused-rule"]),
        ):
            outcome = self.check(path)
            self.assertEqual((outcome.paths, outcome.rules), (["main.ebnf"] * grammars, rules))

    def test_mistakes_are_errors_with_their_place(self) -> None:
        mistakes = {
            "\nselct = []": ("ambilint.toml:2:1", "did you mean `select`"),
            "effort = 'high'": ("ambilint.toml:1:10", "a number"),
            "ignore = ['nothing']": ("ambilint.toml:1:10", "`nothing`"),
            "exclude = [1]": ("ambilint.toml:1:11", "strings"),
            "fix = ": ("ambilint.toml:1:",),
            "[[grammar]]\nstart = 'A'": ("ambilint.toml:1:1", "`files`"),
            "[[grammar]]\nfiles = '*'\nformat = 'json'": ("ambilint.toml:3:10", "whole run"),
            "[grammar]\nfiles = '*'": ("[[grammar]]",),
        }
        for text, words in mistakes.items():
            with self.subTest(text):
                self.write({"ambilint.toml": text, "g.ebnf": CLEAN})
                self.assert_refused(self.check("g.ebnf"), *words)


if __name__ == "__main__":
    unittest.main()

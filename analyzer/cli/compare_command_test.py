"""`ambilint compare` as a command: its operands, options and statuses. The verdicts are in testdata/changes."""

import json
import os
import subprocess
import unittest

from harness import CLEAN, PROGRAM, TESTDATA, FolderTest, Outcome, ambilint, environment

PROPERTIES = {"adds-no-inputs", "keeps-inputs", "keeps-trees"}


class Compare(FolderTest):
    def compare(self, *arguments: str, stdin: bytes = b"") -> Outcome:
        return self.ambilint("compare", "--format", "json", *arguments, stdin=stdin)

    def test_the_report_has_one_entry_under_the_new_path(self) -> None:
        self.write({"old.y": "%%\nlist: list ',' 'x' | 'x';\n", "new.ebnf": CLEAN})
        (entry,) = self.compare("old.y", "new.ebnf").json["files"]
        self.assertEqual((entry["path"], entry["notation"], set(entry["properties"])), ("new.ebnf", "ebnf", PROPERTIES))
        for name in ("text", "concise", "sarif", "github", "gitlab", "html"):
            self.assertEqual(self.ambilint("compare", "--format", name, "old.y", "new.ebnf").status, 0)

    def test_each_side_has_its_own_notation_and_start(self) -> None:
        self.write({"old.txt": "%%\nlist: list ',' 'x' | 'x';\n"})
        options = ["--notation=ebnf", "--start=List", "old.txt", "-"]
        self.assert_refused(self.compare(*options, stdin=CLEAN.encode()), "old.txt")
        outcome = self.compare("--old-notation=bison", "--old-start=list", *options, stdin=CLEAN.encode())
        self.assertEqual((outcome.status, outcome.paths), (0, ["<stdin>"]))

    def test_what_is_required_must_be_proved(self) -> None:
        self.write({"old.ebnf": CLEAN, "new.ebnf": 'List ::= "x"\n', "ambilint.toml": 'require = ["resolvable"]\n'})
        self.assertEqual(self.compare("old.ebnf", "old.ebnf").status, 0)
        outcome = self.compare("--fail-on=never", "--require=keeps-inputs", "old.ebnf", "new.ebnf")
        self.assertEqual(outcome.status, 1)
        self.assertIn("`keeps-inputs` is required", outcome.err)

    def test_tokens_that_move_together_are_one_edit(self) -> None:
        rules = "%%\ne: e '<' e | e '>' e | e '=' e | 'x';\n"
        self.write({"old.y": "%left '<' '>' '='\n" + rules, "new.y": "%nonassoc '<' '>' '='\n" + rules})
        (finding,) = self.compare("old.y", "new.y").findings
        self.assertEqual((finding["rule"], finding["location"]["line"]), ("removed-input", 1))

    def test_a_change_behind_a_code_predicate_is_shown_without_a_verdict(self) -> None:
        rule = "Name = w:$[{}]+ !{{ return reserved(w); }}\n"
        self.write({"old.peggy": rule.format("a-z_"), "new.peggy": rule.format("a-z")})
        outcome = self.compare("old.peggy", "new.peggy")
        self.assertEqual(
            [(each["rule"], each["kind"]) for each in outcome.findings], [("removed-input", "conditional")]
        )
        self.assertEqual(outcome.json["files"][0]["properties"]["keeps-inputs"]["verdict"], "unknown")

    def test_a_token_that_only_code_could_make_refutes_nothing(self) -> None:
        grammar = "grammar G; s: {} EOF;\nWORD: [a-zA-Z]+ {{ retype(); }};\nNAME: [a-z]+;\n"
        self.write({"old/G.g4": grammar.format("(WORD | NAME)"), "new/G.g4": grammar.format("WORD")})
        outcome = self.compare("old/G.g4", "new/G.g4")
        self.assertEqual([each["kind"] for each in outcome.findings], ["conditional"])
        self.assertEqual(outcome.json["files"][0]["properties"]["keeps-inputs"]["verdict"], "unknown")

    def test_a_part_that_is_not_modelled_neither_proves_nor_refutes(self) -> None:
        rules, fallback = "s ::= ID.\ns ::= KW X.\n", "%fallback ID KW.\n"
        for suffix, old, new, open_properties in (
            ("y", rules + fallback, rules, ["keeps-inputs"]),
            ("y", rules + "s ::= KW.\n" + fallback, rules + fallback, ["keeps-inputs"]),
            ("isoebnf", 's = "a" ;\n', "s = ? any letter ? ;\n", ["keeps-inputs", "adds-no-inputs"]),
        ):
            self.write({f"old.{suffix}": old, f"new.{suffix}": new})
            found = self.compare(f"old.{suffix}", f"new.{suffix}").json["files"][0]["properties"]
            self.assertEqual({found[name]["verdict"] for name in open_properties}, {"unknown"}, new)

    def test_trees_are_kept_where_the_tables_part_only_to_reject(self) -> None:
        self.write({"old.y": "%%\ns: s 'a' 'b' | 'x';\n", "new.y": "%%\ns: s 'a' 'c' | 'x';\n"})
        found = self.compare("old.y", "new.y").json["files"][0]["properties"]
        self.assertEqual([found[name]["verdict"] for name in sorted(PROPERTIES)], ["refuted", "refuted", "proved"])

    def test_a_plain_lexer_loses_a_keyword_that_lark_reads_as_a_name(self) -> None:
        self.write({"g.lark": 'start: "let" NAME\nNAME: /[a-z]+/\n%ignore " "\n'})
        self.write({"g.ebnf": '%token NAME = /[a-z]+/\nstart ::= "let" NAME\n'})
        lost = [each["witness"]["text"] for each in self.compare("g.lark", "g.ebnf").faults]
        self.assertIn("let let", lost)

    def test_a_grammar_with_marks_has_the_inputs_of_its_expansion(self) -> None:
        for name in ("advice/add-sub.ebnf", "resolvability/unit-step.ebnf", "grouper/dangling-else.grouper.toml"):
            self.write({"plain.ebnf": self.ambilint("expand", str(TESTDATA / name)).out})
            found = self.compare(str(TESTDATA / name), "plain.ebnf").json["files"][0]["properties"]
            self.assertEqual({found[each]["verdict"] for each in ("keeps-inputs", "adds-no-inputs")}, {"proved"}, name)

    def test_what_cannot_be_read_is_refused(self) -> None:
        self.write({"good.ebnf": CLEAN, "bad.ebnf": 'List ::= ("x"\n'})
        self.assert_refused(self.compare("gone.ebnf", "good.ebnf"), "cannot read gone.ebnf")
        self.assert_refused(self.compare("good.ebnf", "bad.ebnf"), "bad.ebnf:", "could not be read whole")
        self.assert_refused(self.compare("good.ebnf"), "too few")
        self.assert_refused(self.compare("-", "-"), "only one")
        self.assert_refused(self.compare("--output=good.ebnf", "good.ebnf", "good.ebnf"), "would overwrite")
        self.assert_refused(self.compare("HEAD:good.ebnf", "good.ebnf"), "`HEAD`")

    def test_a_revision_is_read_with_its_imports(self) -> None:
        self.write({"g/main.lark": "start: WORD\n%import .words.WORD\n", "kept/words.lark": 'WORD: "a"\n'})
        (self.folder / "g/words.lark").symlink_to("../kept/words.lark")
        self.commit()
        self.write({"kept/words.lark": "WORD: (\n"})
        before = self.must("git", "status", "--porcelain")
        self.assert_refused(self.compare("HEAD:g/main.lark", "g/main.lark"), "could not be read whole")
        for name in ("HEAD:g/main.lark", "HEAD:./main.lark", "HEAD:main.lark", "HEAD^{/first: one}:../g/main.lark"):
            outcome = ambilint("compare", "--format=json", name, name, cwd=self.folder / "g")
            self.assertEqual((outcome.status, outcome.paths), (0, ["main.lark"]))
        self.assertEqual(self.must("git", "status", "--porcelain"), before)

    def test_a_lexer_finds_the_parser_that_the_revision_has(self) -> None:
        parser = "parser grammar Rules; options { tokenVocab = Words; } start: A EOF;"
        self.write({"Words.g4": "lexer grammar Words; A: 'a';", "Rules.g4": parser})
        self.commit()
        (self.folder / "Rules.g4").unlink()
        self.assertEqual(self.compare("HEAD:Words.g4", "HEAD:Words.g4").json["files"][0]["start"], ["start"])

    def test_a_revision_is_neither_an_option_nor_a_command(self) -> None:
        self.write({"a.ebnf": CLEAN})
        self.commit()
        for name in ("nowhere", "--output=made", "--all", "^HEAD", "$(touch made)", "HEAD; touch made"):
            self.assert_refused(self.compare("--", f"{name}:a.ebnf", "a.ebnf"), f"there is no revision `{name}`")
        self.assertEqual(sorted(os.listdir(self.folder)), [".git", "a.ebnf"])
        self.assert_refused(self.compare("HEAD:b.ebnf", "a.ebnf"), "HEAD:b.ebnf", "no such file")

    def test_files_need_no_git(self) -> None:
        self.write({"a:b.ebnf": CLEAN})

        def run(old: str) -> subprocess.CompletedProcess[bytes]:
            command = [str(PROGRAM), "compare", "--format=json", old, "a:b.ebnf"]
            return subprocess.run(command, cwd=self.folder, env=environment(PATH=str(self.folder)), capture_output=True)

        self.assertEqual(json.loads(run("a:b.ebnf").stdout)["files"][0]["path"], "a:b.ebnf")
        self.assertIn(b"cannot run git", run("HEAD:b.ebnf").stderr)


if __name__ == "__main__":
    unittest.main()

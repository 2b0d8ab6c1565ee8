"""Commands, options and exit statuses."""

import re
import unittest

from harness import AMBIGUOUS, CLEAN, ROOT, TESTDATA, UNUSED, FolderTest

LISTS = TESTDATA / "resolvability" / "lists.ebnf"
THREE_UNUSED = UNUSED + 'Second ::= "y"\nThird ::= "z"\n'


class Check(FolderTest):
    def setUp(self) -> None:
        super().setUp()
        self.write({"clean.ebnf": CLEAN, "ambiguous.ebnf": AMBIGUOUS, "unused.ebnf": UNUSED})

    def test_check_is_the_default_command_and_here_the_default_path(self) -> None:
        self.assertEqual(self.ambilint(), self.ambilint("check", "."))
        self.assertEqual(self.check().paths, ["ambiguous.ebnf", "clean.ebnf", "unused.ebnf"])

    def test_fail_on(self) -> None:
        for level, statuses in {
            "note": [0, 1, 1, 1],
            "warning": [0, 0, 1, 1],
            "error": [0, 0, 0, 1],
            "never": [0] * 4,
        }.items():
            grammars = ("clean.ebnf", str(LISTS), "unused.ebnf", "ambiguous.ebnf")
            self.assertEqual([self.ambilint(grammar, "--fail-on", level).status for grammar in grammars], statuses)

    def test_require(self) -> None:
        self.assertEqual(self.ambilint(LISTS, "--require", "resolvable").status, 0)
        for grammar, name in ((str(LISTS), "unambiguous"), ("clean.ebnf", "semi-disjoint")):
            outcome = self.ambilint(grammar, "--require", name, "--fail-on", "never")
            self.assertEqual(outcome.status, 1)
            self.assertIn(f"`{name}` is required", outcome.err)

    def test_select_and_ignore(self) -> None:
        self.assertEqual(self.check("--select", "unused-rule").rules, ["unused-rule"])
        self.assertEqual(self.check("--ignore", "unused-rule").rules, ["ambiguity"])
        self.assertEqual(self.check("--ignore", "unused-rule,ambiguity").status, 0)

    def test_notes_are_counted_and_printed_on_request(self) -> None:
        self.assertRegex(
            self.ambilint(LISTS).out, r"^\S+: resolvable: proved, unambiguous: refuted\. \d+ notes?\.\n`-v`.*\n$"
        )
        for request in (["-v"], ["--select", "resolvable-ambiguity"], ["--fail-on", "note"]):
            self.assertIn("note[resolvable-ambiguity]", self.ambilint(LISTS, *request).out)

    def test_quiet_prints_findings_alone(self) -> None:
        self.assertEqual(self.ambilint("-q", "clean.ebnf").out, "")
        self.assertRegex(
            self.ambilint("-q", "--format=concise", "unused.ebnf").out,
            r"^unused.ebnf:2:1: warning\[unused-rule\]: .*\n$",
        )

    def test_max_findings(self) -> None:
        self.write({"three.ebnf": THREE_UNUSED})
        self.assertEqual([len(self.check("three.ebnf", "--max-findings", n).faults) for n in "125"], [1, 2, 3])

    def test_start(self) -> None:
        outcome = self.check("unused.ebnf", "--start", "Start,Spare")
        self.assertEqual((outcome.status, outcome.json["files"][0]["start"]), (0, ["Start", "Spare"]))
        self.assert_refused(self.check("unused.ebnf", "--start", "Strat"), "Strat")

    def test_compose(self) -> None:
        self.write({"more.ebnf": 'List ::= List "," List\n'})
        outcome = self.check("--compose", "clean.ebnf", "more.ebnf")
        self.assertEqual((outcome.paths, set(outcome.rules)), (["clean.ebnf"], {"ambiguity"}))

    def test_grouping_from_outside(self) -> None:
        self.write({"sum.y": "%%\ne: e '+' e | '(' e ')' | 'x';\n"})
        properties = self.check("sum.y", "--grouping", "'(' e ')'").json["files"][0]["properties"]
        self.assertEqual(properties["resolvable"]["verdict"], "proved")

    def test_a_grammar_read_in_part_gets_no_verdict(self) -> None:
        self.write({"broken.ebnf": CLEAN + "Other ::= (\n", "empty.ebnf": "", "binary.ebnf": bytes(range(256))})
        for name in ("broken.ebnf", "empty.ebnf", "binary.ebnf"):
            outcome = self.check(name)
            self.assertEqual((outcome.status, outcome.rules), (1, ["syntax-error"]))
            self.assertEqual(outcome.json["files"][0]["properties"]["unambiguous"]["verdict"], "unknown")

    def test_a_timeout_is_reported(self) -> None:
        report = self.check(TESTDATA / "ambiguity" / "palindromes.ebnf", "--timeout", "1e-9").json["files"][0]
        self.assertTrue(report["timedOut"])
        self.assertIn("--timeout", report["properties"]["unambiguous"]["reason"])

    def test_one_bad_file_does_not_stop_the_others(self) -> None:
        self.write({"deep.ebnf": "A ::= " + "(" * 200_000})
        outcome = self.check("missing.ebnf", "deep.ebnf", "unused.ebnf")
        self.assert_refused(outcome, "missing.ebnf", "deep.ebnf", "nest")
        self.assertEqual(outcome.rules, ["unused-rule"])
        self.assertEqual([failure["path"] for failure in outcome.json["failures"]], ["missing.ebnf", "deep.ebnf"])

    def test_standard_input(self) -> None:
        outcome = self.ambilint("-", "--stdin-filename", "clean.ebnf", "--format", "json", stdin=UNUSED.encode())
        self.assertEqual((outcome.paths, outcome.rules), (["clean.ebnf"], ["unused-rule"]))
        self.assertEqual(self.ambilint("-", stdin=CLEAN.encode()).status, 0)

    def test_a_file_name_may_start_with_a_dash(self) -> None:
        self.write({"-v.ebnf": CLEAN})
        self.assertEqual(self.check("-v.ebnf").paths, ["-v.ebnf"])

    def test_wrong_calls(self) -> None:
        calls = {
            "--formt=json": "did you mean `--format`",
            "--format=xml": "sarif",
            "--select=ambiguty": "did you mean `ambiguity`",
            "--effort=0": "--effort",
            "--effort=nan": "--effort",
            "--jobs=1.5": "whole number",
            "--timeout": "--timeout",
            "--update-baseline": "--baseline",
            "--text=x": "no option",
        }
        for argument, hint in calls.items():
            with self.subTest(argument):
                outcome = self.ambilint("clean.ebnf", argument)
                self.assert_refused(outcome, hint)
                self.assertEqual(outcome.out, "")


class OtherCommands(FolderTest):
    def test_parse_gives_a_tree(self) -> None:
        self.write({"input": "[1]\n"})
        for outcome in (self.ambilint("parse", LISTS, "input"), self.ambilint("parse", LISTS, stdin=b"[1]")):
            self.assertEqual((outcome.status, outcome.out), (0, "Exp list\n  [\n  Exp num⟨1⟩\n  ]\n"))
        number = {"rule": "Exp", "label": "num", "children": ["Int"]}
        readings = self.ambilint("parse", LISTS, "--text", "[1]", "--format", "json").json["readings"]
        self.assertEqual(readings[0]["tree"], {"rule": "Exp", "label": "list", "children": ['"["', number, '"]"']})

    def test_parse_takes_any_text(self) -> None:
        self.write({"g.ebnf": 'S ::= () | "--" | "-v" | "[a,b]" | "%%" | "{}"\n'})
        for number, text in enumerate(["", "--", "-v", "[a,b]", "%%", "{}"], start=1):
            for call in (("--text", text), (f"--text={text}",)):
                self.assertEqual(self.ambilint("parse", *call, "g.ebnf").out, f"S.{number}⟨{text}⟩\n")

    def test_parse_says_what_was_expected(self) -> None:
        outcome = self.ambilint("parse", LISTS, "--text", "[1 2]")
        self.assertEqual(outcome.status, 1)
        self.assertRegex(outcome.out, r'(?s)<text>:1:4.*expected.*"\]"')

    def test_parse_each_goes_on_after_an_input_that_it_cannot_answer(self) -> None:
        self.write({"g.peggy": 's = "a" &{ return true; } / "b"\n', "inputs.json": '["a", "b", "c"]'})
        outcome = self.ambilint("parse", "--each", "g.peggy", "inputs.json")
        self.assertEqual((outcome.status, [one.get("accepted") for one in outcome.json]), (2, [None, True, False]))
        self.assertIn("not modelled", outcome.json[0]["failure"])

    def test_parse_shows_each_ambiguous_place(self) -> None:
        outcome = self.ambilint("parse", LISTS, "--text", "[1+2+3; 4*5*6]")
        self.assertEqual(outcome.status, 1)
        self.assertIn("ambiguous in 2 places", outcome.out)
        self.assertRegex(outcome.out, r"add\(add\(num, num\), num\) +write \( ?1 ?\+ ?2 ?\) ?\+ ?3")

    def test_parse_settles_only_the_outermost_node_of_a_long_sum(self) -> None:
        self.write({"plain.ebnf": 'E ::= add: E "+" E | "1"\n'})
        for grammar, first in ((str(LISTS), "write 1 + ( 1 + 1 +"), ("plain.ebnf", "E⟨1⟩ + E⟨1 + 1 +")):
            out = self.ambilint("parse", grammar, "--text", "+".join("1" * 60)).out
            choices = [line.strip() for line in out.splitlines() if "add: " in line]
            self.assertEqual(len(set(choices)), 59)
            self.assertTrue(choices[0].startswith("add: " + first), choices[0])

    def test_parse_prints_a_very_deep_tree(self) -> None:
        self.write({"deep.ebnf": 'S ::= "x" S | "x"\n', "input": "x " * 100_000})
        for form in ("text", "json"):
            outcome = self.ambilint("parse", "deep.ebnf", "input", "--format", form)
            self.assertEqual((outcome.status, outcome.out.count("S.1")), (0, 99_999))

    def test_a_broken_grammar_cannot_be_run(self) -> None:
        self.write({"broken.ebnf": "A ::= (\n"})
        for call in (["parse", "--text", "x"], ["draw", "--automaton", "dfa"], ["expand"]):
            self.assert_refused(self.ambilint(*call, "broken.ebnf"), "error[syntax-error]", "broken.ebnf")

    def test_draw_and_expand_write_what_other_tools_read(self) -> None:
        self.assertEqual(self.ambilint("draw", LISTS, "--automaton", "dfa", "--output", "dfa.dot").status, 0)
        self.assertIn("<svg", self.must("dot", "-Tsvg", "dfa.dot"))
        self.ambilint(
            "expand", TESTDATA / "ambiguity" / "arithmetic-declared.ebnf", "--to", "bison", "--output", "plain.y"
        )
        self.must("bison", "-fsyntax-only", "-Werror=conflicts-sr", "-Werror=conflicts-rr", "plain.y")

    def test_wrong_calls(self) -> None:
        self.assert_refused(self.ambilint("parse"), "GRAMMAR")
        self.assert_refused(self.ambilint("parse", LISTS, "input", "--text", "1"), "not both")
        self.assert_refused(self.ambilint("draw", LISTS), "--automaton")
        self.assert_refused(self.ambilint("explain", "unused-rul"), "did you mean `unused-rule`")


class Totals(FolderTest):
    def test_statistics_count_by_rule_and_kind(self) -> None:
        self.write({"a.ebnf": UNUSED, "b.ebnf": UNUSED + 'Other ::= "z"\n', "c.ebnf": AMBIGUOUS})
        kind = self.check("c.ebnf").findings[0]["kind"]
        outcome = self.ambilint("--statistics")
        *rows, summary = outcome.out.splitlines()
        self.assertEqual(
            [row.split() for row in rows], [["1", "error", "ambiguity", kind], ["3", "warning", "unused-rule"]]
        )
        self.assertEqual(summary, "Checked 3 grammars, 3 with errors or warnings. In all: 1 error, 3 warnings.")
        self.assertEqual(outcome.status, 1)
        self.assertIn(summary, self.ambilint().out)
        self.assertEqual(
            (len(self.check("--statistics").faults), self.check("--statistics").err.splitlines()), (4, rows)
        )

    def test_a_cap_gives_the_total(self) -> None:
        self.write({"g.ebnf": UNUSED + 'Other ::= "z"\nThird ::= "w"\n'})
        self.assertEqual(self.check("--max-findings=1").json["files"][0]["omittedFindings"], 2)
        outcome = self.ambilint("--max-findings=1")
        self.assertIn("1 warning shown, of 3 errors and warnings found", outcome.out)
        self.assertIn("may have more", outcome.err)


class Manuals(FolderTest):
    def options(self) -> set[str]:
        helps = (self.ambilint(command, "--help").out for command in ("check", "compare", "parse", "draw", "expand"))
        return set(re.findall(r"--[a-z-]+", "".join(helps)))

    def test_help_fits_a_screen(self) -> None:
        for call, height in ((["--help"], 24), (["check", "--help"], 37), (["parse", "-h"], 24)):
            lines = self.ambilint(*call).out.splitlines()
            self.assertLessEqual(len(lines), height)
            self.assertLess(max(map(len, lines)), 80)
        self.assertRegex(self.ambilint("--version").out, r"^ambilint \d+\.\d+\.\d+\n$")

    def test_the_docs_and_the_man_page_have_every_option(self) -> None:
        self.write({"ambilint.1": self.ambilint("--generate", "man").out})
        page = self.must("man", "--warnings", "--no-hyphenation", "--local-file", "ambilint.1", LC_ALL="C")
        self.assertNotIn("warning:", page.replace("default: warning", ""))
        for text in (page, (ROOT / "docs" / "command-line.md").read_text()):
            self.assertEqual({option for option in self.options() if option not in text}, set())

    def test_bash_completion(self) -> None:
        self.write({"completion": self.ambilint("--generate", "bash").out})
        script = 'source ./completion; COMP_WORDS=(ambilint "$@"); COMP_CWORD=$#; _ambilint; echo "${COMPREPLY[*]}"'
        expectations = {
            "ex": "expand explain",
            "--fo": "--format --force-exclude",
            "check --format g": "github gitlab",
            "draw a.ebnf --a": "--automaton",
            "--select ambiguity,unde": "ambiguity,undecided ambiguity,undefined-symbol",
            "explain left": "left-recursion",
        }
        for typed, offered in expectations.items():
            self.assertEqual(self.must("bash", "-c", script, "bash", *typed.split()).strip(), offered)

    def test_zsh_completion(self) -> None:
        self.write({"_ambilint": self.ambilint("--generate", "zsh").out})
        script = """
            zmodload zsh/zpty
            zpty shell zsh -fi
            zpty -w shell 'fpath=($PWD $fpath); autoload compinit; compinit -u -D'
            zpty -w shell 'ambilint() { print -r -- "got<$*>" }'
            zpty -w shell $'ambilint dr\\t--auto\\ttri\\t'
            zpty -r shell line '*got<d*>*'
            print -r -- $line
        """
        self.assertIn("got<draw --automaton=trimmed>", self.must("timeout", "60", "zsh", "-fc", script, TERM="dumb"))


if __name__ == "__main__":
    unittest.main()

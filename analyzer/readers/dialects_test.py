"""What home-made BNF, the other Yaccs and documents are read as. The verdicts of more files are in testdata/dialects."""

import unittest

from harness import TESTDATA, FolderTest, Json


class Dialects(FolderTest):
    def report(self, name: str, text: str) -> Json:
        self.write({name: text})
        return self.check(name).json["files"][0]

    def assert_language(self, name: str, text: str, accepted: list[str], rejected: list[str]) -> None:
        self.write({name: text})
        for each in accepted + rejected:
            answer = self.ambilint("parse", name, "--format=json", "--text", each).json
            self.assertEqual(answer["accepted"] and answer.get("chosen", 0) is not None, each in accepted, (text, each))

    def test_signs_have_the_meaning_that_the_file_shows(self) -> None:
        for text, accepted, rejected in (
            ("<s> ::= 'a' { 'b' } [ 'c' ] ;", ["a", "abbc"], ["acc"]),
            ("<s> ::= { 'a' }+ 'b'{2}", ["abb", "aabb"], ["bb", "ab"]),
            ("s -> [a-c] rest? | ε\nrest -> /x+/", ["", "bxx"], ["d", "x"]),
            ("s ::= 'a' [ rest ]\nrest ::= 'b'", ["a", "ab"], ["ar"]),
            ("<s> ::= '0' | ... | '9'", ["5"], ["a"]),
            ("<s> ::= a | (<s>)", ["((a))"], ["(a"]),
            ("<s> ::= a|?\n\nNote that\nthis is prose.\n", ["a", "?"], ["?Note"]),
            ("#define A\ns* ::= 'a'\n#ifdef A\n | 'b'\n#else\n | 'c'\n#endif", ["a", "b"], ["c"]),
            ("<s> ::= A [ { <bar> B }... ]\n<bar> ::= |", ["A", "A|B|B"], ["A|"]),
        ):
            self.assert_language("g.bnf", text + "\n", accepted, rejected)

    def test_a_sign_in_doubt_is_asked_about(self) -> None:
        report = self.report("g.bnf", "<block> ::= do { <word> }\n<word> ::= this | that\n")
        self.assertEqual(report["properties"]["unambiguous"]["verdict"], "unknown")
        self.assertIn("a terminal or an operator", str(report["findings"]))

    def test_a_mistake_in_our_notation_is_not_read_as_another(self) -> None:
        self.assertEqual(self.report("g.ebnf", '%start S\nS ::= "a" { "b" }\n')["notation"], "ebnf")

    def test_no_file_gets_more_than_ten_syntax_errors(self) -> None:
        report = self.report("g.g4", "grammar G;\ns: 'a';\n" + "".join(f"r{n}: ) ;\n" for n in range(30)))
        self.assertEqual([each["rule"] for each in report["findings"]].count("syntax-error"), 10)

    def test_a_walk_skips_a_dialect_that_it_can_name(self) -> None:
        self.write({"t.ebnf": (TESTDATA / "dialects" / "tatsu.ebnf").read_text(), "g.ebnf": 'S ::= "a"\n'})
        outcome = self.check()
        self.assertEqual((outcome.status, outcome.paths), (0, ["g.ebnf"]))
        self.assertIn("TatSu", outcome.err)

    def test_a_header_of_another_tool_is_not_taken_for_a_title(self) -> None:
        report = self.report("g.bnf", "{\n  tokens=[ dot='.' ]\n}\npath ::= id (dot id)*\n")
        self.assertEqual(report["properties"]["unambiguous"]["verdict"], "unknown")
        self.assertIn("Grammar-Kit", report["findings"][0]["message"])

    def test_the_blocks_of_a_document_are_one_grammar(self) -> None:
        for name, text in (
            ("g.md", "Süms\n```ebnf\ns ::= e\n```\n```c\nx = 1;\n```\n```ebnf\ne ::= e '<' e | 'x'\n```\n"),
            ("g.adoc", "Süms\n[source,ebnf]\n----\ns ::= e\n----\n\n[source,ebnf]\n----\ne ::= e '<' e | 'x'\n----\n"),
            ("g.html", "<pre>\ns ::= <a href='#e'>e</a>\n</pre>\n\n\n\n\n<pre>\ne ::= e '&lt;' e | 'x'\n</pre>\n"),
        ):
            self.write({name: text})
            (finding,) = self.check(name).faults
            self.assertEqual((finding["rule"], finding["location"]["line"]), ("ambiguity", 9), name)
            self.assertEqual(finding["witness"]["text"].replace(" ", ""), "x<x<x")

    def test_nothing_is_proved_past_a_skipped_include_or_fallback(self) -> None:
        for name, text in (
            ("g.adoc", "[source,ebnf]\n----\ns ::= 'a'\ninclude::more.adoc[]\n----\n"),
            ("g.y", "s ::= ID.\ns ::= KW X.\n%fallback ID KW.\n"),
        ):
            self.assertEqual(self.report(name, text)["properties"]["unambiguous"]["verdict"], "unknown", name)

    def test_each_yacc_takes_precedence_from_its_own_token(self) -> None:
        for notation, text, conflicts in (
            ("happy", "%tokentype {T}\n%token x {X} a {A} b {B}\n%left a\n%%\ne : e a b e {1} | x {2}\n", 1),
            ("racc", "class P\nprechigh\nleft A\npreclow\nrule\ne: e A B e | X\nend\n", 1),
            ("lemon", "%left A.\ns ::= e.\ne ::= e A B e.\ne ::= X.\n", 0),
            ("jison", "%lex\n/lex\n%left A\n%%\ne: e 'A' B e | X;\n", 0),
        ):
            report = self.report("g.y", text)
            self.assertEqual((report["notation"], report["conflicts"]["shiftReduce"]), (notation, conflicts))

    def test_each_yacc_counts_competing_reductions_in_its_own_way(self) -> None:
        rules = "s : a X {} | b X {} | c X {} | Y X X {} ;\na : Y {} ;\nb : Y {} ;\nc : Y {} ;\n"
        for text, count in (
            ("%token X Y\n%%\n" + rules, 2),
            ("class P\nrule\n" + rules + "end\n", 1),
            ("%tokentype {T}\n%token X {X} Y {Y}\n%%\n" + rules, 0),
        ):
            self.assertEqual(self.report("g.y", text)["conflicts"], {"shiftReduce": 1, "reduceReduce": count})

    def test_lemon_ranks_reductions_and_leaves_out_what_a_macro_guards(self) -> None:
        rules = "%left A.\n%left B.\ns ::= p.\ns ::= W|X.\ns ::= q.\np ::= Y. [A]\nq ::= Y. [B]\n%ifdef MORE\nq ::= Z.\n%endif\n"
        self.assertEqual(self.report("g.y", rules)["conflicts"]["reduceReduce"], 0)
        self.assert_language("g.y", rules, ["Y", "W", "X"], ["Z"])

    def test_rules_with_parameters_are_written_out(self) -> None:
        rules = "%token A\n%rule pair(X, Y): X Y ;\n%%\ns: pair(A, '!'?) separated_list(',', A) ;\n"
        self.assert_language("g.y", rules, ["A", "A ! A , A"], ["A ! !", "A A ,"])
        self.write({"g.y": "%token A\n%rule more(X): X | more(X?) ;\n%%\ns: more(A);\n"})
        self.assert_refused(self.check("g.y"), "without end")


if __name__ == "__main__":
    unittest.main()

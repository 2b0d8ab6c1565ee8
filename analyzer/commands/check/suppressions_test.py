"""Suppression comments."""

import unittest

from harness import AMBIGUOUS, CLEAN, FolderTest

IGNORE = "ambilint: ignore[ambiguity, unreachable-alternative] a reason"

# In each notation, a faulty rule with a place for a comment above it.
FAULTY = {
    "ebnf": 'S ::= E\n// {}\nE ::= "x"\n  | E "-" E\n',
    "syncon": 'type E\nsyncon top: Top = e:E\nsyncon x: E = "x"\n// {}\nsyncon sub: E =\n  a:E "-" b:E\n',
    "bison": "%%\ns: e ;\n/* {}\n   and more */\ne\n  : 'x' {{ f(); }}\n\n  | e '-' e\n  ;\n",
    "antlr": "grammar G;\ns : e EOF ;\n// {}\ne\n  : name\n  | 'x'\n  ;\nname : ID | 'x' ;\nID : [a-z] ;\n",
    "lark": 'start: e\n// {}\ne: "x"\n  | e "-" e\n',
    "abnf": 's = e\n; {}\ne = "x"\n  / e "-" e\n',
    "w3c-ebnf": "[1] s ::= e\n/* {} */\n[2] e ::= 'x'\n  | e '-' e\n",
    "iso-ebnf": 's = e ;\n(* {} *)\ne = "x"\n  | e, "-", e ;\n',
    "wirth-ebnf": 'S = E .\n// {}\nE = "x"\n  | E "-" E .\n',
    "peg": "S <- E\n# {}\nE <- '<'\n  / '<='\n",
    "pest": 's = {{ e ~ EOI }}\n// {}\ne = {{ "<"\n  | "<=" }}\n',
    "peggy": 'S = E\n// {}\nE\n  = "<"\n  / "<="\n',
}


class Suppressions(FolderTest):
    def rules(self, text: str, *arguments: str) -> list[str]:
        self.write({"g": text})
        return self.check("g", *(arguments or ("--notation", "ebnf"))).rules

    def test_every_notation(self) -> None:
        for notation, text in FAULTY.items():
            with self.subTest(notation):
                self.assertEqual(len(self.rules(text.format("plain"), "--notation", notation)), 1)
                self.assertEqual(self.rules(text.format(IGNORE), "--notation", notation), [])

    def test_a_grouper(self) -> None:
        text = '[operators]\nx = {{ fixity = "atom" }}\n# {}\nneg = {{ fixity = "prefix", right = ["*", "-()"] }}\n'
        self.assertEqual(self.rules(text.format("plain"), "--notation", "grouper"), ["inconsistent-split"])
        self.assertEqual(self.rules(text.format("ambilint: ignore[inconsistent-split]"), "--notation", "grouper"), [])

    def test_a_comment_on_any_line_of_the_rule(self) -> None:
        for text in (
            f'E ::= "x" // {IGNORE}\n | E "-" E',
            f'E ::= E "-" E\n | "x" // {IGNORE}',
            f'/* {IGNORE} */ E ::= E "-" E | "x"',
        ):
            self.assertEqual(self.rules(text), [])

    def test_a_comment_covers_its_own_rule_alone(self) -> None:
        self.assertEqual(self.rules(f"// {IGNORE}\nStart ::= Exp\n{AMBIGUOUS}"), ["unused-suppression", "ambiguity"])
        self.assertEqual(self.rules(f"Start ::= Exp // {IGNORE}\n{AMBIGUOUS}"), ["unused-suppression", "ambiguity"])
        self.assertEqual(
            self.rules(f"// ambilint: ignore[unused-rule]\n{AMBIGUOUS}"), ["unused-suppression", "ambiguity"]
        )

    def test_a_rule_that_is_defined_twice(self) -> None:
        self.assertEqual(self.rules(f'E ::= "x"\n// {IGNORE}\nE ::=\n  E "-" E\n'), [])
        self.assertEqual(self.rules(f'// {IGNORE}\nE ::= "x"\nE ::= E "-" E\n'), ["unused-suppression", "ambiguity"])

    def test_a_literal_is_no_comment(self) -> None:
        self.assertEqual(self.rules(f'E ::= E "-" E | "// {IGNORE}"'), ["ambiguity"])

    def test_a_verdict_is_not_suppressed(self) -> None:
        self.write({"g.ebnf": f"// {IGNORE}\n{AMBIGUOUS}"})
        self.assertEqual([self.check(*call).status for call in ((), ("--require", "unambiguous"))], [0, 1])

    def test_a_mistaken_comment_says_what_is_wrong(self) -> None:
        for comment, hint in (
            ("ignore[ambiguty]", "did you mean `ambiguity`"),
            ("ignore", "ignore[RULE"),
            ("ignore[a", "ignore[RULE"),
        ):
            self.write({"g.ebnf": f"{CLEAN}// ambilint: {comment}"})
            self.assertIn(hint, self.check().faults[0]["help"][0])

    def test_a_comment_is_not_called_unused_where_nothing_was_looked_for(self) -> None:
        self.assertEqual(self.rules(f"// {IGNORE}\n{CLEAN}", "--notation", "ebnf", "--ignore", "ambiguity"), [])
        self.assertEqual(self.rules(f"// {IGNORE}\n{AMBIGUOUS}Other ::= ("), ["syntax-error"])

    def test_a_joined_finding_can_be_suppressed_at_each_of_its_places(self) -> None:
        comment = "// ambilint: ignore[unreachable-token]"
        rules = "grammar G;\ns : (A | B | C) EOF ;\nA : [a-z] ; {}\nB : 'b' ; {}\nC : 'c' ; {}\n"
        for comments, expected in (
            ((comment, "", ""), []),
            (("", comment, comment), []),
            (("", comment, ""), ["unreachable-token"]),
        ):
            with self.subTest(comments):
                self.write({"G.g4": rules.format(*comments)})
                self.assertEqual(self.check("G.g4").rules, expected)

    def test_one_for_an_alternative_leaves_the_others(self) -> None:
        comment = "ambilint: ignore-alternative[unreachable-alternative]"
        for text in (
            f"S = 'a'\n  // {comment}\n  / 'a+'\n  / 'a-'\n",
            f"S = 'a'\n\n  / 'a+' // {comment}\n  / 'a-'\n",
            f"\n\n\nS = 'a' / /* {comment} */ 'a+' / 'a-'\n",
            f"S = '(' ('a'\n  / 'a'\n    '+' // {comment}\n  / 'a-') ')'\n",
        ):
            with self.subTest(text):
                self.write({"g.peggy": text})
                (finding,) = self.check("g.peggy").faults
                self.assertTrue(text.splitlines()[3][finding["location"]["column"] - 1 :].startswith("'a-'"))
        rules = 'S ::= "(" S ")" // {}\n  | S "+" S // {}\n  | "x"\n'
        self.write({"g.ebnf": rules.format("", "ambilint: ignore-alternative[ambiguity]")})
        self.assertEqual(self.check("g.ebnf").rules, [])
        self.write({"g.ebnf": rules.format("ambilint: ignore-alternative[ambiguity]", "")})
        self.assertEqual(self.check("g.ebnf").rules, ["unused-suppression", "ambiguity"])


if __name__ == "__main__":
    unittest.main()

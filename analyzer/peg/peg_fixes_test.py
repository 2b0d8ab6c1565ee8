"""What `--fix` makes of a PEG."""

import unittest

from harness import TESTDATA, FolderTest

MENDED_LINES = {
    "colour-triple.abnf": 'level   = "100"\n        / leading figure\n        / figure\n',
    "member-of.peggy": "Source   = Inline / Alias\n",
    "negated-field.pest": 'negation   = @{ "not" ~ !word_char }\n',
    "policy-head.peg": "Term     <- Constant !Tail / Variable\n",
    "register-load.peggy": "Literal  = @Base10 ![0-9a-f] / Base16\n",
    "row-filter.pest": 'relation   = { "==" | "!=" | ">=" | ">" | "<=" | "<" }\n',
    "tag-list.peg": "Tag    <- Count ![a-z0-9] / Word\n",
}


class Fixes(FolderTest):
    def fixed(self, name: str, text: str, *options: str) -> str:
        self.write({name: text})
        self.assertEqual(self.check(name, *options).status, 1)
        self.ambilint("check", "--fix", name, *options)
        self.assertEqual(self.check(name, *options).rules, [])
        return self.read(name)

    def test_reported_faults(self) -> None:
        for name, lines in MENDED_LINES.items():
            with self.subTest(name):
                options = ["--notation", "abnf-peg"] if name.endswith(".abnf") else []
                self.assertIn(lines, self.fixed(name, (TESTDATA / "reported" / name).read_text(), *options))

    def test_an_alternative_moves_with_its_action(self) -> None:
        self.assertEqual(
            self.fixed("g.peggy", 'S = "<" { return 1; } // less\n  / "<=" { return 2; }\n'),
            'S = "<=" { return 2; } // less\n  / "<" { return 1; }\n',
        )

    def test_strings_are_moved_at_once(self) -> None:
        self.assertEqual(
            self.fixed("g.peg", "S <- 'a' / 'x' / 'ab' / 'abc' / 'xy'\n"), "S <- 'abc' / 'ab' / 'a' / 'xy' / 'x'\n"
        )

    def test_a_copy_is_removed(self) -> None:
        self.write({"g.peg": "S <- 'a' / 'b' / 'a'\n"})
        self.ambilint("check", "--fix", "--select", "unreachable-alternative", "g.peg")
        self.assertEqual(self.read("g.peg"), "S <- 'a' / 'b'\n")

    def test_a_wildcard_is_stopped(self) -> None:
        self.assertEqual(self.fixed("g.pest", 's = { "[" ~ ANY+ ~ "]" }\n'), 's = { "[" ~ (!"]" ~ ANY)+ ~ "]" }\n')

    def test_an_optional_keyword_gets_a_boundary(self) -> None:
        rest = " ' '* !('as' ![a-z0-9]) [a-z] [a-z0-9]*\n"
        self.assertEqual(self.fixed("g.peg", f"S <- 'as'?{rest}"), f"S <- ('as' ![a-z0-9])?{rest}")
        self.assertEqual(self.fixed("g.peggy", f"S = 'as'?{rest}"), f"S = (@'as' ![a-z0-9])?{rest}")

    def test_a_list_of_keywords_gets_its_boundaries_at_once(self) -> None:
        rest = 's = { SOI ~ (flag | name) ~ EOI }\nname = @{ ASCII_ALPHA+ }\nWHITESPACE = _{ " " }\n'
        self.assertEqual(
            self.fixed("g.pest", rest + 'flag = { "on" | "off" }\n'),
            rest + 'flag = @{ "on" ~ !ASCII_ALPHA | "off" ~ !ASCII_ALPHA }\n',
        )

    def test_a_name_is_never_moved_before_its_keyword(self) -> None:
        text = 'word = ("if" / 1*ALPHA) ";"\n'
        self.write({"g.abnf": text})
        self.assertEqual(self.ambilint("check", "--fix", "--notation", "abnf-peg", "g.abnf").status, 1)
        self.assertEqual(self.read("g.abnf"), text)


if __name__ == "__main__":
    unittest.main()

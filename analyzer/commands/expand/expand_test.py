"""`ambilint expand`, with Bison as the judge of what it writes."""

import os
import re
import unittest
from collections import Counter
from pathlib import Path

from bison_tables import TOKENS, Runs, Table, random_grammar
from harness import ROOT, TESTDATA, FolderTest, all_grammars

LONGEST_INPUT = 6
NO_CONFLICTS = ("-fsyntax-only", "-Wall", "-Werror")
PREAMBLE = "%define lr.default-reduction accepting\n%token A B C D\n"


def tree_counts(table: Table) -> dict[str, int]:
    counts = {}
    prefixes: list[tuple[str, Runs]] = [("", Counter({(0,): 1}))]
    for prefix, runs in prefixes:
        if count := table.read(runs, "$end").total():
            counts[prefix] = count
        if len(prefix) < LONGEST_INPUT:
            prefixes += [(prefix + token, after) for token in TOKENS if (after := table.read(runs, token))]
    return counts


class Expand(FolderTest):
    def expand(self, grammar: str | Path, to: str) -> str:
        name = "plain.y" if to == "bison" else "plain.ebnf"
        outcome = self.ambilint("expand", grammar, "--to", to, "--output", name)
        self.assertEqual(outcome.status, 0, outcome.err)
        return name

    def table_of(self, name: str) -> Table:
        self.must("bison", "-Wnone", "-Flr.default-reduction=accepting", "--xml=table.xml", name)
        return Table(self.read("table.xml"))

    def trees(self, grammar: str | Path, text: str) -> int:
        return len(self.ambilint("parse", grammar, "--format", "json", "--text", text).json.get("readings", []))

    def test_bison_finds_no_conflict_where_precedence_settled_all(self) -> None:
        for name in ("ambiguity/arithmetic-declared.ebnf", "grouper/comparisons.grouper.toml"):
            plain = self.expand(TESTDATA / name, "bison")
            self.assertEqual(self.tool("bison", *NO_CONFLICTS, plain).returncode == 0, "declared" in name)
        self.write(
            {
                "else.y": "%token IF X\n%precedence THEN\n%precedence ELSE\n%%\nl: s | l s;\ns: X | IF s %prec THEN | IF s ELSE s;\n"
            }
        )
        self.must("bison", *NO_CONFLICTS, self.expand("else.y", "bison"))

    def test_bisons_precedence_is_written_out(self) -> None:
        grammars = [random_grammar(seed) for seed in range(int(40 * float(os.environ.get("AMBILINT_TEST_SCALE", 1))))]
        grammars += [
            PREAMBLE + "%left B\n%left C\n%%\ne: A | e op e %prec B; op: B | C;\n",
            PREAMBLE + "%left B\n%nonassoc C\n%%\ne: A | e o B e | e C e o %prec C; o: %empty %prec C | D;\n",
            PREAMBLE + "%left B\n%left A\n%%\ne: A | e B e | e {} C | e o e %prec A; o: %empty %prec A | D;\n",
        ]
        for grammar in grammars:
            with self.subTest(grammar):
                self.write({"given.y": grammar})
                plain = self.expand("given.y", "bison")
                self.assertNotRegex(self.read(plain), "%(left|right|nonassoc|prec)")
                self.assertEqual(tree_counts(self.table_of("given.y")), tree_counts(self.table_of(plain)))

    def test_every_grammar_expands_to_files_that_are_read_without_a_mistake(self) -> None:
        for grammar in all_grammars():
            with self.subTest(str(grammar)):
                outcome = self.ambilint("expand", ROOT / grammar)
                if re.search("a PEG's choices are ordered|could not be read whole|no rule to start", outcome.err):
                    continue
                self.must("bison", "-fsyntax-only", "-Wnone", self.expand(ROOT / grammar, "bison"))
                rules = "syntax-error,invalid-declaration,undefined-symbol,unproductive-rule"
                self.assertEqual(self.check("--select", rules, self.expand(ROOT / grammar, "ebnf")).findings, [])

    def test_the_same_texts_are_read(self) -> None:
        self.write(
            {
                "G.g4": "grammar G; s: e EOF; e: e '*' e | e '\"' e | ID | S | '\\\\' e;\nIF: 'if'; ID: L (L | [0-9])*;\n"
                "fragment L: [a-zé]; S: '/' .*? '/'; C: '#' ~[\\n]* -> skip; W: [ \\n] -> skip;\n"
            }
        )
        plain = self.expand("G.g4", "ebnf")
        for text, count in (('a1 * é " \\ /x y/ * // # note', 1), ("if", 0), ("iff", 1), ("a *", 0), ("/a/b/", 0)):
            self.assertEqual((self.trees("G.g4", text), self.trees(plain, text)), (count, count), text)

    def test_what_cannot_be_written_is_refused(self) -> None:
        self.write({"g.peg": "A <- 'a' / 'b'\n", "empty.ebnf": 'A ::= "a" A\n'})
        self.assert_refused(self.ambilint("expand", "g.peg"), "ordered")
        self.assert_refused(self.ambilint("expand", "empty.ebnf"), "accepts no input")


if __name__ == "__main__":
    unittest.main()

"""`ambilint draw`, as Graphviz reads it. For scripts/update-expected, it also redraws the pictures in docs/images/."""

import json
import os
import unittest
from pathlib import Path
from xml.etree import ElementTree

from harness import ROOT, TESTDATA, FolderTest, Json

KINDS = ("dfa", "vpda", "product", "trimmed", "items")
LISTS = TESTDATA / "resolvability" / "lists.ebnf"
UNIT_STEP = TESTDATA / "resolvability" / "unit-step.ebnf"
PAIRS = '%grouping "(" E ")"\nE ::= pair: "[" E ";" E "]" | one: "[" E "]" | seq: E ";" E | num: "1"\n'
TWO_CHAINS = TESTDATA / "resolvability" / "two-unit-chains.ebnf"
PICTURES = {
    "lists-dfa.svg": (LISTS, "dfa"),
    "unit-step-vpda.svg": (UNIT_STEP, "vpda"),
    "unit-step-product.svg": (UNIT_STEP, "product"),
    "two-unit-chains-trimmed.svg": (TWO_CHAINS, "trimmed"),
}


def labels(parts: list[Json], colour: str | None = None) -> list[str]:
    return sorted(part["label"] for part in parts if colour in (None, part.get("color", "black")))


def words_in(svg: str) -> list[str]:
    return sorted(text.text or "" for text in ElementTree.fromstring(svg).iterfind(".//{*}text"))


class Draw(FolderTest):
    def render(self, form: str, grammar: str | Path, kind: str, *options: str) -> str:
        outcome = self.ambilint("draw", grammar, "--automaton", kind, "--output", "g.dot", *options)
        self.assertEqual(outcome.status, 0, outcome.err)
        self.must("dot", f"-T{form}", "-orendered", "g.dot")
        return self.read("rendered")

    def graph(self, grammar: str | Path, kind: str, *options: str) -> Json:
        return json.loads(self.render("dot_json", grammar, kind, *options))

    def test_a_production_is_drawn_in_the_grammars_words(self) -> None:
        graph = self.graph(LISTS, "dfa", "--rule", "mul")
        self.assertEqual(labels(graph["edges"]), ["", '"*"', "Exp!add", "Exp!add"])
        self.assertIn('mul: Exp "*" •', labels(graph["objects"]))

    def test_a_rule_narrows_every_kind(self) -> None:
        for kind in KINDS:
            whole, part = (self.graph(UNIT_STEP, kind, *options)["edges"] for options in ((), ("--rule", "S")))
            self.assertTrue(0 < len(part) < len(whole), kind)

    def test_the_item_automaton_derives_and_reduces_each_production(self) -> None:
        edges = labels(self.graph(UNIT_STEP, "items")["edges"])
        self.assertLessEqual({f"{step} {label}" for step in ("derive", "reduce") for label in "abc"}, set(edges))

    def test_trimming_leaves_what_the_product_does_not_grey(self) -> None:
        vpda, product, trimmed = (self.graph(UNIT_STEP, kind) for kind in ("vpda", "product", "trimmed"))
        for part in ("objects", "edges"):
            self.assertTrue(labels(product[part], "gray75"))
            self.assertEqual(labels(product[part], "black"), labels(trimmed[part]))
            self.assertEqual(labels(vpda[part]), labels(trimmed[part]))

    def test_an_unresolvable_grammar_keeps_states_whose_halves_differ(self) -> None:
        self.write({"pairs.ebnf": PAIRS})
        self.assertIn('seq: E •\\npair: "[" E •', labels(self.graph("pairs.ebnf", "trimmed")["objects"], "red3"))
        self.assertEqual(labels(self.graph(LISTS, "trimmed")["objects"], "red3"), [])

    def test_a_tangled_picture_is_laid_out_by_forces(self) -> None:
        self.assertEqual(self.graph(LISTS, "product").get("layout"), "sfdp")
        self.assertIsNone(self.graph(LISTS, "vpda").get("layout"))

    def test_grammar_text_stays_text(self) -> None:
        self.write({"odd.ebnf": """É ::= '"' "\\\\N" "&lt;" "<b>"\n"""})
        self.assertLessEqual(
            {"É", "'\"'", '"\\\\N"', '"&lt;"', '"<b>"'}, set(words_in(self.render("svg", "odd.ebnf", "dfa")))
        )

    def test_other_kinds_of_grammar(self) -> None:
        self.write({"g.peg": "A <- !'x' [a-c] A / 'd'\n", "g.y": "%left '+'\n%%\ne: 'x' | e '+' e;\n"})
        for grammar in (TESTDATA / "grouper" / "no-parentheses.grouper.toml", Path("g.peg"), Path("g.y")):
            for kind in KINDS:
                self.assertTrue(self.graph(grammar, kind)["edges"], (grammar, kind))

    def test_an_unknown_rule_is_refused(self) -> None:
        self.assert_refused(self.ambilint("draw", LISTS, "--automaton", "dfa", "--rule", "Exq"), "did you mean `Exp`")

    def test_the_manuals_pictures_are_current(self) -> None:
        for name, (grammar, kind) in PICTURES.items():
            path, svg = ROOT / "docs" / "images" / name, self.render("svg", grammar, kind)
            if os.environ.get("UPDATE_EXPECTED"):
                path.write_text(svg)
            self.assertEqual(words_in(path.read_text()), words_in(svg), name)


if __name__ == "__main__":
    unittest.main()

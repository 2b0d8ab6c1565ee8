"""Files made to outgrow a reader, in each context-free notation: a refusal or a report, and never a false proof."""

import unittest
from dataclasses import dataclass

from harness import FolderTest


@dataclass(frozen=True)
class Notation:
    file: str
    rule: str
    head: str = ""
    quote: str = '"'
    joint: str = " "
    bar: str = " | "
    loop: str = "({})*"

    def sequence(self, *parts: str) -> str:
        return self.joint.join(parts)

    def literal(self, text: str) -> str:
        return self.quote + text + self.quote

    def grammar(self, bodies: list[str]) -> str:
        """The rules are named r0, r1 and so on."""
        return self.head + "".join(self.rule.format(f"r{at}", body) + "\n" for at, body in enumerate(bodies))


BISON = Notation("g.y", "{}: {};", head="%%\n", quote="'")
WITH_GROUPS = (
    Notation("G.g4", "{}: {};", head="grammar G;\n", quote="'"),
    Notation("g.lark", "{}: {}"),
    Notation("g.abnf", "{} = {}", bar=" / ", loop="*({})"),
    Notation("g.bnf", "[1] {} ::= {}"),
    Notation("g.isoebnf", "{} = {};", joint=", ", loop="{{{}}}"),
    Notation("g.wsn", "{} = {}.", loop="{{{}}}"),
    Notation("g.syncon", "type T{0}\nsyncon {0}: T{0} = {1}", head="syncon top: Top = Tr0\n"),
)
WITH_ALTERNATIVES = (BISON, *WITH_GROUPS[:-1])


class HostileFiles(FolderTest):
    def verdict(self, notation: Notation, bodies: list[str], *options: str) -> str:
        self.write({notation.file: notation.grammar(bodies)})
        outcome = self.check(notation.file, *options)
        self.assertLessEqual(set(outcome.rules), {"ambiguity", "missing-eof", "unreachable-alternative"})
        return str(outcome.json["files"][0]["properties"]["unambiguous"]["verdict"])

    def assert_no_false_verdict(self, notation: Notation, bodies: list[str]) -> None:
        """`bodies` end in a use of the rule after them."""
        x = notation.literal("x")
        self.assertEqual(self.verdict(notation, [*bodies, x]), "proved")
        ambiguous = [*bodies, f"r{len(bodies) + 1}{notation.bar}{x}", x]
        self.assertNotEqual(self.verdict(notation, ambiguous, "--effort=0.02"), "proved")

    def test_200000_nested_brackets_are_refused(self) -> None:
        for notation in WITH_GROUPS:
            with self.subTest(notation.file):
                self.write({notation.file: notation.grammar(["(" * 200_000 + notation.literal("x") + ")" * 200_000])})
                self.assert_refused(self.check(notation.file), "1,000 levels")

    def test_200000_nested_braces_in_code_are_skipped(self) -> None:
        for notation in (BISON, WITH_GROUPS[0]):
            self.assertEqual(self.verdict(notation, ["'x' " + "{" * 200_000 + "}" * 200_000]), "proved")

    def test_a_chain_of_20000_rules(self) -> None:
        for notation in WITH_ALTERNATIVES:
            with self.subTest(notation.file):
                self.assert_no_false_verdict(notation, [f"r{at + 1}" for at in range(20_000)])

    def test_a_shortest_input_of_2_to_the_70_tokens(self) -> None:
        for notation in WITH_ALTERNATIVES:
            with self.subTest(notation.file):
                self.assert_no_false_verdict(notation, [notation.sequence(*[f"r{at + 1}"] * 2) for at in range(70)])

    def test_an_exponential_automaton(self) -> None:
        for notation in WITH_ALTERNATIVES[1:]:
            with self.subTest(notation.file):
                either = f"({notation.literal('a')}{notation.bar}{notation.literal('b')})"
                anything = notation.loop.format(either)
                forty_places = notation.sequence(anything, notation.literal("a"), *[either] * 40)
                self.assertNotEqual(self.verdict(notation, [forty_places]), "refuted")
                self.assertNotEqual(self.verdict(notation, [f"r1{notation.bar}r2", forty_places, anything]), "proved")

    def test_tokens_with_an_exponential_automaton_or_text_or_a_long_chain(self) -> None:
        for notation in WITH_GROUPS[:2]:
            a, b = notation.literal("a"), notation.literal("b")
            for name, patterns in {
                "automaton": [f"({a} | {b})* {a}" + f" ({a} | {b})" * 40],
                "text": [f"T{at + 1} T{at + 1}" for at in range(70)] + [a],
                "chain": [f"T{at + 1}" for at in range(900)] + [a],
            }.items():
                with self.subTest(notation.file, pattern=name):
                    tokens = "".join(notation.rule.format(f"T{at}", body) + "\n" for at, body in enumerate(patterns))
                    self.write({notation.file: notation.grammar(["r1 | T0", "T0"]) + tokens})
                    properties = self.check(notation.file).json["files"][0]["properties"]
                    self.assertNotEqual(properties["unambiguous"]["verdict"], "proved")

    def test_import_cycles(self) -> None:
        for files in (
            {"a.ebnf": '%import "b.ebnf"\nA ::= B | "x"\n', "b.ebnf": '%import "a.ebnf"\nB ::= "x"\n'},
            {"A.g4": "grammar A; import B; a: b | 'x';", "B.g4": "grammar B; import A; b: 'x';"},
            {"a.lark": '%import .b.b\nstart: b | x\nx: "x"\n', "b.lark": "%import .a.x\nb: x\n"},
        ):
            with self.subTest(list(files)):
                self.write(files)
                outcome = self.check(next(iter(files)))
                self.assertEqual(outcome.status, 1)
                self.assertNotEqual(outcome.json["files"][0]["properties"]["unambiguous"]["verdict"], "proved")


if __name__ == "__main__":
    unittest.main()

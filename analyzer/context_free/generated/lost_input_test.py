"""Lost inputs and their causes, for precedence in Bison and in our own notation."""

import itertools
import os
import random
import unittest
from collections import Counter
from functools import cache

from harness import TESTDATA, FolderTest
from real_tools import Tally, bison

SCALE = float(os.environ.get("AMBILINT_TEST_SCALE", 1))
LONGEST_INPUT = 7

Bars = set[tuple[str, str, str]]


def random_tables(seed: int) -> tuple[str, dict[str, str], Bars]:
    """The grammar, each operator's fixity, and each parent, side and child that is barred."""
    dice = random.Random(seed)
    fixities = {name: dice.choice(["infix", "infix", "prefix", "postfix"]) for name in "abc"}
    lines, bars = [], set()
    for name in fixities:
        if (lean := dice.choice(["left", "right", None])) is not None:
            lines.append(f"%{lean} {name}")
            bars.add((name, "right" if lean == "left" else "left", name))
    for tight, loose in itertools.permutations(fixities, 2):
        if dice.random() < 0.3:
            lines.append(f"%precedence {tight} > {loose}")
            bars |= {(tight, "left", loose), (tight, "right", loose)}
    bodies = {"infix": 'E "{}" E', "prefix": '"{}" E', "postfix": 'E "{}"'}
    lines.append('E ::= x: "x"' + "".join(f" | {name}: {bodies[kind].format(name)}" for name, kind in fixities.items()))
    return "\n".join(lines) + "\n", fixities, bars


def inputs_of(fixities: dict[str, str], bars: Bars) -> set[str]:
    @cache
    def trees(length: int) -> set[tuple[str, str]]:
        def operands(parent: str, side: str, size: int) -> list[str]:
            return [text for top, text in trees(size) if (parent, side, top) not in bars]

        found = {("x", "x")} if length == 1 else set()
        for name, kind in fixities.items() if length > 1 else ():
            for size in {"infix": range(1, length - 1), "prefix": [0], "postfix": [length - 1]}[kind]:
                lefts = operands(name, "left", size) if size else [""]
                rights = operands(name, "right", length - 1 - size) if size < length - 1 else [""]
                found |= {(name, left + name + right) for left in lefts for right in rights}
        return found

    return {text for length in range(1, LONGEST_INPUT + 1) for _, text in trees(length)}


class LostInputs(FolderTest):
    def test_our_tables_against_brute_force(self) -> None:
        outcomes: Counter[bool] = Counter()
        for seed in range(int(60 * SCALE)):
            text, fixities, bars = random_tables(seed)
            with self.subTest(text):
                self.write({"g.ebnf": text})
                lost = inputs_of(fixities, set()) - inputs_of(fixities, bars)
                findings = self.check("g.ebnf", "--select", "lost-input").findings
                shown = {finding["witness"]["text"].replace(" ", "") for finding in findings}
                self.assertLessEqual({text for text in shown if len(text) <= LONGEST_INPUT}, lost)
                self.assertTrue(shown or not lost, lost)
                outcomes[bool(lost)] += 1
        self.assertGreater(min(outcomes[True], outcomes[False]), 3)

    def test_nearly_every_loss_of_bisons_is_shown(self) -> None:
        tally = Tally()
        bison.compare(range(5000, 5000 + int(30 * SCALE)), self.folder, tally)
        self.assertEqual(tally.disagreements, [])
        losing = tally.counts["grammars that lose a short input"]
        self.assertGreater(losing, 3)
        self.assertGreaterEqual(tally.counts["of them with a witness"], 0.98 * losing)

    def test_a_dead_alternative_shows_an_input_that_is_lost_with_it(self) -> None:
        self.write({"g.y": "%%\ns: 'c' | %empty | {} 'c' s;\n"})
        (finding,) = self.check("g.y", "--select", "unreachable-alternative").findings
        self.assertEqual((finding["level"], finding["witness"]["text"]), ("error", "c c"))
        self.assertTrue(finding["witness"]["lost"])

    def test_a_grouping_makes_it_a_note(self) -> None:
        self.write({"g.ebnf": '%grouping "(" E ")"\n' + (TESTDATA / "marks" / "prefix-lost.ebnf").read_text()})
        (finding,) = self.check("g.ebnf", "--select", "lost-input").findings
        self.assertEqual((finding["level"], finding["witness"]["readings"][0]["spelling"]), ("note", "x = ( fn => x )"))

    def test_what_nonassoc_removes_is_meant(self) -> None:
        rules = 'E ::= less: E "<" E | add: E "+" E | x: "x"\n'
        self.write({"g.ebnf": "%nonassoc less\n%left add\n%precedence add > less\n" + rules})
        self.assertEqual(self.check("g.ebnf").findings, [])

    def test_parse_names_the_cause(self) -> None:
        for name, text, accepted, words, line in (
            ("bison/no-chains.y", "NUM < NUM < NUM", False, "`%nonassoc`", 2),
            ("bison/lantern.y", "LAMP ! LAMP", False, "higher precedence", 3),
            ("bison/expected-loss.y", "NAME [ COUNT ] = NAME", True, "conflict goes to the shift", 5),
            ("bison/bison-one-dprec.y", "n", True, "syntax is ambiguous", 3),
            ("marks/prefix-lost.ebnf", "x = fn => x", False, "bars `lambda` as an operand of `assign`", 3),
        ):
            with self.subTest(name):
                answer = self.ambilint("parse", TESTDATA / name, "--format", "json", "--text", text).json
                self.assertEqual((answer["accepted"], answer.get("chosen")), (accepted, None))
                self.assertIn(words, answer["cause"]["message"])
                self.assertEqual(answer["cause"]["location"]["line"], line)


if __name__ == "__main__":
    unittest.main()

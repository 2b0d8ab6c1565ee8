"""Seeded random Bison grammars with precedence, and runs of the tables that Bison itself builds."""

import random
from collections import Counter
from collections.abc import Iterator
from xml.etree import ElementTree

TOKENS = "ABCD"
LONGEST_INPUT = 6
MOST_RUNS = 3000

Runs = Counter[tuple[int, ...]]


def random_grammar(seed: int) -> str:
    """No rule is empty or derives itself, so every run of the parser ends."""
    dice = random.Random(seed)
    rules = [f"r{number}" for number in range(dice.randint(1, 3))]
    lines = ["%define lr.default-reduction accepting", "%token " + " ".join(TOKENS)]
    ranked = dice.sample(TOKENS, dice.randint(1, 4))
    lines += [f"%{dice.choice(['left', 'right', 'nonassoc', 'precedence'])} {token}" for token in ranked] + ["%%"]
    for number, rule in enumerate(rules):
        bodies = [dice.choice([*TOKENS, *rules[number + 1 :]])]
        for _ in range(dice.randint(1, 3)):
            symbols = [dice.choice(rules if dice.random() < 0.55 else TOKENS) for _ in range(dice.randint(2, 3))]
            bodies.append(" ".join(symbols + ([f"%prec {dice.choice(ranked)}"] if dice.random() < 0.25 else [])))
        lines.append(f"{rule}: {' | '.join(bodies)};")
    return "\n".join(lines) + "\n"


class Table:
    """Bison's actions, with every conflict that precedence leaves taken both ways."""

    def __init__(self, report: str) -> None:
        root = ElementTree.fromstring(report)
        self.rules = {
            rule.attrib["number"]: (rule.findtext("lhs", ""), len(rule.findall("rhs/symbol")))
            for rule in root.iterfind("grammar/rules/rule")
        }
        self.moves: dict[tuple[int, str], int] = {}
        self.reductions: dict[tuple[int, str], list[str]] = {}
        for state in root.iterfind("automaton/state"):
            number = int(state.attrib["number"])
            errors = {error.attrib["symbol"] for error in state.iter("error")}
            for move in state.iter("transition"):
                self.moves[number, move.attrib["symbol"]] = int(move.attrib["state"])
            for reduction in state.iter("reduction"):
                if reduction.attrib["symbol"] not in errors:
                    self.reductions.setdefault((number, reduction.attrib["symbol"]), []).append(
                        reduction.attrib["rule"]
                    )

    def stacks_after(self, stack: tuple[int, ...], token: str) -> Iterator[tuple[int, ...]]:
        if (stack[-1], token) in self.moves:
            yield *stack, self.moves[stack[-1], token]
        for rule in self.reductions.get((stack[-1], token), []):
            name, length = self.rules[rule]
            below = stack[: len(stack) - length]
            yield from self.stacks_after((*below, self.moves[below[-1], name]), token)

    def read(self, runs: Runs, token: str) -> Runs:
        after: Runs = Counter()
        for stack, count in runs.items():
            for following in self.stacks_after(stack, token):
                after[following] += count
        return after

    def count_trees(self, tokens: list[str]) -> int:
        runs: Runs = Counter({(0,): 1})
        for token in [*tokens, "$end"]:
            runs = self.read(runs, token)
        return runs.total()

    def ambiguous_input(self) -> str | None:
        prefixes: list[tuple[str, Runs]] = [("", Counter({(0,): 1}))]
        for prefix, runs in prefixes:
            if self.read(runs, "$end").total() > 1:
                return prefix
            if len(prefix) < LONGEST_INPUT and len(prefixes) < MOST_RUNS:
                prefixes += [(prefix + token, after) for token in TOKENS if (after := self.read(runs, token))]
        return None

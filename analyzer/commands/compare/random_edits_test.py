"""Each verdict of `compare` on seeded random edits, against what `parse` does with every short input."""

import itertools
import json
import os
import random
import unittest
from collections import Counter

from harness import FolderTest, Json

SCALE = float(os.environ.get("AMBILINT_TEST_SCALE", 1))
FIRST_SEED = int(os.environ.get("AMBILINT_TEST_SEED", 0))
TOKENS = "abc"
INPUTS = [" ".join(word) for length in range(7) for word in itertools.product(TOKENS, repeat=length)]

Rules = dict[str, list[list[str]]]
Levels = list[tuple[str, str]]
Node = tuple[int, int, str]


def random_alternative(dice: random.Random, name: str, names: list[str]) -> list[str]:
    token = dice.choice(TOKENS)
    shapes: list[list[str]] = [[name, token, name], [token, name], [name, token], []]
    if dice.random() < 0.35:
        return dice.choices(shapes, [4, 3, 3, 1])[0]
    return [dice.choice(names if dice.random() < 0.35 else TOKENS) for _ in range(dice.randint(1, 3))]


def random_rules(dice: random.Random) -> Rules:
    names = ["s", "t", "u"][: dice.randint(1, 3)]
    rules = {name: [random_alternative(dice, name, names) for _ in range(dice.randint(1, 3))] for name in names}
    for name, after in zip(names, [*names[1:], ""]):
        rules[name].append([dice.choice(TOKENS)] * dice.randint(0 if after else 1, 1) + [after] * bool(after))
    return rules


def without_left_recursion(dice: random.Random, rules: Rules) -> Rules:
    def led(name: str, body: list[str]) -> list[str]:
        is_safe = not body or body[0] in TOKENS or (body[0] > name and len(body) == 1)
        return body if is_safe else [dice.choice(TOKENS), *body]

    return {name: [led(name, body) for body in bodies] for name, bodies in rules.items()}


def random_levels(dice: random.Random) -> Levels:
    leans = ["left", "left", "right", "nonassoc"]
    return [(dice.choice(leans), token) for token in dice.sample(TOKENS, dice.randint(0, 3))]


def edited(dice: random.Random, old: Rules) -> Rules:
    rules = {name: [list(body) for body in bodies] for name, bodies in old.items()}
    name = dice.choice(list(rules))
    bodies, fresh = rules[name], f"n{len(rules)}{dice.randint(0, 99)}"
    body = dice.choice(bodies)
    begin = dice.randint(0, len(body))
    end = dice.randint(begin, len(body))
    match dice.choice("add drop change extract extract inline inline rename shuffle mirror none".split()):
        case "add":
            bodies.insert(dice.randint(0, len(bodies)), random_alternative(dice, name, list(rules)))
        case "drop" if len(bodies) > 1:
            bodies.remove(body)
        case "change":
            body[begin : begin + 1] = [dice.choice([*TOKENS, *rules])]
        case "extract":
            rules[fresh], body[begin:end] = [body[begin:end]], [fresh]
        case "inline" if calls := [at for at, symbol in enumerate(body) if symbol in rules]:
            at, place = dice.choice(calls), bodies.index(body)
            bodies[place : place + 1] = [body[:at] + inner + body[at + 1 :] for inner in rules[body[at]]]
        case "rename":
            new = {name: fresh}
            rules = {new.get(key, key): [[new.get(s, s) for s in each] for each in rules[key]] for key in rules}
        case "shuffle":
            dice.shuffle(bodies)
        case "mirror":
            body.reverse()
    return rules


def written(suffix: str, rules: Rules, levels: Levels) -> str:
    define, between, end, empty = {
        "y": (":", "|", ";", "%empty"),
        "g4": (":", "|", ";", ""),
        "lark": (":", "|", "", ""),
        "ebnf": ("::=", "|", "", "()"),
        "peggy": ("=", "/", "", '""'),
    }[suffix]
    literal = {"y": "'{}'", "g4": "'{}'", "peggy": '"{}" " "?'}.get(suffix, '"{}"')
    lines = []
    for name, bodies in rules.items():
        texts = [" ".join(literal.format(s) if s in TOKENS else s for s in body) or empty for body in bodies]
        lines.append(f"{name} {define} {f' {between} '.join(texts)} {end}\n")
    start = next(iter(rules))
    head = {
        "y": "".join(f"%{lean} '{token}'\n" for lean, token in levels) + "%%\n",
        "g4": f"grammar G; GAP: [ \\t-\\r] -> skip;\nstart: {start} EOF;\n",
        "lark": f'%ignore " "\nstart: {start}\n',
    }
    return head.get(suffix, "") + "".join(lines)


def nodes_of(tree: Json) -> list[Node]:
    nodes = []

    def visit(node: Json, begin: int) -> int:
        if isinstance(node, str):
            return begin + sum(map(node.count, TOKENS))
        end = begin
        for child in node["children"]:
            end = visit(child, end)
        nodes.append((begin, end, node["rule"]))
        return end

    visit(tree, 0)
    return [node for node in nodes if node[0] < node[1]]


def differ(old: list[Node], new: list[Node], common: set[str]) -> bool:
    """Nodes overlap, or one stretch goes to either of two rules that both grammars have."""
    if any(a < c < b < d or c < a < d < b for a, b, _ in old for c, d, _ in new):
        return True
    rules = [
        {(a, b): {r for c, d, r in nodes if (c, d) == (a, b)} & common for a, b, _ in nodes} for nodes in (old, new)
    ]
    return any(own and rules[1].get(span) and not own & rules[1][span] for span, own in rules[0].items())


class RandomEdits(FolderTest):
    def parses(self, name: str, inputs: list[str], options: list[str]) -> list[list[Json] | None] | None:
        """The trees of each input: none if it is rejected, and None if that is not known."""
        arguments = ["parse", name, "--each", "--format", "json", *options]
        outcome = self.ambilint(*arguments, stdin=json.dumps(inputs).encode())
        if not outcome.out:
            return None
        found: list[list[Json] | None] = []
        for answer in outcome.json:
            trees = [reading["tree"] for reading in answer.get("readings", [])]
            if "chosen" in answer:
                found.append([] if answer["chosen"] is None else [trees[answer["chosen"]]])
            else:
                has_one_parser = not name.endswith((".ebnf", ".peggy"))
                is_known = answer.get("accepted") is False or (0 < len(trees) < 10 and not has_one_parser)
                found.append(trees if is_known else None)
        return found

    def compare(self, seed: int, suffixes: tuple[str, str], options: list[str], tally: Counter[str]) -> None:
        dice = random.Random(seed)
        old, levels = random_rules(dice), random_levels(dice)
        if suffixes[0] == "peggy":
            old = without_left_recursion(dice, old)
        new = edited(dice, edited(dice, old) if dice.random() < 0.3 else old)
        names = f"old.{suffixes[0]}", f"new.{suffixes[1]}"
        texts = written(suffixes[0], old, levels), written(
            suffixes[1], new, levels if seed % 4 else random_levels(dice)
        )
        self.write(dict(zip(names, texts)))
        options = options + ["--start", "start"] * (suffixes == ("g4", "g4"))
        outcome = self.ambilint("compare", *names, "--format", "json", "--effort", "0.3", *options)
        if outcome.status == 2:
            return
        witnesses = {finding["witness"]["text"]: finding["rule"] for finding in outcome.findings}
        inputs = [*witnesses, *INPUTS]
        old_runs, new_runs = (self.parses(name, inputs, options) for name in names)
        if old_runs is None or new_runs is None:
            return
        shown: dict[str, list[str]] = {"keeps-inputs": [], "adds-no-inputs": [], "keeps-trees": []}
        with self.subTest(f"seed {seed}\n{texts[0]}\n{texts[1]}"):
            for text, before, after in zip(inputs, old_runs, new_runs, strict=True):
                if before is None or after is None:
                    continue
                if text in witnesses:
                    rules = {(True, False): "removed-input", (False, True): "added-input", (True, True): "changed-tree"}
                    self.assertEqual(rules.get((bool(before), bool(after))), witnesses[text], text)
                    self.assertNotEqual(before, after, text)
                if bool(before) != bool(after):
                    shown["keeps-inputs" if before else "adds-no-inputs"].append(text)
                elif before and all(differ(nodes_of(a), nodes_of(b), {*old} & {*new}) for a in before for b in after):
                    shown["keeps-trees"].append(text)
            for name, found in outcome.json["files"][0]["properties"].items():
                tally[found["verdict"]] += 1
                tally[found["method"]] += 1
                tally["missed"] += found["verdict"] == "unknown" and bool(shown[name])
                self.assertFalse(found["verdict"] == "proved" and shown[name], (name, found, shown[name][:3]))

    def hold(self, count: int, old: str, new: str, *options: str) -> Counter[str]:
        tally: Counter[str] = Counter()
        for seed in range(FIRST_SEED, FIRST_SEED + int(count * SCALE)):
            self.compare(seed, (old, new), list(options), tally)
        print(old, new, *options, dict(tally))
        self.assertGreater(min(tally["proved"], tally["refuted"]), 0)
        self.assertLessEqual(tally["missed"], tally["refuted"] / 20)
        return tally

    def test_bison(self) -> None:
        tally = self.hold(30, "y", "y")
        self.assertGreater(min(tally["tables-in-step"], tally["derivation"], tally["table-summaries"]), 0)

    def test_our_notation(self) -> None:
        self.assertGreater(self.hold(10, "ebnf", "ebnf")["derivation"], 0)

    def test_antlr(self) -> None:
        self.hold(8, "g4", "g4")

    def test_lark(self) -> None:
        self.hold(6, "lark", "lark")

    def test_pegs(self) -> None:
        self.hold(30, "peggy", "peggy")

    def test_a_specification_and_its_parser(self) -> None:
        self.hold(8, "ebnf", "y")


if __name__ == "__main__":
    unittest.main()

"""What the PEG tools share: random grammars with texts of their unordered reading, and the comparison."""

import random
import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from harness import Json

from . import Tally, check_all, parse_all

REJECTED, LOOPS, SLOW = "-", "loops", "slow"
# Marks a derived text that went through a predicate, and so may be outside the unordered reading.
DOUBT = "\0"
LOOP_RULES = {"left-recursion", "empty-repetition"}
MISREADINGS = {"syntax-error", "invalid-declaration", "undefined-symbol"}

Terminal = tuple[str, tuple[str, ...]]


@dataclass(frozen=True)
class Part:
    text: str
    derive: Callable[[int], str]  # a random text, given the depth of calls
    consumes: bool


@dataclass(frozen=True)
class Sample:
    text: str
    readable: list[str]  # by the unordered reading
    inputs: list[str]


@dataclass(frozen=True)
class Job:
    grammar: str
    inputs: list[str]


@dataclass(frozen=True)
class Answers:
    refusal: str
    shapes: list[str]  # for each input its tree, REJECTED, LOOPS or SLOW


def plain(quote: str, *texts: str) -> list[Terminal]:
    return [(quote + text + quote, (text,)) for text in texts]


class Notation(ABC):
    extension: str
    then, bar = " ", " / "
    options: tuple[str, ...] = ()
    terminals: tuple[Terminal, ...]  # the plainest first
    tests: tuple[str, ...]  # these match no text
    noise: str

    @abstractmethod
    def special(self, rng: random.Random, item: Part, other: Part) -> Part:
        """One of the notation's own constructs. `item` consumes."""

    @abstractmethod
    def rule(self, name: str, alternatives: list[Part]) -> str:
        ...

    @abstractmethod
    def run(self, jobs: Sequence[Job], folder: Path) -> list[Answers]:
        ...

    def start_rule(self, rng: random.Random) -> None:
        pass

    def adjust(self, alternatives: list[Part]) -> list[Part]:
        return alternatives

    def ending(self, rng: random.Random) -> str:
        return ""

    def shape(self, tree: Json, sample: Sample) -> str:
        """Our tree as `run` writes the tool's."""
        if isinstance(tree, str):
            return ""
        return f"{tree['label']}({''.join(self.shape(child, sample) for child in tree['children'])})"

    def group(self, part: Part) -> Part:
        return Part(f"({part.text})", part.derive, part.consumes)

    def sequence(self, parts: list[Part]) -> Part:
        text = self.then.join(part.text for part in parts)
        return Part(text, lambda depth: "".join(p.derive(depth) for p in parts), any(p.consumes for p in parts))

    def choice(self, parts: list[Part]) -> Part:
        text = self.bar.join(part.text for part in parts)
        return Part(text, lambda depth: self.rng.choice(parts).derive(depth), all(p.consumes for p in parts))

    def repeat(self, item: Part, suffix: str, low: int, high: int, between: Part | None = None) -> Part:
        def derive(depth: int) -> str:
            rounds = [item.derive(depth) for _ in range(self.rng.randint(low, high))]
            return (between.derive(depth) if between else "").join(rounds)

        return Part(item.text + suffix, derive, item.consumes and low > 0)

    def terminal(self) -> Part:
        text, members = self.rng.choice(self.chosen)
        return Part(text, lambda _: self.rng.choice(members), True)

    def primary(self, depth: int, callable_from: int) -> Part:
        """It consumes, and calls no earlier rule than `callable_from` until it has."""
        roll = self.rng.random()
        if roll < 0.2 and callable_from < len(self.bodies):
            index = self.rng.randrange(callable_from, len(self.bodies))
            body = self.bodies[index]
            if body is None or body.consumes:
                return Part(f"r{index}", lambda depth: self.call(index, depth), body is not None)
        if roll < 0.45 and depth > 0:
            inner = self.choice(self.alternatives(depth - 1, callable_from))
            return self.group(inner)
        return self.terminal()

    def call(self, index: int, depth: int) -> str:
        body = self.bodies[index]
        return body.derive(depth + 1) if body and depth < 4 else DOUBT

    def item(self, depth: int, callable_from: int) -> Part:
        part, roll = self.primary(depth, callable_from), self.rng.random()
        if roll < 0.06:
            return Part(self.rng.choice("&!!") + part.text, lambda _: DOUBT, False)
        if roll < 0.08:
            return Part(self.rng.choice(self.tests), lambda _: DOUBT, False)
        if roll < 0.16:
            return self.repeat(part, "?", 0, 1)
        if roll < 0.28 and part.consumes:
            return self.repeat(part, *self.rng.choice([("*", 0, 2), ("+", 1, 3)]))
        if roll < 0.42 and part.consumes:
            return self.special(self.rng, part, self.item(0, 0))
        return part

    def alternatives(self, depth: int, callable_from: int) -> list[Part]:
        result = []
        count = self.rng.choice([1, 1, 2, 2, 3])
        for at in range(count):
            items: list[Part] = []
            for _ in range(self.rng.choice([1, 1, 2, 2, 3])):
                items.append(self.item(depth, 0 if any(item.consumes for item in items) else callable_from))
            if at < count - 1 and not any(item.consumes for item in items):
                items.append(self.terminal())
            result.append(self.sequence(items))
        return self.adjust(result)

    def sample(self, seed: int) -> Sample:
        """One grammar in ten begins with a loop; the others have none."""
        rng = self.rng = random.Random(seed)
        self.chosen = [*rng.sample(self.terminals[:7], 3), *rng.sample(self.terminals, 3)]
        self.bodies: list[Part | None] = [None] * rng.randint(1, 3)
        text = ""
        for index in reversed(range(len(self.bodies))):
            self.start_rule(rng)
            alternatives = self.alternatives(1, index + 1)
            if index == 0 and rng.random() < 0.1:
                some = self.terminal().text
                loop = rng.choice(["r0", f"{some}?{self.then}r0", f"({some}?)*", f"(!{some})+", f"({some}*)+"])
                alternatives[0] = self.sequence([Part(loop, lambda _: DOUBT, False), alternatives[0]])
            self.bodies[index] = self.choice(alternatives)
            text = self.rule(f"r{index}", alternatives) + text
        derived = sorted({found for _ in range(25) if len(found := self.call(0, 0)) < 16})
        inputs = {"", *(found.replace(DOUBT, "") for found in derived)}
        for found in sorted(inputs) * 2:
            at = rng.randint(0, len(found))
            inputs.add(found[:at] + rng.choice(["", *self.noise]) + found[at + rng.randint(0, 1) :])
        return Sample(text + self.ending(rng), [found for found in derived if DOUBT not in found], sorted(inputs))


def without(text: str, finding: Json, dead: list[Json]) -> str:
    """The grammar in which that alternative fails. So do its dead copies, since pest rewrites parts that are equal."""
    lines = text.split("\n")
    places = [one["location"] for one in dead if one["message"] == finding["message"]]
    for place in sorted(places, key=lambda place: -int(place["column"])):
        line = lines[place["line"] - 1]
        lines[place["line"] - 1] = line[: place["column"] - 1] + '"%"' + line[place["endColumn"] - 1 :]
    return "\n".join(lines)


def compare_pegs(notation: Notation, seeds: Sequence[int], folder: Path, tally: Tally) -> None:
    samples = [notation.sample(seed) for seed in seeds]
    paths = [folder / f"g{seed}.{notation.extension}" for seed in seeds]
    for path, sample in zip(paths, samples):
        path.write_text(sample.text)
    reports = check_all(paths, *notation.options)
    jobs = []
    for sample, report in zip(samples, reports):
        inputs = sorted({*sample.inputs, *(one["witness"]["text"] for one in report["findings"] if "witness" in one)})
        jobs.append(Job(sample.text, inputs))
        dead = dead_alternatives(report)
        jobs += [Job(without(sample.text, one, dead), inputs) for one in dead]
    answers = iter(zip(jobs, notation.run(jobs, folder)))
    for path, sample, report in zip(paths, samples, reports):
        job, whole = next(answers)
        pruned = [next(answers)[1] for _ in dead_alternatives(report)]
        if not whole.refusal and any(SLOW in answer.shapes for answer in [whole, *pruned]):
            tally.counts["too slow in the tool"] += 1
            continue
        rules = {finding["rule"] for finding in report["findings"]}
        loops = bool(re.search("infinite|left.recurs", whole.refusal)) or LOOPS in whole.shapes and not whole.refusal
        tally.agree("answers on loops", bool(rules & LOOP_RULES), loops, path, whole.refusal)
        if loops:
            continue
        tally.agree("grammars read", not rules & MISREADINGS, not whole.refusal, path, whole.refusal)
        if whole.refusal:
            continue
        for finding, answer in zip(dead_alternatives(report), pruned):
            tally.agree("dead alternatives", whole, answer, path, finding["message"])
        compare_runs(notation, sample, report, dict(zip(job.inputs, whole.shapes)), path, tally)


def dead_alternatives(report: Json) -> list[Json]:
    return [finding for finding in report["findings"] if finding["rule"] == "unreachable-alternative"]


def compare_runs(
    notation: Notation, sample: Sample, report: Json, theirs: dict[str, str], path: Path, tally: Tally
) -> None:
    modelled = all(finding["rule"] != "unsupported-construct" for finding in report["findings"])
    for (text, shape), ours in zip(theirs.items(), parse_all(path, list(theirs), *notation.options)):
        # `parse` refuses to guess at what is not modelled.
        if "failure" in ours and not modelled:
            tally.counts["inputs left unknown"] += 1
            continue
        tally.agree("inputs", ours["accepted"], shape != REJECTED, path, text)
        if ours["accepted"] and shape != REJECTED:
            tally.agree("trees", notation.shape(ours["readings"][0]["tree"], sample), shape, path, text)
    for witness in (finding["witness"] for finding in report["findings"] if "witness" in finding):
        if witness.get("start", "r0") == "r0":
            shape = REJECTED if witness.get("lost") else notation.shape(witness["readings"][0]["tree"], sample)
            tally.agree("witnesses", shape, theirs[witness["text"]], path, witness["text"])
    if report["properties"]["semi-disjoint"]["verdict"] == "proved":
        tally.agree("proofs", [], [text for text in sample.readable if theirs[text] == REJECTED], path)

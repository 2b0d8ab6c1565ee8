"""Peggy 5.1.0, from npm. Each alternative of a rule has an action that writes its tree."""

import json
import random
import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path

from . import TOOLS, Tally, install
from ._pegs import DOUBT, Answers, Job, Notation, Part, compare_pegs, plain

HOME = TOOLS / "peggy"
RUNNER = """
const peggy = require("peggy");
globalThis.node = (label, parts) =>
  ({shape: `${label}(${[parts].flat(Infinity).map(part => part?.shape ?? "").join("")})`});
console.log(JSON.stringify(JSON.parse(require("fs").readFileSync(0, "utf8")).map(([grammar, inputs]) => {
  let parser;
  try { parser = peggy.generate(grammar, {trace: true}); } catch (error) { return [error.message, []]; }
  return ["", inputs.map(input => {
    let steps = 0;
    const tracer = {trace() { if (++steps > 100000) throw "slow"; }};
    try {
      return parser.parse(input, {tracer}).shape;
    } catch (error) {
      return error === "slow" ? error : error instanceof RangeError ? "loops" : "-";
    }
  })];
})));
"""


class Peggy(Notation):
    extension = "peggy"
    terminals = (
        *plain('"', "a", "a", "a", "b", "b", "ab", ",", "😀"),
        ('"a"i', ("a", "A")),
        ('"k"i', ("k", "\u212a")),
        ('"σ"i', ("σ", "Σ")),
        ('"aΣ"i', ("aς", "AΣ")),
        ("'ks'i", ("ks", "\u212aS")),
        ('"\\uD83D\\uDE00"', ("😀",)),
        ("'\\x41'", ("A",)),
        (".", ("a", "b")),
        ("[a-c]", ("a", "b")),
        ("[^a]", ("b", ",")),
        ("[^a]u", ("b", "😀")),
        ("[^]u", ("a", "😀")),
        ("[σk]i", ("ς", "K")),
        ("[k-s]iu", ("\u212a", "ſ")),
        ("[\\p{L}]", ("a", "𐐀")),
        ("[\\P{L}]", (",", "😀")),
        ("[b\\u{1F600}-\\u{1F602}]", ("b", "😁")),
        ("[\\uD800-\\uDBFF]", (DOUBT + "😀",)),
    )
    tests = ('""', "!.", "&{ return true; }")
    noise = "ab,Aςſ\u212a😀𐐀"

    def special(self, rng: random.Random, item: Part, other: Part) -> Part:
        low, more = rng.randint(0, 2), rng.randint(1, 2)
        bounds = [(f"{more}", more, more), (f"{low}..", low, low + 2), (f"{low}..{low + more}", low, low + more)]
        count, low, high = rng.choice([*bounds, *bounds, (f"..{more}", 0, more), ("{ return 0; }..", 0, 3)])
        if rng.random() < 0.5:
            return self.repeat(item, f"|{count}|", low, high)
        # Peggy drops what a separator yields, so one that calls a rule would be missing from its tree.
        between = self.repeat(self.terminal(), *rng.choice([("", 1, 1), ("?", 0, 1)]))
        return self.group(self.repeat(item, f"|{count}, {between.text}|", low, high, between))

    def rule(self, name: str, alternatives: list[Part]) -> str:
        written = [f'x:({one.text}) {{ return node("{name}.{at}", x); }}' for at, one in enumerate(alternatives, 1)]
        return f"{name} = {' / '.join(written)}\n"

    def run(self, jobs: Sequence[Job], folder: Path) -> list[Answers]:
        if not shutil.which("npm"):
            install("npm")
        if not (HOME / "node_modules" / "peggy").exists():
            HOME.mkdir(parents=True, exist_ok=True)
            subprocess.run(["npm", "install", "--silent", "--prefix", HOME, "peggy@5.1.0"], check=True)
        batch = json.dumps([[job.grammar, job.inputs] for job in jobs])
        output = subprocess.check_output(["node", "-e", RUNNER], cwd=HOME, input=batch, text=True)
        return [Answers(*answer) for answer in json.loads(output)]


def compare(seeds: Sequence[int], folder: Path, tally: Tally) -> None:
    compare_pegs(Peggy(), seeds, folder, tally)

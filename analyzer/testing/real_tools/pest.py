"""pest 2.5.2, as Debian has it: its parser, validator, optimiser and parser state, driven by `_pest_runner.rs`.

We follow pest 2.9, which turns `a ~ b | a` into `a ~ b?` only in atomic rules. No other rule here has that shape.
"""

import functools
import random
import re
import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path

from harness import Json

from . import TOOLS, Tally, install
from ._pegs import Answers, Job, Notation, Part, Sample, compare_pegs, plain

RUNNER = Path(__file__).with_name("_pest_runner.rs")
MANIFEST = f"""
[package]
name = "runner"
version = "0.0.0"
edition = "2021"
[[bin]]
name = "runner"
path = "{RUNNER}"
[dependencies]
pest = "2"
pest_meta = "2"
[profile.dev]
debug = false
"""
DEBIAN_CRATES = (
    '[source.crates-io]\nreplace-with = "debian"\n[source.debian]\ndirectory = "/usr/share/cargo/registry"\n'
)


@functools.cache
def runner() -> Path:
    install("pest")
    if not shutil.which("cargo"):
        install("cargo")
    home = TOOLS / "pest"
    (home / ".cargo").mkdir(parents=True, exist_ok=True)
    (home / ".cargo" / "config.toml").write_text(DEBIAN_CRATES)
    (home / "Cargo.toml").write_text(MANIFEST)
    subprocess.run(["cargo", "build", "--offline", "--quiet", "--target-dir", "target"], cwd=home, check=True)
    return home / "target" / "debug" / "runner"


class Pest(Notation):
    extension = "pest"
    then, bar = " ~ ", " | "
    options = ("--start", "r0")
    terminals = (
        *plain('"', "a", "a", "a", "b", "b", "ab", ",", "1", " "),
        ('^"a"', ("a", "A")),
        ('^"éK"', ("ék", "éK")),
        ("'a'..'c'", ("a", "b")),
        ('"\\u{1F600}"', ("😀",)),
        ('"\\x41"', ("A",)),
        ("ANY", ("a", "😀")),
        ("ASCII_DIGIT", ("1",)),
        ("ASCII_ALPHA", ("a", "A")),
        ("ASCII_HEX_DIGIT", ("b", "1")),
        ("NEWLINE", ("\n", "\r\n")),
        ("LOWERCASE_LETTER", ("a", "é")),
        ("XID_START", ("b", "É")),
    )
    tests = ("SOI", "EOI", "SOI", "EOI", "DROP", "PEEK_ALL", "POP_ALL")
    noise = "ab ,1#ÉA "

    def special(self, rng: random.Random, item: Part, other: Part) -> Part:
        low, more = rng.randint(0, 2), rng.randint(1, 2)
        loop = self.repeat(self.group(self.sequence([item, other])), "*", 0, 2)
        return rng.choice(
            [
                self.repeat(item, f"{{{more}}}", more, more),
                self.repeat(item, f"{{{low},}}", low, low + 2),
                self.repeat(item, f"{{,{more + 1}}}", 0, more + 1),
                self.repeat(item, f"{{{low},{low + more}}}", low, low + more),
                self.group(self.sequence([loop, item])),
                Part(f"PUSH({item.text})", item.derive, item.consumes),
            ]
        )

    def start_rule(self, rng: random.Random) -> None:
        self.modifier = rng.choice(["", "", "", "_", "@", "$", "!"])

    def adjust(self, alternatives: list[Part]) -> list[Part]:
        # pest flattens a choice in parentheses into the one around it.
        openings = [
            [re.findall(r'\^?"[^"]*"|\w+', way)[0] for way in one.text.replace("PUSH", "").split(self.bar)]
            for one in alternatives
        ]
        if self.modifier in ("@", "$") or not any(openings[-1][0] in earlier for earlier in openings[:-1]):
            return alternatives
        mark = chr(self.rng.randrange(0x4E00, 0x9000))
        return [*alternatives[:-1], self.sequence([alternatives[-1], Part(f'"{mark}"', lambda _: mark, True)])]

    def rule(self, name: str, alternatives: list[Part]) -> str:
        return f"{name} = {self.modifier}{{ {' | '.join(one.text for one in alternatives)} }}\n"

    def ending(self, rng: random.Random) -> str:
        return rng.choice(["", 'WHITESPACE = _{ " " }\n']) + rng.choice(["", "", 'COMMENT = _{ "#" ~ "1"? }\n'])

    def shape(self, tree: Json, sample: Sample, atomic: bool = False) -> str:
        """pest shows no silent rule, and nothing within `@` until a rule has `$` or `!`."""
        if isinstance(tree, str):
            return ""
        modifier = sample.text.split(f"{tree['rule']} = ")[1][0]
        atomic = atomic and modifier not in "$!"
        inner = "".join(self.shape(child, sample, atomic or modifier == "@") for child in tree["children"])
        return inner if atomic or modifier == "_" else f"{tree['rule']}({inner})"

    def run(self, jobs: Sequence[Job], folder: Path) -> list[Answers]:
        lines = [
            f"{'I' if at else 'G'} {text.encode().hex()}\n"
            for job in jobs
            for at, text in enumerate([job.grammar, *job.inputs])
        ]
        output = iter(subprocess.check_output([runner()], input="".join(lines), text=True).split("\n"))
        return [Answers(next(output), [next(output) for _ in job.inputs]) for job in jobs]


def compare(seeds: Sequence[int], folder: Path, tally: Tally) -> None:
    compare_pegs(Pest(), seeds, folder, tally)

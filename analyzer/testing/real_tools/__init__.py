"""Holds ambilint against the notations' own tools. Each other module here is one tool, and defines `compare`.

`compare(seeds, folder, tally)` installs the tool if it is missing, writes one random grammar for each seed into
`folder`, and tells `tally` of each thing that it asked both sides.
"""

import json
import shutil
import subprocess
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from harness import ROOT, Json, ambilint

# What is not installed for the whole system goes here.
TOOLS = ROOT / "build-tools"


@dataclass
class Tally:
    counts: Counter[str] = field(default_factory=Counter)
    disagreements: list[str] = field(default_factory=list)

    def agree(self, what: str, ours: object, theirs: object, grammar: Path, about: object = "") -> None:
        """`what` is a plural, such as "trees"; `about` is the input or the finding."""
        self.counts[what] += 1
        if ours != theirs:
            self.disagreements.append(f"{what}: {about!r}\nours:   {ours}\ntheirs: {theirs}\n{grammar.read_text()}")


def install(purpose: str) -> None:
    subprocess.run([ROOT / "scripts" / "install-packages", purpose], check=True)


def install_from_conda(package: str, home: Path) -> None:
    if not shutil.which("micromamba"):
        raise SystemExit(f"conformance: {package} comes from conda-forge; put `micromamba` on PATH, and run this again")
    subprocess.run(
        ["micromamba", "create", "-y", "-q", "--no-deps", "-c", "conda-forge", package, "-p", home], check=True
    )


def check_all(grammars: Sequence[Path], *options: str) -> list[Json]:
    """The report on each, from one run."""
    outcome = ambilint("check", "--format", "json", "--jobs", "1", *options, *grammars)
    by_name = {Path(file["path"]).name: file for file in outcome.json["files"]}
    return [by_name[grammar.name] for grammar in grammars]


def parse_all(grammar: Path, texts: Sequence[str], *options: str) -> list[Json]:
    answers: list[Json] = ambilint("parse", "--each", *options, grammar, stdin=json.dumps(texts).encode()).json
    return answers

"""The grammars to measure against. They are no part of the project, and lie in ../shared/corpus."""

import random
import re
from dataclasses import dataclass
from pathlib import Path

from harness import SHARED, Json, ambilint, read_table

CORPUS = SHARED / "corpus"
FRAGMENTS = CORPUS / "syncon" / "fragments"
YARDSTICK = CORPUS / "real" / "bison" / "postgresql-rules.y"

LABELLED_VERDICTS = {
    "ambiguous": "refuted",
    "unambiguous": "proved",
    "unresolvable": "refuted",
    "loses-input": "refuted",
}
MAIN_PROPERTIES = ("resolvable", "semi-disjoint", "unambiguous")


@dataclass(frozen=True)
class Case:
    name: str
    files: tuple[Path, ...]
    expected: str | None = None

    @property
    def arguments(self) -> list[str]:
        return ["check", "--format", "json", *(["--compose"] if len(self.files) > 1 else []), *map(str, self.files)]


def verdict_in(report: Json) -> str:
    """Of the property that its kind of grammar is checked for first."""
    properties = report["files"][0]["properties"]
    return next((properties[name]["verdict"] for name in MAIN_PROPERTIES if name in properties), "unknown")


def labelled(folder: str) -> list[Case]:
    rows = read_table(CORPUS / folder / "labels.tsv")
    return [Case(row["file"], (CORPUS / folder / row["file"],), LABELLED_VERDICTS.get(row["label"])) for row in rows]


def real() -> list[Case]:
    rows = read_table(CORPUS / "real" / "sources.tsv")
    return [Case(row["file"], (CORPUS / "real" / row["file"],)) for row in rows if row["file"] != "-"]


def languages() -> list[Case]:
    cases = [Case(path.name, (path,)) for path in sorted((CORPUS / "syncon").glob("*.syncon"))]
    return cases + [Case("orc", tuple(sorted((CORPUS / "syncon" / "orc").glob("*.syncon"))))]


def composition(name: str, chosen: list[Path]) -> Case:
    files = [FRAGMENTS / "base.syncon", *chosen]
    for path in files:
        needed = [FRAGMENTS / f"{dep}.syncon" for dep in re.findall(r"// dep: *(\S+)", path.read_text())]
        files += [dep for dep in needed if dep not in files]
    return Case(name, tuple(files))


def fragment_files() -> list[Path]:
    return sorted(FRAGMENTS.glob("*/**/*.syncon"))


def fragments() -> list[Case]:
    return [composition(str(path.relative_to(FRAGMENTS)), [path]) for path in fragment_files()]


def compositions() -> list[Case]:
    """Twenty seeded choices of twenty fragments."""
    return [composition(f"seed {seed}", random.Random(seed).sample(fragment_files(), 20)) for seed in range(20)]


def mended_ocaml(folder: Path) -> Path:
    """A copy of OCaml's definition, with the advice of its errors followed for four rounds at most."""
    text = (CORPUS / "syncon" / "ocaml.syncon").read_text()
    # The one piece of advice that is no mark: let two kinds of parameter differ in a token.
    text = re.sub(
        r"(syncon optPatTyParam.*? = ).*", r'\1l:OptLabelColon "(" p:Pat (":" t:TypExpr)? "=" e:Exp ")"', text
    )
    path = folder / "ocaml.syncon"
    path.write_text(text)
    for _ in range(4):
        errors = [one for one in ambilint("--format", "json", path).findings if one["level"] == "error"]
        if not errors:
            break
        text += "".join(f"{mark}\n" for one in errors for mark in re.findall(r"`(forbid .*?)`", one["help"][0]))
        path.write_text(text)
    return path

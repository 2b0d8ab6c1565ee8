"""The folders show the design: each includes only those below it, and only through their doors."""

import re
import unittest
from pathlib import Path

from harness import ROOT

# From the top down. Folders in one row do not know each other, and nor do those in `APART`.
LAYERS = [
    {"cli"},
    {"commands"},
    {"grouper"},
    {"context_free", "peg", "hygiene", "readers"},
    {"lexing"},
    {"grammar"},
    {"source"},
    {"automata", "reports"},
]
APART = {("grouper", "readers"), ("grouper", "peg")} | {("cli", check) for check in ("context_free", "peg", "grouper")}
DEPTH = {folder: depth for depth, row in enumerate(LAYERS) for folder in row}
WITHOUT_DOOR = {"automata", "reports"}


def folder_of(path: str) -> str:
    return path.removeprefix("analyzer/").split("/")[0]


def fault(includer: str, included: str) -> str | None:
    user, used = folder_of(includer), folder_of(included)
    if user == used or user == "testing" or includer.endswith("_test.cpp"):
        return None
    if used not in DEPTH:
        return "it is not part of the program"
    if DEPTH[used] <= DEPTH[user] or (user, used) in APART:
        return "it is not below"
    if used not in WITHOUT_DOOR and included != f"analyzer/{used}/{used}.h":
        return "it is not the door"
    return None


def sources() -> list[Path]:
    found = (path for top in ("analyzer", "automata", "reports") for path in (ROOT / top).rglob("*"))
    return sorted(path for path in found if path.suffix in (".h", ".cpp"))


class Layout(unittest.TestCase):
    def test_includes_go_down_and_through_doors(self) -> None:
        includes = [
            (str(path.relative_to(ROOT)), included)
            for path in sources()
            for included in re.findall(r'^#include "(.*\.h)"', path.read_text(), re.MULTILINE)
        ]
        self.assertGreater(len(includes), 100)
        self.assertEqual([(*pair, fault(*pair)) for pair in includes if fault(*pair)], [])

    def test_each_kind_of_fault_is_seen(self) -> None:
        for includer, included in (
            ("analyzer/grammar/model.h", "analyzer/peg/peg.h"),
            ("analyzer/peg/check.cpp", "analyzer/readers/readers.h"),
            ("analyzer/grouper/check.cpp", "analyzer/readers/readers.h"),
            ("analyzer/commands/parse.cpp", "analyzer/peg/proofs/walk.h"),
            ("analyzer/peg/check.cpp", "analyzer/testing/scale.h"),
            ("automata/dfa.h", "reports/report.h"),
        ):
            self.assertIsNotNone(fault(includer, included), (includer, included))

    def test_there_are_a_dozen_folders_at_most_and_no_loose_files(self) -> None:
        entries = {path.name for path in (ROOT / "analyzer").iterdir()}
        self.assertEqual(entries, DEPTH.keys() - WITHOUT_DOOR | {"testing"})
        self.assertLessEqual(len(entries), 12)
        for folder in entries - {"testing"}:
            self.assertTrue((ROOT / "analyzer" / folder / f"{folder}.h").is_file(), folder)


if __name__ == "__main__":
    unittest.main()

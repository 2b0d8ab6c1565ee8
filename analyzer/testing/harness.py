"""What the tests of the whole program share: a way to run it, a scratch folder, and a few small grammars."""

import csv
import json
import os
import re
import subprocess
import tempfile
import unittest
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
TESTDATA = ROOT / "testdata"
SHARED = ROOT.parent / "shared"
PROGRAM = Path(os.environ.get("AMBILINT", ROOT / "build" / "ambilint")).resolve()

Json = Any

CLEAN = 'List ::= List "," "x" | "x"\n'
AMBIGUOUS = 'Exp ::= sub: Exp "-" Exp\n      | var: "x"\n'
UNUSED = 'Start ::= "x"\nSpare ::= "y"\n'
FIXABLE_PEG = "Operator <- '<' / '<='\n"
FIXED_PEG = "Operator <- '<=' / '<'\n"


@dataclass(frozen=True)
class Outcome:
    status: int
    data: bytes
    err: str

    @property
    def out(self) -> str:
        return self.data.decode()

    @property
    def json(self) -> Json:
        return json.loads(self.data)

    @property
    def findings(self) -> list[Json]:
        return [finding for file in self.json["files"] for finding in file["findings"]]

    @property
    def faults(self) -> list[Json]:
        return [finding for finding in self.findings if finding["level"] != "note"]

    @property
    def rules(self) -> list[str]:
        """Those of the errors and warnings."""
        return [finding["rule"] for finding in self.faults]

    @property
    def paths(self) -> list[str]:
        return [file["path"] for file in self.json["files"]]


def environment(**changes: str) -> dict[str, str]:
    """This process's, less what would tie Git to another repository or turn colour off."""
    return {name: value for name, value in os.environ.items() if not name.startswith(("GIT_", "NO_COLOR"))} | changes


def ambilint(*arguments: str | Path, cwd: Path = ROOT, stdin: bytes = b"") -> Outcome:
    done = subprocess.run([PROGRAM, *arguments], cwd=cwd, input=stdin, capture_output=True, env=environment())
    outcome = Outcome(done.returncode, done.stdout, done.stderr.decode())
    if outcome.status not in (0, 1, 2) or "fault in ambilint" in outcome.err:
        raise AssertionError(f"ambilint {arguments} ended with status {outcome.status}:\n{outcome.err}")
    return outcome


def hook_pattern() -> re.Pattern[str]:
    """The files that the pre-commit hook takes."""
    match = re.search(r"&files '(.*)'", (ROOT / ".pre-commit-hooks.yaml").read_text())
    assert match
    return re.compile(match[1])


def all_grammars() -> list[Path]:
    """Every grammar in testdata/, relative to the project's root."""
    pattern = hook_pattern()
    paths = (path for path in TESTDATA.rglob("*") if pattern.search(path.name) and path.name != "ambilint.toml")
    return sorted(path.relative_to(ROOT) for path in paths)


def read_table(path: Path) -> list[dict[str, str]]:
    with path.open(newline="") as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


class FolderTest(unittest.TestCase):
    """Each test has an empty folder of its own to run in."""

    maxDiff = None

    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory())).resolve()

    def write(self, files: Mapping[str, str | bytes]) -> None:
        for name, content in files.items():
            path = self.folder / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content.encode() if isinstance(content, str) else content)

    def read(self, name: str) -> str:
        return (self.folder / name).read_bytes().decode()

    def ambilint(self, *arguments: str | Path, stdin: bytes = b"") -> Outcome:
        return ambilint(*arguments, cwd=self.folder, stdin=stdin)

    def check(self, *arguments: str | Path) -> Outcome:
        return self.ambilint("check", "--format", "json", *arguments)

    def tool(self, *command: str | Path, **variables: str) -> subprocess.CompletedProcess[str]:
        """Runs another program, with its two streams as one."""
        return subprocess.run(
            command,
            cwd=self.folder,
            env=environment(**variables),
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )

    def must(self, *command: str | Path, **variables: str) -> str:
        done = self.tool(*command, **variables)
        self.assertEqual(done.returncode, 0, done.stdout)
        return done.stdout

    def commit(self) -> None:
        """Commits the whole folder, which becomes a repository if it is none."""
        self.must("git", "init", "-q")
        self.must("git", "add", "-A")
        self.must("git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "commit", "-qm", "first: one")

    def assert_refused(self, outcome: Outcome, *words: str) -> None:
        self.assertEqual(outcome.status, 2, outcome)
        for word in words:
            self.assertIn(word, outcome.err)

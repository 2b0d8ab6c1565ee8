"""The hook, installed from this repository by the real pre-commit. scripts/try-hook runs it with the id that builds."""

import os
import subprocess
import unittest

from harness import CLEAN, FIXABLE_PEG, FIXED_PEG, PROGRAM, ROOT, FolderTest, ambilint, hook_pattern


class Hook(FolderTest):
    def install(self) -> None:
        head = self.tool("git", "-C", ROOT, "rev-parse", "HEAD")
        if head.returncode != 0:
            self.skipTest("this copy of the project is not a Git repository")
        self.must("git", "init", "-q")
        self.must("git", "config", "user.name", "test")
        self.must("git", "config", "user.email", "test@example.invalid")
        hook = os.environ.get("HOOK_ID", "ambilint-system")
        repository = f"- repo: {ROOT.as_uri()}\n  rev: {head.stdout.strip()}\n  hooks:\n  - id: {hook}\n"
        self.write({".pre-commit-config.yaml": f"repos:\n{repository}"})
        self.variables = {
            "PRE_COMMIT_HOME": str(self.folder / ".git" / "hook-cache"),
            "PATH": f"{PROGRAM.parent}:{os.environ['PATH']}",
        }
        self.must("pre-commit", "install", **self.variables)

    def try_commit(self) -> subprocess.CompletedProcess[str]:
        self.must("git", "add", "--all")
        return self.tool("git", "commit", "-m", "Change", **self.variables)

    def assert_commit_passes(self) -> None:
        done = self.try_commit()
        self.assertEqual(done.returncode, 0, done.stdout)

    def assert_commit_stops(self, words: str) -> None:
        done = self.try_commit()
        self.assertEqual(done.returncode, 1, done.stdout)
        self.assertIn(words, done.stdout)

    def test_a_fault_stops_a_commit_until_it_is_fixed(self) -> None:
        self.install()
        self.write({"-operators.peg": FIXABLE_PEG})
        self.assert_commit_stops("error[unreachable-alternative]")
        self.assertEqual(self.ambilint("--fix").status, 0)
        self.assert_commit_passes()
        self.assertEqual(self.must("git", "show", "HEAD:-operators.peg"), FIXED_PEG)

    def test_an_import_or_the_configuration_rechecks_the_grammar(self) -> None:
        self.install()
        atom = 'Atom ::= "x" | "(" Start ")"\n'
        self.write({"main.ebnf": '%import "atom.ebnf"\nStart ::= Atom | "y"\n', "atom.ebnf": atom})
        self.assert_commit_passes()
        self.write({"atom.ebnf": atom + '  | "z"\n'})
        self.assert_commit_passes()
        self.write({"atom.ebnf": atom + '  | "y"\n'})
        self.assert_commit_stops("error[ambiguity]")
        self.write({"ambilint.toml": 'ignore = ["ambiguity"]\n'})
        self.assert_commit_passes()
        self.write({"ambilint.toml": ""})
        self.assert_commit_stops("error[ambiguity]")

    def test_a_program_that_is_killed_fails_the_hook(self) -> None:
        self.install()
        self.write({"g.ebnf": CLEAN, ".git/bin/ambilint": "#!/bin/sh\nkill -KILL $$\n"})
        (self.folder / ".git" / "bin" / "ambilint").chmod(0o755)
        self.variables["PATH"] = f"{self.folder}/.git/bin:{os.environ['PATH']}"
        self.assert_commit_stops("exit code: 137")

    def test_the_hook_takes_every_kind_of_file_that_a_walk_does(self) -> None:
        walked = ambilint("testdata", "--format", "json", "--select", "syntax-error").paths
        self.assertGreater(len(walked), 50)
        self.assertEqual([path for path in walked if not hook_pattern().search(path)], [])


if __name__ == "__main__":
    unittest.main()

"""Each grammar in testdata/ stands beside its expected report. scripts/update-expected rewrites them."""

import os
import unittest
from pathlib import Path

from harness import ROOT, TESTDATA, all_grammars, ambilint

SUFFIX = ".expected"


def report_of(grammar: Path) -> str:
    outcome = ambilint("check", "--verbose", grammar)
    errors = [line for line in outcome.err.splitlines(keepends=True) if line.startswith("ambilint: error")]
    return f"{outcome.out}{''.join(errors)}Exit status {outcome.status}.\n"


class ExpectedReports(unittest.TestCase):
    maxDiff = None

    def test_each_report_is_as_expected(self) -> None:
        wanted = {ROOT / f"{grammar}{SUFFIX}": grammar for grammar in all_grammars()}
        if os.environ.get("UPDATE_EXPECTED"):
            for orphan in set(TESTDATA.rglob(f"*{SUFFIX}")) - set(wanted):
                orphan.unlink()
            for path, grammar in wanted.items():
                path.write_text(report_of(grammar))
            return
        self.assertEqual(set(TESTDATA.rglob(f"*{SUFFIX}")), set(wanted), "run scripts/update-expected")
        for path, grammar in wanted.items():
            with self.subTest(str(grammar)):
                self.assertEqual(path.read_text(), report_of(grammar), "if this is meant, run scripts/update-expected")


if __name__ == "__main__":
    unittest.main()

"""Precedence means what it means to Bison: verdicts on random grammars are held against runs of Bison's own tables."""

import os
import unittest
from collections import Counter

from bison_tables import Table, random_grammar
from harness import FolderTest


class Precedence(FolderTest):
    def test_against_bisons_tables(self) -> None:
        verdicts: Counter[str] = Counter()
        for seed in range(int(60 * float(os.environ.get("AMBILINT_TEST_SCALE", 1)))):
            with self.subTest(random_grammar(seed)):
                self.write({"random.y": random_grammar(seed)})
                self.must("bison", "-Wnone", "--xml=random.xml", "random.y")
                verdicts[self.verdict_borne_out_by(Table(self.read("random.xml")))] += 1
        self.assertGreater(
            min(verdicts["proved"], verdicts["refuted"]), max(verdicts.total() // 6, verdicts["unknown"])
        )

    def verdict_borne_out_by(self, table: Table) -> str:
        outcome = self.check("--effort", "0.05", "random.y")
        verdict: str = outcome.json["files"][0]["properties"]["unambiguous"]["verdict"]
        if verdict == "proved":
            self.assertIsNone(table.ambiguous_input())
        witnesses = [finding["witness"]["tokens"] for finding in outcome.findings if finding["rule"] == "ambiguity"]
        self.assertEqual(verdict == "refuted", bool(witnesses))
        for tokens in witnesses:
            self.assertGreater(table.count_trees(tokens), 1, tokens)
        return verdict


if __name__ == "__main__":
    unittest.main()

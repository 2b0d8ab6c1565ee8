"""The PEG corpora are decided, and every labelled lost input is caught."""

import unittest

import corpora
from harness import ambilint


@unittest.skipUnless(corpora.CORPUS.is_dir(), "there is no ../shared/corpus")
class Corpora(unittest.TestCase):
    def test_random(self) -> None:
        for case in corpora.labelled("random-peg"):
            with self.subTest(case.name):
                outcome = ambilint(*case.arguments)
                self.assertIn(
                    corpora.verdict_in(outcome.json), [case.expected] if case.expected else ["proved", "refuted"]
                )
                if case.expected:
                    losses = [one for one in outcome.findings if one["rule"] != "exponential-backtracking"]
                    self.assertTrue(any(finding.get("witness", {}).get("lost") for finding in losses))

    def test_real_grammars_are_read_and_decided(self) -> None:
        cases = [case for case in corpora.real() if case.name.startswith(("peg/", "pest/"))]
        self.assertTrue(cases)
        for case in cases:
            with self.subTest(case.name):
                outcome = ambilint(*case.arguments)
                self.assertNotIn("syntax-error", outcome.rules)
                self.assertNotEqual(corpora.verdict_in(outcome.json), "unknown")


if __name__ == "__main__":
    unittest.main()

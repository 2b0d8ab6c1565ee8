"""The context-free corpora are decided, and no verdict contradicts a label."""

import tempfile
import unittest
from pathlib import Path

import corpora
from harness import ambilint


@unittest.skipUnless(corpora.CORPUS.is_dir(), "there is no ../shared/corpus")
class Corpora(unittest.TestCase):
    def assert_decided(self, cases: list[corpora.Case], at_least: int) -> None:
        unknown = []
        for case in cases:
            verdict = corpora.verdict_in(ambilint(*case.arguments).json)
            if verdict == "unknown":
                unknown.append(case.name)
            elif case.expected:
                self.assertEqual(verdict, case.expected, case.name)
        self.assertGreaterEqual(len(cases) - len(unknown), at_least, unknown)

    def test_ambiguity(self) -> None:
        self.assert_decided([case for case in corpora.labelled("ambiguity") if case.expected], 182)

    def test_random_marks(self) -> None:
        for kind, at_least in {"plain": 50, "marks": 48, "parens": 46, "partial": 44}.items():
            with self.subTest(kind):
                cases = [case for case in corpora.labelled("random-marks") if case.name.startswith(kind)]
                self.assert_decided(cases, at_least)

    def test_fragments(self) -> None:
        self.assert_decided(corpora.fragments(), 88)
        self.assert_decided(corpora.compositions(), 18)

    def test_languages(self) -> None:
        self.assert_decided(corpora.languages(), 4)

    def test_the_advice_leads_ocaml_to_a_proof(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            outcome = ambilint("--format", "json", corpora.mended_ocaml(Path(folder)))
        self.assertEqual(corpora.verdict_in(outcome.json), "proved")

    def test_conflicts_are_counted_as_bison_counts_them(self) -> None:
        for name, counts in {"awk": [44, 85], "mruby": [10, 6], "postgresql": [0, 0]}.items():
            report = ambilint("--format", "json", corpora.CORPUS / "real" / "bison" / f"{name}-rules.y").json
            self.assertEqual(list(report["files"][0]["conflicts"].values()), counts, name)
            self.assertEqual(corpora.verdict_in(report), "refuted" if any(counts) else "proved", name)


if __name__ == "__main__":
    unittest.main()

"""The labelled grammars in testdata/ get their verdicts, and `parse` bears out every witness and spelling."""

import unittest
from functools import cache
from pathlib import Path

from harness import TESTDATA, Json, Outcome, ambilint, read_table

VERDICTS = read_table(TESTDATA / "expected.tsv")
REPORTED = read_table(TESTDATA / "reported" / "index.tsv")
MAX_READINGS = 10


@cache
def check(grammar: Path) -> Outcome:
    return ambilint("check", "--format", "json", grammar)


def parse(grammar: Path, text: str, start: str | None) -> Outcome:
    return ambilint("parse", grammar, "--format", "json", "--text", text, *(["--start", start] if start else []))


def trees_of(holder: Json) -> list[Json]:
    return [reading["tree"] for reading in holder["readings"]]


class Cases(unittest.TestCase):
    def test_verdicts(self) -> None:
        for row in VERDICTS:
            with self.subTest(row["file"]):
                outcome = check(TESTDATA / row["file"])
                self.assertEqual(outcome.status, int(row["exit"]))
                for expectation in row["verdicts"].split():
                    name, allowed = expectation.split("=")
                    self.assertIn(outcome.json["files"][0]["properties"][name]["verdict"], allowed.split("|"))
                self.assertLessEqual(set(row["must report"].split()), {finding["rule"] for finding in outcome.findings})

    def test_reported_faults_are_caught_and_their_twins_are_not(self) -> None:
        for row in REPORTED:
            with self.subTest(row["file"]):
                faulty = TESTDATA / "reported" / row["file"]
                self.assertTrue(any("witness" in finding for finding in check(faulty).faults))
                twin = check(faulty.with_stem(f"{faulty.stem}-fixed"))
                self.assertEqual((twin.status, twin.rules), (0, []))

    def test_witnesses_and_spellings_do_what_they_say(self) -> None:
        grammars = [TESTDATA / row["file"] for row in VERDICTS] + [
            TESTDATA / "reported" / row["file"] for row in REPORTED
        ]
        replayed = 0
        for grammar in grammars:
            with self.subTest(grammar.name):
                for finding in check(grammar).findings:
                    if "witness" in finding:
                        self.replay(grammar, finding["witness"])
                        replayed += 1
        self.assertGreater(replayed, len(grammars) // 2)

    def replay(self, grammar: Path, witness: Json) -> None:
        start = witness.get("start")
        answer = parse(grammar, witness["text"], start)
        if "lost" in witness and "chosen" not in witness:
            self.assertEqual(answer.json["accepted"], not witness["lost"], witness["text"])
            return
        self.assertEqual((answer.status, answer.json["accepted"]), (1, True), witness["text"])
        trees = trees_of(answer.json)
        self.assertGreaterEqual(min(len(trees), len(witness["readings"])), 2)
        for reading in witness["readings"]:
            if len(trees) < MAX_READINGS:
                self.assertIn(reading["tree"], trees)
            if reading.get("spelling") is not None:
                spelled = parse(grammar, reading["spelling"], start)
                self.assertEqual((spelled.status, trees_of(spelled.json)), (0, [reading["tree"]]))


if __name__ == "__main__":
    unittest.main()

"""Any number of threads gives the same bytes. This also runs under ThreadSanitizer."""

import unittest

from harness import ambilint


class Jobs(unittest.TestCase):
    def test_many_files(self) -> None:
        one, two, many = (ambilint("testdata", "--format", "json", "--jobs", jobs) for jobs in ("1", "2", "7"))
        self.assertGreater(len(one.paths), 50)
        self.assertEqual(one, two)
        self.assertEqual(one, many)

    def test_one_file(self) -> None:
        for grammar in ("resolvability/lists-sequence.ebnf", "ambiguity/equal-counts.ebnf", "reported/tag-list.peg"):
            one, two = (ambilint(f"testdata/{grammar}", "--format", "json", "--jobs", jobs) for jobs in ("1", "2"))
            self.assertTrue(one.findings)
            self.assertEqual(one, two)


if __name__ == "__main__":
    unittest.main()

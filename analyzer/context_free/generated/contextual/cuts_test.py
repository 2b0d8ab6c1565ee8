"""`check` never proves what `parse` reads in two ways, and `parse` bears out each of its examples."""

import itertools
import unittest
from collections import Counter

from harness import TESTDATA, FolderTest
from real_tools import check_all, parse_all
from real_tools._lark_grammars import RandomGrammar

LONGEST_TEXT = 3


class Cuts(FolderTest):
    def test_against_all_short_texts(self) -> None:
        grammars = {self.folder / f"{seed}.lark": RandomGrammar(seed) for seed in range(40)}
        self.write({path.name: grammar.text for path, grammar in grammars.items()})
        methods: Counter[str] = Counter()
        for (path, grammar), report in zip(grammars.items(), check_all(list(grammars), "--effort", "0.02")):
            if any(finding["level"] == "error" for finding in report["findings"]):
                continue
            verdict = report["properties"]["unambiguous"]
            methods["proved" if verdict["verdict"] == "proved" else verdict["method"]] += 1
            texts = [one["witness"]["text"] for one in report["findings"] if one["rule"] == "ambiguity"]
            if verdict["verdict"] == "proved":
                parts = sorted({" ", *itertools.chain(*grammar.terminals.values())})[:7]
                words = (itertools.product(parts, repeat=length) for length in range(LONGEST_TEXT + 1))
                texts = ["".join(word) for word in itertools.chain(*words)] + grammar.texts(20)
            for text, answer in zip(texts, parse_all(path, texts)):
                self.assertEqual(len(answer["readings"]) > 1, verdict["verdict"] == "refuted", (text, grammar.text))
        self.assertGreater(methods["proved"], 8)
        self.assertGreater(methods["cut-search"], 0)

    def test_parse_shows_each_cut_and_the_one_that_lark_takes(self) -> None:
        [answer] = parse_all(TESTDATA / "lark" / "lark-split-terminal.lark", ["--x"])
        labels = [reading["tree"]["children"][0]["label"] for reading in answer["readings"]]
        self.assertEqual((sorted(labels), labels[answer["chosen"]]), (["decrement", "neg"], "neg"))

    def test_parse_names_the_terminal_that_takes_the_text(self) -> None:
        [answer] = parse_all(TESTDATA / "lark" / "locker.lark", ["a = b ; of = c ;"], "--parser", "lalr")
        self.assertEqual((len(answer["readings"]), answer["chosen"]), (1, None))
        self.assertIn('takes `"of"` where the rules need `WORD`', answer["cause"]["message"])

    def test_of_two_literals_that_tie_the_deeper_one_wins(self) -> None:
        for rule, chosen in ('"if"i | "if" ";"', 0), ('"if"i | "if" ";" ["if"]', None):
            self.write({"g.lark": f"start: {rule}\n"})
            [answer] = parse_all(self.folder / "g.lark", ["if"], "--parser", "lalr")
            self.assertEqual(answer["chosen"], chosen, rule)

    def test_readings_that_differ_only_in_larks_loops_show_them(self) -> None:
        self.write({"g.lark": 'start: "a"+ "a" "a"*\n'})
        [answer] = parse_all(self.folder / "g.lark", ["aaa"], "--parser", "lalr")
        first, second = answer["places"][0]["readings"]
        self.assertNotEqual(first["tree"], second["tree"])

    def test_a_rejected_text_fails_where_its_furthest_cut_does(self) -> None:
        [answer] = parse_all(TESTDATA / "lark" / "glued-keyword.lark", ["if x y"])
        self.assertEqual(answer["error"]["location"]["column"], 6)


if __name__ == "__main__":
    unittest.main()

"""Grammars made to outgrow a table, the stack or an example still get a report, and never a false proof."""

import unittest

from harness import FolderTest


def doubling(levels: int, last: str) -> str:
    return "".join(f"R{level} ::= R{level + 1} R{level + 1}\n" for level in range(levels)) + f"R{levels} ::= {last}\n"


def chain(length: int, step: str, last: str) -> str:
    return "".join(f"R{at} ::= {step.format(f'R{at + 1}')}\n" for at in range(length)) + f"R{length} ::= {last}\n"


GROUPING = '%grouping "(" R0 ")"\n'
AMBIGUOUS_END = 'one: "x" | other: "x"'
FORTY_PLACES = '("a" | "b")* "a"' + ' ("a" | "b")' * 40


class Hostile(FolderTest):
    def verdicts(self, text: str) -> set[str]:
        self.write({"hostile.ebnf": text})
        properties = self.check("hostile.ebnf").json["files"][0]["properties"].values()
        for entry in properties:
            self.assertTrue(entry["verdict"] != "unknown" or entry["reason"])
        return {entry["verdict"] for entry in properties}

    def test_a_chain_of_20000_rules(self) -> None:
        for step in ("{}", '"a" {}', '{} "a"'):
            with self.subTest(step):
                self.assertEqual(self.verdicts(chain(20_000, step, '"x"')), {"proved"})
                self.assertNotIn("proved", self.verdicts(chain(20_000, step, AMBIGUOUS_END)))
        self.assertNotIn("proved", self.verdicts(GROUPING + chain(20_000, "{}", AMBIGUOUS_END)))

    def test_conflicts_between_all_of_20000_productions(self) -> None:
        self.assertNotIn("proved", self.verdicts(chain(20_000, '{} | "x"', '"x"')))
        self.assertNotIn("proved", self.verdicts(chain(20_000, "{}?", '"x"')))
        self.assertNotIn("proved", self.verdicts("R0 ::= " + " | ".join(['"x"'] * 20_000)))

    def test_an_exponential_automaton(self) -> None:
        self.assertNotIn("refuted", self.verdicts(f"R0 ::= {FORTY_PLACES}\n"))
        self.assertNotIn("proved", self.verdicts(f'R0 ::= {FORTY_PLACES} | ("a" | "b")*\n'))

    def test_a_shortest_input_of_2_to_the_70_tokens(self) -> None:
        self.assertEqual(self.verdicts(doubling(70, '"x"')), {"proved"})
        self.assertEqual(self.verdicts(doubling(70, AMBIGUOUS_END)), {"unknown"})
        self.assertEqual(self.verdicts(GROUPING + doubling(70, AMBIGUOUS_END)), {"unknown"})

    def test_an_empty_input_with_2_to_the_70_nodes(self) -> None:
        self.assertNotIn("refuted", self.verdicts(doubling(70, "()")))
        self.assertNotIn("proved", self.verdicts(doubling(70, "one: () | other: ()")))

    def test_many_operators(self) -> None:
        operators = "".join(f'  | R0 "op{number}" R0\n' for number in range(400))
        self.assertEqual(self.verdicts(f'R0 ::= "x"\n{operators}'), {"refuted"})


if __name__ == "__main__":
    unittest.main()

"""Lark, with its default parser and with `parser="lalr"`."""

import importlib
import itertools
import sys
from collections.abc import Sequence
from functools import cache, partial
from pathlib import Path
from typing import Any

from harness import Json

from . import TOOLS, Tally, check_all, install_from_conda, parse_all
from ._lark_grammars import COMMENTS, RandomGrammar

# Debian's is older, and picks among equal trees by chance.
VERSION = "1.3.1"
TEXTS_OF_A_GRAMMAR = 10
MOST_TREES = 3
# A priority can make the LALR parser reduce for ever, which accepts nothing.
MOST_REDUCTIONS = 5000

Tree = tuple[Any, ...]


@cache
def library() -> Any:
    home = TOOLS / f"lark-{VERSION}"
    if not any(home.rglob("lark/lark.py")):
        install_from_conda(f"lark={VERSION}", home)
    sys.path.insert(0, str(next(home.rglob("lark/lark.py")).parents[1]))
    return importlib.import_module("lark")


class Endless(Exception):
    pass


class RealParser:
    """Builds trees with every rule and token, less the rules that Lark makes of loops."""

    def __init__(self, grammar: str, **options: str) -> None:
        self.lark = library().Lark(grammar, **options)
        self.reductions = 0
        self.names = {
            one.name: one.name if f"\n{one.name}" in grammar or f".{one.name}" in grammar else one.pattern.raw
            for one in self.lark.terminals
        }
        for rule in self.lark.rules:
            self.lark._callbacks[rule] = partial(self.node, rule)

    def node(self, rule: Any, children: Sequence[Any]) -> Tree:
        self.reductions += 1
        if self.reductions > MOST_REDUCTIONS and self.lark.options.parser == "lalr":
            raise Endless
        nodes = [node for one in children for node in (one if isinstance(one, tuple) else [self.names[one.type]])]
        return tuple(nodes) if rule.origin.name.startswith("__") else ((rule.origin.name.split("{")[0], *nodes),)

    def tree(self, text: str) -> Tree | None:
        self.reductions = 0
        try:
            tree: Tree = self.lark.parse(text)[0]
        except (library().UnexpectedInput, Endless):
            return None
        return tree

    def reads_twice(self, text: str, by_expansion: bool) -> bool | None:
        """None after an internal error: ignored text at the end can leave Lark with two roots."""
        try:
            return has_two_readings(self.lark.parse(text), by_expansion)
        except library().UnexpectedInput:
            return False
        except RuntimeError:
            return None


def compare_ambiguity(what: str, ours: bool, theirs: bool | None, text: str, path: Path, tally: Tally) -> None:
    if theirs is None:
        tally.counts["internal errors of Lark"] += 1
    else:
        tally.agree(what, ours, theirs, path, text)


def has_two_readings(root: Any, by_expansion: bool) -> bool:
    """Of a forest, which may have cycles. Each node keeps its first few, with the text of each token.

    Two expansions with the same children are two readings if they are of two alternatives, which Lark does not record.
    """
    rows: dict[int, list[Tree]] = {id(None): [()]}
    inner = []
    pending = [root]
    while pending:
        node = pending.pop()
        if id(node) in rows:
            continue
        if hasattr(node, "token"):
            rows[id(node)] = [((node.token.type, str(node.token)),)]
            continue
        rows[id(node)] = []
        inner.append(node)
        pending += [part for family in node for part in family]
    changed = True
    while changed:
        changed = False
        for node, family in ((node, family) for node in reversed(inner) for family in node):
            name, known = family.rule.origin.name, rows[id(node)]
            order = family.rule.order if by_expansion else 0
            for left, right in itertools.product(rows[id(family.left)], rows[id(family.right)]):
                row = left + right if node.is_intermediate or name.startswith("__") else ((name, order, *left, *right),)
                if len(known) < MOST_TREES and row not in known:
                    known.append(row)
                    changed = True
    return len(rows[id(root)]) > 1


def our_nodes(tree: Json) -> Tree:
    """As `RealParser.node` has them. A witness shows the rules of loops where its readings would else look alike."""
    if isinstance(tree, str):
        return (tree,)
    nodes = tuple(node for child in tree["children"] for node in our_nodes(child))
    return nodes if tree["rule"].endswith("+") else ((tree["rule"].split("{")[0], *nodes),)


def our_choice(answer: Json) -> Any:
    return None if answer["chosen"] is None else our_nodes(answer["readings"][answer["chosen"]]["tree"])[0]


def compare_choice(what: str, answer: Json, text: str, real: RealParser, path: Path, tally: Tally) -> None:
    if "chosen" in answer:
        tally.agree(what, our_choice(answer), real.tree(text), path, text)
    else:
        tally.counts["choices left unknown"] += 1


def compare_earley(grammar: RandomGrammar, path: Path, report: Json, tally: Tally) -> None:
    messages = [finding["message"] for finding in report["findings"]]
    try:
        real = RealParser(grammar.text)
    except library().GrammarError as error:
        tally.agree("refusals", any("defined twice" in one for one in messages), "defined twice" in str(error), path)
        return
    tally.agree("refusals", any("defined twice" in one for one in messages), False, path)
    texts = grammar.texts(TEXTS_OF_A_GRAMMAR)
    forests = RealParser(grammar.text, ambiguity="forest")
    proved = report["properties"]["unambiguous"]["verdict"] == "proved"
    tally.counts[f"verdicts {report['properties']['unambiguous']['verdict']}"] += 1
    for text, answer in zip(texts, parse_all(path, texts)):
        compare_choice("Earley trees", answer, text, real, path, tally)
        if proved and answer["readings"]:
            tally.agree("readings under a proof", len(answer["readings"]), 1, path, text)
            compare_ambiguity("forests under a proof", False, forests.reads_twice(text, False), text, path, tally)
    for finding in report["findings"]:
        if finding["rule"] == "ambiguity":
            witness = finding["witness"]
            compare_choice("Earley witnesses", witness, witness["text"], real, path, tally)
            # Of two items that ignored text brings together, Lark's forest keeps only the first.
            if finding.get("kind") == "ignored-token":
                continue
            twice = forests.reads_twice(witness["text"], True)
            # So a third reading, with a comment in it, can push out the two that have none.
            if twice is False and COMMENTS in grammar.text:
                plain = RealParser(grammar.text.replace(COMMENTS, ""), ambiguity="forest")
                twice = plain.reads_twice(witness["text"], True)
            compare_ambiguity("ambiguities", True, twice, witness["text"], path, tally)


def compare_lalr(grammar: RandomGrammar, path: Path, report: Json, tally: Tally) -> None:
    if any("defined twice" in finding["message"] for finding in report["findings"]):
        return
    refused = any("builds no parser" in finding["message"] for finding in report["findings"])
    try:
        real = RealParser(grammar.text, parser="lalr")
    except library().GrammarError:
        tally.agree("LALR refusals", refused, True, path)
        return
    tally.agree("LALR refusals", refused, False, path)
    texts = grammar.texts(TEXTS_OF_A_GRAMMAR)
    for text, answer in zip(texts, parse_all(path, texts, "--parser", "lalr")):
        compare_choice("LALR trees", answer, text, real, path, tally)
    for finding in report["findings"]:
        if witness := finding.get("witness"):
            compare_choice("LALR witnesses", witness, witness["text"], real, path, tally)


def compare(seeds: range, folder: Path, tally: Tally) -> None:
    grammars = [RandomGrammar(seed) for seed in seeds]
    paths = [folder / f"{seed}.lark" for seed in seeds]
    for grammar, path in zip(grammars, paths):
        path.write_text(grammar.text)
    options = ["--effort", "0.02"]
    for comparison, parser in (compare_earley, "earley"), (compare_lalr, "lalr"):
        for grammar, path, report in zip(grammars, paths, check_all(paths, "--parser", parser, *options)):
            if not any(finding["rule"] == "unproductive-rule" for finding in report["findings"]):
                comparison(grammar, path, report, tally)

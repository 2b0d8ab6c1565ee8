"""ANTLR 4, from conda-forge, through its own lexer and parser interpreters."""

import json
import re
import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path

from harness import Json

from . import TOOLS, Tally, check_all, install, install_from_conda, parse_all
from ._antlr_grammars import RandomGrammar

VERSION = "4.13.2"
JAR = TOOLS / "antlr" / "lib" / f"antlr4-{VERSION}-complete.jar"
TEXTS = 24
LITERAL = r"'[^']+'"
# ANTLR calls a token that is one literal by that literal.
LITERALS = {"PLUS": "'+'", "DO": "'do'", "NEVER": "'!'"}
OPTIONS = ("--start", "r0")


def ask_antlr(jobs: Sequence[tuple[Path, list[str]]]) -> dict[Path, list[Json]]:
    """The answer for each text of each grammar that ANTLR builds."""
    if not JAR.exists():
        install_from_conda(f"antlr={VERSION}", TOOLS / "antlr")
    if not shutil.which("javac"):
        install("java")
    requests = "".join(
        f"grammar {path}\n" + "".join(f"text {text.encode().hex()}\n" for text in texts) for path, texts in jobs
    )
    driver = Path(__file__).with_name("AntlrDriver.java")
    done = subprocess.run(
        ["java", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-cp", JAR, driver],
        input=requests,
        capture_output=True,
        text=True,
    )
    if done.returncode != 0:
        raise RuntimeError(done.stderr[-2000:])
    lines = iter(done.stdout.splitlines())
    answers = {}
    for path, texts in jobs:
        built, *own = [json.loads(next(lines)) for _ in range(len(texts) + 1)]
        if built:
            answers[path] = own
    return answers


def listed(tree: Json) -> Json:
    """Our tree in the driver's form."""
    if isinstance(tree, str):
        return LITERALS.get(tree, tree)
    return [tree["rule"], int(tree["label"].split(".")[1]), *map(listed, tree["children"])]


def comparable(tree: Json, grammar: RandomGrammar) -> Json:
    """Without `EOF`, and without the number of an alternative where ANTLR makes no decision that would tell it."""
    if not isinstance(tree, list):
        return tree
    rule, number, *children = tree
    texts = [str(each).removeprefix("<assoc=right> ") for each in grammar.rules[rule]]
    primaries = [text for text in texts if not text.startswith(f"{rule} ")]
    is_primary = not children or children[0][0] != rule
    is_set = all(re.fullmatch(r"'[^']+'|[A-Z]+", text) for text in texts)
    told = not (is_primary and (len(primaries) == 1 or is_set))
    return [rule, number * told, *(comparable(child, grammar) for child in children if child != "EOF")]


def chosen_tree(answer: Json, grammar: RandomGrammar) -> Json:
    return (
        None if answer["chosen"] is None else comparable(listed(answer["readings"][answer["chosen"]]["tree"]), grammar)
    )


def is_one_item(part: str) -> bool:
    return all(part.count("(", 0, at) > part.count(")", 0, at) for at, letter in enumerate(part) if letter == " ")


def without(finding: Json, grammar: RandomGrammar) -> str:
    """The grammar with a token that no text has in place of what is said never to be taken."""
    at = finding["location"]
    lines = grammar.text.split("\n")
    line, begin, end = lines[at["line"] - 1], at["column"] - 1, at["endColumn"] - 1
    part, rule = line[begin:end], finding["symbol"]
    outermost = line[:begin].count("(") == line[:begin].count(")")
    whole = re.search(r"[:|(] *$", line[:begin]) and re.match(r" *[;|)]", line[end:])
    never = " NEVER NEVER "
    if outermost and whole and part.removeprefix("<assoc=right> ").startswith(f"{rule} "):
        never = f"{rule} NEVER"
    elif re.search(r"[?*]$", part) and ", or keep " in finding["help"][0] and is_one_item(part):
        never = "(NEVER NEVER)?"
    lines[at["line"] - 1] = line[:begin] + never + line[end:]
    # The lexer has a literal only as long as some rule names it.
    return "\n".join([*lines, f"kept : NEVER {' '.join(re.findall(LITERAL, part))} ;"])


def compare(seeds: range, folder: Path, tally: Tally) -> None:
    grammars = [RandomGrammar(seed) for seed in seeds]
    paths = [folder / f"{grammar.name}.g4" for grammar in grammars]
    for grammar, path in zip(grammars, paths):
        path.write_text(grammar.text)
    reports = check_all(paths, *OPTIONS, "--effort", "0.05")
    texts, jobs = {}, []
    pruned: dict[Path, list[tuple[Path, Json]]] = {}
    for grammar, path, report in zip(grammars, paths, reports):
        texts[path] = [one["witness"]["text"] for one in report["findings"] if "witness" in one] + grammar.texts(TEXTS)
        jobs.append((path, texts[path]))
        pruned[path] = []
        for number, finding in enumerate(one for one in report["findings"] if one["rule"] == "unreachable-alternative"):
            copy = folder / str(number) / path.name
            copy.parent.mkdir(exist_ok=True)
            copy.write_text(without(finding, grammar))
            pruned[path].append((copy, finding))
            jobs.append((copy, texts[path]))
    theirs = ask_antlr(jobs)
    for grammar, path, report in zip(grammars, paths, reports):
        if path not in theirs:
            tally.counts["refused by ANTLR"] += 1
            continue
        if any(None in theirs.get(each, []) for each in [path, *(copy for copy, _ in pruned[path])]):
            tally.counts["too slow in the tool"] += 1
            continue
        trees = [comparable(answer["tree"], grammar) for answer in theirs[path]]
        ours = parse_all(path, texts[path], *OPTIONS)
        known = [index for index, answer in enumerate(ours) if "chosen" in answer]
        tally.counts["inputs left unknown"] += len(ours) - len(known)
        for index in known:
            what = "trees" if trees[index] else "rejections"
            tally.agree(what, chosen_tree(ours[index], grammar), trees[index], path, texts[path][index])
        if report["properties"]["unambiguous"]["verdict"] == "proved":
            tally.agree("proofs", [text for text, one in zip(texts[path], ours) if len(one["readings"]) > 1], [], path)
        for witness, tree in zip((one["witness"] for one in report["findings"] if "witness" in one), trees):
            if "chosen" in witness:
                tally.agree("witnesses", chosen_tree(witness, grammar), tree, path, witness["text"])
        if all(one["rule"] != "missing-eof" for one in report["findings"]):
            tally.agree("closed start rules", False, any(answer["early"] for answer in theirs[path]), path)
        made = {token for answer in theirs[path] for token in answer["tokens"]}
        for finding in report["findings"]:
            if finding["rule"] == "unreachable-token":
                tally.agree("dead tokens", False, listed(finding["symbol"]) in made, path, finding["message"])
        for copy, finding in pruned[path]:
            after = [comparable(theirs[copy][index]["tree"], grammar) for index in known] if copy in theirs else None
            tally.agree("dead alternatives", [trees[index] for index in known], after, path, copy.read_text())

"""Bison: each grammar is made into a real parser, which prints the tree that it builds."""

import random
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

from harness import Json
from real_tools import Tally, check_all, install, parse_all

TOKENS = "abcd"
LONGEST_INPUT = 6
INPUTS_COMPARED = 16
REJECTED = "rejected"

PROLOGUE = r"""%{
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <stdarg.h>
#include <string.h>
static char *next, *root; static int nodes; static jmp_buf endless;
static int yylex(void);
static void yyerror(const char *message) {}
static char *node(const char *label, int count, ...) {
  static char texts[300][4000]; if (nodes == 300) longjmp(endless, 1);
  char *text = strcpy(texts[nodes++], label); va_list children; va_start(children, count);
  for (strcat(text, "("); count > 0; --count) strcat(text, va_arg(children, char *));
  return root = strcat(text, ")");
}
%}
%define api.value.type {char *}
"""
EPILOGUE = r"""%%
static int yylex(void) { yylval = calloc(2, 1); return *next == '\n' ? 0 : (*yylval = *next++); }
int main(void) {
  static char line[4000];
  while ((next = fgets(line, sizeof line, stdin))) { nodes = 0; puts(!setjmp(endless) && !yyparse() ? root : "rejected"); }
  return 0;
}
"""

Rules = dict[str, list[list[str]]]


@dataclass
class Sample:
    text: str
    rules: Rules


def random_body(dice: random.Random, names: list[str], shortest: int) -> list[str]:
    if dice.random() < 0.2:
        return [(name := dice.choice(names)), dice.choice(TOKENS), name][dice.randint(0, 1) :]
    return [dice.choice(names if dice.random() < 0.45 else TOKENS) for _ in range(dice.randint(shortest, 3))]


def random_grammar(seed: int) -> Sample:
    dice = random.Random(seed)
    forks = dice.random() < 0.25
    names = [f"r{number}" for number in range(dice.randint(1, 4))]
    lines = [f"%define lr.type {dice.choice(['lalr', 'lalr', 'ielr', 'canonical-lr'])}", *["%glr-parser"] * forks]
    ranked = dice.sample(TOKENS, dice.randint(0, 4))
    while ranked:
        level, ranked = ranked[: (size := dice.randint(1, 2))], ranked[size:]
        kind = dice.choice(["left", "left", "right", "right", "nonassoc", "precedence"])
        lines.append(f"%{kind} " + " ".join(f"'{token}'" for token in level))
    lines += ["%no-default-prec"] * (dice.random() < 0.05)
    lines += [f"%expect {dice.randint(0, 2)}"] * (dice.random() < 0.1)
    lines += [f"%expect-rr {dice.randint(0, 1)}"] * (dice.random() < 0.05) + ["%%"]
    rules: Rules = {}
    for number, name in enumerate(names):
        # A GLR parser never ends on a cycle, and has no action to stop it meanwhile.
        rules[name] = [
            random_body(dice, names, 2 if forks else dice.choice([0, 1, 1])) for _ in range(dice.randint(1, 3))
        ]
        rules[name].insert(dice.randint(0, 1), [dice.choice([*TOKENS, *names[number + 1 :]])])
        for count, body in enumerate(rules[name], 1):
            parts = [f"'{symbol}'" if symbol in TOKENS else symbol for symbol in body]
            if parts and not forks and dice.random() < 0.07:
                parts.insert(dice.randrange(len(parts)), '{ $$ = ""; }')
            values = "".join(f", ${at + 1}" for at in range(len(parts)))
            notes = [f"%prec '{dice.choice(TOKENS)}'"] * (dice.random() < 0.15)
            notes += [f"%dprec {dice.randint(1, 3)}"] * (forks and dice.random() < 0.7)
            notes += [f"%expect {dice.randint(0, 1)}"] * (dice.random() < 0.02)
            lines.append(f'{name}: {" ".join(parts + notes)} {{ $$ = node("{name}.{count}", {len(parts)}{values}); }};')
    return Sample(PROLOGUE + "\n".join(lines) + "\n" + EPILOGUE, rules)


def short_inputs(rules: Rules) -> list[str]:
    words = {name: set[str]() for name in rules} | {token: {token} for token in TOKENS}
    for length in range(LONGEST_INPUT + 1):
        while True:
            known = sum(map(len, words.values()))
            by_room = {
                symbol: [[word for word in own if len(word) <= room] for room in range(length + 1)]
                for symbol, own in words.items()
            }
            for name, bodies in rules.items():
                for body in bodies:
                    made = {""}
                    for symbol in body:
                        made = {head + tail for head in made for tail in by_room[symbol][length - len(head)]}
                    words[name] |= made
            if sum(map(len, words.values())) == known:
                break
    return sorted(words["r0"])


def outline(tree: Json) -> str:
    return tree.strip("'") if isinstance(tree, str) else f"{tree['label']}({''.join(map(outline, tree['children']))})"


def built(holder: Json) -> str:
    return REJECTED if holder["chosen"] is None else outline(holder["readings"][holder["chosen"]]["tree"])


def compare_messages(report: Json, messages: str, grammar: Path, tally: Tally) -> None:
    text = grammar.read_text()
    counts = tuple(
        sum(map(int, re.findall(rf"(\d+) {kind}/reduce conflict", messages))) for kind in ("shift", "reduce")
    )
    ours = (report["conflicts"]["shiftReduce"], report["conflicts"]["reduceReduce"])
    # IELR's count hangs on which states it merges.
    if "%expect" not in text:
        tally.agree("conflict counts", *((any(ours), any(counts)) if "ielr" in text else (ours, counts)), grammar)
    refused = any(finding.get("kind") == "wrong-count" for finding in report["findings"])
    if "%expect" in text and (refused or "ielr" not in text):
        tally.agree("expected counts", refused, bool(re.search(r"error: .* conflicts.* expected", messages)), grammar)
    if "rule useless in parser due to conflicts" in messages:
        dead = any(finding["rule"] == "unreachable-alternative" for finding in report["findings"])
        tally.agree("useless rules", dead, True, grammar)


def compare_runs(sample: Sample, report: Json, grammar: Path, tally: Tally) -> None:
    subprocess.run(["tcc", "-w", "-o", grammar.with_suffix(""), grammar.with_suffix(".c")], check=True)
    witnessed = [finding for finding in report["findings"] if "witness" in finding]
    examples = [finding["witness"]["text"].replace(" ", "") for finding in witnessed]
    inputs = short_inputs(sample.rules)
    dice = random.Random(sample.text)
    tried = dice.sample(inputs, min(len(inputs), INPUTS_COMPARED))
    tried += ["".join(dice.choices(TOKENS, k=dice.randint(0, 4))) for _ in range(4)]
    asked = inputs + tried + examples
    lines = "".join(f"{word}\n" for word in asked)
    done = subprocess.run(grammar.with_suffix(""), input=lines, capture_output=True, text=True, check=True)
    real = dict(zip(asked, done.stdout.splitlines(), strict=True))

    for word, answer in zip(tried, parse_all(grammar, [" ".join(word) for word in tried])):
        if "chosen" in answer:
            tally.agree("inputs", built(answer), real[word], grammar, word)
    for word, finding in zip(examples, witnessed):
        if "chosen" in finding["witness"]:
            tally.agree("witnesses", built(finding["witness"]), real[word], grammar, word)
    source = sample.text.splitlines()
    for finding in report["findings"]:
        if finding["rule"] == "unreachable-alternative":
            label = re.findall(r'node\("(.*)"', source[finding["location"]["line"] - 1])[0]
            tally.agree(
                "dead alternatives", [], [tree for tree in real.values() if f"{label}(" in tree][:1], grammar, label
            )
    if "%nonassoc" not in sample.text and "%glr" not in sample.text and REJECTED in (real[word] for word in inputs):
        tally.counts["grammars that lose a short input"] += 1
        tally.counts["of them with a witness"] += any(finding["witness"].get("lost") for finding in witnessed)


def compare(seeds: range, folder: Path, tally: Tally) -> None:
    install("conformance-bison")
    samples = {folder / f"g{seed}.y": random_grammar(seed) for seed in seeds}
    for grammar, sample in samples.items():
        grammar.write_text(sample.text)
    for (grammar, sample), report in zip(samples.items(), check_all(list(samples), "--effort", "0.5")):
        done = subprocess.run(["bison", "-o", grammar.with_suffix(".c"), grammar], capture_output=True, text=True)
        if any("miscomputes" in finding["message"] for finding in report["findings"]):
            tally.agree("with useless rules that upset Bison", True, "useless in grammar" in done.stderr, grammar)
            continue
        if "does not derive any sentence" in done.stderr:
            tally.agree("empty languages", short_inputs(sample.rules), [], grammar)
            continue
        compare_messages(report, done.stderr, grammar, tally)
        if done.returncode == 0:
            compare_runs(sample, report, grammar, tally)

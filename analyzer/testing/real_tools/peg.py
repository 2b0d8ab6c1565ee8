"""peg(1), as Debian has it, compiled by tcc. Each alternative of a rule has actions that write its tree."""

import random
import subprocess
from collections.abc import Sequence
from pathlib import Path

from . import Tally, install
from ._pegs import LOOPS, Answers, Job, Notation, Part, compare_pegs, plain

# A parser that loops runs out of stack, or of its fifth of a second.
PROGRAM = """
#include <stdio.h>
#include <sys/time.h>
static const char *input;
#define YY_CTX_LOCAL
#define YY_INPUT(yy, buffer, result, most) { result = *input != 0; if (result) *(buffer) = *input++; }
%s
int main(int count, char **inputs) {
  struct itimerval limit = {{0, 0}, {0, 200000}};
  setitimer(ITIMER_VIRTUAL, &limit, 0);
  for (int at = 1; at < count; ++at) {
    yycontext context = {0};
    input = inputs[at];
    puts(yyparsefrom(&context, yy_whole) ? "" : "-");
    yyrelease(&context);
  }
  return 0;
}
"""


class Peg(Notation):
    extension = "peg"
    terminals = (
        *plain("'", "a", "a", "a", "b", "b", "ab", ","),
        ('"\\141\\n"', ("a\n",)),
        ("'\\''", ("'",)),
        (".", ("a", "b")),
        ("[a-c]", ("a", "b")),
        ("[^a]", ("b", ",")),
        ("[-a]", ("-", "a")),
        ("[a-b-]", ("-", "b")),
        ("[\\]\\t\\54]", ("]", "\t", ",")),
        ("'é'", ("é",)),
        ("([éa] .)", ("é", "aa")),
        ("([\\303] [\\200-\\277])", ("é",)),
    )
    tests = ("''", "!.", "&{ 1 }")
    noise = "ab,-]c"

    def special(self, rng: random.Random, item: Part, other: Part) -> Part:
        return Part(rng.choice(["< %s >", "(%s { ; })"]) % item.text, item.derive, item.consumes)

    def rule(self, name: str, alternatives: list[Part]) -> str:
        written = [
            f'{{ printf("{name}.{at}(") }} {one.text} {{ printf(")") }}' for at, one in enumerate(alternatives, 1)
        ]
        return f"{name} <- {' / '.join(written)}\n"

    def run(self, jobs: Sequence[Job], folder: Path) -> list[Answers]:
        install("peg")
        answers = []
        for job in jobs:
            made = subprocess.run(["peg"], input=job.grammar + "whole <- r0 !.\n", capture_output=True, text=True)
            if made.returncode != 0:
                answers.append(Answers(made.stderr, []))
                continue
            (folder / "parser.c").write_text(PROGRAM % made.stdout)
            subprocess.run(["tcc", "-w", "-o", "parser", "parser.c"], cwd=folder, check=True)
            done = subprocess.run([folder / "parser", *job.inputs], capture_output=True, text=True)
            answers.append(Answers("", done.stdout.splitlines() if done.returncode == 0 else [LOOPS]))
        return answers


def compare(seeds: Sequence[int], folder: Path, tally: Tally) -> None:
    compare_pegs(Peg(), seeds, folder, tally)

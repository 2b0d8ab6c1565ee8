"""Random Lark grammars whose terminals overlap, and texts for them."""

import random
from dataclasses import dataclass, field

# Each with some texts that it matches.
LITERALS = {
    '"a"': ["a"],
    '"b"': ["b"],
    '"ab"': ["ab"],
    '"if"': ["if"],
    '"if"i': ["if", "IF"],
    '"-"': ["-"],
    '"--"': ["--"],
    '">"': [">"],
    '">>"': [">>"],
    '";"': [";"],
    '"("': ["("],
    '"."': ["."],
    '"\\""': ['"'],
    "/[ab]/": ["a", "b"],
}
DEFINITIONS = {
    "/[a-z]+/": ["a", "if", "x", "ab", "ifx"],
    "/[a-z]+/i": ["a", "IF", "x"],
    '("a".."c")+': ["a", "ab", "c"],
    "/a|ab/": ["a", "ab"],
    '"a" | "ab"': ["a", "ab"],
    '/a|b/ "c"': ["a", "bc", "ac"],
    "/-?[0-9]+/": ["1", "-1"],
    r"/\d+\.\d+/": ["1.1"],
    "/if(?![a-z])/": ["if"],
    r"/\bb+/": ["b", "bb"],
    r"/x\x2b/": ["x", "xx"],
    r'/\\"/': ['"'],
    "/a.*?b/": ["ab", "a b", "axb"],
    "/ ?;/": [";", " ;"],
    '"x" ~ 1..2': ["x", "xx"],
    '"-" ["-"] ">"': ["->", "-->"],
    '"if"': ["if"],
    '";"': [";"],
}
IMPORTS = {"INT": ["1", "12"], "SIGNED_NUMBER": ["1", "-1", "1.1"], "CNAME": ["x", "if", "a1"], "WORD": ["a", "if"]}
COMMENTS = "%ignore /--[a-z]*/"
IGNORED = [
    "",
    '%ignore " "',
    '%ignore " "',
    "%ignore / +/",
    "%import common.WS\n%ignore WS",
    f'%ignore " "\n{COMMENTS}',
]
REPEATS = {"{}?": (0, 1), "[{}]": (0, 1), "{}*": (0, 2), "{}+": (1, 2), "{} ~ 2": (2, 2), "{} ~ 0..2": (0, 2)}
RULES = ["start", "p", "q", "_r"]
DEEPEST = 5


@dataclass
class Part:
    text: str
    options: list[list["Part"]] = field(default_factory=list)
    counts: tuple[int, int] = (1, 1)


class RandomGrammar:
    def __init__(self, seed: int) -> None:
        self.random = pick = random.Random(seed)
        self.terminals = dict(pick.sample(sorted(LITERALS.items()), pick.randint(2, 5)))
        lines = [pick.choice(IGNORED)]
        for name, (pattern, texts) in zip("ABC", pick.sample(sorted(DEFINITIONS.items()), pick.randint(0, 3))):
            self.terminals[name] = texts
            lines.append(f"{name}{self.priority()}: {pattern}")
        for name, texts in pick.sample(sorted(IMPORTS.items()), pick.choice([0, 0, 1, 2])):
            self.terminals[name] = texts
            lines.append(f"%import common.{name}")
        self.rules: dict[str, list[list[Part]]] = {name: [] for name in RULES[: pick.randint(1, len(RULES))]}
        self.has_template = pick.random() < 0.15
        if self.has_template:
            lines.append('pair{x}: x ";" x')
            self.terminals['";"'] = [";"]
        for name, options in self.rules.items():
            options += [self.sequence(0, pick.random() < 0.1) for _ in range(pick.randint(1, 3))]
            written = [" ".join(part.text for part in option) for option in options]
            if name[0] != "_" and pick.random() < 0.1:
                written[0] += " -> other"
            extension = f"\n%extend {name}: {written.pop()}" if len(written) > 1 and pick.random() < 0.1 else ""
            mark = pick.choice(["", "", "", "!", "" if name[0] == "_" else "?"])
            lines.append(f"{mark}{name}{self.priority()}: {' | '.join(written)}{extension}")
        self.text = "\n".join(lines) + "\n"

    def priority(self) -> str:
        return self.random.choice([".2", ".1", ".-1"]) if self.random.random() < 0.15 else ""

    def sequence(self, depth: int, empty: bool = False) -> list[Part]:
        return [] if empty else [self.part(depth) for _ in range(self.random.randint(1, 3 - depth))]

    def part(self, depth: int) -> Part:
        pick = self.random
        part = Part(pick.choice(list(self.rules) if pick.random() < 0.25 else list(self.terminals)))
        if self.has_template and pick.random() < 0.15:
            part = Part(f"pair{{{part.text}}}", [[part, Part('";"'), part]])
        elif depth == 0 and pick.random() < 0.12:
            options = [self.sequence(1) for _ in range(pick.randint(1, 2))]
            part = Part(f"({' | '.join(' '.join(one.text for one in option) for option in options)})", options)
        if pick.random() > 0.22:
            return part
        form, counts = pick.choice(sorted(REPEATS.items()))
        return Part(form.format(part.text), [[part]], counts)

    def lexemes(self, part: Part, depth: int = 0) -> list[str]:
        if part.text in self.terminals:
            return [self.random.choice(self.terminals[part.text])]
        if depth > DEEPEST:
            return []
        chosen = [
            self.random.choice(part.options or self.rules[part.text]) for _ in range(self.random.randint(*part.counts))
        ]
        return [lexeme for option in chosen for one in option for lexeme in self.lexemes(one, depth + 1)]

    def texts(self, count: int) -> list[str]:
        """Most are in the language, or were before their lexemes ran together."""
        gaps = ["", " ", " "] if "%ignore" in self.text else [""]
        found = {
            "".join(one + self.random.choice(gaps) for one in self.lexemes(Part("start"))[:7]) for _ in range(count)
        }
        return sorted(text if self.random.random() < 0.2 else text.strip() for text in sorted(found))

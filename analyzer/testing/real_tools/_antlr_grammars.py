"""Random ANTLR grammars, each with texts that are in its language or near it."""

import random
from dataclasses import dataclass

# For each token, as parser rules name it, some texts.
TOKENS = {
    "'a'": ["a"],
    "'b'": ["b"],
    "'if'": ["if", "IF"],
    "'-'": ["-"],
    "'>'": [">"],
    "'>>'": [">>"],
    "'*'": ["*"],
    "PLUS": ["+"],
    "'+'": ["+"],
    "ID": ["x", "ab", "X", "do"],
    "NUM": ["1", "-1", "#"],
    "STR": ['"s"', '""', "{s}"],
    "DO": ["do"],
}
OPERATORS = ["'-'", "'*'", "PLUS", "'>'", "'a'"]
DEEPEST = 6


@dataclass(frozen=True)
class Part:
    """`kind` is `symbol`, `sequence`, `choice`, or a suffix such as `*?`."""

    kind: str
    text: str = ""
    parts: tuple["Part", ...] = ()

    def __str__(self) -> str:
        if self.kind == "symbol":
            return self.text
        if self.kind == "sequence":
            return self.text + " ".join(map(str, self.parts))
        inner = " | ".join(map(str, self.parts))
        return (
            inner + self.kind
            if self.kind != "choice" and self.parts[0].kind != "sequence"
            else f"({inner}){self.kind.removeprefix('choice')}"
        )


def symbol(name: str) -> Part:
    return Part("symbol", name)


class RandomGrammar:
    """It has no indirect left recursion and no loop over something empty, which ANTLR refuses."""

    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.tokens = self.random.sample(sorted(TOKENS), self.random.randint(2, 5))
        self.count = self.random.randint(2, 4)
        self.empty: set[str] = set()
        self.rules: dict[str, list[Part]] = {}
        for number in reversed(range(self.count)):
            self.add_rule(number)
        ignores_case = "options { caseInsensitive = true; }\n" * self.chance(0.2)
        rules = "".join(f"{name} : {' | '.join(map(str, self.rules[name]))} ;\n" for name in sorted(self.rules))
        self.name = f"G{seed}"
        self.text = f"grammar {self.name};\n{ignores_case}{rules}{self.lexer()}"

    def chance(self, share: float) -> bool:
        return self.random.random() < share

    def lexer(self) -> str:
        pick = self.random.choice
        rules = [
            "PLUS : '+' ;",
            "DO : 'do' ;",
            pick(["ID : [a-z]+ ;", "ID : LETTER (LETTER | [0-9])* ;", "ID : 'a'..'z'+ | [X-Z] ;"]),
            pick(["NUM : [0-9]+ ;", "NUM : '-'? [0-9]+ ;"]),
            pick(["STR : '\"' .*? '\"' ;", "STR : '\"' ~[\"]* '\"' ;", "STR : '{' (STR | ~[{}])* '}' ;"]),
            pick(["HASH : '#' -> type(NUM) ;", "HASH : '#' -> more ;", "HASH : '#' -> skip, type(NUM) ;"]),
            pick(["GAP : ' '+ -> skip ;", "GAP : ' ' -> channel(HIDDEN) ;"]),
        ]
        self.random.shuffle(rules)
        return "\n".join([*rules, "fragment LETTER : [a-z] ;", "NEVER : '!' ;", ""])

    def is_empty(self, part: Part) -> bool:
        if part.kind == "symbol":
            return part.text in self.empty
        if part.kind == "choice":
            return any(map(self.is_empty, part.parts))
        return part.kind[0] in "?*" or all(map(self.is_empty, part.parts))

    def sequence(self, number: int, depth: int, leading: bool, least: int = 0) -> Part:
        parts = []
        for _ in range(max(least, self.random.choice([0, 1, 1, 1, 1, 2, 2, 2, 3, 3]))):
            parts.append(self.term(number, depth, leading))
            leading = leading and (
                self.is_empty(parts[-1]) or "r" in str(parts[-1]) and not self.is_solid(parts[-1], number)
            )
        return Part("sequence", "", tuple(parts))

    def is_solid(self, part: Part, number: int) -> bool:
        """Whether it is sure to read something; of the rules not yet written nothing is known."""
        unknown = {f"r{other}" for other in range(number + 1)} - self.empty
        self.empty |= unknown
        solid = not self.is_empty(part)
        self.empty -= unknown
        return solid

    def term(self, number: int, depth: int, leading: bool) -> Part:
        callees = range(number + 1 if leading else 0 if self.chance(0.15) else 1, self.count)
        if depth < 2 and self.chance(0.15):
            part = Part(
                "choice", "", tuple(self.sequence(number, depth + 1, leading) for _ in range(self.random.randint(2, 3)))
            )
        elif callees and self.chance(0.4):
            part = symbol(f"r{self.random.choice(callees)}")
        else:
            token = self.random.choice(self.tokens)
            part = symbol(self.random.choice([".", f"~{token}"]) if self.chance(0.04) else token)
        if not self.chance(0.3):
            return part
        suffix = self.random.choice("?*+" if self.is_solid(part, number) else "?") + "?" * self.chance(0.25)
        return Part(suffix, "", (part,))

    def add_rule(self, number: int) -> None:
        name = f"r{number}"
        own = symbol(name)
        alternatives = [self.sequence(number, 0, True) for _ in range(self.random.randint(1, 3))]
        if number == 0 and self.chance(0.7):
            alternatives = [Part("sequence", "", (self.sequence(0, 0, True, 1), symbol("r1"), symbol("EOF")))]
        elif self.chance(0.4):
            alternatives = [each for each in alternatives if self.is_solid(each, number)] or [symbol(self.tokens[0])]
            for _ in range(self.random.randint(1, 4)):
                sign = symbol(self.random.choice(OPERATORS))
                shapes = [(own, sign, own)] * 3 + [(sign, own), (own, sign), (own, sign, own, symbol("'b'"), own)]
                shape = self.random.choice([*shapes, (own, Part("?", "", (sign,)), own)])
                operator = Part("sequence", "<assoc=right> " * self.chance(0.25), shape)
                alternatives.insert(self.random.randint(0, len(alternatives)), operator)
        self.rules[name] = alternatives
        if not all(self.is_solid(each, number - 1) for each in alternatives):
            self.empty.add(name)

    def derive(self, part: Part, depth: int, words: list[str]) -> None:
        if part.text in self.rules:
            if depth < DEEPEST and len(words) < 10:
                self.derive(self.random.choice(self.rules[part.text]), depth + 1, words)
        elif part.kind == "symbol":
            if part.text != "EOF":
                words.append(self.random.choice(TOKENS.get(part.text) or TOKENS[self.random.choice(self.tokens)]))
        elif part.kind == "sequence":
            for each in part.parts:
                self.derive(each, depth, words)
        else:
            least, most = {"c": (1, 1), "?": (0, 1), "*": (0, 2), "+": (1, 2)}[part.kind[0]]
            for _ in range(self.random.randint(least, most)):
                self.derive(self.random.choice(part.parts), depth, words)

    def texts(self, count: int) -> list[str]:
        found = set()
        for _ in range(count):
            words: list[str] = []
            self.derive(symbol("r0"), 0, words)
            if self.chance(0.15):
                words.insert(
                    self.random.randint(0, len(words)), self.random.choice(TOKENS[self.random.choice(self.tokens)])
                )
            found.add("".join(word + " " * self.chance(0.9) for word in words[:12]))
        return sorted(found)

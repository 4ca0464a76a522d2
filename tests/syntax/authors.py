"""Authors, each with a random notation that they write grammars in and read them back from.

Many of the notations are ones that cfgls does not know. Nothing here comes from cfgls.
"""

import re

NAMES = {
    "letters": ["S", "A", "B", "C"],
    "words": ["expr", "term", "arg_list", "item"],
    "camel": ["Stmt", "Expr", "ArgList", "Item"],
    "angles": ["<stmt>", "<expr>", "<arg-list>", "<item>"],
}
QUOTES = [("'", "'"), ('"', '"'), ("`", "`"), ("“", "”"), ("«", "»"), ("*", "*")]
# How an author writes that a rule's name repeats, or is optional.
KNOWN_SUFFIXES = [
    {"*": "{}*", "?": "{}?"},
    {"*": "{{{}}}", "?": "[{}]"},
    {"*": "({})*", "?": "({})?"},
    {"*": "{}{{0,}}", "?": "{}{{0,1}}"},
]
SUFFIXES = [
    *KNOWN_SUFFIXES,
    {"*": "*{}", "?": "?{}"},
    {"*": "{}^*", "?": "{}^?"},
    {"*": "{}...", "?": "{}_opt"},
]
_GROUPS = {"(": (")", ""), "[": ("]", "?"), "{": ("}", "*")}


class Author:
    def __init__(self, rng):
        def rarely(usual, others, chance=0.25):
            return rng.choice(others) if rng.random() < chance else usual

        self.rng = rng
        self.names = NAMES[rng.choice(list(NAMES))]
        self.compact = self.names[0] == "S" and rng.random() < 0.6
        self.quotes = None if self.compact else rarely(None, QUOTES, 0.45)
        self.arrow = rng.choice(["->", "->", "→", "::=", "=", ":", "=>", "➔", ":-", "\\to"])
        self.bar = rarely("|", ["/", "/", "||", "!", ",", ";", "or", "¦", "\\", "~", "&"], 0.45)
        self.empty = rarely(
            "ε", ["epsilon", "λ", "e", "#", "$", "@", "∅", "nil", "_", "NULL", "∈", "^", ""], 0.5
        )
        self.end = rarely("", [" ;", " .", " $", " ¶", ";;"])
        self.between = "" if self.compact else rarely(" ", [", ", " . ", " & ", " · "], 0.12)
        self.layout = rng.choice(["line", "line", "line", "stacked", "leading", "repeated", "indented"])
        self.suffixes = None if self.compact else rarely(None, SUFFIXES)
        self.remark = rarely(
            None, ["# {} is the rule here", "! {} is the rule here", "({})", "[{}]", "{{ out.v = {} }}"]
        )
        plain = ["a", "b", "c", "0"] if self.compact else ["id", "num", "if", "do", "x"]
        self.terminals = [*plain, *rarely([], [["+", "*"], ["+"], ["=", "-"]], 0.6)]
        if self.arrow == "\\to":
            self.bar, self.quotes, self.remark, self.suffixes, self.end = "\\mid", None, None, None, ""
            self.empty, self.layout, self.between = "\\epsilon", "line", "" if self.compact else " "

    @property
    def is_coherent(self):
        """No author gives one mark two meanings, or writes an alternative that cannot be seen."""
        marks = [self.bar, self.empty, self.end.strip()[:1], self.between.strip(), (self.remark or "")[:1]]
        marks += [self.arrow, *(self.terminals if not self.quotes or self.quotes[0] == "*" else [])]
        marks += [self.quotes[0]] if self.quotes and self.quotes[0] == "*" else []
        marks += {*"".join(self.suffixes.values()), "*", "+"} - set("_opt01") if self.suffixes else []
        # With text after it, `#` is a comment to anyone.
        marks += ["#"] * bool(
            self.end or self.layout == "indented" or (self.remark and self.remark[0] != "#")
        )
        marks = list(filter(None, marks))
        return len(set(marks)) == len(marks) and (self.empty or self.layout in ("line", "repeated"))

    @property
    def is_documented(self):
        """Whether the manual says that cfgls reads all of this notation."""
        return (
            self.bar in ("|", "/", "||", "¦", "\\mid")
            and self.empty in ("ε", "epsilon", "λ", "#", "$", "∈", "", "\\epsilon")
            and self.end in ("", " ;", " .")
            and (self.between in ("", " ") or (self.between == ", " and self.quotes))
            and self.quotes not in QUOTES[-2:]
            and (not self.suffixes or (self.suffixes in KNOWN_SUFFIXES and self.quotes))
            and (self.remark or "#")[0] in "#(["
            and not (self.arrow == "=" and self.bar == "/" and self.quotes)
        )

    def grammar(self):
        """Each rule derives something and is reached, and most have something to fix."""
        rng, names = self.rng, self.names[: self.rng.randint(2, 4)]

        def symbol():
            if rng.random() < 0.6:
                return rng.choice(self.terminals)
            name = rng.choice(names)
            return (name, rng.choice("*?")) if self.suffixes and rng.random() < 0.5 else name

        def some(least):
            return [symbol() for _ in range(rng.randint(least, 2))]

        rules = {}
        for name, following in zip(names, [*names[1:], None], strict=True):
            word = rng.choice(self.terminals[:4])
            own = [(following or word, *(rng.choice(self.terminals) for _ in range(rng.randint(0, 1))))]
            own += [(name, rng.choice(self.terminals), *some(0))] * (rng.random() < 0.6)
            own += [(word, *some(1)), (word, *some(1))] * (rng.random() < 0.3)
            own += [()] * (rng.random() < 0.25)
            rng.shuffle(own)
            rules[name] = list(dict.fromkeys(own))
        return rules

    def _spelt(self, item):
        if isinstance(item, tuple):
            return self.suffixes[item[1]].format(item[0])
        return f"{self.quotes[0]}{item}{self.quotes[1]}" if self.quotes and item in self.terminals else item

    def write(self, rules):
        lines = []
        for name, alternatives in rules.items():
            texts = [self.between.join(map(self._spelt, items)) or self.empty for items in alternatives]
            head = f"{name} {self.arrow}"
            statements = {
                "line": [f"{head} " + f" {self.bar} ".join(texts)],
                "stacked": [f"{head} " + f"\n    {self.bar} ".join(texts)],
                "leading": [head + "".join(f"\n    {self.bar} {text}" for text in texts)],
                "repeated": [f"{head} {text}" for text in texts],
                "indented": [head + "".join(f"\n    {text}" for text in texts)],
            }[self.layout]
            for statement in statements:
                number = len(lines) + 1
                remark = f"   {self.remark.format(number)}" if self.remark else ""
                frame = "$$" * (self.arrow == "\\to")
                lines.append(f"{frame}{statement}{self.end}{frame}{remark}")
        return "\n".join(lines) + "\n"

    def read(self, text):
        """Raises `ValueError` for text that this author could make nothing of."""
        text = re.sub(r"(?m)^# cfgls:.*\n", "", text).replace("$$", "")
        if self.remark:
            text = re.sub(re.escape(self.remark.format("@")).replace("@", r"\d+"), "", text)
        name = r"[A-Z](?:_\d+)?'*" if self.compact else r"<[\w-]+>'*|[^\W\d][\w-]*'*"
        _, *parts = re.split(rf"(?m)^({name}) *{re.escape(self.arrow)}", text)
        rules = {name: [] for name in parts[::2]}
        items = {self._spelt(item): item for item in [*self.terminals, *rules]}
        items |= {self._spelt((name, mark)): (name, mark) for name in rules for mark in self.suffixes or ()}
        # Any reader of grammars knows these, and one who writes EBNF knows its groups.
        bars, nothing = {self.bar, "|"}, {self.empty, "ε", "epsilon", self.between.strip()} - {""}
        marks = "()[]{}*?+" if self.suffixes in KNOWN_SUFFIXES else ""
        known = sorted([*items, *bars, *nothing], key=len, reverse=True)

        def choice(tokens, closer):
            alternatives = [()]
            while (token := next(tokens, None)) != closer:
                if token in bars:
                    alternatives.append(())
                elif token in items:
                    alternatives[-1] += (items[token],)
                elif token and token in marks and token in _GROUPS:
                    alternatives[-1] += ((choice(tokens, _GROUPS[token][0]), _GROUPS[token][1]),)
                elif token and token in marks and token in "*?+" and alternatives[-1]:
                    alternatives[-1] = (*alternatives[-1][:-1], (((alternatives[-1][-1],),), token))
                elif token not in nothing:
                    raise ValueError(token)
            return tuple(alternatives)

        for name, body in zip(parts[::2], parts[1::2], strict=True):
            body = body.rstrip().removesuffix(self.end.strip())
            if self.layout == "indented":
                body = re.sub(r"(?<=\S) *\n\s*(?=\S)", " | ", body)
            elif self.layout == "leading" and body.lstrip(" ").startswith("\n"):
                body = body.lstrip().removeprefix(self.bar)
            rules[name] += choice(iter(re.findall("|".join(map(re.escape, known)) + r"|\S", body)), None)
        if not rules:
            raise ValueError(text)
        return rules


def author(rng):
    while not (found := Author(rng)).is_coherent:
        pass
    return found


def productions(rules):
    """(start, [(lhs, rhs)]), as the judges take them. A repetition or an option is a rule of its own."""
    found = [(name, items) for name, alternatives in rules.items() for items in alternatives]
    done = set()
    for _, items in found:
        for group in {item for item in items if isinstance(item, tuple)} - done:
            done.add(group)
            body, mark = group
            body = ((body,),) if isinstance(body, str) else body
            found += [(group, own) for own in body] + [(group, ())] * (mark in ("*", "?"))
            found += [(group, (*own, group)) for own in body if mark in ("*", "+")]
    return next(iter(rules)), found

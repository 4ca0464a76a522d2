"""Random grammars in random notations, written by a printer that shares nothing with ours."""

from cfgls.grammar.symbols import Group, Quoted


def written(rng):
    """(text, rules, comments)"""
    quoting, compact = rng.choice(
        [(True, False), (True, False), (False, False), (False, False), (False, True)]
    )
    ebnf = quoting and rng.random() < 0.5
    pools = [
        ["expr", "term", "stmt_list", "arg"],
        ["<expr>", "<a term>", "<if-part>"],
        ["S", "NP", "VP/NP"],
        ["Σύνολο", "句子", "x-y"],
    ]
    names = ["S", "A", "B'"] if compact else rng.choice(pools if quoting else [*pools, ["E", "E'", "T"]])
    arrow = rng.choice(["->", "→", "-->", "=>", "::=", ":=", ":==", ":", "="])
    end = rng.choice(["", "", " ;", ";", " ."])
    empty = rng.choice(["ε", "λ", "epsilon", "EMPTY", "<empty>", "\\e", "%empty", *['""'] * quoting, ""])
    comment = rng.choice(["# {}", "// {}", "-- {}", "/* {} */", "(* {} *)"])
    layout = rng.choice(["line", "stacked", "trailing", "repeated", "arrows"])
    texts = ["a", "b", "0", "+", "(", ")"] if compact else ["id", "if", "+", "(", ")", "<=", ",", "é"]
    texts += ["|", "#", "->", "a b", ";", "/*"] * quoting

    def item(depth):
        if ebnf and depth < 2 and rng.random() < 0.25:
            body = [sequence(depth + 1, 1) for _ in range(rng.randint(1, 2))]
            opener, closer, operator = rng.choice(
                [("(", ")" + op, op) for op in "?*+"] + [("[", "]", "?"), ("{", "}", "*")]
            )
            return Group(
                tuple(items for items, _ in body), operator
            ), f"{opener} {' | '.join(t for _, t in body)} {closer}"
        if rng.random() < 0.45:
            return (rng.choice(names),) * 2
        text, quote = rng.choice(texts), rng.choice("'\"")
        return (Quoted(text, ""), f"{quote}{text}{quote}") if quoting else (text, text)

    def sequence(depth, least=0):
        items = [item(depth) for _ in range(rng.randint(least, 3))]
        return tuple(i for i, _ in items), ("" if compact else " ").join(t for _, t in items) or empty

    comments = []

    def remark():
        comments.append(comment.format(f"remark number {len(comments)} here"))
        return comments[-1]

    rules, lines = {}, [remark()]
    for index, name in enumerate(names):
        # The first alternative uses the next rule, and shows the notation as a real grammar would.
        following = names[(index + 1) % len(names)]
        mark = (Quoted("(", ""), "'('") if quoting else ("a", "a")
        first = (mark[0], following), mark[1] + ("" if compact else " ") + following
        alternatives = [first, *(sequence(0) for _ in range(rng.randint(0, 3)))]
        rules[name] = tuple(items for items, _ in alternatives)
        bodies = [text for _, text in alternatives]
        if layout == "line" or (layout == "trailing" and "" in bodies):
            own = [f"{name} {arrow} {' | '.join(bodies)}{end}"]
        elif layout == "repeated":
            own = [f"{name} {arrow} {body}{end}" for body in bodies]
        else:
            separator = {"stacked": "\n    | ", "trailing": " |\n    ", "arrows": f"\n    {arrow} "}[layout]
            own = f"{name} {arrow} {separator.join(bodies)}{end}".split("\n")
        for line in own:
            lines += [remark()] * (rng.random() < 0.1) if rng.random() < 0.2 else []
            lines.append(f"{line}  {remark()}" if rng.random() < 0.2 else line)
        lines += [""] * rng.randint(0, 1)
    text = rng.choice(["\n", "\r\n", "\r"]).join([*lines, ""])
    return text, rules, [c for c in comments if c in text]


PIECES = [
    *"SABab|||()[]{}*+?;.:='\"#\\<>$~,-/% \t\f\x85\u2028\ufeffε😀é\u0301",
    *["\n"] * 8,
    *[
        "\r\n",
        "\r",
        " -> ",
        " -> ",
        "\nS -> ",
        "\nA -> ",
        "\nB ::= ",
        " A ",
        " S ",
        " B ",
        "\n  | ",
        "/*",
        "*/",
        "(*",
        "*)",
    ],
    *[
        "// c",
        "# c",
        "'x'",
        "<n>",
        "[0.5]",
        "[a-z]",
        "%start ",
        "empty",
        "\nempty -> ",
        "# cfgls: ",
        "ebnf=on",
        "ignore=cycle",
    ],
]


def noise(rng, most):
    return "".join(rng.choices(PIECES, k=rng.randint(0, most)))

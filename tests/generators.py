"""Seeded random grammars, as text."""


def bnf(rng, names="SABCD", terminals="abc"):
    """Heavy in ε rules, unit rules and left recursion."""
    names = names[: rng.randint(1, len(names))]

    def alternative():
        length = rng.choice([0, 1, 1, 2, 2, 2, 3, 3, 4])
        return " ".join(rng.choice(names if rng.random() < 0.55 else terminals) for _ in range(length)) or "ε"

    return "".join(f"{n} -> {' | '.join(alternative() for _ in range(rng.randint(1, 4)))}\n" for n in names)


def ebnf(rng):
    names = ["s", "x", "y"][: rng.randint(1, 3)]

    def item(depth):
        if depth < 2 and rng.random() < 0.2:
            return f"( {alternatives(depth + 1, 2)} ){rng.choice(['', '?', '*', '+'])}"
        symbol = rng.choice(names if rng.random() < 0.5 else ['"a"', '"b"', '"("'])
        return symbol + rng.choice(["", "", "", "", "", "?", "*"])

    def alternatives(depth, most):
        lengths = (rng.choice([0, 1, 1, 2, 2, 3]) for _ in range(rng.randint(1, most)))
        return " | ".join(" ".join(item(depth) for _ in range(length)) or "ε" for length in lengths)

    return "# cfgls: ebnf=on\n" + "".join(f"{name} -> {alternatives(0, 3)}\n" for name in names)


def operators(rng):
    """Each operator has a token of its own, so levels leave no ambiguity at all."""
    known = ["+", "*", "^", "==", "and", "=", "@", "%%"]
    forms = [f"E {op} E" for op in rng.sample(known, rng.randint(1, 3))]
    forms += [f"{op} E" for op in rng.sample(["not", "~", "neg", "pre"], rng.randint(0, 2))]
    forms += [f"E {op}" for op in rng.sample(["!", "post", "[ E ]"], rng.randint(0, 2))]
    forms += rng.choice([[], [], [], ["E ? E : E"], ["E op E"], ["if E", "if E else E"]])
    rng.shuffle(forms)
    order = rng.sample(["+", "*", "not", "!", "==", "pre", "post"], rng.choice([0, 0, 3, 5]))
    text = "".join(f"# cfgls: {rng.choice(['left', 'right'])} {op}\n" for op in order)
    return f"{text}E -> {' | '.join([*forms, 'x'])}\n" + "op -> - | / | <\n" * ("E op E" in forms)


def statements(rng):
    """Unambiguous but for their optional tails, which come in each of their forms."""
    rules, own = [], ["x"]
    for opener, tail in [("i", "e"), ("t", rng.choice("ec"))][: rng.randint(1, 2)]:
        form = rng.randrange(5)
        if form == 0:
            own += [f"{opener} stmt", f"{opener} stmt {tail} stmt"]
        elif form == 1:
            own.append(f"{opener}_both")
            rules.append(f"{opener}_both -> {opener} stmt | {opener} stmt {tail} stmt")
        elif form == 2:
            own += [f"{opener}_short", f"{opener}_long"]
            rules += [f"{opener}_short -> {opener} stmt", f"{opener}_long -> {opener} stmt {tail} stmt"]
        elif form == 3:
            own.append(f"{opener} stmt {opener}_rest")
            rules.append(f"{opener}_rest -> {tail} stmt | ε")
        else:
            own.append(f"{opener} stmt ( {tail} stmt )?")
    for extra in rng.sample(["w stmt", "loop", "d stmt u", "ε"], rng.randint(0, 2)):
        own.append(extra)
        rules += ["loop -> l body", "body -> stmt"] * (extra == "loop")
    rng.shuffle(own)
    return "# cfgls: ebnf=on\n" + "\n".join([f"stmt -> {' | '.join(own)}", *rules]) + "\n"


def lists(rng):
    """Lists in all their spellings, inside and beside each other, on few tokens so that they collide."""
    names = ["top", "one", "two", "three"][: rng.randint(2, 4)]
    in_ebnf, rules = rng.random() < 0.4, []

    def symbol(index):
        pool = names[index + 1 :] * 2 + ["'a'", "'b'", "','"] + ["top"] * (index > 0)
        return rng.choice(pool)

    for index, name in enumerate(names):
        x, s = symbol(index), rng.choice(["", "", "','"])
        forms = [f"{x} | {name} {s} {x}", f"{x} | {x} {s} {name}", f"{name} {x} | ε", f"{x} {name} | ε"]
        forms += [f"{x} {name}_more\n{name}_more -> {s} {x} {name}_more | ε", f"{x} | ε"]
        forms += [f"{x} ( {s} {x} )*", f"( {x} | {symbol(index)} )*", f"{x}+"] * in_ebnf
        plain = (" ".join(symbol(index) for _ in range(rng.randint(1, 3))) for _ in range(rng.randint(1, 3)))
        is_list = rng.random() < (0.7 if index else 0.2)
        rules.append(f"{name} -> {rng.choice(forms) if is_list else ' | '.join(plain)}\n")
    return f"# cfgls: ebnf={'on' if in_ebnf else 'off'}\n" + "".join(rules)


def ladder(rng):
    """Levels of operators, one or two of which take an operand from a looser level."""
    names = ["e", "t", "f", "p"][: rng.randint(2, 4)]
    rules = {}
    for name, below, op in zip(names, names[1:], ["'+'", "'*'", "'^'"], strict=False):
        forms = [f"{name} {op} {below} | {below}", f"{below} {op} {name} | {below}"] * 2
        rules[name] = rng.choice([*forms, f"{below} ( {op} {below} )*", f"{below} {op} {below} | {below}"])
    rules[names[-1]] = "'x' | '(' e ')'" + f" | '[' {rng.choice(names)} ']'" * (rng.random() < 0.3)
    for _ in range(rng.randint(1, 2)):
        level = rng.randrange(1, len(names))
        loose = rng.choice(names[:level])
        forms = [f"'-' {loose}", f"{loose} '!'", f"'let' 'in' {loose}", f"{names[level]} '%' {loose}"]
        rules[names[level]] += f" | {rng.choice(forms)}"
    return "# cfgls: ebnf=on\n" + "".join(f"{name} -> {body}\n" for name, body in rules.items())


# What `fix --for` is tried on.
KINDS = [bnf, ebnf, lists, ladder, operators]

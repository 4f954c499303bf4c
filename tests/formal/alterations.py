"""Changes to a pair of files, and the many ways to write one."""

import json
from fractions import Fraction

from .pairs import sides, small

_NOT_NUMBERS = [True, None, "", ".", "1e", "0x", "1/0", "1/-2", " 1", "1_0", "٣", "nan", "0x1e+2"]
_STRANGERS = [*_NOT_NUMBERS, [], {}, -1, 0, 1, 2, 7, 1.0, float("inf"), "1e100001", [[0]]]
_KEYS = ["meta", "mass", "weights", "over", "tail", "lambda", "support", "cost", "split", "eta"]
_ENCODINGS = ["utf-8"] * 20 + ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "utf-32-le"]
_SLIPS = [*'",:[]{}-+.e0 \t\n\\', "", "/**/", "\x00", "NaN", '"x": 1, ', "x: 1, "]


def _places(tree):
    """Each (container, key) in the tree."""
    for key in tree if isinstance(tree, dict) else range(len(tree)):
        yield tree, key
        if isinstance(tree[key], dict | list):
            yield from _places(tree[key])


def _change_a_number(random, tree):
    places = [(box, key) for box, key in _places(tree) if isinstance(box[key], Fraction)]
    if places:
        box, key = random.choice(places)
        nudge = small(random) / random.choice([1, 1, 10**5, 10**30])
        box[key] = random.choice([box[key] + nudge, box[key] + nudge, -box[key], Fraction(0)])


def add_to_pin(vector, edge, vertex, amount):
    pins = list(zip(vector["edge"], vector["vertex"], strict=True))
    if (edge, vertex) in pins:
        vector["value"][pins.index((edge, vertex))] += amount
    else:
        for key, entry in (("edge", edge), ("vertex", vertex), ("value", amount)):
            vector[key].append(entry)


def _move_flow(random, problem, vector):
    """Keeps the edge's sum, and mostly keeps to its pins."""
    if problem["edges"]:
        e = random.randrange(len(problem["edges"]))
        tail, head = sides(problem["edges"][e])
        among = tail + head if random.random() < 0.7 else range(len(problem["demand"]))
        amount = small(random)
        add_to_pin(vector, e, random.choice(among), amount)
        add_to_pin(vector, e, random.choice(among), -amount)


def _scale(random, *vectors, by=None):
    factor = 1 + small(random) / random.choice([4, 4, 4, 100, 10**5]) if by is None else by
    for vector in vectors:
        vector[:] = [factor * value for value in vector]


def loosen(random, problem, certificate):
    """Makes the pair worse than optimal, in place, but for the most part keeps it valid."""
    x = certificate["x"]
    if block := certificate.get("support"):
        _scale(random, x, block["budget"], *block["potential"].values())
        return
    displace(random, problem, x)
    if "lambda" in problem or random.random() < 0.3:
        _scale(random, certificate["eta"]["value"])


def displace(random, problem, x, by=None):
    """Scales x in place, by a factor near 1 unless one is given, and keeps it within its bounds."""
    _scale(random, x, by=by)
    for key, clip in (("at_least", max), ("at_most", min)):
        if bound := problem.get(key):
            for v, value in zip(bound["vertex"], bound["value"], strict=True):
                x[v] = clip(x[v], value)


def _break_the_format(random, tree):
    box, key = random.choice(list(_places(tree)))
    how = random.choice(["drop", "replace", "add"])
    if how == "drop":
        del box[key]
    elif how == "replace":
        box[key] = random.choice(_STRANGERS)
    elif isinstance(box, list):
        box.append(box[key])
    else:
        box[random.choice(_KEYS)] = box[key]


def alter(random, problem, certificate):
    """Makes up to three changes in place. Some leave a pair that is still valid."""
    changes = [
        lambda: _change_a_number(random, problem),
        lambda: _change_a_number(random, certificate["x"]),
        lambda: _change_a_number(random, certificate["eta"]),
        lambda: loosen(random, problem, certificate),
        lambda: _move_flow(random, problem, certificate["eta"]),
    ]
    if block := certificate.get("support"):
        changes += 3 * [
            lambda: _change_a_number(random, block),
            lambda: _move_flow(random, problem, block["flow"][random.choice(["plus", "minus"])]),
        ]
    if bars := certificate.get("bars"):
        barrier = bars[random.choice(["below", "above"])]
        changes += 3 * [
            lambda: _change_a_number(random, barrier),
            lambda: _move_flow(random, problem, barrier.get("eta", certificate["eta"])),
        ]
        changes.append(lambda: bars["anchors"].append(random.randrange(len(barrier["u"]))))
    for _ in range(random.choice([1, 1, 1, 2, 3])):
        random.choice(changes)()


def file_bytes(random, tree, *, damaged=False):
    """The tree as a file. A damaged one has a slip in its structure or its text."""
    tree = _with_denominators(random, tree)
    in_structure = damaged and random.random() < 0.6
    if in_structure:
        _break_the_format(random, tree)
    text = _text(random, tree)
    if damaged and not in_structure:
        at = random.randrange(len(text))
        text = text[:at] + random.choice(_SLIPS) + text[at + random.randint(0, 1) :]
    return text.encode(random.choice(_ENCODINGS))


def _with_denominators(random, tree):
    if isinstance(tree, dict):
        return {key: _with_denominators(random, value) for key, value in tree.items()}
    if not isinstance(tree, list):
        return tree
    if tree and isinstance(tree[0], Fraction) and random.random() < 0.3:
        over = small(random, 1)
        return {"over": over, "values": [value * over for value in tree]}
    return [_with_denominators(random, item) for item in tree]


def _text(random, tree):
    if isinstance(tree, dict):
        return "{" + ", ".join(f'"{key}": {_text(random, tree[key])}' for key in tree) + "}"
    if isinstance(tree, list):
        return "[" + ",".join(_text(random, item) for item in tree) + "]"
    if isinstance(tree, Fraction):
        return _spelt(random, tree)
    return json.dumps(tree, ensure_ascii=random.random() < 0.5)


def _spelt(random, number):
    sign, size = "-" * (number < 0), abs(number)
    spellings = [f'"{number}"', f'"{sign or "+"}{3 * size.numerator}/0{3 * size.denominator}"']
    if size.denominator == 1:
        spellings += [f"{number}", f'"{number}."']
    if 1000 % size.denominator == 0:
        whole, part = divmod(int(size * 1000), 1000)
        spellings += [f"{sign}{whole}.{part:03}", f"{number * 1000}E-3"]
        spellings += [f'"{sign}.0{size * 1000}e+{len(str(size * 1000)) - 2}"'.replace("+-", "-")]
    if 16 % size.denominator == 0:
        whole, part = divmod(int(size * 16), 16)
        spellings += [f'"{sign}0x{whole:x}.{part:x}"', f'"{sign}0X{int(size * 32):X}P-5"']
    return random.choice(spellings)

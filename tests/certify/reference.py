"""A plain, slow evaluator on `fractions`, written from docs/certificates.md. It imports no checker.

Problems and certificates are dicts shaped like the files, with every vector a list of numbers.
"""

from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, pairwise


@dataclass
class Judgement:
    status: str
    violations: set  # of (condition, edge, vertex, residual)
    upper: Fraction | None
    lower: Fraction | None
    support_value: Fraction | None


def sides(edge):
    if "pins" in edge:
        return edge["pins"], edge["pins"]
    return (edge["tail"], edge["head"]) if isinstance(edge, dict) else (edge, edge)


def pins(edge):
    tail, head = sides(edge)
    return {*tail, *head}


def degrees(problem):
    weighted = list(zip(map(pins, problem["edges"]), problem["weights"], strict=True))
    return [sum(w for edge, w in weighted if v in edge) for v in range(problem["vertices"])]


def total_masses(problem):
    own = problem.get("mass", [0] * problem["vertices"])
    return [m + problem["lambda"] * d for m, d in zip(own, degrees(problem), strict=True)]


def bounds(problem):
    """The lower and the upper bounds, each by vertex."""
    given = (problem.get(key, {"vertex": [], "value": []}) for key in ("at_least", "at_most"))
    return [dict(zip(bound["vertex"], bound["value"], strict=True)) for bound in given]


def components(n, edges):
    parts = [{v} for v in range(n)]
    for edge in edges:
        touched = [part for part in parts if part & pins(edge)]
        parts = [part for part in parts if part not in touched] + [set().union(*touched)]
    return parts


def floating(problem):
    """The components with no mass and no bound."""
    masses, (a, b) = total_masses(problem), bounds(problem)
    parts = components(problem["vertices"], problem["edges"])
    return [part for part in parts if not any(masses[v] or v in a or v in b for v in part)]


def entries(vector):
    return list(zip(vector["edge"], vector["vertex"], vector["value"], strict=True))


def spread(edge, x):
    tail, head = sides(edge)
    return max(0, *(x[u] - x[v] for u in tail for v in head))


def is_linear(problem):
    return problem.get("cost") == "linear"


def edge_cut(problem, e, inside):
    edge = problem["edges"][e]
    if "pins" in edge:
        return [0, *problem["splits"][edge["split"]], 0][len(pins(edge) & set(inside))]
    return spread(edge, {v: int(v in inside) for v in pins(edge)})


def cut(problem, inside):
    return sum(w * edge_cut(problem, e, inside) for e, w in enumerate(problem["weights"]))


def edge_spread(problem, e, x):
    """On a counted edge, the integral over τ of the cut of {x > τ}."""
    if "pins" not in (edge := problem["edges"][e]):
        return spread(edge, x)
    levels = pairwise(sorted({x[v] for v in pins(edge)}))
    return sum(
        (b - a) * edge_cut(problem, e, [v for v in pins(edge) if x[v] > a]) for a, b in levels
    )


def load(problem, e, eta):
    """On a counted edge, the most that any set of its pins carries for its cut."""
    own = {v: value for f, v, value in entries(eta) if f == e}
    if "pins" not in (edge := problem["edges"][e]):
        return Fraction(sum(map(abs, own.values())), 2)
    sets = (s for t in range(1, len(edge["pins"])) for s in combinations(edge["pins"], t))
    return max(
        (Fraction(sum(own.get(v, 0) for v in s), edge_cut(problem, e, s)) for s in sets), default=0
    )


def edges_in_primal(problem, x):
    spreads = [(w, edge_spread(problem, e, x)) for e, w in enumerate(problem["weights"])]
    return sum(w * f if is_linear(problem) else Fraction(w * f * f, 2) for w, f in spreads)


def edges_in_dual(problem, eta):
    terms = (Fraction(load(problem, e, eta) ** 2, 2 * w) for e, w in enumerate(problem["weights"]))
    return 0 if is_linear(problem) else sum(terms)


def primal(problem, x):
    total = Fraction(edges_in_primal(problem, x))
    for v, mass in enumerate(total_masses(problem)):
        total += Fraction(mass * x[v] ** 2, 2) - problem["demand"][v] * x[v]
    return total


def aggregate(eta, v):
    return sum(value for _, u, value in entries(eta) if u == v)


def phi(r, mass, a, b):
    """The largest r·t − mass·t²/2 over a ≤ t ≤ b, by trying each t that can be best. None is ∞."""
    if mass == 0 and ((r > 0 and b is None) or (r < 0 and a is None)):
        return None
    tried = [t for t in (a, b, Fraction(r, mass) if mass else 0) if t is not None]
    within = [t for t in tried if (a is None or a <= t) and (b is None or t <= b)]
    return max(r * t - Fraction(mass * t * t, 2) for t in within)


def phis(problem, eta):
    a, b = bounds(problem)
    return [
        phi(problem["demand"][v] - aggregate(eta, v), mass, a.get(v), b.get(v))
        for v, mass in enumerate(total_masses(problem))
    ]


def dual(problem, eta):
    return Fraction(sum(phis(problem, eta))) + edges_in_dual(problem, eta)


def constant(problem):
    masses, (a, b) = total_masses(problem), bounds(problem)
    fixed = [(v, value) for v, value in a.items() if b.get(v) == value]
    return sum(Fraction(masses[v] * t * t, 2) - problem["demand"][v] * t for v, t in fixed)


def false_ones(candidates):
    return {candidate for candidate in candidates if candidate[-1] != 0}


def wrong_in_x(problem, x):
    d, (a, b) = degrees(problem), bounds(problem)
    found = [("x_bounds", None, v, min(0, x[v] - a[v])) for v in a]
    found += [("x_bounds", None, v, max(0, x[v] - b[v])) for v in b]
    for part in floating(problem):
        found += [("x_isolated", None, v, x[v]) for v in part if d[v] == 0]
        found.append(("x_centred", None, min(part), sum(d[v] * x[v] for v in part)))
    return false_ones(found)


def wrong_on_edges(problem, eta):
    edges, found = problem["edges"], []
    for e, v, value in entries(eta):
        tail, head = sides(edges[e])
        if v not in pins(edges[e]):
            found.append(("eta_support", e, v, value))
        elif v not in (tail if value > 0 else head):
            found.append(("eta_sign", e, v, value))
    for e in range(len(edges)):
        found.append(("eta_sum", e, None, sum(value for f, _, value in entries(eta) if f == e)))
    if is_linear(problem) and not false_ones(found):
        for e, w in enumerate(problem["weights"]):
            found.append(("eta_capacity", e, None, max(0, load(problem, e, eta) - w)))
    return false_ones(found)


def wrong_in_eta(problem, eta):
    found = list(wrong_on_edges(problem, eta))
    exempt = set().union(*floating(problem)) if problem["lambda"] else set()
    for v, value in enumerate(phis(problem, eta)):
        if value is None and v not in exempt:
            found.append(("balance", None, v, aggregate(eta, v) - problem["demand"][v]))
    return false_ones(found)


def is_valid(problem):
    """Whether a problem whose vectors have the right lengths is well formed and balanced."""
    given = [problem[key]["vertex"] for key in ("at_least", "at_most") if key in problem]
    listed = [side for edge in problem["edges"] for side in sides(edge)]
    a, b = bounds(problem)
    return (
        all(len(set(vs) & set(range(problem["vertices"]))) == len(vs) for vs in given + listed)
        and all(listed)
        and all(w > 0 for w in problem["weights"])
        and min([problem["lambda"], *problem.get("mass", [])]) >= 0
        and all(a[v] <= b[v] for v in a if v in b)
        and all(sum(problem["demand"][v] for v in part) == 0 for part in floating(problem))
    )


def grounded(problem, x):
    n, edges, demand = problem["vertices"], problem["edges"], problem["demand"]
    if problem["lambda"] == 0:
        return edges, demand, x
    return edges + [[v, n] for v in range(n)], [*demand, -sum(demand)], [*x, 0]


def wrong_in_support(problem, x, block):
    edges, demand, x = grounded(problem, x)
    pi, flow, found = block["potential"], block["flow"], []
    for e, edge in enumerate(edges):
        mass, slack = flow["mass"][e], block["budget"][e] - pi["plus"][e] + pi["minus"][e]
        found.append(("flow_sign_mass", e, None, min(mass, 0)))
        found.append(("potential_budget", e, None, min(slack, 0)))
        found.append(("slackness_mass", e, None, slack if mass else 0))
        for side, sign in (("plus", 1), ("minus", -1)):
            carried = {v: value for f, v, value in entries(flow[side]) if f == e}
            found.append((f"conservation_{side}", e, None, sum(carried.values()) - mass))
            for v, value in carried.items():
                found.append((f"flow_sign_{side}", e, v, min(value, 0)))
                found.append((f"flow_support_{side}", e, v, 0 if v in edge else value))
            for v in edge:
                slack = sign * (pi[side][e] - pi["vertex"][v])
                found.append((f"potential_{side}", e, v, min(slack, 0)))
                found.append((f"slackness_{side}", e, v, slack if carried.get(v) else 0))
    for v, s in enumerate(demand):
        net = aggregate(flow["plus"], v) - aggregate(flow["minus"], v)
        found.append(("conservation_vertex", None, v, net - s))
    for part in components(len(demand), edges):
        shift = x[min(part)] - pi["vertex"][min(part)]
        found += [("x_potential", None, v, x[v] - pi["vertex"][v] - shift) for v in part]
    return false_ones(found)


def held_bounds(problem, x, anchors):
    """The bounds, with the anchors and the floating vertices in no edge held at x."""
    lone = [v for part in floating(problem) for v in part if not degrees(problem)[v]]
    return [bound | {v: x[v] for v in (*anchors, *lone)} for bound in bounds(problem)]


def driven(problem, u):
    triples = []
    for e, (edge, w) in enumerate(zip(problem["edges"], problem["weights"], strict=True)):
        if current := w * spread(edge, u):
            low, high = sorted(pins(edge), key=u.__getitem__)
            triples += [(e, high, current), (e, low, -current)]
    return {key: [t[i] for t in triples] for i, key in enumerate(("edge", "vertex", "value"))}


def slopes(problem, u, eta):
    rows = enumerate(zip(total_masses(problem), problem["demand"], strict=True))
    return [aggregate(eta, v) + mass * u[v] - s for v, (mass, s) in rows]


def slack(problem, u, eta):
    work = sum(value * u[v] for _, v, value in entries(eta))
    return edges_in_primal(problem, u) + edges_in_dual(problem, eta) - work


def wrong_in_bars(problem, x, bars):
    anchors, parts, found = bars.get("anchors", []), floating(problem), []
    for v in anchors:
        if (part := next((part for part in parts if v in part), None)) is None:
            found.append(("anchor", None, v, 1))
        else:
            parts.remove(part)
    if found:
        return set(found)
    a, b = held_bounds(problem, x, anchors)
    for side, sign, behind, ahead in (("below", -1, b, a), ("above", 1, a, b)):
        u = bars[side]["u"]
        eta = bars[side].get("eta") or driven(problem, u)
        wrong = list(wrong_on_edges(problem, eta))
        wrong += [("bounds", None, v, u[v] - t) for v, t in behind.items() if sign * (u[v] - t) < 0]
        for v, g in enumerate(slopes(problem, u, eta)):
            if sign * g < 0 and (v not in ahead or sign * (u[v] - ahead[v]) < 0):
                wrong.append(("slope", None, v, g))
        found += [(f"{side}_{name}", *rest) for name, *rest in wrong]
    return set(found)


def judge(problem, certificate, rtol=Fraction(1, 10**9), atol=0):
    x, eta, block = certificate["x"], certificate["eta"], certificate.get("support")
    in_x, in_eta = wrong_in_x(problem, x), wrong_in_eta(problem, eta)
    in_block = wrong_in_support(problem, x, block) if block else set()
    upper = None if in_x else primal(problem, x)
    lower = None if in_eta else -dual(problem, eta)
    value = None
    if block and not in_block:  # The checker sums budget times mass; this is the other side.
        value = sum(s * x_v for s, x_v in zip(problem["demand"], x, strict=True))
    in_bars = wrong_in_bars(problem, x, certificate["bars"]) if "bars" in certificate else set()
    if violations := in_x | in_eta | in_block | in_bars:
        status = "rejected"
    else:
        c = constant(problem)
        within = upper - lower <= atol + rtol * max(0, c - upper, lower - c)
        status = "certified" if within else "loose"
    return Judgement(status, violations, upper, lower, value)

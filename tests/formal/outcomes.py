"""What each checker says of a case, and when they agree."""

import json
from dataclasses import replace
from fractions import Fraction

import numpy as np
from gmpy2 import mpq

import certify
from certify.internal import cut_value, inner, primal_value, x_error, yardstick_of
from certify.model import admit_rival
from certify.proof.decision import tolerances

# The figures that certify rounds, and in which direction. All others must be equal.
OUTWARD = {
    **dict.fromkeys(["x_lower", "x_error_at_least", "energy_at_least"], -1),
    **dict.fromkeys(["x_upper", "x_error_at_most", "energy_at_most", "error_bars"], 1),
}
_COARSEST = mpq(1, 2**29)  # certify's grid and its slack, each 2⁻³², with some room
_FINEST = mpq(1, 2**240)  # The proved checker rounds its roots up too, by 2⁻²⁵⁶.


def _outcome(status, violated=(), **figures):
    violated = set(violated)
    for side in ("", "below_", "above_"):
        if violated & {f"{side}eta_support", f"{side}eta_sign", f"{side}eta_sum"}:
            violated -= {f"{side}eta_capacity"}  # Such an η has no loads.
        if f"{side}eta_support" in violated:  # An entry off its edge may be counted again.
            violated -= {f"{side}eta_sign", f"{side}balance"}
    known = {name: value for name, value in figures.items() if value is not None}
    return {"status": status, "violated": violated, **known}


def python_outcome(case):
    """Beside the figures, ``thresholds`` lists tolerances that are only just met."""
    try:
        problem = certify.parse_problem(case.problem)
        if "unbounded" in case.sets:
            return _outcome(certify.check_unbounded(problem, case.sets["unbounded"]).status)
        certificate = certify.parse_certificate(case.certificate)
        if "cut" in case.sets:
            return _of_cut(problem, certificate, case.sets["cut"])
        points = {flag: _point(data) for flag, data in case.points.items()}
        if "gate" in points:
            return _of_gate(problem, certificate, points["gate"], case.tolerance)
        return _of_verdict(certify.check(problem, certificate, **case.tolerance, **points))
    except certify.InputError:
        return _outcome("error")
    except Exception as fault:  # It is a disagreement, so that the case is named and kept.
        return _outcome(f"crashed with {fault!r}")


def _point(data):
    start = '{"format": "hypercert-certificate", "version": 1, "x": '
    end = ', "eta": {"edge": [], "vertex": [], "value": []}}'
    return certify.parse_certificate(start + data.decode(json.detect_encoding(data)) + end).x


def _of_verdict(verdict):
    at_most = verdict.x_error and verdict.x_error.at_most
    return _outcome(
        verdict.status,
        [violation.condition for violation in verdict.violations],
        lower=verdict.lower,
        upper=verdict.upper,
        support_value=verdict.support_value,
        x_error_at_most=at_most,
        thresholds=[("atol", verdict.gap), ("atol", verdict.error_at_least), ("xtol", at_most)],
        **({} if verdict.gap is None else _details(verdict)),
    )


def _details(verdict):
    details = {
        "gap": verdict.exact_gap(),
        "edge_shares": verdict.edge_shares(),
        "vertex_shares": verdict.vertex_shares(),
    }
    problem, enclosure = verdict.problem, verdict.enclosure
    if enclosure or (problem.massive | problem.fixed).any():
        details["error_bars"] = verdict.error_bars()
    for key, bound in (
        (("x_lower", enclosure.lower), ("x_upper", enclosure.upper)) if enclosure else ()
    ):
        details[key] = [
            q if has else None for q, has in zip(bound.value, bound.present, strict=True)
        ]
    return details


def _of_gate(problem, certificate, x, tolerance):
    verdict, value = (
        certify.check(problem, certificate),
        primal_value(problem, admit_rival(problem, x)),
    )
    size, least, most = yardstick_of(verdict), value - verdict.upper, value - verdict.lower
    allowed = size.allows(least, most, *tolerances(tolerance.get("rtol"), tolerance.get("atol")))
    error = verdict.enclosure and x_error(problem, x, verdict.enclosure, any_constant=True)
    return _outcome(
        {True: "certified", False: "rejected", None: "loose"}[allowed],
        lower=verdict.lower,
        upper=verdict.upper,
        gap=verdict.exact_gap(),
        energy_at_least=size.at_least,
        energy_at_most=size.at_most,
        x_error_at_least=error and error.at_least,
        x_error_at_most=error and error.at_most,
        thresholds=[("atol", abs(least)), ("atol", most)],
    )


def _of_cut(problem, certificate, vertices):
    inside = np.isin(np.arange(problem.n), vertices)
    x = certify.Vector(inside.astype(int))
    if not certify.check(problem, certify.Certificate(x, certificate.eta), rtol=0):
        return _outcome("rejected")
    value = cut_value(problem.hypergraph, inside) - inner(problem.demand, x)
    return _outcome("certified", cut_value=value)


def proved_outcome(batch, arguments):
    print(json.dumps(arguments), file=batch.stdin, flush=True)
    answer = json.loads(batch.stdout.readline())
    if answer.pop("error", "").startswith("a fault"):
        return _outcome("fault")
    status, violated = answer.pop("status"), answer.pop("violated", ())
    figures = {key: _exact(value) for key, value in answer.items()}
    if answer.get("lower") and answer.get("upper"):
        figures["gap"] = figures["upper"] - figures["lower"]
    return _outcome(status, violated, **figures)


def _exact(text):
    return list(map(_exact, text)) if isinstance(text, list) else text and mpq(text)


def agree(python, proved, case=None):
    """All is equal, the exact gap too, but for what certify rounds outward."""
    python, proved = dict(python), dict(proved)
    python.pop("thresholds", None)
    if "error_bars" not in python and not any(proved.get("error_bars", [1])):
        del proved["error_bars"]  # certify refuses to give bars that would say nothing.
    rounded = [key for key in python.keys() & proved.keys() if _is_rounding(key, python, proved)]
    python |= {key: proved[key] for key in rounded}
    if rounded and python.get("status") == "loose" != proved.get("status"):
        statuses = {python_outcome(_nudged(case, sign))["status"] for sign in (1, -1)}
        if proved["status"] in statuses:  # The rounding itself was too much for the tolerance.
            python["status"] = proved["status"]
    return python == proved


def _is_rounding(key, python, proved):
    ours, exact = python[key], proved[key]
    if ours == exact:
        return False
    if key == "lower":
        is_long = ours.denominator.bit_length() > 64
        return is_long and 0 <= exact - ours <= max(1, abs(exact)) / 2**64
    if key == "x_error_at_least" and "x_error_at_most" not in python:
        return ours < exact + _FINEST  # On a floating component, certify needs both bounds.
    if key not in OUTWARD:
        return False
    pairs = zip(ours, exact, strict=True) if isinstance(ours, list) else [(ours, exact)]
    return all(a == b or _is_just_past(a, b, OUTWARD[key]) for a, b in pairs)


def _is_just_past(ours, exact, direction):
    if ours is None or exact is None:
        return False
    return -_FINEST <= direction * (ours - exact) / max(1, abs(exact)) <= _COARSEST


def _nudged(case, sign):
    factor = 1 + Fraction(sign, 2**20)
    return replace(
        case, tolerance={k: str(Fraction(v) * factor) for k, v in case.tolerance.items()}
    )

"""Coverage-guided fuzzing: ``python -m soundness.fuzz numbers|files|proofs [libFuzzer flags]``.

All bytes must give a verdict or an InputError. Whatever is accepted must also mean what an
independent reading says: `fractions` for a number, the tests' plain evaluator for a verdict.
Whether a proof's claims are true is left to tests/verify/test_forgeries.py.
"""

import json
import random
import re
import sys
import warnings
import zipfile
from contextlib import suppress
from fractions import Fraction
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["certify", "hypercert._proofs", "hypercert._verify"]):
    import certify
    from certify.files import Json
    from certify.internal import describe, summary
    from hypercert import verify

from tests.certify import reference

FIXTURES = Path(__file__).resolve().parent.parent / "fixtures"
BUILD = FIXTURES.parent / "build"
SEPARATOR = b"\n====\n"  # between two files
_TOKENS = ["0", "1", "2", "-1", "0.5", '"1/3"', '"0x1p-70"', "1e400", "true", "null", "[]", "{}"]
_DIRECTED = rb'{"tail":\g<0>,"head":[1]}'


def plain_number(value: Json) -> Fraction:
    if not (isinstance(value, str) and "x" in value.lower()):
        return Fraction(value)
    mantissa, _, exponent = value.lower().partition("p")
    whole, _, part = mantissa.partition(".")
    return int(whole + part, 16) * Fraction(2) ** (int(exponent or 0) - 4 * len(part))


def one_number(data: bytes) -> None:
    text = data.decode("utf-8", "replace")
    try:
        value = certify.exact(text)
    except certify.LimitError:
        return
    except certify.MalformedError:
        if re.fullmatch(r"[-+./0-9eE]*", text):  # In this alphabet Fraction has the same grammar.
            with suppress(ValueError, ZeroDivisionError):
                raise AssertionError(f"refused {text!r}, which is {Fraction(text)}") from None
        return
    if value != plain_number(text):
        raise AssertionError(f"misread {text!r}")


def plain(value: Json) -> Json:
    """A document with exact numbers, and every vector as a list."""
    if isinstance(value, list):
        return [plain(item) for item in value]
    if not isinstance(value, dict):
        return value if isinstance(value, int) else plain_number(value)
    if "over" in value:
        return [plain_number(item) / plain_number(value["over"]) for item in value["values"]]
    kept = {k: v for k, v in value.items() if k not in ("format", "meta", "vertices")}
    return {k: v if k == "cost" else plain(v) for k, v in kept.items()}


def require_agreement(problem_text: bytes, answer_text: bytes, verdict: certify.Verdict) -> None:
    problem, answer = (plain(json.loads(t, parse_float=str)) for t in (problem_text, answer_text))
    defaults = {"weights": [1] * len(problem["edges"]), "lambda": 0}
    expected = reference.judge(defaults | problem | {"vertices": len(problem["demand"])}, answer)
    if (verdict.status, verdict.upper) != (expected.status, expected.upper):
        raise AssertionError(f"{verdict} is not {expected}")


def one_pair_of_files(data: bytes) -> None:
    problem_text, _, answer_text = data.partition(SEPARATOR)
    try:
        problem = certify.parse_problem(problem_text)
        if b"hypercert-support" in answer_text:
            budget = [1] * (problem.m + (problem.n if problem.lam else 0))
            certify.check_support(problem, certify.parse_support(answer_text), budget)
            return
        verdict = certify.check(problem, certify.parse_certificate(answer_text))
    except certify.InputError:
        return
    json.dumps([summary(verdict), describe(verdict)])
    require_agreement(problem_text, answer_text, verdict)
    again = certify.parse_problem(certify.dumps(problem))
    if certify.check(again, certify.parse_certificate(certify.dumps(verdict.certificate))).gap != (
        verdict.gap
    ):
        raise AssertionError("writing and reading changed the gap")


def one_proof(data: bytes) -> None:
    """A zip as it is; or else its members, each a name on a line and then its text."""
    path = BUILD / "fuzzed-proof.zip"
    if data.startswith(b"PK"):
        path.write_bytes(data)
    else:
        parts = dict(member.partition(b"\n")[::2] for member in data.split(SEPARATOR))
        with zipfile.ZipFile(path, "w") as archive, warnings.catch_warnings(action="ignore"):
            for name, text in parts.items():
                archive.writestr(zipfile.ZipInfo(name.decode("latin-1")), text)
    with suppress(certify.InputError):
        str(verify(path))


def mutate_files(data: bytes, max_size: int, seed: int) -> bytes:
    """Blind changes seldom leave valid JSON, so half of them swap one number for a token."""
    rng, numbers = random.Random(seed), list(re.finditer(rb"-?[0-9]+", data))
    if not numbers or rng.random() < 0.5:
        return atheris.Mutate(data, max_size)
    if rng.random() < 0.05:  # The first plain list, which is an edge, gains a direction.
        return re.sub(rb"\[[0-9, ]+\]", _DIRECTED, data, count=1)[:max_size]
    start, end = rng.choice(numbers).span()
    return (data[:start] + rng.choice(_TOKENS).encode() + data[end:])[:max_size]


def file_seeds() -> list[bytes]:
    seeds = []
    for path in sorted(FIXTURES.glob("*/*.json")):
        problem = FIXTURES / "valid" / f"{path.name.split('.')[0]}.problem.json"
        if problem.exists() and problem != path:
            seeds.append(problem.read_bytes() + SEPARATOR + path.read_bytes())
    return seeds


def proof_seeds() -> list[bytes]:
    seeds = []
    for path in sorted(FIXTURES.glob("proofs/*/*.zip")):
        with zipfile.ZipFile(path) as archive:
            members = (name.encode() + b"\n" + archive.read(name) for name in archive.namelist())
            seeds += [SEPARATOR.join(members), path.read_bytes()]
    return seeds


def main(target: str, *flags: str) -> None:
    number_seeds = [b"-3", b"+0.125", b"1e-9", b"3/7", b"0x1.8p-3"]
    run, seeds, extras = {
        "numbers": (one_number, number_seeds, {}),
        "files": (one_pair_of_files, file_seeds(), {"custom_mutator": mutate_files}),
        "proofs": (one_proof, proof_seeds(), {"custom_mutator": mutate_files}),
    }[target]
    corpus = BUILD / f"fuzz-{target}"  # A later run goes on from it.
    corpus.mkdir(parents=True, exist_ok=True)
    for i, seed in enumerate(seeds):
        (corpus / f"seed-{i}").write_bytes(seed)
    # Under a custom mutator atheris grows by about one input a run, so only single requests count.
    settings = ["-timeout=5", "-rss_limit_mb=0", "-malloc_limit_mb=1024"]
    settings.append(f"-max_len={max(2000, *map(len, seeds)) + 100}")
    settings += ["-print_final_stats=1", f"-artifact_prefix={corpus}-"]
    atheris.Setup([sys.argv[0], str(corpus), *settings, *flags], run, **extras)
    with certify.limits(exponent=999):  # `fractions` is too slow an oracle for longer numbers.
        atheris.Fuzz()


if __name__ == "__main__":
    main(*sys.argv[1:])

"""The zip of a proof, below any question: what is written, and what is refused."""

import os
import zipfile
from pathlib import Path

import pytest

import certify
from certify import Certificate, InfeasibleError, InputError, PinVector, Problem
from hypercert._proofs import ProofReader, ProofWriter, Refuted, checked, evidence_of

from .samples import members, write

CERTIFICATE = Certificate([2], PinVector([], [], []))


def opened(contents):
    return ProofReader.at(write("p.zip", contents))


def test_each_solve_comes_back_in_its_order_with_the_choices():
    with pytest.raises(InfeasibleError) as unbounded:
        Problem([[0, 1]], [1, 0])
    with ProofWriter.at("p.zip") as proof:
        first, second = proof.reserve(2)
        proof.add_evidence(evidence_of(None))
        proof.add_evidence(evidence_of(unbounded.value), second)
        proof.add_evidence(evidence_of(CERTIFICATE), first)
        proof.add_evidence(evidence_of(CERTIFICATE))
        proof.choices += [[1, {"a": 2}], 3]
    with zipfile.ZipFile("p.zip") as archive:
        assert archive.read("choices.json") == b'[[1,{"a":2}],3]'
        assert {member.external_attr >> 16 for member in archive.infolist()} == {0o644}
    with ProofReader.at("p.zip") as proof:
        assert proof.certificate().x == [2]
        assert proof.evidence() == ("unbounded/1.json", [0, 1])
        assert proof.evidence() == ("failed/2.json", None)
        assert proof.evidence()[0] == "certificates/3.json"
        assert (proof.choice(), proof.choice()) == ([1, {"a": 2}], 3)
        proof.require_all_read()


def test_no_choices_need_no_member():
    with ProofWriter.at(Path("p.zip")):
        pass
    assert members("p.zip") == {}


@pytest.mark.parametrize(
    "contents, read, message",
    [
        ({}, ProofReader.evidence, "the member certificates/0.json is missing"),
        ({"failed/0.json": 0}, ProofReader.evidence, "failed/0.json: expected null"),
        ({"failed/0.json": None}, ProofReader.certificate, "failed/0.json: this question needs"),
        ({"unbounded/0.json": {}}, ProofReader.evidence, "unbounded/0.json: expected a list"),
        ({"choices.json": {}}, ProofReader.choice, "choices.json: expected a list"),
        ({"choices.json": []}, ProofReader.choice, "choices.json: a choice is missing"),
    ],
)
def test_a_member_of_the_wrong_kind_is_named(contents, read, message):
    with pytest.raises(InputError, match=f"^p.zip: {message}"), opened(contents) as proof:
        read(proof)


def test_folders_may_be_listed_and_solves_counted_past_a_hundred():
    folders = dict.fromkeys(("certificates/", "unbounded/", "failed/"), b"")
    with opened(folders | {f"failed/{i}.json": None for i in range(101)}) as proof:
        assert [proof.evidence()[1] for _ in range(101)] == [None] * 101
        proof.require_all_read()


@pytest.mark.parametrize(
    "name, data",
    [
        ("failed/", b"text"),
        ("other/", b""),
        ("failedx", b""),
        ("answer.json.txt", b""),
        ("answerxjson", b""),
        ("failed/-1.json", b""),
    ],
)
def test_no_other_name_is_a_member(name, data):
    with pytest.raises(InputError, match="unknown member"), opened({name: data}):
        pass


def test_a_name_that_other_tools_read_otherwise_is_refused():
    whole = Path(write("p.zip", {"answer.json_x": b""})).read_bytes()
    Path("p.zip").write_bytes(whole.replace(b".json_x", b".json\0x"))
    with pytest.raises(InputError, match="unknown member"), ProofReader.at("p.zip"):
        pass


@pytest.mark.parametrize(
    "method, flags, read",
    [
        (zipfile.ZIP_STORED, 0, True),
        (zipfile.ZIP_DEFLATED, 2, True),
        (zipfile.ZIP_DEFLATED, 1, False),
        (zipfile.ZIP_BZIP2, 0, False),
    ],
)
def test_a_member_is_stored_or_deflated(method, flags, read):
    with zipfile.ZipFile("p.zip", "w", method) as archive:
        archive.writestr("choices.json", "[7]")
        archive.getinfo("choices.json").flag_bits |= flags
    try:
        with ProofReader.at("p.zip") as proof:
            assert read and proof.choice() == 7
    except InputError as error:
        assert not read and "stored or deflated" in str(error)


@pytest.mark.parametrize("more, refused", [(0, False), (1, True)])
def test_members_count_together_once_they_unpack_to_fifty_times_the_file(more, refused):
    def size_with(length):
        with zipfile.ZipFile("p.zip", "w") as archive:
            for name, stated in (("answer.json", length), ("problem.json", length + more)):
                archive.writestr(name, "")
                archive.getinfo(name).file_size = stated
        return os.path.getsize("p.zip")

    half = 25 * size_with(0)
    size_with(half)
    try:
        with certify.limits(file_bytes=half + 1), ProofReader.at("p.zip"):
            assert not refused
    except InputError as error:
        assert refused and "the zip, unpacked" in str(error)


@pytest.mark.parametrize("text, hinted", [("{}", True), ("[]", False), ("P", False)])
def test_only_json_is_sent_to_check(text, hinted):
    Path("p.zip").write_text(text)
    with pytest.raises(InputError, match="not a proof") as caught, ProofReader.at("p.zip"):
        pass
    assert ("hypercert check" in str(caught.value)) == hinted


@pytest.mark.parametrize("kind", [ProofReader, ProofWriter])
def test_a_proof_is_named_by_a_path(kind):
    with pytest.raises(InputError, match="expected the name of a file, not 0"), kind.at(0):
        pass


def test_a_certificate_that_is_rejected_or_does_not_fit_refutes_the_proof():
    def judged(problem):
        return checked("it", lambda stored: certify.check(problem, stored), CERTIFICATE)

    assert judged(Problem([], [3], mass=[1])).status == "loose"
    with pytest.raises(Refuted, match=r"^it is rejected$") as caught:
        judged(Problem([], [0]))
    assert caught.value.verdict.violations[0].condition == "x_isolated"
    with pytest.raises(Refuted, match=r"^it is for another problem: x: has 1 values"):
        judged(Problem([], [0, 0]))

import json
import os

from hypercert._examples import FOLDER


def test_the_files_are_written_and_can_be_used(cli, tmp_path):
    run = cli("examples", tmp_path / "new/demo")
    assert run.code == 0 and "kept" not in run.out
    assert cli("info", tmp_path / "new/demo/circuit.hgr").code == 0
    assert (tmp_path / "new/demo/cases").is_dir() and not list(tmp_path.rglob("__pycache__"))


def test_nothing_of_the_users_is_overwritten(cli, tmp_path):
    (tmp_path / "circuit.hgr").write_text("mine")
    (tmp_path / "recipes.txt").symlink_to(tmp_path / "nowhere")
    (tmp_path / "pairs.csv").mkdir()
    first, second = (json.loads(cli("examples", tmp_path, "--json").out) for _ in range(2))
    kept = ["circuit.hgr", "pairs.csv", "recipes.txt"]
    assert [os.path.basename(path) for path in first["kept"]] == kept
    assert second == {"written": [], "present": first["written"], "kept": first["kept"]}
    assert (tmp_path / "circuit.hgr").read_text() == "mine"
    assert not (tmp_path / "nowhere").exists()
    assert (tmp_path / "tastes.csv").read_bytes() == (FOLDER / "tastes.csv").read_bytes()


def test_a_file_in_the_way_stops_it_before_anything_is_written(cli, tmp_path):
    (tmp_path / "cases").write_text("mine")
    for folder in (tmp_path, tmp_path / "cases"):
        run = cli("examples", folder)
        assert run.code == 2 and "cases: cannot write the examples there: it is not a" in run.err
    assert [path.name for path in tmp_path.rglob("*") if path.is_file()] == ["cases"]

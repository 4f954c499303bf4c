"""A write leaves the old file or the new, and never takes away what a stream has had."""

import fcntl
import os
import stat
import subprocess
import sys

import pytest

from certify import InputError, Problem, dumps, save
from certify.internal import open_atomically, write_atomically

needs_root = pytest.mark.skipif(os.geteuid() != 0, reason="only root can give a file away")


def test_an_interrupted_write_leaves_the_old_file_alone(tmp_path, monkeypatch):
    def interrupt(descriptor):
        assert os.fstat(descriptor).st_size == 3
        raise KeyboardInterrupt

    (tmp_path / "file").write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", interrupt)
    for name in ("file", "another"):
        with pytest.raises(KeyboardInterrupt):
            write_atomically(tmp_path / name, b"new")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"]


def test_a_write_keeps_links_modes_and_pipes(tmp_path):
    file, link, pipe = tmp_path / "file", tmp_path / "link", tmp_path / "pipe"
    file.write_bytes(b"old")
    file.chmod(0o600)
    link.symlink_to("file")
    write_atomically(link, b"new")
    assert (file.read_bytes(), stat.S_IMODE(file.stat().st_mode)) == (b"new", 0o600)
    os.mkfifo(pipe)
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write_atomically(pipe, b"new")
        assert reader.read() == b"new" and pipe.is_fifo()


@needs_root
def test_a_replaced_file_keeps_its_owner(tmp_path):
    file = tmp_path / "file"
    file.touch()
    os.chown(file, 1234, 5678)
    write_atomically(file, b"new")
    assert (file.stat().st_uid, file.stat().st_gid, file.read_bytes()) == (1234, 5678, b"new")


def test_a_user_who_may_not_keep_the_owner_keeps_the_group(tmp_path, monkeypatch):
    granted, file = [], tmp_path / "file"

    def chown(path, owner, group):
        if owner != -1:
            raise PermissionError
        granted.append(group)

    file.touch()
    monkeypatch.setattr(os, "chown", chown)
    write_atomically(file, b"new")
    assert (granted, file.read_bytes()) == ([file.stat().st_gid], b"new")


@pytest.mark.parametrize("mode", ["a", "w"])
@pytest.mark.parametrize(
    ("name", "descriptor", "path"),
    [
        ("stdout", 1, "/dev/stdout"),
        ("stderr", 2, "/dev/stderr"),
        ("stdout", 1, ""),
        ("stderr", 2, ""),
    ],
)
def test_a_log_behind_a_standard_stream_is_added_to(tmp_path, name, descriptor, path, mode):
    """As after `>> log` or `> log`, whether the path names the stream or the log itself."""
    log, saved, stream = tmp_path / "log", os.dup(descriptor), getattr(sys, name)
    try:
        with open(log, mode) as file:
            print("old", file=file, flush=True)
            os.dup2(file.fileno(), descriptor)
        with open(descriptor, "w", closefd=False) as printed:
            setattr(sys, name, printed)
            print("before", file=printed)
            write_atomically(path or log, b"data\n")
            print("after", file=printed)
    finally:
        setattr(sys, name, stream)
        os.dup2(saved, descriptor)
        os.close(saved)
    assert log.read_text() == "old\nbefore\ndata\nafter\n"


@pytest.mark.parametrize("folder", ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd", None])
def test_a_log_behind_another_descriptor_is_added_to(tmp_path, folder):
    with open(tmp_path / "log", "wb") as file:
        descriptor = fcntl.fcntl(file, fcntl.F_DUPFD, 123)
    (tmp_path / "far").symlink_to(f"/dev/fd/{descriptor}")
    (tmp_path / "near").symlink_to("far")
    path = f"{folder}/{descriptor}" if folder else tmp_path / "near"
    with open(descriptor, "wb", buffering=0) as log:
        if not os.path.exists(path):
            pytest.skip(f"this system has no {folder}")
        log.write(b"old ")
        write_atomically(path, b"data ")
        log.write(b"after")
    assert (tmp_path / "log").read_bytes() == b"old data after"


@pytest.mark.skipif(not os.path.isdir("/proc/self/fd"), reason="this system has no /proc")
def test_the_log_of_another_process_is_added_to(tmp_path):
    log = tmp_path / "log"
    log.write_bytes(b"old ")
    with (
        open(log, "ab") as file,
        subprocess.Popen("cat", stdin=subprocess.PIPE, stdout=file) as cat,
    ):
        write_atomically(f"/proc/{cat.pid}/fd/1", b"data ")
        cat.communicate(b"after")
    assert log.read_bytes() == b"old data after"


def test_a_file_that_is_open_for_reading_is_not_written_through_its_descriptor(tmp_path):
    (tmp_path / "input").write_bytes(b"old")
    with open(tmp_path / "input", "rb") as file, pytest.raises(InputError, match="cannot write"):
        write_atomically(f"/dev/fd/{file.fileno()}", b"new")
    assert (tmp_path / "input").read_bytes() == b"old"


def test_closed_standard_streams_do_not_stop_a_write(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setattr(sys, "stderr", None)
    write_atomically(os.devnull, b"new")
    saved = os.dup(2)
    os.close(2)
    try:
        write_atomically(tmp_path / "file", b"new")
    finally:
        os.dup2(saved, 2)
        os.close(saved)
    assert (tmp_path / "file").read_bytes() == b"new"


@pytest.mark.skipif(not os.path.isdir("/proc/self/fd"), reason="this system has no /proc")
def test_a_file_in_a_folder_behind_a_descriptor_is_replaced(tmp_path):
    (tmp_path / "file").write_bytes(b"old")
    folder = os.open(tmp_path, os.O_RDONLY)
    try:
        write_atomically(f"/proc/self/fd/{folder}/file", b"new")
    finally:
        os.close(folder)
    assert (tmp_path / "file").read_bytes() == b"new"


def test_a_saved_problem_ends_its_line_in_a_stream(tmp_path):
    problem = Problem([], [])
    with open(tmp_path / "log", "wb") as log:
        save(problem, f"/dev/fd/{log.fileno()}")
    assert (tmp_path / "log").read_text() == dumps(problem) + "\n"


def test_a_stream_gets_only_what_was_written(tmp_path):
    with open(tmp_path / "log", "ab") as log, open_atomically(f"/dev/fd/{log.fileno()}") as file:
        file.write(b"all")
    assert (tmp_path / "log").read_bytes() == b"all"

"""Writing files as each platform needs it. Windows' sharing violations are played by a `replace` that refuses."""

import errno
import os
import stat
import sys
from pathlib import Path

import pytest

from effage.base import files
from effage.base.files import check_writable, file_stem, is_held, read_limited, write_atomically
from tests.support import hold, refused


@pytest.fixture
def table():
    Path("table.csv").write_bytes(b"old")
    return Path("table.csv")


def test_a_file_that_a_scanner_holds_briefly_is_replaced(table, monkeypatch):
    hold(monkeypatch, table, times=3)
    write_atomically(table, b"new")
    assert table.read_bytes() == b"new"


@pytest.mark.parametrize("attempt", [lambda path: write_atomically(path, b"new"), check_writable])
def test_a_file_that_stays_open_is_named_and_left_whole(table, monkeypatch, attempt):
    hold(monkeypatch, table)
    with refused("another program", "close table.csv", file="table.csv"):
        attempt(table)
    assert is_held(table)
    assert (table.read_bytes(), list(Path().iterdir())) == (b"old", [table])


@pytest.mark.skipif(sys.platform != "win32", reason="only Windows protects an open file")
def test_a_file_that_is_really_open_is_refused_until_it_is_closed(table):
    with table.open("rb"):
        with refused("close table.csv"):
            check_writable(table)
        with refused("close table.csv"):
            write_atomically(table, b"new")
    check_writable(table)
    write_atomically(table, b"new")
    assert table.read_bytes() == b"new"


def test_other_errors_are_not_retried(table, monkeypatch):
    attempts = []

    def fail(source, target):
        attempts.append(target)
        raise OSError(errno.EIO, "Input/output error")

    monkeypatch.setattr(Path, "replace", fail)
    with refused("Input/output error", file="table.csv"):
        write_atomically(table, b"new")
    assert len(attempts) == 1


def test_checking_changes_nothing(table):
    before = table.stat().st_mtime_ns
    check_writable(table)
    check_writable("new.csv")
    assert not is_held(table)
    assert (table.stat().st_mtime_ns, list(Path().iterdir())) == (before, [table])


def test_a_file_that_cannot_be_read_may_be_open_elsewhere(table, monkeypatch):
    def deny(*_):
        raise PermissionError(errno.EACCES, "Permission denied")

    monkeypatch.setattr(Path, "open", deny)
    with refused("Permission denied", "close"):
        read_limited(table, 10)


@pytest.mark.skipif(sys.platform == "win32", reason="a folder cannot be opened there")
def test_the_folder_is_synced_after_the_swap_and_need_not_allow_it(table, monkeypatch):
    synced = []

    def sync(descriptor):
        is_folder = stat.S_ISDIR(os.fstat(descriptor).st_mode)
        synced.append((is_folder, table.read_bytes()))
        if is_folder:
            raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(os, "fsync", sync)
    write_atomically(table, b"new")
    assert synced == [(False, b"old"), (True, b"new")]


@pytest.mark.parametrize(
    ("text", "stem"),
    [
        ("Aux. transformer", "Aux- transformer"),
        ("nul .a.b", "nul-a.b"),
        ("COM¹", "COM¹-"),
        ("conout$", "conout$-"),
        ("Aux transformer", "Aux transformer"),
        ("Conveyor no. 2", "Conveyor no. 2"),
    ],
)
def test_a_title_never_suggests_a_device(text, stem):
    assert file_stem(text) == stem


@pytest.mark.parametrize("name", ["Aux. transformer.csv", "con.csv", "what?.csv", "12:30.csv"])
def test_a_name_that_windows_reserves_is_refused_there(name, monkeypatch):
    monkeypatch.setattr(files, "_IS_WINDOWS", True)
    with refused("Windows", "name", file=name):
        check_writable(name)

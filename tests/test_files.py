"""A failed or interrupted write leaves the earlier file whole."""

import errno
import os

import pytest

from lsdxl import LsdError, files


@pytest.mark.parametrize(
    ("fault", "seen", "words"),
    [
        (OSError(errno.ENOSPC, "No space left on device"), LsdError, "No space left"),
        (PermissionError(), LsdError, "locked"),
        (KeyboardInterrupt(), KeyboardInterrupt, None),
    ],
)
@pytest.mark.parametrize("step", ["fsync", "replace"])
def test_a_failed_write_changes_nothing(tmp_path, monkeypatch, step, fault, seen, words):
    def fail(*_):
        raise fault

    (path := tmp_path / "out.xlsx").write_bytes(b"earlier")
    monkeypatch.setattr(os, step, fail)
    with pytest.raises(seen, match=words):
        files.write_bytes(path, b"later")
    assert list(tmp_path.iterdir()) == [path]
    assert path.read_bytes() == b"earlier"


def test_an_input_is_known_under_any_name(tmp_path):
    (book := tmp_path / "book.xlsx").write_bytes(b"work")
    (tmp_path / "hard.xlsx").hardlink_to(book)
    (tmp_path / "sub").mkdir()
    for name in ("hard.xlsx", "sub/../book.xlsx"):
        with pytest.raises(LsdError, match="never overwrites"):
            files.check_output(tmp_path / name, [book])


def test_a_file_past_the_limit_is_refused_unread(tmp_path):
    (path := tmp_path / "big.csv").write_bytes(b"x" * 11)
    with pytest.raises(LsdError, match="larger than the limit"):
        files.read_bytes(path, 10)

"""Reading and writing users' files, so that nothing is lost and every failure is a sentence."""

import contextlib
import os
import shutil
import stat
import uuid
from collections.abc import Iterable
from pathlib import Path

from lsdxl.errors import LsdError


def read_bytes(path: Path, limit: int) -> bytes:
    """The content of an ordinary file of at most `limit` bytes."""
    try:
        found = path.stat()
        if not stat.S_ISREG(found.st_mode):
            raise LsdError(f"{path}: this is a folder or a device, not a file")
        if found.st_size > limit:
            raise LsdError(f"{path}: the file is larger than the limit of {limit / 2**20:g} MB")
        return path.read_bytes()
    except FileNotFoundError:
        raise LsdError(f"{path}: there is no such file") from None
    except PermissionError:
        raise LsdError(f"{path}: the file is locked or may not be read; close it in other programs") from None
    except OSError as error:
        raise LsdError(f"{path}: the file cannot be read ({error.strerror})") from None


def check_output(path: Path, inputs: Iterable[Path] = ()) -> None:
    """Refuse, before any work is done, an output that is one of the inputs or that cannot be a file."""
    try:
        if any(path.exists() and source.exists() and path.samefile(source) for source in inputs):
            raise LsdError(f"{path}: this is an input, and lsdxl never overwrites one; choose another name")
        if path.exists() and not path.is_file():
            raise LsdError(f"{path}: this is a folder or a device; give a file name")
        if not path.parent.is_dir():
            raise LsdError(f"{path}: the folder {path.parent} does not exist")
        if path.exists() and not path.stat().st_mode & stat.S_IWUSR:
            raise LsdError(f"{path}: the file is read-only; choose another name")
    except OSError as error:
        raise LsdError(f"{path}: the file cannot be written ({error.strerror})") from None


def write_bytes(path: Path, data: bytes) -> None:
    """Write `path` whole or not at all: an earlier file of that name survives any failure."""
    check_output(path)
    target = path.resolve()
    partial = target.with_name(f".lsdxl-{uuid.uuid4().hex}.tmp")
    try:
        with partial.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, partial)
        partial.replace(target)
    except PermissionError:
        raise LsdError(f"{path}: the file is locked or may not be written; close it in other programs") from None
    except OSError as error:
        raise LsdError(f"{path}: the file cannot be written ({error.strerror})") from None
    finally:
        with contextlib.suppress(OSError):
            partial.unlink()

"""A real LibreOffice that keeps its profile, extensions and home in one temporary folder."""

import contextlib
import json
import os
import select
import shutil
import signal
import subprocess
import sys
import uuid
from dataclasses import replace
from pathlib import Path
from unittest import mock

from lsdxl.hosts.libreoffice import embedded, extension, setup
from lsdxl.hosts.stamp import Stamp
from tests.hosts import probes
from tests.hosts.support import ROOT

SECONDS = 120


def installations():
    """Program folders by label: the one on the PATH, and the newer one that .ci/libreoffice unpacks."""
    found = shutil.which("soffice") if sys.platform == "linux" else None
    folders = {"installed": Path(found).resolve().parent} if found else {}
    newer = Path("/opt/libreoffice-backports")
    if (newer / "complete").exists():
        folders["backports"] = newer / "usr/lib/libreoffice/program"
    return folders


def private_environment(program, folder):
    """LibreOffice reads these bootstrap variables from the environment."""
    kept = {name: value for name, value in os.environ.items() if not name.startswith(("XDG_", "LC_", "DISPLAY"))}
    # The distribution's own is found through its launchers, as it is for a user.
    first = [] if program == Path("/usr/bin/soffice").resolve().parent else [str(program)]
    return kept | {
        "PATH": os.pathsep.join([*first, str(Path(embedded.SYSTEM_PYTHON).parent), os.environ["PATH"]]),
        "HOME": str(folder),
        "LANG": "C.UTF-8",
        "OPENBLAS_NUM_THREADS": "1",
        "UserInstallation": (folder / "profile").as_uri(),
        "UNO_SHARED_PACKAGES_CACHE": (folder / "shared").as_uri(),
    }


def install_with_probes(program, folder):
    """Install the extension with the probe formulas beside the real ones."""
    python = folder / "python"
    python.write_text(f'#!/bin/sh\ncd "{ROOT}" && exec "{sys.executable}" -m tests.hosts.probes\n')
    python.chmod(0o755)
    with probes.registered():
        install(program, folder, extension.extension(replace(Stamp.current(), python=str(python))))


@contextlib.contextmanager
def as_private_user(program, folder):
    """Installing then writes only into `folder`, which stands in for the home and for the virtual environment."""
    with (
        mock.patch.dict(os.environ, private_environment(program, folder), clear=True),
        mock.patch.object(embedded, "sys", mock.Mock(platform=sys.platform, prefix=str(folder / "venv"))),
    ):
        yield


def install(program, folder, built):
    with as_private_user(program, folder), mock.patch.object(setup, "extension", lambda: built):
        setup.install()


class Office:
    """Its attributes are the commands of uno_driver.Driver."""

    def __init__(self, program, folder, *documents, variables=None):
        self.program, self.folder = program, folder
        pipe = f"lsdxl-{uuid.uuid4().hex}"
        environment = private_environment(program, folder) | (variables or {})
        options = ["--norestore", "--nologo", "--nodefault", f"--accept=pipe,name={pipe};urp;"]
        self.process = subprocess.Popen(
            [program / "soffice", *options, *([] if "DISPLAY" in environment else ["--headless"]), *documents],
            env=environment,
            stdin=subprocess.DEVNULL,
            start_new_session=True,
        )
        self.driver = subprocess.Popen(
            [embedded.SYSTEM_PYTHON, Path(__file__).with_name("uno_driver.py"), pipe],
            env=environment | {"PYTHONPATH": str(program)},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )

    def __getattr__(self, command):
        def send(*args):
            print(json.dumps([command, args]), file=self.driver.stdin, flush=True)
            assert select.select([self.driver.stdout], [], [], SECONDS)[0], f"LibreOffice hangs in {command}"
            reply = json.loads(self.driver.stdout.readline())
            assert "error" not in reply, reply["error"]
            return reply["value"]

        return send

    def value(self, address):
        return self.values(address)[0][0]

    def load(self, data, suffix=".xlsx"):
        path = self.folder / f"{uuid.uuid4().hex}{suffix}"
        path.write_bytes(data)
        self.open(path.as_uri())

    def saved(self, suffix=".xlsx"):
        path = self.folder / f"{uuid.uuid4().hex}{suffix}"
        self.save(path.as_uri(), {".xlsx": "Calc MS Excel 2007 XML", ".ods": "calc8"}[suffix])
        return path.read_bytes()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        with contextlib.suppress(ProcessLookupError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()
        self.driver.kill()
        self.driver.communicate()

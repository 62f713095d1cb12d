"""Builds the Windows zip, which a designer installs by double-click.

    python bundle/build.py python-3.13.1-embed-amd64.zip

The argument is python.org's "Windows embeddable package (64-bit)". Run this on Linux or Windows, in an environment
where lsdxl is installed. pip fetches the Windows wheels, unless --wheels has them.
"""

import argparse
import codecs
import os
import re
import struct
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path, PurePosixPath

from lsdxl import LsdError, files
from lsdxl.hosts.archives import unzipped, zipped
from lsdxl.hosts.bundle import installer, scripts
from lsdxl.text import LANGUAGES

HERE = Path(__file__).resolve().parent
MAX_BYTES = 2**28
OLDEST_MINOR = 11
AMD64 = 0x8664
ONLY_ON_WINDOWS = ["pywin32"]
"""pip reads a dependency's conditions for the system that it runs on."""
LEFT_OUT = re.compile(
    r"xlwings/(pro/|js/|xlwingslib\.)"  # not open source
    r"|.*/tests/(test_[^/]*|data/.*)$|.*\.(pyi|chm)$"
)


def embedded_python(path: Path) -> tuple[dict[str, bytes], str]:
    """Its files, set to import from packages.zip, and its version."""
    try:
        parts = unzipped(files.read_bytes(path, MAX_BYTES))
    except zipfile.BadZipFile:
        parts = {}
    parts = {PurePosixPath(name).name: data for name, data in parts.items() if not name.endswith("/")}
    minor = next((found[1] for name in parts if (found := re.fullmatch(r"python3(\d+)\._pth", name))), None)
    if minor is None or "python.exe" not in parts:
        raise LsdError(f"{path}: this is not python.org's embeddable package, python-3.X.Y-embed-amd64.zip")
    (header,) = struct.unpack_from("<I", parts["python.exe"], 0x3C)
    if struct.unpack_from("<H", parts["python.exe"], header + 4) != (AMD64,) or int(minor) < OLDEST_MINOR:
        raise LsdError(f"{path}: lsdxl needs Python 3.{OLDEST_MINOR} or later for amd64, which also runs on ARM PCs")
    parts[f"python3{minor}._pth"] = f"python3{minor}.zip\r\n.\r\n..\\{installer.PACKAGES}\r\n".encode()
    return parts, f"3.{minor}"


def run(*args: object, **options: object) -> None:
    if subprocess.run([sys.executable, *map(str, args)], stdout=subprocess.DEVNULL, check=False, **options).returncode:
        raise LsdError(f"this failed, as said above: python {' '.join(map(str, args))}")


def gather_wheels(version: str, given: Path | None, folder: Path) -> list[Path]:
    ours = sorted(given.glob("lsdxl-*.whl")) if given else []
    if len(ours) > 1:
        raise LsdError(f"{given}: there are several wheels of lsdxl; keep one")
    if not ours:
        run("-m", "pip", "wheel", "--no-deps", "-w", folder, HERE.parent)
        ours = list(folder.glob("lsdxl-*.whl"))
    target = ["--platform", "win_amd64", "--python-version", version, "--only-binary", ":all:"]
    source = ["--no-index", "--find-links", given] if given else []
    run("-m", "pip", "download", *target, *source, "-d", folder, *ours, *ONLY_ON_WINDOWS)
    return sorted(folder.glob("*.whl"))


def packages(wheels: list[Path]) -> bytes:
    """Each wheel as it is, so that its RECORD still tells where its files are."""
    parts = (part for wheel in wheels for part in unzipped(wheel.read_bytes()).items())
    return zipped({name: data for name, data in parts if not name.endswith("/") and not LEFT_OUT.match(name)})


def lite_files(wheel: Path, folder: Path) -> dict[str, bytes]:
    """Written by the lsdxl in that wheel."""
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(folder / "source")
    environment = {**os.environ, "PYTHONPATH": str(folder / "source")}
    for lang in LANGUAGES:
        command = "addin", "build", "--lite", "--lang", lang, "-o", folder / "Lite" / lang
        run("-P", "-m", "lsdxl", *command, env=environment)
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in sorted(folder.glob("Lite/*/*"))}


def build(embeddable: Path, given: Path | None, output: Path | None) -> Path:
    python, version = embedded_python(embeddable)
    if output:
        files.check_output(output, [embeddable])
    with tempfile.TemporaryDirectory() as name:
        wheels = gather_wheels(version, given, Path(name, "wheels"))
        ours = next(wheel for wheel in wheels if wheel.name.startswith("lsdxl-"))
        parts = {
            **scripts.in_zip("files\\python"),
            "README.txt": codecs.BOM_UTF8 + (HERE / "README.txt").read_text("utf-8").replace("\n", "\r\n").encode(),
            **lite_files(ours, Path(name)),
            **{f"files/python/{file}": data for file, data in python.items()},
            f"files/{installer.PACKAGES}": packages(wheels),
        }
    output = output or Path(f"lsdxl-{ours.name.split('-')[1]}-windows.zip")
    files.write_bytes(output, zipped(parts))
    return output


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("embeddable", type=Path, metavar="PYTHON.zip")
    parser.add_argument("--wheels", type=Path, metavar="FOLDER", help="take the wheels from here, with no network")
    parser.add_argument("-o", "--output", type=Path, metavar="OUT", help="default: lsdxl-VERSION-windows.zip")
    args = parser.parse_args()
    try:
        output = build(args.embeddable, args.wheels, args.output)
    except LsdError as error:
        parser.exit(2, f"{error}\n")
    print(f"Wrote {output} ({output.stat().st_size / 2**20:.0f} MB)")


if __name__ == "__main__":
    main()

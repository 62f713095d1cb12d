"""Installing, removing and checking the extension, through LibreOffice's own unopkg."""

import os
import re
import shutil
import stat
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from lsdxl.errors import LsdError
from lsdxl.hosts.findings import Finding, check_stamp, reinstall
from lsdxl.hosts.libreoffice import embedded
from lsdxl.hosts.libreoffice.extension import BUILT_FOR, FILE_NAME, IDENTIFIER, WORKER, extension
from lsdxl.hosts.stamp import Stamp
from lsdxl.text import Text, tr

NAME = "LibreOffice"

_UNOPKG_SECONDS = 180
_NEEDS_PYTHON = Text(
    "LibreOffice needs its Python support (on Debian and Ubuntu, the package python3-uno).",
    "LibreOffice の Python サポート(Debian と Ubuntu ではパッケージ python3-uno)が必要です。",
)


def _unopkg() -> Path | None:
    launchers = [shutil.which(name) for name in ("unopkg", "soffice", "libreoffice")]
    folders = [Path(found).resolve().parent for found in launchers if found]
    folders.sort(key=embedded.is_program_folder, reverse=True)
    if sys.platform == "win32":
        roots = [os.environ.get(name) for name in ("PROGRAMFILES", "PROGRAMFILES(X86)")]
        folders += [Path(root, "LibreOffice", "program") for root in roots if root]
    elif sys.platform == "darwin":
        folders.append(Path("/Applications/LibreOffice.app/Contents/MacOS"))
    name = "unopkg.com" if sys.platform == "win32" else "unopkg"
    return next((folder / name for folder in folders if (folder / name).is_file()), None)


def is_present() -> bool:
    return _unopkg() is not None


def _for_all_users() -> bool:
    """unopkg lets root install only for all users."""
    return hasattr(os, "geteuid") and os.geteuid() == 0


def _installer() -> Path:
    program = _unopkg()
    if program is None:
        raise LsdError(
            tr(
                "LibreOffice was not found; put the folder that holds its program 'unopkg' on the PATH",
                "LibreOffice が見つかりません。プログラム 'unopkg' のあるフォルダーを PATH に追加してください",
            )
        )
    return program


def _run(verb: str, *args: str) -> tuple[bool, str]:
    command = [str(_installer()), verb, *(["--shared"] if _for_all_users() else []), *args]
    try:
        done = subprocess.run(
            command, stdin=subprocess.DEVNULL, capture_output=True, timeout=_UNOPKG_SECONDS, check=False
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise LsdError(
            tr(
                f"LibreOffice's installer did not run ({error}); close LibreOffice and try again",
                f"LibreOffice のインストーラーを実行できません({error})。"
                "LibreOffice を終了してから、もう一度実行してください",
            )
        ) from None
    output = done.stdout + done.stderr
    # On Windows, unopkg may write UTF-16.
    return done.returncode == 0, output.decode("utf-16-le" if b"\0" in output else "utf-8", "replace")


def _checked(verb: str, *args: str) -> str:
    succeeded, output = _run(verb, *args)
    if not succeeded:
        said = " ".join(output.split())[:400]
        cure = (
            _NEEDS_PYTHON.now()
            if "python" in said.lower()
            else tr("Close LibreOffice and try again.", "LibreOffice を終了してから、もう一度実行してください。")
        )
        raise LsdError(
            tr(
                f"LibreOffice's installer failed ({said}). {cure}",
                f"LibreOffice のインストーラーが失敗しました({said})。{cure}",
            )
        )
    return output


def _listing() -> str:
    """What unopkg says of our extension; empty if it is not installed."""
    entries = re.split(r"(?m)^Identifier: ", _checked("list"))
    return next((entry for entry in entries if entry.split()[:1] == [IDENTIFIER]), "")


def install() -> str:
    program = _installer().parent
    if embedded.is_missing(program):  # unopkg would not notice
        raise LsdError(
            tr(f"{_NEEDS_PYTHON.en} Install that first.", f"{_NEEDS_PYTHON.ja}先にインストールしてください。")
        )
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, FILE_NAME).write_bytes(extension())
        _checked("add", "--force", str(Path(folder, FILE_NAME)))
    embedded.lend_uno(program)
    users = tr("all users", "すべてのユーザー") if _for_all_users() else tr("you", "このユーザー")
    return tr(
        f"installed for {users}; restart LibreOffice if it is running, and look for the menu lsdxl",
        f"{users}用にインストールしました。LibreOffice を再起動すると、メニュー lsdxl が表示されます",
    )


def uninstall() -> str:
    if installed := _listing():
        _checked("remove", IDENTIFIER)
    embedded.take_back_uno()
    return tr("removed", "削除しました") if installed else tr("was not installed", "インストールされていません")


def _is_private(path: Path) -> bool:
    return any(not part.stat().st_mode & stat.S_IXOTH for part in {*path.parents, *path.resolve().parents})


def diagnose() -> Iterator[Finding]:
    program, listing = _installer().parent, _listing()
    if embedded.is_missing(program):
        yield Finding(
            _NEEDS_PYTHON.now(),
            tr(
                "Install that with the system's package manager.",
                "システムのパッケージ管理ツールでインストールしてください。",
            ),
        )
    if not listing:
        yield Finding(tr("The extension is not installed.", "拡張機能がインストールされていません。"), reinstall())
        return
    if "is registered: no" in listing:
        yield Finding(
            tr("The extension is installed but disabled.", "拡張機能が無効になっています。"),
            tr(
                f"Enable it in Tools > Extensions. {_NEEDS_PYTHON.en}",
                f"「ツール」>「拡張機能」で有効にしてください。{_NEEDS_PYTHON.ja}",
            ),
        )
    else:
        yield Finding(tr("The extension is installed.", "拡張機能はインストールされています。"))
    built = Stamp.parse(listing.partition(BUILT_FOR)[2].partition("\n")[0])
    yield from check_stamp(built, Stamp.current(), WORKER)
    yield from embedded.diagnose(program)
    if _for_all_users() and _is_private(Path(sys.executable)):
        yield Finding(
            tr(
                "Only root can start this Python, so other users must install lsdxl for themselves.",
                "この Python は root しか起動できません。他のユーザーは各自で lsdxl をインストールしてください。",
            )
        )

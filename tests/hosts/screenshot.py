"""Takes the manual's picture, in a real window: python -m tests.hosts.screenshot

It needs Xvfb, Openbox, xdotool and ImageMagick. The input is typed with key presses, as a designer would type it.
"""

import shutil
import tempfile
from pathlib import Path

from tests.hosts import office, window
from tests.hosts.support import ROOT, eventually

WIDTH = 1400


def take(screen, calc):
    xdotool = screen.xdotool
    xdotool("search", "--sync", "--onlyvisible", "--name", "member-check")
    xdotool("sleep", 5, "key", "alt+w", "sleep", 1, "key", "n", "sleep", 3)  # Window > New Window
    assert eventually(lambda: calc.windows() == 2)
    calc.show(0, "Members!G7", [1, 20, WIDTH - 2, 428], 130)
    calc.show(1, "Results!C8", [1, 473, WIDTH - 2, 522], 130)
    assert calc.value("Results!A2").startswith("OK")
    xdotool("sleep", 2, "mousemove", WIDTH // 2, 10, "click", 1, "sleep", 1, "type", "75")
    xdotool("key", "Return")
    assert eventually(lambda: calc.value("Results!A2").startswith("NG"))
    xdotool("sleep", 2)
    screen.run("import", "-window", "root", "-strip", ROOT / "docs/images/libreoffice.png")


def main():
    program = office.installations()["installed"]
    with tempfile.TemporaryDirectory() as name, window.screen() as screen:
        window.prepare(program, folder := Path(name))
        book = shutil.copy(ROOT / "workbooks/member-check.xlsx", folder)
        with office.Office(program, folder, book, variables=screen.variables) as calc:
            take(screen, calc)


if __name__ == "__main__":
    main()

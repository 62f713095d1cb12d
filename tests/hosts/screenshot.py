"""Takes the README's picture, in a real window: xvfb-run -s '-screen 0 1400x1000x24' python -m tests.hosts.screenshot

It needs Openbox, xdotool and ImageMagick. The input is typed with key presses, as a designer would type it.
"""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from lsdxl.hosts.libreoffice import extension
from tests.hosts import office
from tests.hosts.support import ROOT, eventually

WIDTH = 1400
QUIET = """<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Common/Misc"><prop oor:name="ShowTipOfTheDay"><value>false</value></prop></item>
<item oor:path="/org.openoffice.Setup/Product"><prop oor:name="ooSetupLastVersion"><value>99</value></prop></item>
<item oor:path="/org.openoffice.Office.Linguistic/SpellChecking">
<prop oor:name="IsSpellAuto"><value>false</value></prop></item>
</oor:items>"""


def xdotool(*args):
    subprocess.run(["xdotool", *map(str, args)], check=True, timeout=60)


def take(calc):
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
    subprocess.run(["import", "-window", "root", "-strip", ROOT / "docs/images/libreoffice.png"], check=True)


def main():
    program = office.installations()["installed"]
    with tempfile.TemporaryDirectory() as name:
        office.install(program, folder := Path(name), extension.extension())
        (folder / "profile/user").mkdir(parents=True, exist_ok=True)
        (folder / "profile/user/registrymodifications.xcu").write_text(QUIET)
        book = shutil.copy(ROOT / "workbooks/member-check.xlsx", folder)
        with office.Office(program, folder, book, variables={"DISPLAY": os.environ["DISPLAY"]}) as calc:
            take(calc)


if __name__ == "__main__":
    with subprocess.Popen(["openbox"]) as window_manager:
        try:
            main()
        finally:
            window_manager.terminate()

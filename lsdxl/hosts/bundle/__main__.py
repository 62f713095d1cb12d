"""What Install.cmd and Uninstall.cmd run."""

import sys

from lsdxl.hosts.bundle import console, installer

if __name__ == "__main__":
    sys.exit(console.run({"install": installer.install, "uninstall": installer.uninstall}[sys.argv[1]]))

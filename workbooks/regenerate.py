"""Writes the templates in this folder again: python workbooks/regenerate.py [TEMPLATE ...]"""

import sys
from pathlib import Path

from lsdxl import files
from lsdxl.books import templates
from lsdxl.hosts.excel import macro_twin
from lsdxl.text import LANGUAGES

if __name__ == "__main__":
    for name in sys.argv[1:] or templates.TEMPLATES:
        for lang in LANGUAGES:
            path = Path(__file__).with_name(f"{name}{'' if lang == 'en' else f'-{lang}'}.xlsx")
            data = templates.build(name, lang)
            files.write_bytes(path, data)
            files.write_bytes(path.with_suffix(".xlsm"), macro_twin(data))
            print(path.name)

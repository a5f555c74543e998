"""Load every workbook of a folder with openpyxl. Argument: the folder."""

import sys
from pathlib import Path

import openpyxl

if __name__ == "__main__":
    for path in Path(sys.argv[1]).glob("*.xlsx"):
        openpyxl.load_workbook(path)

"""A shapefile is several files. This puts them side by side under the suffixes that GDAL looks for."""

import hashlib
import os
import shutil
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from pipelines.intake.contract import InputFile, Unreadable
from pipelines.intake.formats.scratch import Entry, filled_once

PARTS = ("shp", "shx", "dbf", "dxf", "prj", "cpg")
INDEXES_AND_STYLES = tuple(
    f".{suffix}" for suffix in ("sbn", "sbx", "qix", "qpj", "qmd", "qml", "fbn", "fbx", "ain", "aih", "atx", "shp.xml")
)


def group(files: Sequence[InputFile]) -> tuple[list[InputFile], list[list[InputFile]]]:
    """The files that stand alone, and the parts of each shapefile with the leading part first."""
    alone = []
    groups: dict[str, list[InputFile]] = defaultdict(list)
    for file in files:
        stem, dot, suffix = file.name.lower().rpartition(".")
        if dot and suffix in PARTS:
            groups[stem].append(file)
        elif not file.name.lower().endswith(INDEXES_AND_STYLES):
            alone.append(file)
    for parts in groups.values():  # A drawing has the .prj of its name, unless a shapefile has.
        if {_suffix(part) for part in parts} != {"dxf", "prj"}:
            alone += [part for part in parts if _suffix(part) == "dxf"]
            parts[:] = [part for part in parts if _suffix(part) != "dxf"]
    return alone, [sorted(parts, key=lambda part: PARTS.index(_suffix(part))) for parts in groups.values() if parts]


def _suffix(file: InputFile) -> str:
    return file.name[-3:].lower()


def assemble(files: Sequence[InputFile], scratch: Path) -> InputFile:
    """One file that stands for all the parts: the .shp, a .dbf that came alone, or a .dxf with its .prj."""
    parts = {_suffix(file): file for file in files}
    if len({(_suffix(file), file.sha256) for file in files}) > len(parts):
        raise Unreadable(
            "Two different shapefiles have this name. Rename one, with all of its parts.",
            "Diviem dažādiem SHP failiem ir šāds nosaukums. Pārdēvējiet vienu no tiem kopā ar visām tā daļām.",
            code="two_shapefiles_of_one_name",
        )
    needed = () if "dxf" in parts or "dbf" in parts and parts.keys() <= {"dbf", "cpg"} else ("shp", "shx", "dbf")
    if missing := ", ".join(f"{files[0].name[:-3]}{suffix}" for suffix in needed if suffix not in parts):
        raise Unreadable(
            f"The shapefile is incomplete: it lacks {missing}. Put all of its parts in the same folder or archive.",
            f"SHP fails ir nepilnīgs: trūkst {missing}. Ievietojiet visas tā daļas vienā mapē vai arhīvā.",
            code="shapefile_incomplete",
        )
    checksums = " ".join(f"{suffix}:{file.sha256}" for suffix, file in parts.items())
    sha256 = hashlib.sha256(checksums.encode("utf-8")).hexdigest()

    def place(folder: Path) -> list[Entry]:
        entries = []
        for suffix, file in parts.items():
            target = folder / f"layer.{suffix}"
            try:
                os.link(file.path, target)
            except OSError:  # Another drive, or a file system without hard links.
                shutil.copyfile(file.path, target)
            entries.append(Entry(name=suffix, stored_as=target.name, sha256=file.sha256, size=target.stat().st_size))
        return entries

    entries = filled_once(scratch / sha256, files[0].name, place)
    return InputFile(files[0].name, scratch / sha256 / entries[0]["stored_as"], sha256)

"""A drawing's features as rows of footprints, with an account of how their names were read."""

from collections import defaultdict
from collections.abc import Iterable
from pathlib import PurePosixPath
from typing import Any

import numpy as np
import shapely

from pipelines.intake import limits
from pipelines.intake.contract import InputFile, Unreadable
from pipelines.intake.formats import shapes
from pipelines.intake.formats.drawings import dxf, kml, names
from pipelines.intake.formats.drawings.features import Drawing, Feature
from pipelines.intake.formats.grid import layer_grid
from pipelines.intake.formats.opened import DAMAGE, Opened
from pipelines.intake.problems import problem, quoted, reading, report
from pipelines.methods.forest.tables.inputs import FOOTPRINTS
from pipelines.tables.reading import HARMLESS, LEFT_OUT, OPEN

Values = dict[str, Any]
_MOST_NAMED = 5
_IN_A_FILE_NAME = ("scenario", "radius_m", "width_m", "permanent")
_NOTHING = (
    "The drawing has no points, lines or outlines that are switched on. Export the layout again.",
    "Rasējumā nav neviena ieslēgta punkta, līnijas vai kontūras. Eksportējiet izvietojumu no jauna.",
    "drawing_is_empty",
)
_HIDDEN = (
    "Switched off in the drawing, and not counted: {}. Switch on whatever clears land.",
    "Rasējumā izslēgts un nav ieskaitīts: {}. Ieslēdziet visu, kas aizņem zemi.",
    "drawing_part_switched_off",
)
_UNLINKED = (
    "Packed in the file, but no part of its map, and not counted: {}. Send whatever clears land as a file of its own.",
    "Ir iepakots failā, bet nav tā kartes daļa un nav ieskaitīts: {}. Visu, kas aizņem zemi, sūtiet atsevišķā failā.",
    "drawing_part_unlinked",
)
_NOT_DRAWN = (
    "Not counted, being a link to another file or of a kind that cannot be read: {}. "
    "Draw it in this file with points, lines or outlines, or remove it.",
    "Nav ieskaitīts, jo ir saite uz citu failu vai nenolasāma veida objekts: {}. "
    "Uzzīmējiet to šajā failā ar punktiem, līnijām vai kontūrām vai izdzēsiet.",
    "drawing_part_not_read",
)
_UNKNOWN = (
    "Counted as land to be cleared, though the name does not say that it is: {}. "
    "If it is, add “permanent” or “temporary” to the name. If not, remove it.",
    "Ieskaitīts atmežojamajā platībā, lai gan nosaukums to neapliecina: {}. "
    "Ja tā ir, pievienojiet nosaukumam vārdu “pastāvīgs” vai “pagaidu”. Ja nav, izdzēsiet to.",
    "drawing_part_may_not_clear_land",
)
_TWICE = (
    "A turbine stands in more than one place, and each is counted: {}. "
    "If these are alternatives, name their folders or layers “variant A” and “variant B”.",
    "Turbīna atrodas vairākās vietās, un ieskaitītas visas: {}. "
    "Ja tās ir alternatīvas, nosauciet to mapes vai slāņus “variants A” un “variants B”.",
    "turbine_in_two_places",
)


def open_drawing(file: InputFile) -> Opened:
    path = PurePosixPath(file.name)
    try:
        limits.check_size(file, bulk=False)
        drawing = (kml if path.suffix.lower() in (".kml", ".kmz") else dxf).read(file.path)
    except Unreadable as fault:
        return _Layout(file.name, Drawing()).refuse(fault)
    except DAMAGE:
        damaged = Unreadable(
            "The drawing is damaged or incomplete, or has a coordinate that is no number. Export it again.",
            "Rasējums ir bojāts vai nepilnīgs, vai kāda koordināta nav skaitlis. Eksportējiet to no jauna.",
            code="drawing_damaged",
        )
        return _Layout(file.name, Drawing()).refuse(damaged)
    return _Layout(file.name, drawing).tabulate()


class _Layout:
    def __init__(self, file: str, drawing: Drawing) -> None:
        self.file, self.drawing, self.found = file, drawing, Opened()
        self.path = PurePosixPath(file)
        self.read: set[tuple[str | None, str, str, str, str]] = set()
        common = self._read_name(None, "title", self.path.stem, *_IN_A_FILE_NAME) | drawing.attributes
        self.rows = [(feature, common | self._gather_values(feature)) for feature in drawing.features]
        self.projects = {values["project"] for _, values in self.rows if "project" in values}
        if len(self.projects) < 2:
            self.projects = self.projects or {common.get("project") or self._name_project()}
            self.rows = [(feature, {"project": min(self.projects)} | values) for feature, values in self.rows]

    def _name_project(self) -> str:
        """Take the file's name or, where that only says `turbines`, the document's or the folder's."""
        candidates = (self.path.stem, PurePosixPath(self.drawing.title).stem, self.path.parent.stem)
        named = ((text, project) for text in candidates if (project := names.project_in(text)))
        text, project = next(named, (self.path.stem, self.path.stem))
        self.read.add((None, "title", text, f"{FOOTPRINTS.name}.project: {project}", "name"))
        return project

    def _read_name(self, sheet: str | None, part: str, name: str, *only: str) -> Values:
        values = names.stated_in(name, *only)
        for column, value in values.items():
            shown = f"{value:g}" if isinstance(value, float) else value
            self.read.add((sheet, part, name, f"{FOOTPRINTS.name}.{column}: {shown}", "name"))
        return values

    def _gather_values(self, feature: Feature) -> Values:
        """Gather its values. Its own attributes go before its name, and that before the names of its folders."""
        values: Values = {"feature": feature.label}
        for name in (*feature.groups, feature.name):
            values |= self._read_name(_name_sheet(feature), "label", name)
        return values | feature.attributes

    def refuse(self, fault: Unreadable) -> Opened:
        """Give an error to each project, so that none is published without this part of its layout."""
        where: Values = {"file": self.file, "method": FOOTPRINTS.method}
        return Opened(problems=[report(fault, entity=one, **where) for one in self.projects])

    def _warn(self, said: tuple[str, str, str], what: Iterable[str], read_as: str, *, question: bool = True) -> None:
        listed = sorted(set(what))
        self.read |= {(None, "label", name, read_as, "question" if question else "name") for name in listed}
        shown = ", ".join(map(quoted, listed[:_MOST_NAMED])) + (", …" if len(listed) > _MOST_NAMED else "")
        where: Values = {"file": self.file, "method": FOOTPRINTS.method, "severity": "warning", "question": question}
        en, lv, code = said
        for project in self.projects if listed else ():
            self.found.problems.append(problem(en.format(shown), lv.format(shown), code=code, entity=project, **where))

    def tabulate(self) -> Opened:
        rows = [(feature, values) for feature, values in self.rows if feature.shape is not None]
        if not rows:
            return self.refuse(Unreadable(*_NOTHING))
        crs = self.drawing.crs or names.stated_crs(self.path.stem)
        try:
            outlines = shapes.in_lks92(np.array([feature.shape for feature, _ in rows]), crs)
        except shapes.Unplaced as fault:
            return self.refuse(fault.of(quoted(rows[fault.index][0].label), is_drawing=True))
        except Unreadable as fault:
            return self.refuse(fault)
        self._warn(_HIDDEN, self.drawing.hidden, LEFT_OUT, question=False)
        self._warn(_UNLINKED, self.drawing.unlinked, LEFT_OUT, question=False)
        self._warn(_NOT_DRAWN, (feature.label for feature, _ in self.rows if feature.shape is None), OPEN)
        doubted = (feature for feature, values in rows if not _clears_land(feature, values))
        self._warn(_UNKNOWN, (feature.name or _name_sheet(feature) or feature.label for feature in doubted), OPEN)
        placed = [(one, values | {"geometry": wkb}) for (one, values), wkb in zip(rows, outlines, strict=True)]
        sheets = self._sort_into_sheets(placed)
        self._warn(_TWICE, _find_doubled_turbines(row for table in sheets.values() for row in table), OPEN)
        for sheet, table in sheets.items():
            header = list(dict.fromkeys(("project", *(name for row in table for name in row))))
            self.found.grids.append(layer_grid(sheet, [header, *([row.get(name) for name in header] for row in table)]))
        self.read |= {(None, "note", kind, HARMLESS, "no_effect") for kind in self.drawing.annotations}
        self.found.readings = [reading(self.file, *row) for row in sorted(self.read, key=repr)]
        return self.found

    def _sort_into_sheets(self, rows: list[tuple[Feature, Values]]) -> dict[str | None, list[Values]]:
        """Sort the rows by folder or layer. What lies in no scenario, as an access road may, belongs to them all."""
        named = {(values.get("project"), values["scenario"]) for _, values in rows if "scenario" in values}
        sheets: dict[str | None, list[Values]] = defaultdict(list)
        for feature, values in rows:
            row, sheet = _fit_to_shape(values, feature), _name_sheet(feature)
            shared = [] if "scenario" in row else sorted(one for project, one in named if project == row.get("project"))
            if shared:
                self.read.add((sheet, "label", feature.label, f"scenario: {', '.join(shared)}", "values"))
            sheets[sheet] += [row | {"scenario": scenario} for scenario in shared] or [row]
        return sheets


def _name_sheet(feature: Feature) -> str | None:
    return " / ".join(feature.groups) or None


def _fit_to_shape(values: Values, feature: Feature) -> Values:
    """Keep a folder's radius only for its points, and its width for its lines."""
    kinds = set(shapely.get_dimensions(shapely.get_parts(feature.shape)))
    unfit = {name for name, kind in (("radius_m", 0), ("width_m", 1)) if kind not in kinds} - feature.attributes.keys()
    return {name: value for name, value in values.items() if name not in unfit}


def _clears_land(feature: Feature, values: Values) -> bool:
    """A drawing also holds site boundaries and contour lines, and nothing but a name tells them apart."""
    named = names.is_works((*feature.groups, feature.name))
    is_described = not {"radius_m", "width_m", "unit", "land_use"}.isdisjoint(_fit_to_shape(values, feature))
    return "permanent" in values or (named if named is not None else is_described or "project" in feature.attributes)


def _find_doubled_turbines(rows: Iterable[Values]) -> list[str]:
    places: dict[tuple[Any, ...], set[bytes]] = defaultdict(set)
    for row in rows:
        if names.TURBINE_LABEL.fullmatch(row["feature"]) and (shape := shapely.from_wkb(row["geometry"])).length == 0:
            places[row["feature"], row.get("project"), row.get("scenario")].add(shapely.set_precision(shape, 5).wkb)
    return [name for (name, *_), found in places.items() if len(found) > 1]

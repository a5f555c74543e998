"""A link's files as a run will find them, read and calculated with nobody else's."""

import hashlib
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import polars as pl

from pipelines.engine.memory import read_inputs, read_settings
from pipelines.engine.runner import Tables
from pipelines.engine.trial import list_files_under
from pipelines.engine.validation import Blocked
from pipelines.intake import read_seeds
from pipelines.intake.contract import InputFile
from pipelines.portal import findings
from pipelines.portal.concern import Concern, is_in_files
from pipelines.portal.context import calculate_draft
from pipelines.portal.deliveries import Deliveries, History
from pipelines.portal.file_names import FileNames
from pipelines.portal.instructions import Instructions
from pipelines.portal.invitations import Invitation
from pipelines.portal.limits import Refusal
from pipelines.portal.published import read_standing
from pipelines.reports.document import Language
from pipelines.reports.reader import Reader
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.database import open_read_only
from pipelines.resources.files import checksum
from pipelines.resources.releases import Release, Releases
from pipelines.tables.catalog import all_tables, find_method
from pipelines.tables.common import INTAKE_PROBLEMS, PROBLEMS, REFERENCE_PROBLEMS
from pipelines.tables.reporting_year import REPORTING_YEAR
from pipelines.tables.settings import Settings

_AGENCY_AT_FAULT = (
    503,
    "The agency's own data has an error, so this cannot be done now. Tell the agency.",
    "Iestādes datos ir kļūda, tāpēc pašlaik to nevar izdarīt. Paziņojiet iestādei.",
)


def get_scratch() -> Path:
    """Get the job's own temporary folder, which is removed when it ends."""
    return Path(tempfile.gettempdir())


def read_agency_seeds(folder: DataFolder) -> Tables:
    seeds = read_seeds(list_files_under(folder.reference))
    if seeds.problems["fatal"].any():
        raise Refusal(*_AGENCY_AT_FAULT)
    return seeds.tables | {REFERENCE_PROBLEMS.name: seeds.problems.clear()}


def write_instructions(instructions: Instructions, prefix: str) -> list[InputFile]:
    """Write the instructions for a trial, named as they would be in the inbox."""
    files = []
    for name, content in instructions.write().items():
        (path := get_scratch() / (sha256 := hashlib.sha256(content).hexdigest())).write_bytes(content)
        files.append(InputFile(prefix + name, path, sha256))
    return files


def _read_settings_of(release: Release) -> Settings:
    """Read the release's settings, and its reporting year, which one submitter alone would otherwise set."""
    with open_read_only(release.database) as db:
        rows = Reader(db).rows_if_any(REPORTING_YEAR)
    year = next((row["year"] for row in rows if row["chosen_by"] != "national_history"), None)
    return replace(release.snapshot.settings, draws=0, year=year)


class OwnFiles:
    """What the link has handed in, and what was published under its names from files that came another way."""

    def __init__(self, folder: DataFolder, invitation: Invitation | None) -> None:
        self.folder, self.invitation, self.seeds = folder, invitation, read_agency_seeds(folder)
        self.release = Releases(folder).latest()
        self.settings = _read_settings_of(self.release) if self.release else Settings()
        self.prefix = f"{invitation.folder}/" if invitation else ""
        self.history = Deliveries(folder, invitation).read() if invitation else History()
        self.standing = read_standing(folder, invitation) if invitation else None
        self.handed_in = self._find([self.prefix + file.place for file in self.history.current])
        self._calculated: Tables | None = None
        self.emailed = self._find(self._list_emailed())

    def _find(self, names: Sequence[str]) -> list[InputFile]:
        return [InputFile(name, path, checksum(path)) for name in names if (path := self.folder.inbox / name).is_file()]

    def _list_emailed(self) -> list[str]:
        """List them with the parts of a shapefile. A fuel's samples may be another laboratory's, so none of those."""
        if self.standing is None:
            return []
        methods = {one.method for one in self.standing.subjects if not find_method(one.method).shared_by_all}
        found = (name for method in methods for name in self.standing.list_files(method=method))
        named = {name for name in found if not name.startswith(self.prefix)}
        shapes = {name[:-4] for name in named if name.lower().endswith(".shp")}
        return [name for name in self.standing.files if name in named or name.rpartition(".")[0] in shapes]

    def list_files(self) -> list[InputFile]:
        """List them all, with their receipts' instructions."""
        told = (write_instructions(one.instructions, f"{self.prefix}{one.number}/") for one in self.history.standing)
        return [*self.handed_in, *(file for files in told for file in files), *self.emailed]

    def name_files(self, uploaded: str = "") -> dict[Language, FileNames]:
        emailed = [file.name for file in self.emailed]
        return {language: FileNames(language, emailed, uploaded) for language in findings.LANGUAGES}

    def read(self, files: Sequence[InputFile]) -> Tables:
        """Read the files. One that came by e-mail may hold others' rows too, and those are left out."""
        inputs = read_inputs(files, self.seeds, get_scratch())
        if not (self.invitation and self.standing and (emailed := [one for one in files if one in self.emailed])):
            return inputs
        for name, rows in inputs.items():
            whose = "entity" if "entity" in rows.columns else all_tables()[name].entity
            names = [one for one in rows[whose].drop_nulls().unique() if self.invitation.is_named(one)] if whose else []
            is_own = pl.col(whose).is_in(names) if whose else pl.lit(False)
            inputs[name] = rows.filter(is_own | ~is_in_files(emailed) if "file" in rows.columns else is_own)
        problems = inputs[INTAKE_PROBLEMS.name]
        screened = [self.standing.others.withhold(row) for row in problems.rows(named=True)]
        return inputs | {INTAKE_PROBLEMS.name: pl.DataFrame(screened, schema=problems.schema)}

    def calculate(self, inputs: Mapping[str, pl.DataFrame], concern: Concern) -> tuple[Tables | None, pl.DataFrame]:
        """Calculate under the latest release's settings. Returns the tables, if there are any, and the problems."""
        given = self.seeds | concern.drop_later_years(inputs) | read_settings(self.settings)
        try:
            tables = calculate_draft(given, concern.methods, self.folder, get_scratch(), self._calculated)
            self._calculated = dict(tables)
        except Blocked as blocked:
            if not (problems := concern.keep_own(blocked.problems))["fatal"].any():
                raise Refusal(*_AGENCY_AT_FAULT) from None
            return None, problems
        tables[PROBLEMS.name] = findings.without_others(tables[PROBLEMS.name])
        return tables, concern.keep_own(tables[PROBLEMS.name])

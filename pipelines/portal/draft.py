"""The jobs that read an upload and write a form. They run apart from the server, and store nothing."""

import io
import shutil
import tempfile
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import polars as pl

from pipelines.engine.memory import read_inputs, read_settings
from pipelines.engine.publish import blank_release, draft_database
from pipelines.engine.runner import Tables
from pipelines.engine.trial import files_under
from pipelines.engine.validation import Blocked
from pipelines.intake import fill_form, read_seeds
from pipelines.intake.contract import InputFile
from pipelines.portal import findings, scope
from pipelines.portal.context import calculated
from pipelines.portal.deliveries import Cover, Deliveries, Sent, overlap
from pipelines.portal.invitations import Invitation
from pipelines.portal.limits import Refusal
from pipelines.reports.composer import Composer
from pipelines.reports.document import Block, Document, Headline, Language
from pipelines.reports.documents import Documents
from pipelines.reports.render.page import page
from pipelines.reports.render.workbook import workbook
from pipelines.reports.subjects import subjects
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.releases import Release, Releases
from pipelines.resources.snapshot import program
from pipelines.tables.catalog import all_forms, tables_of
from pipelines.tables.common import BULK_PROBLEMS, INTAKE_PROBLEMS, PROBLEMS, REFERENCE_PROBLEMS
from pipelines.tables.model import InputTable
from pipelines.tables.settings import Settings

MOST_REPORTS = 12
_AGENCY_AT_FAULT = (
    503,
    "The agency's own data has an error, so this cannot be done now. Tell the agency.",
    "Iestādes datos ir kļūda, tāpēc pašlaik to nevar izdarīt. Paziņojiet iestādei.",
)


@dataclass(frozen=True)
class Report:
    title: str
    stem: str
    headline: Sequence[Block]
    document: Document


@dataclass(frozen=True)
class Draft:
    """What a check found. All that has words is there in both languages."""

    errors: int
    warnings: int
    problems: Mapping[Language, Sequence[Block]]
    reading: Mapping[Language, Sequence[Block]]
    reports: Mapping[Language, Sequence[Report]]
    more_reports: int
    covers: Mapping[str, Sequence[Cover]]
    obstacles: Sequence[tuple[str, str]]
    """Why the link cannot hand this in."""
    beside: Sequence[Sent]
    replaced: Sequence[Sent]
    dropped: Mapping[Language, Sequence[str]]
    """What the replaced files hold and the upload does not."""


def _scratch() -> Path:
    """The job's own temporary folder, which is removed when it ends."""
    return Path(tempfile.gettempdir())


def _seeds(folder: DataFolder) -> Tables:
    seeds = read_seeds(files_under(folder.reference))
    if seeds.problems["fatal"].any():
        raise Refusal(*_AGENCY_AT_FAULT)
    return seeds.tables | {REFERENCE_PROBLEMS.name: seeds.problems.clear()}


def blank_form(folder: DataFolder, kind: str, name: str | None) -> bytes:
    """With the submitter's name on its cover, where the form asks for one."""
    form, path = all_forms()[kind], _scratch() / "form.xlsx"
    cover = {column.name: name for column in form.cover if column.kind == "name" and name}
    fill_form(form, _seeds(folder), path, cover, {})
    return path.read_bytes()


def as_file(document: Document, suffix: str) -> bytes:
    if suffix == "html":
        return page(document).encode()
    workbook(document).save(content := io.BytesIO())
    return content.getvalue()


def check(folder: DataFolder, upload: Path, invitation: Invitation | None) -> Draft:
    """The uploaded files, with those that the link has handed in and that they do not replace."""
    seeds, files = _seeds(folder), files_under(upload)
    alone = read_inputs(files, seeds, _scratch())
    covers, sent = scope.covers(alone, [file.name for file in files]), _submitters(alone)
    beside = Deliveries(folder, invitation).current() if invitation else []
    replaced = [file for file in beside if any(overlap(file.covers, later) for later in covers.values())]
    kept = Deliveries(folder, invitation).as_input([f for f in beside if f not in replaced]) if invitation else []
    inputs = read_inputs([*files, *kept], seeds, _scratch()) if kept else alone
    problems, reports = _results(folder, seeds | inputs, sent, [*files, *kept])
    return Draft(
        errors=problems.filter(severity="error").height,
        warnings=problems.filter(severity="warning").height,
        problems={language: findings.problem_blocks(problems, language) for language in reports},
        reading={language: findings.reading_blocks(alone, language) for language in reports},
        reports=reports,
        more_reports=max(0, sum(map(len, sent.values())) - MOST_REPORTS),
        covers=covers,
        obstacles=scope.obstacles(invitation, alone, problems, covers) if invitation else (),
        beside=beside,
        replaced=replaced,
        dropped={language: scope.dropped(replaced, covers, language) for language in reports},
    )


def _submitters(inputs: Tables) -> findings.Submitters:
    sent: dict[str, set[str | None]] = defaultdict(set)
    for name, table in tables_of(InputTable).items():
        if inputs[name].height:
            sent[table.method] |= set(inputs[name][table.entity]) if table.entity else {None}
    for name in (INTAKE_PROBLEMS.name, BULK_PROBLEMS.name):
        for method, entity in inputs[name].select("method", "entity").drop_nulls().unique().rows():
            sent[method].add(entity)
    return dict(sent)


def _blank_copy(folder: DataFolder, release: Release | None) -> Path | None:
    """The run that made the release has left a blank database, and copying it is quicker than defining one."""
    if release is None or release.snapshot.program != program():
        return None
    return shutil.copyfile(blank_release(folder), _scratch() / "draft.duckdb")


def _results(
    folder: DataFolder, given: Tables, sent: findings.Submitters, files: Sequence[InputFile]
) -> tuple[pl.DataFrame, dict[Language, list[Report]]]:
    """The files' problems, and the reports of those whom they name, under the latest release's settings."""
    release = Releases(folder).latest()
    settings = replace(release.snapshot.settings, draws=0) if release else Settings()
    reports: dict[Language, list[Report]] = {"en": [], "lv": []}
    try:
        tables = calculated(given | read_settings(settings), sent.keys(), folder, _scratch())
    except Blocked as blocked:
        if not (problems := findings.own_problems(blocked.problems, files, sent))["fatal"].any():
            raise Refusal(*_AGENCY_AT_FAULT) from None
        return problems, reports
    tables[PROBLEMS.name] = findings.without_others(tables[PROBLEMS.name])
    with draft_database(tables, settings, _blank_copy(folder, release), whole_inbox=False) as db:
        for language in reports:
            documents = Documents(Composer(db, language))
            own = [s for s in subjects(documents.c) if s.has_results and findings.is_sent(sent, s.method, s.entity)]
            reports[language] = [_report(documents.report(subject), subject.stem) for subject in own[:MOST_REPORTS]]
        return findings.own_problems(db.table(PROBLEMS.name).pl(), files, sent), reports


def _report(document: Document, stem: str) -> Report:
    headline = [block for block in document.sections[0].blocks[:1] if isinstance(block, Headline)]
    return Report(f"{document.title}: {document.kind}", stem, headline, document)

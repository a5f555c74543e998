"""The jobs that check an upload and write a form. They run apart from the server, and store nothing."""

import shutil
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import polars as pl

from pipelines.engine.publish import draft_database, provide_blank_release
from pipelines.engine.runner import Tables
from pipelines.engine.trial import list_files_under
from pipelines.intake import fill_form, read_inbox
from pipelines.intake.contract import InputFile
from pipelines.portal import findings, scope
from pipelines.portal.choices import Choice, Chooser
from pipelines.portal.concern import Concern, list_submissions
from pipelines.portal.deliveries import Deliveries, Parcel
from pipelines.portal.file_names import FileNames
from pipelines.portal.findings import Findings
from pipelines.portal.instructions import Instructions, Question
from pipelines.portal.invitations import Invitation
from pipelines.portal.own_files import OwnFiles, get_scratch, read_agency_seeds, write_instructions
from pipelines.reports.composer import Composer
from pipelines.reports.document import Block, Document, Headline, Language
from pipelines.reports.documents import Documents
from pipelines.reports.subjects import subjects
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.snapshot import fingerprint_program
from pipelines.tables.catalog import all_forms
from pipelines.tables.common import INTAKE_PROBLEMS, PROBLEMS, SUBMISSIONS

MOST_REPORTS = 12


@dataclass(frozen=True)
class Report:
    title: str
    stem: str
    headline: Sequence[Block]
    document: Document


@dataclass(frozen=True)
class Offer:
    """A choice, and the totals that it gives."""

    choice: Choice
    totals: Mapping[Language, Sequence[Block]]


@dataclass(frozen=True)
class Draft:
    """What a check found. All that has words is there in both languages."""

    findings: Findings
    reading: Mapping[Language, Sequence[Block]]
    reports: Mapping[Language, Sequence[Report]]
    more_reports: int
    names: Mapping[Language, FileNames]
    obstacles: Sequence[tuple[str, str]]
    """Why the link cannot hand this in."""
    offers: Sequence[Offer]
    """None where the upload meets no earlier file."""
    chosen: int
    unpublished: Sequence[int | None]
    """The years that are published now, and would be rejected."""
    parcel: Parcel


def blank_form(folder: DataFolder, kind: str, name: str | None) -> bytes:
    """With the submitter's name on its cover, where the form asks for one."""
    form, path = all_forms()[kind], get_scratch() / "form.xlsx"
    cover = {column.name: name for column in form.cover if column.kind == "name" and name}
    fill_form(form, read_agency_seeds(folder), path, cover, {})
    return path.read_bytes()


def check(
    folder: DataFolder,
    upload: Path,
    invitation: Invitation | None,
    decided: Sequence[Question] | None = None,
    wanted: Choice | None = None,
) -> Draft:
    """Check the uploaded files together with the link's others, under the names that they would have in the inbox.

    They start with the link's earlier answers and the first choice, unless others are `decided` and `wanted`.
    """
    own = OwnFiles(folder, invitation)
    prefix = f"{own.prefix}{Deliveries(folder, invitation).find_next_number()}/" if invitation else ""
    files, names = list_files_under(upload, prefix), own.name_files(prefix)
    instructions, alone = _read_alone(own, files, prefix, own.history.decided if decided is None else decided)
    covers = scope.covers(alone, [file.name.removeprefix(prefix) for file in files], prefix)
    concern = Concern(list_submissions(alone), files)
    if invitation and scope.obstacles(invitation, alone, alone[INTAKE_PROBLEMS.name], covers):
        own.emailed = []  # The upload may name others, whose rows in those files it must not meet.
    chooser = Chooser(own, files, prefix, instructions, alone)
    choices = chooser.list_choices()
    chosen = next((at for at, one in enumerate(choices) if wanted and one.is_like(wanted)), 0)
    given = [own.read(one.list_files(own, files, prefix)) if own.list_files() else alone for one in choices]
    results = [own.calculate(inputs, concern) for inputs in given]
    (tables, problems), reports = results[chosen], {language: list[Report]() for language in names}
    if tables is not None:
        problems, reports = _write_reports(own, tables, concern, names)
    choice, locked = choices[chosen], {one.id for one in instructions.decided if one.by_staff}
    found = findings.gather_findings(
        given[chosen], problems, concern, names, lambda file, one: file.startswith(prefix) and one.id not in locked
    )
    offers = [Offer(one, findings.show_totals(made, concern)) for one, (made, _) in zip(choices, results, strict=True)]
    return Draft(
        found,
        reading={lang: names[lang].shorten_blocks(findings.reading_blocks(alone, lang)) for lang in names},
        reports=reports,
        more_reports=max(0, len(concern.years) - MOST_REPORTS),
        names=names,
        obstacles=scope.obstacles(invitation, alone, problems, covers) if invitation else (),
        offers=offers if len(offers) > 1 or choices[0].replaced_files else (),
        chosen=chosen,
        unpublished=_list_unpublished(own, tables, concern),
        parcel=Parcel(covers, choice.taken_out, choice.instructions, bool(found.errors), own.history.state),
    )


def _count_errors(inputs: Tables) -> int:
    return inputs[INTAKE_PROBLEMS.name].filter(severity="error").height


def _read_alone(
    own: OwnFiles, files: Sequence[InputFile], prefix: str, decided: Sequence[Question]
) -> tuple[Instructions, Tables]:
    """Read the upload. Where that mends errors, it takes the link's name, and files that came together add up."""

    def read(instructions: Instructions) -> tuple[Instructions, Tables]:
        return instructions, own.read([*files, *write_instructions(instructions, prefix)])

    instructions, inputs = read(Instructions(decided=decided))
    is_nameless = inputs[INTAKE_PROBLEMS.name].filter(~pl.col("fatal"), severity="error")["entity"].has_nulls()
    if own.invitation and is_nameless:
        named, again = read(replace(instructions, submitter=own.invitation.name))
        if list_submissions(again) - list_submissions(inputs):
            instructions, inputs = named, again
    if len(files) > 1 and _count_errors(inputs):
        forms = read_inbox([*files, *write_instructions(instructions, prefix)], own.seeds, get_scratch()).forms
        cards = [file.name.removeprefix(prefix) for file in files if file.name not in forms]
        adding, again = read(replace(instructions, adding=cards))
        if _count_errors(again) < _count_errors(inputs):
            instructions, inputs = adding, again
    return instructions, inputs


def _list_unpublished(own: OwnFiles, tables: Tables | None, concern: Concern) -> list[int | None]:
    if own.standing is None or tables is None:
        return []
    rejected = Concern(set(tables[SUBMISSIONS.name].filter(accepted=False).select("method", "entity", "year").rows()))
    published = ((row["method"], row["entity"], row["year"]) for row in own.standing.submissions if row["accepted"])
    years = {one[2] for one in published if rejected.holds(*one) and concern.holds(*one)}
    return [*sorted(filter(None, years))] or [*years]


def _copy_blank(own: OwnFiles) -> Path | None:
    """Copy the blank database that the release's run has left, which is quicker than defining one."""
    if own.release is None or own.release.snapshot.program != fingerprint_program():
        return None
    return shutil.copyfile(provide_blank_release(own.folder), get_scratch() / "draft.duckdb")


def _write_reports(
    own: OwnFiles, tables: Tables, concern: Concern, names: Mapping[Language, FileNames]
) -> tuple[pl.DataFrame, dict[Language, list[Report]]]:
    """Write the reports of those whom the upload names. Returns the problems too, to which the views add."""
    sent = tables[SUBMISSIONS.name]
    sent = sent.filter(concern.select(sent))
    # Such a submitter's report would show an earlier year's total.
    dated = sent.drop_nulls("year").group_by("method", "entity").agg(pl.col("accepted").any())
    rejected = set(dated.filter(accepted=False).select("method", "entity").rows())
    reports: dict[Language, list[Report]] = {}
    with draft_database(tables, own.settings, _copy_blank(own), whole_inbox=False) as db:
        for language in names:
            documents = Documents(Composer(db, language))
            found = (s for s in subjects(documents.c) if s.has_results and concern.holds(s.method, s.entity))
            shown = [s for s in found if (s.method, s.entity) not in rejected][:MOST_REPORTS]
            reports[language] = [_report(names[language].shorten_document(documents.report(s)), s.stem) for s in shown]
        return concern.keep_own(db.table(PROBLEMS.name).pl()), reports


def _report(document: Document, stem: str) -> Report:
    headline = [block for block in document.sections[0].blocks[:1] if isinstance(block, Headline)]
    return Report(f"{document.title}: {document.kind}", stem, headline, document)

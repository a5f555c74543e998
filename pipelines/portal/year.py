"""Where a link's files stand: each by itself, and those of a year together."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from pipelines.portal import findings, scope
from pipelines.portal.concern import Concern, list_submissions
from pipelines.portal.deliveries import History, Receipt, Sent
from pipelines.portal.file_names import FileNames
from pipelines.portal.findings import Findings
from pipelines.portal.instructions import Question
from pipelines.portal.invitations import Invitation
from pipelines.portal.limits import NOT_FOUND, Refusal
from pipelines.portal.own_files import OwnFiles, write_instructions
from pipelines.portal.published import Standing
from pipelines.reports.document import Block, Language
from pipelines.resources.data_folder import DataFolder
from pipelines.tables.common import INTAKE_PROBLEMS


@dataclass(frozen=True)
class Progress:
    """How far a link's files have come."""

    invitation: Invitation
    history: History
    standing: Standing | None

    def find_state(self, receipt: Receipt, file: Sent) -> str:
        """Find whether it is withdrawn, replaced, waiting, faulty (and waiting), rejected or published."""
        name = f"{self.invitation.folder}/{file.place}"
        if self.history.is_withdrawn(file):
            return "withdrawn"
        if file not in self.history.current or set(file.covers) <= self.history.list_replaced_covers(name):
            return "replaced"
        if self.standing is None or self.standing.files.get(name) != file.sha256:
            return "faulty" if receipt.has_errors else "waiting"
        return "rejected" if name in self.standing.list_files(accepted=False) else "published"

    def list_states(self, receipt: Receipt) -> list[str]:
        return [self.find_state(receipt, file) for file in receipt.files]

    def is_partly_replaced(self, file: Sent) -> bool:
        return bool(self.history.list_replaced_covers(f"{self.invitation.folder}/{file.place}"))

    def list_counting(self, year: int | None) -> list[tuple[Receipt, Sent]]:
        """List the files of which something counts for the year, the earliest first."""
        return [
            (receipt, file)
            for receipt in reversed(self.history.standing)
            for file in receipt.files
            for gone in [self.history.list_replaced_covers(f"{self.invitation.folder}/{file.place}")]
            if file in self.history.current and any(one.year == year and one not in gone for one in file.covers)
        ]

    def list_years(self) -> list[int | None]:
        """List the years that are sent or published, the latest first. None stands for what has no year."""
        years = {cover.year for file in self.history.current for cover in file.covers}
        years |= {row["year"] for row in self.standing.submissions} if self.standing else set()
        return sorted(years, key=lambda year: -(year or 0))


@dataclass(frozen=True)
class YearPage:
    year: int | None
    progress: Progress
    emailed: Sequence[str]
    findings: Findings
    totals: Mapping[Language, Sequence[Block]]
    names: Mapping[Language, FileNames]
    is_published: bool
    """The latest release was made from just these files and answers."""
    published: Mapping[Language, Sequence[Block]]


def _find_receipt(own: OwnFiles, file: str) -> Receipt | None:
    return next((one for one in own.history.standing if file.startswith(f"{own.prefix}{one.number}/")), None)


def sum_up(folder: DataFolder, invitation: Invitation, year: int | None) -> YearPage:
    """Calculate the year from all of the link's files that count now."""
    own = OwnFiles(folder, invitation)
    inputs, names = own.read(own.list_files()), own.name_files()
    concern = Concern({one for one in list_submissions(inputs) if one[2] == year and one[1]})
    tables, problems = own.calculate(inputs, concern)

    def may_answer(file: str, question: Question) -> bool:
        receipt = _find_receipt(own, file)
        return bool(receipt and not any(one.by_staff and one.id == question.id for one in receipt.instructions.decided))

    held = scope.covers(inputs, [file.name for file in own.emailed])
    standing = own.standing
    totals = [row for row in standing.totals if year and row["year"] == year] if standing else []
    return YearPage(
        year,
        Progress(invitation, own.history, standing),
        emailed=[name for name, covers in held.items() if any(cover.year == year for cover in covers)],
        findings=findings.gather_findings(inputs, problems, concern, names, may_answer),
        totals=findings.show_totals(tables, concern),
        names=names,
        is_published=_is_published(own, year),
        published={language: findings.word_totals(totals, language) for language in names},
    )


def _is_published(own: OwnFiles, year: int | None) -> bool:
    """Tell whether the release was made from what the year's receipts now have in the inbox, and from no more."""
    if own.standing is None:
        return False
    folders = tuple(f"{own.prefix}{one.number}/" for one in own.history.receipts if one.has_year(year))
    emailed = {file.name for file in own.emailed} & own.standing.list_files(year=year)
    now, then = (
        {name: sha256 for name, sha256 in files.items() if name.startswith(folders) or name in emailed}
        for files in ({file.name: file.sha256 for file in own.list_files()}, own.standing.files)
    )
    return now == then


def try_answer(folder: DataFolder, invitation: Invitation, number: int, question: Question) -> None:
    """Refuse an answer about handed-in files if, read by it, they could not have been handed in."""
    own = OwnFiles(folder, invitation)
    if (receipt := own.history.find(number)) is None:
        raise Refusal(*NOT_FOUND)
    files = [file for file in own.handed_in if _find_receipt(own, file.name) == receipt]
    told = write_instructions(receipt.instructions.add_decision(question), f"{own.prefix}{number}/")
    inputs = own.read([*files, *told])
    for en, lv in scope.obstacles(invitation, inputs, inputs[INTAKE_PROBLEMS.name], {}):
        raise Refusal(403, f"This answer cannot be taken. {en}", f"Šo atbildi nevar pieņemt. {lv}")

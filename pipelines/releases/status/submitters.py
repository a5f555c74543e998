"""Who is missing or rejected, and what was asked or warned about their files."""

from collections.abc import Iterator, Sequence

from pipelines.releases.status.review import Review
from pipelines.reports.reader import Row
from pipelines.reports.tasks import Task, name_some
from pipelines.tables.check_notes import Finding, describe_warning
from pipelines.tables.common import PROBLEMS, SUBMISSIONS
from pipelines.tables.invitations import INVITATION_STATUS

_MISSING = "missing_this_year"
_LISTED = "`run` and the overview list them.", "Tās uzskaita `run` un kopsavilkums."


def _name(row: Row) -> str:
    return " ".join(str(part) for part in (row["entity"] or row.get("file") or row["method"], row["year"]) if part)


def _sum_last_known(review: Review, rows: Sequence[Row]) -> float | None:
    """Add up what these submitters last emitted, as the best guess of what is absent."""
    last = """
        select method, entity, arg_max(abs(co2e_t), year) as co2e_t from emission_totals
        where scenario = 'actual' and year <= ? and list_contains(?, entity) group by all order by all
    """
    named = {(row["method"], row["entity"]) for row in rows}
    found = review.ask("emission_totals", last, review.year, [row["entity"] or "" for row in rows])
    return sum(row["co2e_t"] or 0 for row in found if (row["method"], row["entity"]) in named) or None


def list_left_out(review: Review) -> Iterator[Task]:
    rejected = review.rows_if_any(SUBMISSIONS, accepted=False)
    if who := name_some(map(_name, rejected)):
        en, lv = "Have the errors corrected and the files sent again.", "Lūdziet izlabot kļūdas un iesniegt vēlreiz."
        remedy = f"{en} {_LISTED[0]}", f"{lv} {_LISTED[1]}"
        yield Task("rejected", (f"Rejected: {who}", f"Noraidīti: {who}"), remedy, _sum_last_known(review, rejected))
    counted = {(row["method"], row["entity"]) for row in rejected}
    errors = review.rows_if_any(PROBLEMS, severity="error")
    if files := name_some(row["file"] or _name(row) for row in errors if (row["method"], row["entity"]) not in counted):
        en, lv = "Correct the errors, or take the files out of the inbox.", "Izlabojiet kļūdas vai izņemiet failus."
        what = f"Left out for errors: {files}", f"Kļūdu dēļ nav iekļauts: {files}"
        yield Task("left_out", what, (f"{en} {_LISTED[0]}", f"{lv} {_LISTED[1]}"))


def _list_open_warnings(review: Review) -> list[Row]:
    return [row for row in review.rows_if_any(PROBLEMS, severity="warning") if not review.notes.find_for_warning(row)]


def _describe(warnings: Sequence[Row]) -> dict[Finding, str]:
    return {describe_warning(row): row["message"].partition(" Staff: ")[0] for row in warnings}


def list_missing(review: Review) -> Iterator[Task]:
    absent = [row for row in _list_open_warnings(review) if row.get("code") == _MISSING]
    findings = _describe(absent)
    warned = {(row["entity"], row["year"]) for row in review.rows_if_any(PROBLEMS) if row.get("code") == _MISSING}
    for row in review.rows_if_any(INVITATION_STATUS, status="missing"):
        finding = Finding("invited_missing", row["method"], row["name"], row["year"] or review.year)
        if (row["entity"], row["year"]) not in warned and not review.notes.find(finding):
            findings[finding] = "Invited, but has not sent."
            absent.append(Row(row, entity=row["entity"] or row["name"]))
    if who := name_some(map(_name, absent)):
        remedy = "Ask for the submission, or note why there is none.", "Pieprasiet iesniegumu vai paskaidrojiet."
        what = f"Missing: {who}", f"Nav saņemts: {who}"
        yield Task("missing", what, remedy, _sum_last_known(review, absent), findings=findings)


def list_warnings(review: Review) -> Iterator[Task]:
    warnings = [row for row in _list_open_warnings(review) if row.get("code") != _MISSING]
    if asked := [row for row in warnings if row.get("question")]:
        about = f"({len(asked)}): {name_some(map(_name, asked))}"
        en, lv = "Answer each, or note that the file is right.", "Atbildiet vai paskaidrojiet, ka fails ir pareizs."
        what = f"Open questions {about}", f"Neatbildētie jautājumi {about}"
        remedy = f"{en} {_LISTED[0]}", f"{lv} Tos uzskaita `run` un kopsavilkums."
        yield Task("questions", what, remedy, review.sum_submitters(asked), findings=_describe(asked))
    if plain := [row for row in warnings if not row.get("question")]:
        about = f"({len(plain)}): {name_some(map(_name, plain))}"
        en, lv = "Mend each, or note that it is right.", "Novērsiet vai paskaidrojiet, ka viss ir pareizi."
        remedy = f"{en} {_LISTED[0]}", f"{lv} Tos uzskaita `run` un kopsavilkums."
        yield Task("warnings", (f"Warnings {about}", f"Brīdinājumi {about}"), remedy, findings=_describe(plain))

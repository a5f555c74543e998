"""What a link may hand in."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import polars as pl

from pipelines.engine.runner import Tables
from pipelines.engine.sources import is_national
from pipelines.intake.problems import quoted
from pipelines.intake.replacements import Cover, find_cover
from pipelines.portal.invitations import Invitation
from pipelines.tables.catalog import tables_of
from pipelines.tables.common import INTAKE_PROBLEMS
from pipelines.tables.model import InputTable

_MOST_NAMED = 5


def _stem(file: str) -> str:
    """The parts of a shapefile share it, and so do the members of an archive."""
    return file.partition(".")[0]


def covers(inputs: Tables, files: Sequence[str], prefix: str = "") -> dict[str, list[Cover]]:
    """Find what each file holds. In the tables, the files' names begin with `prefix`."""
    found: dict[str, set[Cover]] = defaultdict(set)
    for name, table in tables_of(InputTable).items():
        if table.entity and inputs[name].height:
            labels = [one for one in (table.entity, "year", "scenario") if one in table.names]
            for row in inputs[name].select("file", *labels).drop_nulls(table.entity).unique().rows(named=True):
                found[_stem(row["file"].removeprefix(prefix))].add(find_cover(table, row))
    return {file: sorted(found[_stem(file)], key=repr) for file in files}


def obstacles(
    invitation: Invitation, inputs: Tables, problems: pl.DataFrame, covered: Mapping[str, Sequence[Cover]]
) -> list[tuple[str, str]]:
    """Each in English and Latvian. None depends on who else exists, so none tells of them."""
    found = [*_tables_out_of_reach(invitation, inputs), *_other_names(invitation, inputs)]
    errors = problems.filter(severity="error")
    if not found and (errors["fatal"].any() or errors["entity"].has_nulls()):
        found.append(("Correct the errors first.", "Vispirms izlabojiet kļūdas."))
    # It would make everybody's figures provisional.
    if not found and problems.filter("question")["entity"].has_nulls():
        found.append(("Settle the open questions first.", "Vispirms novērsiet jautājumos norādītās neskaidrības."))
    for file in () if found else (file for file, held in covered.items() if not held):
        en = f"No row could be read from {file}. Correct it, or leave it out."
        found.append((en, f"No faila {file} neizdevās nolasīt nevienu rindu. Izlabojiet to vai nepievienojiet."))
    return found


def _tables_out_of_reach(invitation: Invitation, inputs: Tables) -> Iterator[tuple[str, str]]:
    for name, table in tables_of(InputTable).items():
        if inputs[name].filter(is_national(table)).height:
            en = f"“{table.en}” with no submitter's name is national data, which only the agency can change."
            yield en, f"“{table.lv}” bez iesniedzēja nosaukuma ir valsts dati, ko var mainīt tikai iestāde."
        elif inputs[name].height and table.method not in invitation.methods:
            en = f"Your link is not for “{table.en}”. Ask the agency if it should be."
            yield en, f"Jūsu saite nav paredzēta tabulai “{table.lv}”. Ja tā ir vajadzīga, sazinieties ar iestādi."


def _other_names(invitation: Invitation, inputs: Tables) -> Iterator[tuple[str, str]]:
    # A faulty row is in no table, and would still reject the submission of whomever it names.
    faulty = inputs[INTAKE_PROBLEMS.name].select("method", "entity").drop_nulls().unique()
    names = set(faulty["entity"])
    for name, table in tables_of(InputTable).items():
        names |= set(inputs[name][table.entity].drop_nulls()) if table.entity else set()
    own = "; ".join(invitation.names)
    for name in sorted(name for name in names if not invitation.is_named(name))[:_MOST_NAMED]:
        en = f"The file names {quoted(name)}, but your link is for: {own}. Write the name just so."
        yield en, f"Failā norādīts {quoted(name)}, bet jūsu saite ir paredzēta: {own}. Ierakstiet tieši šo nosaukumu."
    if not set(faulty["method"]) <= invitation.methods:
        yield "The file has rows that your link is not for.", "Failā ir rindas, kurām jūsu saite nav paredzēta."

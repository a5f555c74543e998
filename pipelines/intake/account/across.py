"""The columns of a wide table. Each holds figures, so one that is not understood would be lost."""

import re

from pipelines.intake.account.state import Account
from pipelines.intake.cells.periods import PERIOD
from pipelines.intake.choices import COUNT_BOTH
from pipelines.intake.contract import Unreadable
from pipelines.intake.layout.recognition import is_figure
from pipelines.intake.problems import quoted
from pipelines.tables.reading import OPEN


def account_across(account: Account) -> None:
    layout, table = account.layout, account.table
    if not layout.across or not table.wide:
        return
    names = {name for values in layout.across.values() for name in values}
    for at, (text, kind) in account.unread.items():
        if not any(map(is_figure, account.values(at))):
            continue
        if at not in layout.texts and at > min(layout.across):
            en = "This column has figures but no header, and was not read. Head it if it is not a total."
            lv = "Šai kolonnai ir skaitļi, bet nav virsraksta, tāpēc tā nav nolasīta. Ja tā nav summa, pievienojiet to."
            account.concerns += account.ask("figures_unheaded", "column", text, en, lv, at=at)
        elif at in layout.texts and kind == OPEN and (names - {"year", PERIOD} or re.search(r"\d", text)):
            _refuse_lost(account, at, layout.unknown[at])
    years: dict[int, int] = {}
    for at, values in layout.across.items():
        for column in map(table.column, sorted(names - values.keys() - table.wide.implied.keys() - {PERIOD})):
            en = f"The header does not give this column's {column.en.lower()}. Write it in the row above."
            lv = f'Virsrakstā šai kolonnai nav norādīts "{column.lv}". Ierakstiet to rindā virs tās.'
            account.refuse(Unreadable(en, lv, "heading_incomplete"), at, column.name)
        if values.keys() == {"year"} and account.values(at) and (first := years.setdefault(values["year"], at)) != at:
            _ask_of_twins(account, first, at)


def _refuse_lost(account: Account, at: int, text: str) -> None:
    names = [name for name in next(iter(account.layout.across.values())) if name != PERIOD]
    column = account.table.column(names[-1] if names else "year")
    hint = Unreadable(f"{quoted(text)} is not one period.", f"{quoted(text)} nav viens periods.", "not_one_period")
    if column.kind == "code":
        hint = account.vocabulary.codes(column).unknown(text)
    en = f"The figures in this column would be lost: rename or remove it. {hint.message}"
    lv = f"Šīs kolonnas skaitļi tiktu zaudēti: pārdēvējiet vai izdzēsiet to. {hint.message_lv}"
    account.concerns += account.ask("heading_unknown", "column", text, en, lv, at=at, severity="error")


def _ask_of_twins(account: Account, first: int, at: int) -> None:
    """A year may head the columns of two sites or half-years, but a plan or a cost must not be added to an amount."""
    texts, year = account.layout.texts, account.layout.across[at]["year"]
    both = f"{texts[first]} {texts[at]}"
    en = f"Two columns are headed {year}, and such columns add up. Remove any plan, cost or copy."
    lv = f"Divām kolonnām ir virsraksts {year}, un šādas kolonnas saskaita. Plānu, izmaksas vai kopiju izņemiet."
    if "plan" in account.words.meanings("title", both) or "money" in account.words.meanings("column", both):
        account.refuse(Unreadable(en, lv, "year_heads_two_columns"), at, "year")
    else:
        account.concerns += account.ask("year_heads_two_columns", "title", both, en, lv, at=at, choices=[COUNT_BOTH])

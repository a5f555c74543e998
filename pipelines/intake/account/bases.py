"""Figures that a text gives per hour or hectare, or as nitrogen or dry matter, where a year's own mass is wanted."""

from pipelines.intake.account.state import Account, Text
from pipelines.intake.cells.units import is_quantity, rates_in, spelt_out
from pipelines.intake.choices import NO_EFFECT, Choice
from pipelines.intake.problems import quoted

RATES = {"hourly": "hours", "per_hectare": "hectares", "rate": ""}
"""Each with the kind of column that turns it into an amount."""
BASES = {"nitrogen": "n_percent", "dry": "dry_matter_percent", "basis": ""}
"""Each with the percentage that does."""


def _stated(account: Account, text: str, kinds: dict[str, str]) -> str | None:
    text = text if account.words.answer("title", text) else spelt_out(text, account.vocabulary)
    found = account.words.meanings("title", text, account.table.name)
    return next((kind for kind in kinds if kind in found), None)


def account_for_rate(account: Account, one: Text) -> None:
    layout, amounts = account.layout, account.amounts
    if not (rate := _stated(account, one.text, RATES)) or not amounts:
        return
    # The text may speak of a price, of a plant's `500 m3/h`, or of another column, such as the yield.
    units = rates_in(one.text, account.vocabulary)
    is_other = "money" in account.words.meanings("column", one.text) or any(is_quantity(u, [one.text]) for u in units)
    others = [*(one.unit for one in layout.columns.values()), *(one.text for one in account.unread.values())]
    if is_other or (one.part != "column" and any(_stated(account, text, RATES) == rate for text in others)):
        return
    if one.part != "note" and (places := account.unread_of(RATES[rate])):
        account.times = places[0]
        _ask_if_converted(account, one, rate, *[quoted(account.unread[places[0]].text)] * 2)
    else:
        is_sure = units and one.part != "note" and amounts.keys().isdisjoint(layout.units)
        en = "states a rate, but the figures are read as amounts for the whole year. Give the year's amounts."
        lv = "norāda lielumu uz laika, platības vai citu vienību, bet vajag visa gada daudzumu. Norādiet to."
        account.ask_of("rate_stated", one, en, lv, severity="error" if is_sure else "question")


def account_for_basis(account: Account, one: Text) -> None:
    names, table = account.layout.names, account.table
    if not (basis := _stated(account, one.text, BASES)):
        return
    # A laboratory's columns may say which of them is of dry matter.
    if one.part != "column" and any(name.endswith(("_basis", "_dry_percent")) for name in names):
        return
    share = BASES[basis]
    has_rival = any(_stated(account, other.text, BASES) for other in account.unread.values())
    # With no content given, a fertiliser's nitrogen counts as a product of 100%.
    is_given = share in names or (basis == "nitrogen" and share in table.names)
    if is_given and one.part != "note" and not has_rival:
        account.share = share
        _ask_if_converted(account, one, basis, f'"{table.column(share).en}"', f'"{table.column(share).lv}"')
    else:
        en = "states a basis, but the figures were read as they stand, as received. If they are not so, convert them."
        lv = "norāda citu bāzi, bet skaitļi nolasīti bez pārrēķina, kā faktiskie. Ja tādi tie nav, pārrēķiniet tos."
        account.ask_of("basis_stated", one, en, lv)


def _ask_if_converted(account: Account, one: Text, means: str, en: str, lv: str) -> None:
    en = f"was taken to say what the figures are, and they were converted through {en}. If it does not, reword it."
    lv = f"attiecināts uz skaitļiem, un tie pārrēķināti, izmantojot {lv}. Ja tas uz tiem neattiecas, mainiet tekstu."
    convert = Choice(means, "It does: convert the figures", "Attiecas: pārrēķināt skaitļus")
    account.ask_of("figures_converted", one, en, lv, choices=(convert, NO_EFFECT))

"""What is planted, what a hectare and the whole area take up, and how firm that is."""

from collections.abc import Iterator
from itertools import accumulate

from pipelines.methods.forest.report.scenarios import SPECIES, list_scenarios
from pipelines.methods.forest.tables import results, views
from pipelines.methods.forest.tables.columns import LAND_USE, MOISTURE, NUTRIENTS, SOIL
from pipelines.methods.forest.tables.growth_results import CURVES
from pipelines.reports.composer import Composer, Curve, by_year
from pipelines.reports.document import Block, Note
from pipelines.reports.reader import Row
from pipelines.tables.model import Column

_KINDS = {
    "replanting": ("Cleared land replanted, ha", "Apmežojamā atmežotā platība, ha"),
    "planting": ("Other land planted, ha", "Cita apmežojamā platība, ha"),
    "management": ("Forest managed, ha", "Apsaimniekotais mežs, ha"),
}
_EFFECTS = ("afforestation_co2e_t", "afforestation_with_substitution_co2e_t")
_LOW, _HIGH, _SURPLUS = (column.name for column in results.PLANTING_CASES)
_NETS = (
    Column("net_low", "number", "Net, with planting's low case", "Neto emisijas ar zemo novērtējumu", "t CO2e"),
    Column("net_high", "number", "Net, with planting's high case", "Neto emisijas ar augsto novērtējumu", "t CO2e"),
)


def show_areas(c: Composer, project: str) -> Iterator[Block]:
    view, found = views.PLANTED_BY_SPECIES, list_scenarios(c, project)
    for kind, title in _KINDS.items():
        groups = {s.head: rows for s in found if (rows := c.rows(view, project=project, scenario=s.name, kind=kind))}
        yield from c.pivot(c.say(*title), SPECIES, "area_ha", groups)


def _name_curve(c: Composer, curve: Row) -> str:
    """Name a curve by its traits. A plain replanted hectare goes by its species alone."""
    traits = [
        c.name(LAND_USE, curve["previous_use"]) if curve["previous_use"] != "settlement" else None,
        c.name(SOIL, curve["soil"]) if curve["soil"] != "mineral" else None,
        c.name(MOISTURE, curve["moisture"]),
        c.name(NUTRIENTS, curve["nutrients"]),
        c.say("residues used", "atliekas izmanto") if curve["residues_used"] else None,
    ]
    table = [f"“{curve['growth_table']}”"] if curve["growth_table"] else []
    return ", ".join([c.name(SPECIES, curve["species"]), *(trait.lower() for trait in traits if trait), *table])


def chart_hectare(c: Composer, project: str) -> Iterator[Block]:
    planted = (row for row in c.rows(results.PLANTED_AREAS, project=project) if row["kind"] != "management")
    period = max(scenario.summary["period_years"] for scenario in list_scenarios(c, project))
    provisional = any(scenario.planting_provisional for scenario in list_scenarios(c, project))
    curves = {
        _name_curve(c, curve): [
            Row(row, year=row["years_on"], provisional=provisional)
            for row in c.rows(views.HECTARE_EFFECT, curve=name)
            if row["years_on"] <= period
        ]
        for name in sorted({row["curve"] for row in planted})
        for curve in c.rows(CURVES, curve=name)
    }
    lead = c.say("A hectare by years since planting", "Hektārs pa gadiem kopš stādīšanas")
    for column in views.HECTARE_EFFECT.columns[3:]:
        lines = {name: by_year(rows, column.name) for name, rows in curves.items()}
        yield c.lines(f"{lead}: {c.label(column).lower()}", column.unit, lines)
    if any(curves.values()):
        en = "A hectare's figures are before the risk deduction. Its peaks are fellings."
        yield Note(c.say(en, "Hektāra rādītāji ir pirms riska atskaitījuma. Pīķi ir cirtes."))


def chart_planted_area(c: Composer, project: str) -> Iterator[Block]:
    for scenario in (scenario for scenario in list_scenarios(c, project) if scenario.summary["planted_ha"]):
        rows = [*map(scenario.marked, scenario.rows(c, results.YEARLY))]
        yearly = {c.label(results.YEARLY.column(name)): by_year(rows, name) for name in _EFFECTS}
        so_far = {
            name: Curve(
                dict(zip(curve, accumulate(t or 0 for t in curve.values()), strict=True)), curve.provisional_years
            )
            for name, curve in yearly.items()
        }
        yield c.lines(f"{scenario.head}: {c.say('planting in each year', 'apmežošana katrā gadā')}", "t CO2e", yearly)
        yield c.lines(f"{scenario.head}: {c.say('planting so far', 'apmežošana kumulatīvi')}", "t CO2e", so_far)


def show_low_and_high_cases(c: Composer, project: str) -> Iterator[Block]:
    found = [scenario for scenario in list_scenarios(c, project) if scenario.summary["planted_ha"]]
    shown = {}
    for scenario in found:
        row = scenario.summary
        cases = (None if row[case] is None else row["deforestation_co2e_t"] + row[case] for case in (_LOW, _HIGH))
        shown[scenario.head] = scenario.marked(Row(row | dict(zip((net.name for net in _NETS), cases, strict=True))))
    title = c.say("How firm the planting figure is", "Cik drošs ir apmežošanas novērtējums")
    yield from c.side_by_side(results.PROJECT_SUMMARY, title, shown, _EFFECTS[0], _LOW, _HIGH, *_NETS, _SURPLUS)
    if any(row[_LOW] is not None for row in shown.values()):
        yield Note(
            c.say(
                "Growth is from an approximate table built from public norms, because the study's growth model is not "
                "public. The number of thinnings is unknown, so the two cases are that table with its thinnings and "
                "with none. They are no confidence interval.",
                "Augšanas gaita ņemta no aptuvenas, pēc publiskiem normatīviem veidotas tabulas, jo pētījuma modelis "
                "nav publisks. Kopšanas ciršu skaits nav zināms, tāpēc abi novērtējumi ir šī tabula ar kopšanas "
                "cirtēm un bez tām. Tas nav ticamības intervāls.",
            ),
            aside=c.say(
                "For a permit, supply the growth model's own tables.",
                "Atļaujai iesniedziet paša augšanas modeļa tabulas.",
            ),
        )
    if amounts := [f"{c.write_figure(-s.summary[_SURPLUS], s.planting_provisional)} t ({s.head})" for s in found]:
        yield Note(
            c.say(
                "The study's equation [150] adds up each year's growth at the stand's mean carbon for a cubic metre, "
                "and so credits carbon that is in no tree. It is followed as printed. To the removal of CO2 it "
                f"adds {'; '.join(amounts)}.",
                "Pētījuma vienādojums [150] summē katra gada pieaugumu pēc audzes vidējā oglekļa satura kubikmetrā, "
                "tāpēc ieskaita arī oglekli, kura kokos nav. Tas piemērots tāds, kāds publicēts. CO2 piesaisti tas "
                f"palielina par {'; '.join(amounts)}.",
            )
        )

"""The land as it is, and what clearing it releases."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from pipelines.methods.forest.report.scenarios import SPECIES, list_scenarios
from pipelines.methods.forest.tables import results, seeds, views
from pipelines.methods.forest.tables.columns import LAND_CATEGORY, LAND_USE
from pipelines.reports.composer import Composer, sorted_by, where
from pipelines.reports.document import Block, Grid, Note
from pipelines.reports.reader import Row
from pipelines.tables.common import WARMING_POTENTIALS
from pipelines.tables.model import Column, Option, Table

_LOSSES = (
    *("agb_c_t", "bgb_c_t", "ground_vegetation_c_t", "dead_wood_c_t", "litter_c_t", "soil_loss_c_t"),
    "carbon_loss_c_t",
)
_BY_COVER = f"""
    select scenario, if(land_use = 'forest', species, land_use) as species,
        {", ".join(f"sum({name}::decimal(38, 12))::double as {name}" for name in ("area_ha", *_LOSSES))}
    from forest_cleared_land where project = ? group by all order by all
"""
_BY_TERM = """
    select scenario, if(permanent is false, 'temporary', 'permanent') as term,
        sum(area_ha::decimal(38, 12))::double as area_ha
    from forest_cleared_land where project = ? and land_use != 'settlement' group by all order by all
"""
_DECIMALS = {"years": 0, "m": 1, "cm": 1, "": 1}
_TAKEN = results.CLEARED_LAND.column("area_ha").but(en="Land taken", lv="Aizņemtā zeme")
_TERM = Column(
    "term",
    "code",
    "Land taken",
    "Zeme aizņemta",
    options=(Option("permanent", "Permanently", "Pastāvīgi"), Option("temporary", "Temporarily", "Uz laiku")),
)


def _turn_view(c: Composer, view: Table, title: str, rows: Mapping[str, Row]) -> Iterator[Grid]:
    """Turn a view.

    The register measures in whole years, metres and centimetres, so a mean bears one decimal at most.
    """
    columns = [column for column in view.columns if column.kind == "number"]
    decimals = {c.head(column): _DECIMALS.get(column.unit) for column in columns}
    for grid in c.side_by_side(view, title, rows, *columns):
        lines = [
            [
                label,
                *(
                    cell if (digits := decimals[str(label.value)]) is None else replace(cell, decimals=digits)
                    for cell in cells
                ),
            ]
            for label, *cells in grid.rows
        ]
        yield replace(grid, rows=lines)


def _show_by_scenario(c: Composer, project: str, view: Table) -> Iterator[Block]:
    """Show a view that has one row for each scenario, turned."""
    rows = {s.head: row for s in list_scenarios(c, project) for row in s.of_clearing(s.rows(c, view))}
    yield from _turn_view(c, view, c.label(view), rows)


def show_areas(c: Composer, project: str) -> Iterator[Block]:
    def name_category(row: Row) -> str:
        name = c.say(row["category_en"], row["category_lv"]) or c.name(LAND_USE, row["land_use"])
        return str(name[0].upper() + name[1:])

    groups = {
        scenario.head: [Row(row, land_category=name_category(row)) for row in sorted_by(LAND_USE, rows)]
        for scenario in list_scenarios(c, project)
        if (rows := scenario.rows(c, views.CLEARED_AREAS))
    }
    yield from c.pivot(f"{c.label(views.CLEARED_AREAS)}, ha", LAND_CATEGORY, "area_ha", groups)


def reconcile_areas(c: Composer, project: str) -> Iterator[Block]:
    """Say how the land taken, the area cleared and the forest cleared differ, where they do."""
    for scenario in list_scenarios(c, project):
        rows = scenario.rows(c, views.CLEARED_AREAS)
        taken, cleared = sum(row["area_ha"] for row in rows), scenario.summary["cleared_ha"]
        built, forest = (
            sum(row["area_ha"] for row in where(rows, "land_use", use)) for use in ("settlement", "forest")
        )
        ha = c.write_figure
        said = []
        if built:
            said.append(
                c.say(
                    f"The project takes {ha(taken)} ha. Of that, {ha(built)} ha is settlement already and loses no "
                    f"carbon, so the area cleared is {ha(cleared)} ha.",
                    f"Projekts aizņem {ha(taken)} ha. No tiem {ha(built)} ha jau ir apbūve, kas oglekli nezaudē, tāpēc "
                    f"atmežotā platība ir {ha(cleared)} ha.",
                )
            )
        if any(row["area_ha"] for row in rows if row["land_use"] not in ("settlement", "forest")):
            said.append(
                c.say(
                    f"The area cleared, {ha(cleared)} ha, is {ha(forest)} ha of forest and {ha(cleared - forest)} ha "
                    "of other land.",
                    f"Atmežotajā platībā ({ha(cleared)} ha) ietilpst {ha(forest)} ha meža un {ha(cleared - forest)} ha "
                    "citas zemes.",
                )
            )
        if said:
            yield Note(f"{scenario.head}. {' '.join(said)}")


def show_marked_areas(c: Composer, project: str) -> Iterator[Block]:
    if marked := [s for s in list_scenarios(c, project) if s.rows(c, results.PROJECT_TERMS)[0].get("land_marked")]:
        rows = c.query([results.CLEARED_LAND], _BY_TERM, project)
        title = c.say("Permanent and temporary land, ha", "Pastāvīgi un uz laiku aizņemtā zeme, ha")
        yield from c.pivot(title, _TERM, "area_ha", {s.head: where(rows, "scenario", s.name) for s in marked})


def show_stands(c: Composer, project: str) -> Iterator[Block]:
    yield from _show_by_scenario(c, project, views.CLEARED_FOREST)
    view = views.CLEARED_SPECIES
    for scenario in list_scenarios(c, project):
        rows = sorted_by(SPECIES, scenario.of_clearing(scenario.rows(c, view)))
        shown = {c.name(SPECIES, row["species"]): row for row in rows}
        yield from _turn_view(c, view, f"{scenario.head}: {_lower(c.label(view))}", shown)


def show_present_balance(c: Composer, project: str) -> Iterator[Block]:
    view = views.PRESENT_BY_SPECIES
    for scenario in list_scenarios(c, project):
        rows = sorted_by(SPECIES, scenario.of_clearing(scenario.rows(c, view)))
        title = f"{scenario.head}: {_lower(c.label(view))}"
        yield c.grid(view, c.with_total(rows, "species", *view.names[3:]), SPECIES, *view.names[3:], title=title)
    if balance := list(_show_by_scenario(c, project, views.PRESENT_BALANCE)):
        yield from balance
        en = "The present balance is what the forest takes up or emits in a year as it stands. It is in no total."
        lv = "Pašreizējā bilance ir tas, ko mežs šobrīd gadā piesaista vai emitē. Projekta summās tā nav iekļauta."
        yield Note(c.say(en, lv))


def _lower(title: str) -> str:
    return title[0].lower() + title[1:]


def show_factors(c: Composer, project: str) -> Iterator[Block]:
    if not c.rows(views.CLEARING_LOSSES, project=project):
        return
    stock = {row["parameter"]: row["value"] for row in c.rows(seeds.FOREST_STAND_CONSTANTS)}
    peat = {row["parameter"]: row["value"] for row in c.rows(seeds.FOREST_OPEN_PEAT, land_use="settlement")}
    per_kg = {row["gas"]: row["gwp"] / 1000 for row in c.rows(WARMING_POTENTIALS, chosen=True)}
    carbon, yearly = "t C/ha", "t CO2e/ha a year"
    lines = (
        ("Litter in forest", "Zemsega mežaudzē", stock["litter"], carbon),
        ("Ground vegetation in forest", "Zemsedze mežaudzē", stock["ground_vegetation"], carbon),
        ("Mineral soil", "Minerālaugsne", stock["mineral_soil"], carbon),
        ("Lost from mineral soil", "Zudumi minerālaugsnē", stock["mineral_soil_loss"] * 100, "%"),
        ("CO2 from built-on organic soil", "CO2 no apbūvētas organiskās augsnes", peat["co2"], yearly),
        ("CH4 from that soil", "CH4 no šīs augsnes", peat["ch4"] * per_kg["CH4"], yearly),
        ("CH4 from its ditches", "CH4 no tās grāvjiem", peat["ditch_ch4"] * per_kg["CH4"], yearly),
        ("Share of ditches", "Grāvju īpatsvars", peat["ditch_share"] * 100, "%"),
        ("N2O from that soil", "N2O no šīs augsnes", peat["n2o"] * per_kg["N2O"], yearly),
    )
    rows = [Row(parameter=c.say(en, lv), value=value, unit=c.unit(unit)) for en, lv, value, unit in lines]
    title = c.say("Carbon stocks and emission factors", "Oglekļa uzkrājumi un emisiju faktori")
    yield c.grid(seeds.FOREST_STAND_CONSTANTS, rows, "parameter", "value", "unit", title=title)


def show_losses(c: Composer, project: str) -> Iterator[Block]:
    yield from _show_by_scenario(c, project, views.CLEARING_LOSSES)
    cleared = c.query([results.CLEARED_LAND], _BY_COVER, project)
    for scenario in list_scenarios(c, project):
        rows = sorted_by(SPECIES, scenario.of_clearing(where(cleared, "scenario", scenario.name)))
        title = f"{scenario.head}: {c.say('carbon lost on clearing', 'oglekļa zudumi atmežojot')}"
        rows = c.with_total(rows, "species", "area_ha", *_LOSSES)
        yield c.grid(results.CLEARED_LAND, rows, SPECIES, _TAKEN, *_LOSSES, title=title)

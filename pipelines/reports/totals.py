"""Published totals with their ranges, and what drives them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from pipelines.reports.composer import Composer, Field, by_year, grouped
from pipelines.reports.document import Block, Cell, Chart, Figure, Grid, Note, Series
from pipelines.reports.factors import Name, factor_name, name_of, table_label
from pipelines.reports.problems import unused_ranges
from pipelines.reports.reader import Row
from pipelines.reports.vocabulary import TOTAL
from pipelines.tables import uncertainty
from pipelines.tables.catalog import find_method
from pipelines.tables.common import ACTUAL, SCENARIO
from pipelines.tables.model import Column
from pipelines.tables.release import RELEASE
from pipelines.tables.views import EMISSION_TOTALS

_ENDS = (("p2_5", "95% range, from", "95% intervāls, no"), ("p97_5", "95% range, to", "95% intervāls, līdz"))
_RANGES = [[f"{end}_{quantity}" for end, _, _ in _ENDS] for quantity in ("co2e_t", "nh3_t")]
_DOMINANT = [uncertainty.dominant_column(quantity) for quantity in ("co2e_t", "nh3_t")]
_HELD_FIXED = uncertainty.UNCERTAINTY.column("factors_without_range")


def range_columns(quantity: str) -> list[Column]:
    return [Column(f"{end}_{quantity}", "number", en, lv, "t") for end, en, lv in _ENDS]


def with_range(row: Row, ranges: Sequence[Row]) -> Row:
    ends: dict[str, float | None] = {}
    for low, high in _RANGES:
        # Where nothing was varied the ends meet, which is no claim of certainty.
        varied = bool(ranges) and ranges[0][low] is not None and not math.isclose(ranges[0][low], ranges[0][high])
        ends |= {end: ranges[0][end] if varied else None for end in (low, high)}
    fixed = ranges[0][_HELD_FIXED.name] if any(end is not None for end in ends.values()) else None
    dominant = {name: ranges[0].get(name) if ranges else None for name in _DOMINANT}
    return Row(row | ends | dominant | {_HELD_FIXED.name: fixed})


def dominant_factors(c: Composer, *listed: str | None) -> str:
    """Name the factors in any of these lists of `table: factor; ...`. A table may stand with no factor."""
    subjects: dict[str, dict[str, None]] = {}
    for entry in (entry for text in listed if text for entry in text.split("; ")):
        table, _, factor = entry.partition(": ")
        name = factor_name(c, table, factor) if factor else Name(table_label(c, table), "")
        subjects.setdefault(name.quantity, {})[name.subject] = None
    return "; ".join(str(Name(quantity, " / ".join(filter(None, each)))) for quantity, each in subjects.items())


def totals(c: Composer, **equal: object) -> list[Row]:
    """Return the rows of `emission_totals`, each with the ends of its ranges where they were calculated."""
    found = []
    for row in c.rows(EMISSION_TOTALS, **equal):
        ranges = c.rows_if_any(uncertainty.UNCERTAINTY, **{name: row[name] for name in uncertainty.TOTAL_KEY})
        found.append(with_range(row, ranges))
    return sorted(found, key=lambda row: (row["entity"], row["year"], row["scenario"] != ACTUAL))


def totals_grid(c: Composer, rows: Sequence[Row], *labels: Field, title: str | None = None) -> Grid:
    figures: tuple[Field, ...] = ("co2e_t", *range_columns("co2e_t"), "nh3_t", *range_columns("nh3_t"))
    return c.grid(EMISSION_TOTALS, rows, *labels, *figures, _HELD_FIXED, title=title)


def total_figure(c: Composer, label: str, row: Row, quantity: str = "co2e_t") -> Figure:
    low, high = (row[column.name] for column in range_columns(quantity))
    detail = ""
    if low is not None and high is not None:
        low, high = (c.number(end, row[quantity], provisional=True) for end in (low, high))
        detail = c.say(f"95% range: {low} to {high}", f"95% intervāls: no {low} līdz {high}")
        if row[_HELD_FIXED.name]:
            detail += c.say(" (some factors are left out of it)", " (daļa koeficientu tajā nav ietverta)")
    elif row.get(uncertainty.dominant_column(quantity)):
        detail = c.say("Its range is not known", "Intervāls nav zināms")
    if row[quantity] is None:
        return Figure(label, Cell(c.say("None", "Nav")))
    unit = c.unit("t CO2e" if quantity == "co2e_t" else "t NH3")
    return Figure(label, Cell(row[quantity], row["provisional"]), unit, detail)


def total_curve(c: Composer, title: str, rows: Sequence[Row]) -> Chart:
    """Chart one scenario's yearly total inside its range."""
    chart = c.lines(title, "t CO2e", {c.say(*TOTAL): by_year(rows, "co2e_t")})
    ends = [by_year(rows, end.name) for end in range_columns("co2e_t")]
    name = c.say("95% range", "95% intervāls")
    bounds = [Series(name, [end.get(int(year)) for year in chart.categories], bound=True) for end in ends]
    return replace(chart, series=[*chart.series, *bounds])


def about_ranges(c: Composer, method: str, entity: str) -> Iterator[Block]:
    release = c.rows(RELEASE)[0]
    if not release["draws"]:
        yield Note(
            c.say(
                "No Monte Carlo ranges were calculated for this release. That does not make its figures exact.",
                "Šim laidienam Montekarlo nenoteiktības intervāli nav aprēķināti. Tas nenozīmē, ka skaitļi ir precīzi.",
            )
        )
        return
    if not (ranged := c.rows(uncertainty.UNCERTAINTY, method=method, entity=entity)):
        return
    draws, seed = release["draws"], release["seed"]
    yield Note(
        c.say(
            f"Ranges hold 95% of {draws} Monte Carlo draws. Ranges of different totals do not add up.",
            f"Intervāli aptver 95% no {draws} Montekarlo izlozēm. Dažādu summu intervālus nesaskaita.",
        ),
        aside=c.say(f"Seed of the random draws: {seed}.", f"Gadījumskaitļu ģeneratora sākumvērtība: {seed}."),
    )
    if names := dominant_factors(c, *(row.get(name) for row in ranged for name in _DOMINANT)):
        en = "Where no range is shown, none is known for the factors that matter most to the figure."
        lv = "Ja intervāls nav parādīts, tas nav zināms koeficientiem, kas skaitli ietekmē visvairāk."
        aside = c.say(
            f"No range, since none is known for: {names}.", f"Intervāla nav, jo tas nav zināms šiem: {names}."
        )
        yield Note(c.say(en, lv), warning=True, aside=aside)
    if fixed := len(factors_without_range(c, method, entity)):
        en = f"Factors with no known range: {fixed}. Any range shown leaves them out. The appendix marks them."
        lv = f"Koeficienti bez zināma intervāla: {fixed}. Tie atzīmēti pielikumā, un intervālos nav ietverti."
        yield Note(c.say(en, lv), warning=True)
    yield from warn_of_unused_ranges(c)
    yield from show_drivers(c, method, entity)


def warn_of_unused_ranges(c: Composer) -> Iterator[Block]:
    if c.rows(RELEASE)[0]["draws"] and (unused := len(unused_ranges(c))):
        en = f"Errors in ranges on activity data: {unused}. Those were left out, so the ranges here may be too narrow."
        lv = f"Kļūdas darbības datu intervālos: {unused}. Tie nav izmantoti, tāpēc šie intervāli var būt par šauru."
        yield Note(c.say(en, lv), warning=True)


def show_drivers(c: Composer, method: str, entity: str) -> Iterator[Block]:
    """Show the factors that widen the range of the entity's latest total most."""
    drivers = c.rows(uncertainty.UNCERTAINTY_CONTRIBUTIONS, method=method, entity=entity)
    # A projection over decades has a total for each year; its largest stands for the rest.
    by_total = grouped(drivers, lambda row: (row["year"], row["scenario"]))
    rows = [row for row in totals(c, method=method, entity=entity) if (row["year"], row["scenario"]) in by_total]
    if find_method(method).projection:
        rows.sort(key=lambda row: abs(row["co2e_t"] or 0))
    for row in ([row for row in rows if row["scenario"] == ACTUAL] or rows)[-1:]:
        named = [Row(driver, factor=str(name_of(c, driver))) for driver in by_total[row["year"], row["scenario"]]]
        title = f"{c.label(uncertainty.UNCERTAINTY_CONTRIBUTIONS)}: {row['year']}, {c.name(SCENARIO, row['scenario'])}"
        fields = ("quantity", "factor", "variance_percent")
        yield c.grid(uncertainty.UNCERTAINTY_CONTRIBUTIONS, named, *fields, title=title)


def factors_without_range(c: Composer, method: str, entity: str) -> set[tuple[str, str]]:
    rows = c.rows_if_any(uncertainty.FACTORS_WITHOUT_RANGE, method=method, entity=entity)
    return {(row["table_name"], row["factor"]) for row in rows}


def period(row: Row) -> str:
    """Write a heading that no other year or scenario shares."""
    return str(row["year"]) if row["scenario"] == ACTUAL else f"{row['year']}, {row['scenario']}"

"""A project's measures under Regulation No. 42, before and after."""

from collections.abc import Iterator, Sequence

from pipelines.methods.measures.report.filing import show_applicant, show_formulas, show_signature
from pipelines.methods.measures.tables.results import (
    APART_BY,
    LINE_ITEM,
    MEASURE_BIOGAS,
    MEASURE_EFFECTS,
    MEASURE_LINES,
    PROJECT_EFFECTS,
)
from pipelines.reports.composer import Composer, grouped
from pipelines.reports.document import Block, Chart, Figure, Headline, Note, Series
from pipelines.reports.method_report import Links, MethodReport, add_links
from pipelines.reports.reader import Reader, Row
from pipelines.reports.totals import totals, totals_grid
from pipelines.reports.vocabulary import DETAILS, RESULTS, TOTAL
from pipelines.tables.model import Column

_METHOD = "measures"
_EFFECT = ("before_co2e_t", "after_co2e_t", "reduction_co2e_t", "reduction_percent")


def _note_potentials(c: Composer) -> Note:
    return Note(
        c.say(
            "Effects use the warming potentials of Regulation No. 42 (IPCC AR4), whichever the release uses, and count "
            "only the CO2 of fuels. A project's total takes each measure in its latest year.",
            "Ietekme aprēķināta ar MK noteikumu Nr. 42 globālās sasilšanas potenciāliem (IPCC AR4) neatkarīgi no "
            "laidiena izvēles; kurināmajam un degvielai ieskaitīts tikai CO2. Projekta kopsummā katrs pasākums ņemts "
            "tā pēdējā gadā.",
        )
    )


def _list_kept_apart(c: Composer) -> Note:
    return Note(
        c.say(
            "The regulation does not add up measures that replace a source of energy (point 34), nor a cycle path and "
            "a shift from cars (point 43). Each of those is stated on its own, and is not in the project's total.",
            "Noteikumi neļauj summēt pasākumus, kas aizstāj enerģijas avotu (34. punkts), kā arī veloceliņu un pāreju "
            "no vieglā autotransporta (43. punkts). Katrs no tiem norādīts atsevišķi un nav projekta kopsummā.",
        ),
        warning=True,
    )


def _make_headline(c: Composer, whole: Row, apart: Sequence[Row]) -> Headline:
    """Make the headline. With measures kept apart no one figure stands for the project, so each is shown."""
    before, after, reduction = (PROJECT_EFFECTS.column(name) for name in _EFFECT[:3])

    def figure(label: str, column: Column, row: Row) -> Figure:
        share = row["reduction_percent"] if column is reduction else None
        detail = "" if share is None else c.write_figure(share, row["provisional"], "%")
        return Figure(label, c.cell(column, row), c.unit(column.unit), detail if column is reduction else "IPCC AR4")

    if not apart:
        return Headline([figure(c.label(column), column, whole) for column in (before, after, reduction)])
    figures = [figure(f"{c.label(reduction)}: “{row['measure']}”", reduction, row) for row in apart]
    if whole[reduction.name] is not None:
        figures.append(figure(c.say("Reduction: other measures", "Samazinājums: pārējie pasākumi"), reduction, whole))
    return Headline(figures)


def _list_overlap(c: Composer, total: Row) -> list[Row]:
    """List the row that makes the measures add up to the total, if they share a load."""
    if not (repeated := total.get("repeated_co2e_t")):
        return []
    overlap, label = total["overlap_co2e_t"], c.say("Counted twice", "Ieskaitīts divreiz")
    taken_off = dict(zip(_EFFECT, (-repeated, overlap - repeated, -overlap, None), strict=True))
    return [Row(total | taken_off, measure=label, strong=False)]


def _show_results(c: Composer, project: str) -> Iterator[Block]:
    rows = c.rows(MEASURE_EFFECTS, project=project)
    latest = {row["measure"]: row for row in rows}
    # An earlier version kept no measure apart.
    added, apart = ([row for row in rows if bool(row.get("apart_by")) == wanted] for wanted in (False, True))
    fields = ("measure", "before_year", MEASURE_EFFECTS.column("year").but(en="Year after", lv="Gads pēc"), *_EFFECT)
    for whole in c.rows(PROJECT_EFFECTS, project=project):
        yield _make_headline(c, whole, [row for row in latest.values() if row in apart])
        if apart:
            yield _list_kept_apart(c)
        yield _note_potentials(c)
        columns = [MEASURE_EFFECTS.column(name) for name in _EFFECT[:2]]
        series = [
            Series.from_cells(c.label(column), (c.cell(column, row) for row in latest.values())) for column in columns
        ]
        yield Chart("bars", c.say("Before and after", "Pirms un pēc"), c.unit(columns[0].unit), list(latest), series)
        if apart:
            title = c.say("Measures that are not added up", "Pasākumi, kurus nesummē")
            yield c.grid(MEASURE_EFFECTS, apart, *fields, APART_BY, title=title)
        if added:
            total = Row(whole, measure=c.say(*TOTAL), year=None, before_year=None, strong=True)
            yield c.grid(MEASURE_EFFECTS, [*added, *_list_overlap(c, total), total], *fields)
        if whole.get("repeated_co2e_t"):
            yield Note(
                c.say(
                    "Measures that start from the same use are taken in turn: each cuts its own share of what the "
                    "other leaves. What they would count twice is taken off the total.",
                    "Pasākumus ar vienu un to pašu patēriņu pirms skaita pēc kārtas: katrs samazina savu daļu no tā, "
                    "kas paliek pēc otra. Tas, kas citādi būtu ieskaitīts divreiz, no kopsummas atņemts.",
                )
            )


def _show_details(c: Composer, project: str) -> Iterator[Block]:
    lines = c.rows(MEASURE_LINES, project=project)
    if any(row.get("compared_year", row["year"]) != row["year"] for row in lines):
        en = "Energy before a measure takes the heat and electricity factors of the latest year after it."
        lv = "Enerģijai pirms pasākuma izmantoti siltumenerģijas un elektroenerģijas faktori pēdējam gadam pēc tā."
        yield Note(c.say(en, lv))
    for measure, rows in grouped(lines, lambda row: row["measure"]).items():
        rows.sort(key=lambda row: row["state"] != "before")
        fields = ("state", "year", LINE_ITEM, "gas", "energy_mwh", "mass_t", "co2e_t")
        yield c.grid(MEASURE_LINES, rows, *fields, title=measure)
    doubtful = {row["measure"] for row in c.rows(MEASURE_EFFECTS, project=project, provisional=True)}
    biogas = [
        Row(row, provisional=row["measure"] in doubtful, firm=["recovered_m3"])
        for row in c.rows(MEASURE_BIOGAS, project=project)
    ]
    yield c.grid(MEASURE_BIOGAS, biogas, *MEASURE_BIOGAS.names[1:])


def _list_published(c: Composer, project: str) -> Iterator[Block]:
    title = c.say(
        "Emissions of all rows by year, with the release's potentials",
        "Visu rindu emisijas pa gadiem ar laidiena potenciāliem",
    )
    rows = sorted(totals(c, method=_METHOD, entity=project), key=lambda row: row["scenario"] != "before")
    yield totals_grid(c, rows, "scenario", "year", title=title)


def _summarise(c: Composer, links: Links) -> Iterator[Block]:
    rows = add_links(c.rows(PROJECT_EFFECTS), "project", links)
    apart = ["apart_count"] if any(row.get("apart_count") for row in rows) else []
    yield c.grid(PROJECT_EFFECTS, rows, "project", "measure_count", *apart, *_EFFECT)
    if apart:
        yield _list_kept_apart(c)
    yield _note_potentials(c)


def _list_compared(release: Reader) -> Iterator[Row]:
    """List the figures that the overview shows, which keep the regulation's warming potentials."""
    for row in release.rows(PROJECT_EFFECTS):
        for scenario in ("before", "after"):
            if (value := row[f"{scenario}_co2e_t"]) is not None:
                yield Row(row, entity=row["project"], year=None, scenario=scenario, unit="t CO2e", value=value)


REPORT = MethodReport(
    _METHOD,
    ("Effect of measures under Regulation No. 42", "Pasākumu ietekme saskaņā ar MK noteikumiem Nr. 42"),
    {
        RESULTS: [_show_results, show_applicant, show_signature],
        ("Calculation", "Aprēķins"): [show_formulas],
        DETAILS: [_show_details, _list_published],
    },
    _summarise,
    _list_compared,
)

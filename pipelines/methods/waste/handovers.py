"""Waste that one organisation hands to another, which both report. Sums count it once, for the receiver."""

import polars as pl

from pipelines.methods.kit import FIRST_ORIGIN, FLOAT_SLACK, link, no_problems, stack, total
from pipelines.methods.waste.composition import IS_TREATED
from pipelines.methods.waste.messages import IS_ACTUAL, warning
from pipelines.methods.waste.tables.columns import REPORT_KEY as REPORT

HANDOVER = [*REPORT, "handed_to"]
HANDED_ON = pl.col("counted_elsewhere")
RECEIVER = ["handed_to", "year"]


def _as_receivers(rows: pl.DataFrame) -> pl.DataFrame:
    return rows.select(handed_to="organization", year="year").unique()


def waste_handovers(typed_flows: pl.DataFrame, landfill_history: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The handovers that end at an organisation that counts the waste. Any other waste counts for its giver."""
    if not typed_flows["handed_to"].count():
        return typed_flows.select(HANDOVER).clear(), no_problems()
    treated = typed_flows.filter(IS_TREATED, pl.col("draw") == pl.col("draw").min())
    history = landfill_history.filter(pl.col("draw") == pl.col("draw").min()).drop_nulls("organization")
    handed = total(treated.drop_nulls("handed_to"), HANDOVER, "tonnes", **FIRST_ORIGIN)
    to_others = handed.filter(pl.col("handed_to") != pl.col("organization"))
    actual = treated.filter(IS_ACTUAL)
    onward = link(to_others, _as_receivers(stack(actual, history)), RECEIVER, "semi")
    counting = _as_receivers(stack(link(actual, onward, HANDOVER, "anti"), history))
    # Follow each chain back from its end, so that waste handed round in a circle is not lost.
    while True:
        confirmed = link(to_others, counting, RECEIVER, "semi")
        reached = link(_as_receivers(confirmed.filter(IS_ACTUAL)), counting, RECEIVER, "anti")
        if reached.is_empty():
            return confirmed.select(HANDOVER), _problems(handed.filter(IS_ACTUAL), confirmed, actual, history)
        counting = stack(counting, reached)


def _problems(
    handed: pl.DataFrame, confirmed: pl.DataFrame, flows: pl.DataFrame, history: pl.DataFrame
) -> pl.DataFrame:
    year = ["organization", "year"]
    reported = total(stack(flows, link(history, flows.filter(treatment="landfill"), year, "anti")), year, "tonnes")
    received = link(handed, confirmed, HANDOVER, "semi").with_columns(all_t=pl.col("tonnes").sum().over(RECEIVER))
    received = link(received, reported.select("year", handed_to="organization", reported_t="tonnes"), RECEIVER)
    landfilled = link(received, flows.filter(treatment="landfill"), HANDOVER, "semi")
    return stack(
        warning(
            link(handed, confirmed, HANDOVER, "anti"),
            "No accepted report of {handed_to} for {year} counts the {tonnes} t handed to it, so regional and national "
            "sums count them here. Check the receiver's name.",
            "Nodotās {tonnes} t nav uzskaitītas nevienā pieņemtā saņēmēja ({handed_to}) {year}. gada pārskatā, tāpēc "
            "reģiona un valsts kopsummās tās skaitītas šeit. Pārbaudiet saņēmēja nosaukumu.",
            field="handed_to",
            code="handover_not_confirmed",
        ),
        warning(
            received.filter(pl.col("all_t") > pl.col("reported_t") * FLOAT_SLACK),
            "{handed_to} reports less waste treated in {year} than was handed to it, so regional and national sums "
            "may lack some. Compare the two reports.",
            "Saņēmējs ({handed_to}) {year}. gadā uzrāda mazāk apstrādātu atkritumu, nekā tam nodots, tāpēc reģiona un "
            "valsts kopsummās to var trūkt. Salīdziniet abus pārskatus.",
            field="handed_to",
            code="receiver_reports_less_than_handed",
        ),
        warning(
            link(landfilled, history, ["organization"], "semi"),
            "The organisation's own landfill history is taken to be its own site, and counts in regional and national "
            "sums. Leave waste that was handed on out of it.",
            "Organizācijas apglabāšanas vēsture uzskatīta par tās pašas poligonu un ir iekļauta reģiona un valsts "
            "kopsummās. Neiekļaujiet tajā nodotos atkritumus.",
            field="treatment",
            code="handover_beside_own_history",
        ),
    )


def with_handed_on(flows: pl.DataFrame, handovers: pl.DataFrame) -> pl.DataFrame:
    """Add `counted_elsewhere`."""
    marked = link(flows, handovers.with_columns(counted_elsewhere=True), HANDOVER)
    return marked.with_columns(HANDED_ON.fill_null(False))

"""From generated to emitted landfill methane (equation 2.4.12), for the nation and for an organisation alike."""

from collections.abc import Callable, Sequence

import polars as pl

from pipelines.methods.kit import (
    PERCENT,
    emission_rows,
    link,
    note_provisional,
    stack,
    with_bounds,
    with_names,
)
from pipelines.methods.waste.deposits import MANAGED, with_oxidation
from pipelines.methods.waste.tables import notes
from pipelines.methods.waste.tables.columns import SITE_TYPE

GENERATED, RECOVERED = pl.col("ch4_generated_t"), pl.col("ch4_recovered_t")
CATEGORY = pl.when(MANAGED).then(pl.lit("5.A.1")).otherwise(pl.lit("5.A.2"))


def emitted(generated: pl.Expr) -> pl.Expr:
    """Recovery beyond generation gives zero, never a removal."""
    return (generated - RECOVERED).clip(lower_bound=0) * (1 - pl.col("oxidation"))


def methane_balance(
    generated: pl.DataFrame, recovered: pl.DataFrame, by: Sequence[str], sites: pl.DataFrame, years: pl.DataFrame
) -> pl.DataFrame:
    return (
        link(generated, recovered, [*by, "site_type"], "full")
        .with_columns(GENERATED.fill_null(0), RECOVERED.fill_null(0))
        .pipe(with_oxidation, sites, years)
        .with_columns(ch4_emitted_t=emitted(GENERATED))
    )


def with_capture_questioned(
    balance: pl.DataFrame, bounds: pl.DataFrame, ask: Callable[..., pl.DataFrame], remedy: str, remedy_lv: str
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The balance, provisional where too much of the methane is recovered to be believed, and those questions."""
    balance = with_bounds(balance, bounds, "most_captured_percent")
    doubtful = GENERATED * pl.col("most_captured_percent") < RECOVERED * PERCENT
    rows = with_names(balance.filter(doubtful), "site_type", SITE_TYPE).with_columns(
        recovered=RECOVERED.round(1), generated=GENERATED.round(1), captured=(RECOVERED / GENERATED * PERCENT).round()
    )
    en = "{recovered} t of methane was recovered in {year} at sites of the type {site_type}"
    lv = "{year}. gadā atgūtas {recovered} t metāna (vietas veids {site_type})"
    problems = stack(
        ask(
            rows.filter(RECOVERED > GENERATED),
            f"{en}, but the model generates {{generated}} t, so their emission is zero. {remedy}",
            f"{lv}, bet modelis rada {{generated}} t, tāpēc emisija ir nulle. {remedy_lv}",
            code="recovery_above_generation",
        ),
        ask(
            rows.filter(RECOVERED <= GENERATED),
            f"{en}. That is {{captured}}% of what the model generates, and wells seldom collect so much. {remedy}",
            f"{lv}. Tie ir {{captured}}% no modelī radītā metāna, un tik daudz savāc reti. {remedy_lv}",
            code="recovery_near_generation",
        ),
    )
    return note_provisional(balance, notes.RECOVERY_TOO_HIGH, doubtful), problems


def landfill_emissions(
    balance: pl.DataFrame, entity: pl.Expr | str, mass_t: pl.Expr, counted_elsewhere: bool = False
) -> pl.DataFrame:
    return emission_rows(
        balance,
        entity=entity,
        source="landfill",
        activity=pl.col("site_type"),
        gas="CH4",
        mass_t=mass_t,
        category=CATEGORY,
        equation="2.4.1-2.4.12: (decomposed carbon × F × 16/12 − recovered methane) × (1 − oxidation)",
        counted_elsewhere=counted_elsewhere,
    )

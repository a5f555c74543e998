"""Measures that start from the same use, as insulation and a new boiler do, cannot each save all of it."""

import polars as pl

from pipelines.methods.kit import FIRST_ORIGIN, QUANTITY, link, note_provisional, questions, ratio, total
from pipelines.methods.measures.rows import COMPARISON, IS_BEFORE, MEASURE
from pipelines.methods.measures.tables import notes

LOAD = ["project", "kind", "carrier", "base_unit", "size"]
SITE, CO2E, LEFT = pl.col("site"), pl.col("load_co2e_t"), pl.col("left")


def _list_loads(added: pl.DataFrame, rows: pl.DataFrame, lines: pl.DataFrame) -> pl.DataFrame:
    """List what each measure uses before, with its emissions and the fraction of them that the measure leaves."""
    before = rows.filter(IS_BEFORE, QUANTITY > 0).drop("trace").rename({"year": "before_year"})
    before = link(before, added.select(*COMPARISON, "before_year"), [*MEASURE, "before_year"], "inner")
    kind, co2e = [*COMPARISON, "kind"], pl.col("co2e_t")
    sides = lines.drop("trace").with_columns(before=co2e * IS_BEFORE, after=co2e * ~IS_BEFORE)
    # All of a measure's digested waste has one line.
    item = pl.when(kind="biogas").then(pl.lit("waste")).otherwise("item")
    return (
        total(
            before.with_columns(item=item), [*kind, "item", "carrier", "base_unit", "site"], "quantity", **FIRST_ORIGIN
        )
        .pipe(link, total(sides, [*kind, "item"], "before").rename({"before": "item_t"}), [*kind, "item"])
        .pipe(link, total(sides, kind, "before", "after"), kind)
        .with_columns(
            size=QUANTITY.round_sig_figs(6),
            load_co2e_t=pl.col("item_t") * QUANTITY / QUANTITY.sum().over(*kind, "item"),
            left=ratio(pl.col("after"), pl.col("before")),
        )
        .filter(CO2E > 0)
    )


def find_overlaps(added: pl.DataFrame, rows: pl.DataFrame, lines: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Find what a project's `added` measures count twice, and ask where no site says that they share the load.

    They are taken in turn: each leaves its own fraction of what the one before it left.
    """
    loads = _list_loads(added, rows, lines).sort("measure")
    loads = loads.with_columns(site=pl.when(~SITE.has_nulls().over(LOAD)).then(SITE))
    shared = total(
        loads.filter(pl.col("measure").n_unique().over(*LOAD, "site") > 1),
        [*LOAD, "site"],
        repeated_co2e_t=CO2E.sum() - CO2E.max(),
        overlap_co2e_t=(CO2E * (1 - LEFT)).sum() - CO2E.max() * (1 - LEFT.product()),
        measures=pl.col("measure").unique(maintain_order=True).str.join('", "'),
        **FIRST_ORIGIN,
    )
    asked = questions(
        shared.filter(SITE.is_null()),
        'The measures "{measures}" start from the same use, so they are taken in turn, and the project saves less than '
        "their sum. Fill in “Site”: the same name if they share that use, and different names if each has its own.",
        'Pasākumiem "{measures}" ir vienāds patēriņš pirms, tāpēc tie skaitīti pēc kārtas un projekta samazinājums ir '
        "mazāks par to summu. Aizpildiet “Objekts”: vienādi, ja patēriņš ir kopīgs, un atšķirīgi, ja katram ir savs.",
        entity="project",
        field="site",
        code="measures_share_a_load",
        yearly=False,
    )
    overlaps = total(shared, ["project"], "repeated_co2e_t", "overlap_co2e_t", is_assumed=SITE.has_nulls())
    return overlaps, asked


def take_in_turn(sums: pl.DataFrame, overlaps: pl.DataFrame) -> pl.DataFrame:
    """Count each shared load once in a project's sums."""
    repeated, overlap = pl.col("repeated_co2e_t").fill_null(0), pl.col("overlap_co2e_t").fill_null(0)
    return note_provisional(link(sums, overlaps, ["project"]), notes.SHARED_LOAD, pl.col("is_assumed")).with_columns(
        pl.col("before_co2e_t") - repeated, (pl.col("after_co2e_t") - repeated + overlap).clip(lower_bound=0)
    )

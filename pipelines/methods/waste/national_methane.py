"""The methane that Latvia's landfills recover and emit."""

import polars as pl

from pipelines.methods.kit import link, no_problems, note_default, note_provisional, questions, stack, total, with_names
from pipelines.methods.waste import national_checks
from pipelines.methods.waste.methane import RECOVERED, landfill_emissions, methane_balance, with_capture_questioned
from pipelines.methods.waste.national_history import IS_TABLED, YEAR
from pipelines.methods.waste.tables import notes
from pipelines.methods.waste.tables.columns import SITE_TYPE
from pipelines.methods.waste.workbooks import workbook_recovery
from pipelines.tables.common import ACTUAL, NATION

SITE_YEAR = ["year", "site_type"]


def national_recovery(
    landfill_recovery: pl.DataFrame,
    landfill_cells: pl.DataFrame,
    national_deposits: pl.DataFrame,
    landfill_checks: pl.DataFrame,
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The inbox's table outranks the workbooks. A year that no table covers keeps the recovery of the year before."""
    workbook = link(workbook_recovery(landfill_cells), national_deposits, ["year"], "semi")
    given = stack(
        landfill_recovery.with_columns(recovery_basis=pl.lit("inbox")),
        link(workbook, landfill_recovery, SITE_YEAR, "anti").with_columns(recovery_basis=pl.lit("workbook")),
    ).pipe(national_checks.mark_flagged, landfill_checks, national_checks.RECOVERED)
    if given.is_empty():
        return given, no_problems()
    covered = stack(given, national_deposits.filter(IS_TABLED)).select(covered="year").unique().sort("covered")
    years = (
        national_deposits.select("year").unique().sort("year").join_asof(covered, left_on="year", right_on="covered")
    )
    later = (
        link(given.rename({"year": "given_year"}), years)
        .filter(pl.col("given_year") < YEAR)
        .filter(pl.col("given_year") == pl.col("given_year").max().over(SITE_YEAR))
        .pipe(link, given, SITE_YEAR, "anti")
        .filter(RECOVERED > 0)
    )
    goes_on = pl.col("covered") == pl.col("given_year")
    carried = later.filter(goes_on).with_columns(recovery_basis=pl.lit("carried"))
    stopped = later.filter(~goes_on).with_columns(
        ch4_recovered_t=0.0, ch4_flared_t=None, ch4_energy_t=None, recovery_basis=pl.lit("none")
    )
    doubts = questions(
        with_names(stopped.filter(YEAR.min().over("site_type", "given_year") == YEAR), "site_type", SITE_TYPE),
        "Methane recovery at sites of the type {site_type} is given for {given_year} but not for {year}, so none is "
        "subtracted from then on. Add the missing years, with 0 if recovery ended.",
        "Atgūtais metāns (vietas veids {site_type}) norādīts par {given_year}., bet ne par {year}. gadu, tāpēc "
        "turpmāk tas nav atņemts. Pievienojiet trūkstošos gadus (ar 0, ja atgūšana beigusies).",
        entity=None,
        field="year",
        code="national_recovery_stops",
    )
    return stack(
        given,
        note_provisional(carried, notes.CARRIED_RECOVERY, year=pl.col("given_year")),
        note_provisional(stopped, notes.RECOVERY_STOPPED, year=pl.col("given_year")),
    ), doubts


def _asked_once(rows: pl.DataFrame, en: str, lv: str, *, code: str) -> pl.DataFrame:
    """A wrong unit shows in every year, so each kind of site is asked about its first."""
    first = rows.with_columns(years=pl.len().over("site_type")).filter(YEAR.min().over("site_type") == YEAR)
    return questions(first, en, lv, entity=None, field="ch4_recovered_t", code=code)


def national_methane(
    national_decay: pl.DataFrame,
    national_recovery: pl.DataFrame,
    landfill_sites: pl.DataFrame,
    landfill_years: pl.DataFrame,
    waste_bounds: pl.DataFrame,
) -> tuple[pl.DataFrame, pl.DataFrame, pl.DataFrame]:
    generated = total(national_decay, SITE_YEAR, "ch4_generated_t")
    balance, doubts = with_capture_questioned(
        methane_balance(generated, national_recovery, ["year"], landfill_sites, landfill_years),
        waste_bounds,
        _asked_once,
        "Check the unit, and that the history is complete (years like it: {years}).",
        "Pārbaudiet vienību un to, vai vēsture ir pilnīga (šādi gadi: {years}).",
    )
    # A year outside the history has no modelled methane, which is not the same as none.
    not_given = pl.col("recovery_basis").is_null()
    span = {"first": YEAR.min().over("site_type", "run"), "last": YEAR.max().over("site_type", "run")}
    modelled = (
        link(balance, generated, SITE_YEAR, "semi")
        .with_columns(run=not_given.rle_id().over("draw", "site_type", order_by="year"))
        .pipe(note_default, notes.NO_NATIONAL_RECOVERY, not_given, **span)
        .with_columns(pl.col("recovery_basis").fill_null("none"), scenario=pl.lit(ACTUAL))
    )
    return modelled, landfill_emissions(modelled, NATION, pl.col("ch4_emitted_t")), doubts

"""Comparisons that are hard to believe. Each is calculated as given, and is provisional."""

import polars as pl

from pipelines.methods.kit import FIRST_ORIGIN, QUANTITY, link, stack, total, with_bounds
from pipelines.methods.measures.biogas import potential_of
from pipelines.methods.measures.comparison import AFTER, BEFORE, in_both_states, output_ratio
from pipelines.methods.measures.networks import FACTOR, operator_key
from pipelines.methods.measures.row_rules import question
from pipelines.methods.measures.rows import (
    COMPARISON,
    ELECTRIC,
    FROM_NETWORK,
    IS_BEFORE,
    IS_ENERGY,
    IS_PASSENGER,
    IS_RECOVERED,
    IS_VEHICLE,
    IS_WASTE,
)

RATIO = pl.col("ratio")


def _beyond(rows: pl.DataFrame, bounds: pl.DataFrame, bound: str) -> pl.DataFrame:
    """The rows whose `ratio` passes the bound or its inverse, by so many `times`."""
    rows = rows.filter(RATIO.is_finite(), RATIO > 0).with_columns(times=pl.max_horizontal(RATIO, 1 / RATIO))
    beyond = with_bounds(rows, bounds, bound).filter(pl.col("times") > pl.col(bound))
    return beyond.with_columns(pl.col("times").round_sig_figs(2))


def each_comparison(compared_measures: pl.DataFrame, measure_bounds: pl.DataFrame) -> pl.DataFrame:
    used = compared_measures.filter(QUANTITY > 0)
    after = total(used.filter(~IS_BEFORE), [*COMPARISON, "kind"], **FIRST_ORIGIN)
    # Amounts in different base units cannot be compared before they are calculated.
    alike = used.filter(IS_ENERGY | IS_VEHICLE | IS_PASSENGER).filter(
        pl.col("base_unit").n_unique().over(*COMPARISON, "kind") == 1
    )
    changes = link(in_both_states(alike, "kind").with_columns(ratio=AFTER / BEFORE), after, [*COMPARISON, "kind"])
    outputs = total(used.with_columns(ratio=output_ratio()), [*COMPARISON, "ratio"], **FIRST_ORIGIN)
    return stack(
        question(
            _beyond(changes, measure_bounds, "highest_change_ratio"),
            'The amounts of "{measure}" before and after differ {times} times. They are counted as given: check '
            "their units, and that each is for a whole year.",
            'Pasākuma "{measure}" apjomi pirms un pēc atšķiras {times} reizes. Tie skaitīti, kā norādīts: pārbaudiet '
            "vienības un to, vai abi ir par visu gadu.",
            field="amount",
            code="before_and_after_far_apart",
        ),
        question(
            _beyond(outputs, measure_bounds, "highest_output_ratio"),
            'The production of "{measure}" before and after differs {times} times, and the energy before is scaled '
            "by that. Check that both are in the same unit.",
            'Pasākuma "{measure}" produkcija pirms un pēc atšķiras {times} reizes, un tā ir pārrēķināta arī enerģija '
            "pirms. Pārbaudiet, vai abas ir vienā vienībā.",
            field="production_output",
            code="production_far_apart",
        ),
        _two_factors(used.filter(IS_ENERGY, ELECTRIC | FROM_NETWORK)),
    )


def _two_factors(bought: pl.DataFrame) -> pl.DataFrame:
    """Submitted factors can bring back what one year's factors prevent: a saving with no change in use."""
    before, after = (FACTOR.filter(state).unique().sort() for state in (IS_BEFORE, ~IS_BEFORE))
    networks = total(
        bought.with_columns(operator=pl.when(FROM_NETWORK).then(operator_key(pl.col("producer")))),
        [*COMPARISON, "carrier", "operator"],
        before=before,
        after=after,
        **FIRST_ORIGIN,
    )
    return question(
        networks.filter(BEFORE.list.len() > 0, AFTER.list.len() > 0, BEFORE != AFTER),
        'The measure "{measure}" gives the same network different CO2 factors before and after, so the difference '
        "counts as its effect. Give both the factor of the year after, unless the measure itself changes it.",
        'Pasākumā "{measure}" vienam tīklam pirms un pēc ir atšķirīgi CO2 faktori, tāpēc starpība skaitīta kā tā '
        "ietekme. Abiem norādiet faktoru gadam pēc pasākuma, ja vien to nemaina pats pasākums.",
        field="co2_t_per_mwh",
        code="network_factor_differs",
    )


def recovered_gas(
    compared_measures: pl.DataFrame, biogas_feedstocks: pl.DataFrame, measure_bounds: pl.DataFrame
) -> pl.DataFrame:
    waste = potential_of(compared_measures.filter(IS_WASTE), biogas_feedstocks)
    potential = total(waste, COMPARISON, potential_m3=pl.col("potential_m3").max().round())
    recovered = total(compared_measures.filter(IS_RECOVERED, ~IS_BEFORE), COMPARISON, "quantity", **FIRST_ORIGIN)
    gas = link(recovered, potential, COMPARISON, "inner").with_columns(ratio=QUANTITY / pl.col("potential_m3"))
    return question(
        _beyond(gas.filter(RATIO > 1), measure_bounds, "highest_recovery_ratio"),
        '"{measure}" recovers {quantity} m3 of biogas, but its waste can give only {potential_m3} m3, and no more is '
        "counted. Check the units, and that all of the waste is listed.",
        'Pasākumā "{measure}" atgūti {quantity} m3 biogāzes, bet no atkritumiem var iegūt tikai {potential_m3} m3, un '
        "vairāk nav ieskaitīts. Pārbaudiet vienības un to, vai norādīti visi atkritumi.",
        field="amount",
        code="biogas_above_potential",
    )

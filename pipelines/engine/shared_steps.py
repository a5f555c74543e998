"""Steps that belong to no method: warming potentials, and the tables gathered from every method's parts."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import get_args

import globalwarmingpotentials
import polars as pl

from pipelines.engine.runner import PlannedStep
from pipelines.methods.kit import stack, with_co2e
from pipelines.methods.kit.checks import close_questions, mark_flagged_emissions
from pipelines.methods.kit.trace import BUNDLER, FIELDS, NOTHING, SEPARATOR, factor_key
from pipelines.tables import common
from pipelines.tables.catalog import all_methods, find_method, tables_of
from pipelines.tables.checks import CALCULATED_CHECKS, CALCULATED_NATIONALLY, CHECK_NOTES
from pipelines.tables.methods import METHODS
from pipelines.tables.model import Result, Seed
from pipelines.tables.schema import empty
from pipelines.tables.settings import GwpSet

SOURCE_KEY = ["method", "entity", "year", "scenario", "source"]


def list_warming_potentials(settings: pl.DataFrame) -> pl.DataFrame:
    rows = [
        {"gwp_set": name, "gas": gas, "gwp": float(gwp), "chosen": name == settings["gwp_set"].item()}
        for name in get_args(GwpSet)
        for gas, gwp in ({"CO2": 1} | globalwarmingpotentials.data[f"{name.upper()}GWP100"]).items()
    ]
    return pl.DataFrame(rows)


def list_methods() -> pl.DataFrame:
    rows = (
        asdict(one) | {"method": one.name, "title_en": one.en, "title_lv": one.lv} for one in all_methods().values()
    )
    return pl.DataFrame(list(rows))


def gather_explained_figures(**results: pl.DataFrame) -> pl.DataFrame:
    rows = [empty(common.EXPLAINED_FIGURES).with_columns(trace=NOTHING)]
    for name, frame in results.items():
        table = tables_of(Result)[name]
        assert table.explained
        column, activity = table.column(table.explained.value), table.explained.activity
        rows.append(
            frame.drop_nulls(column.name).select(
                pl.selectors.by_name("year", "trace", require_all=False),
                method=pl.lit(table.method),
                entity=table.explained.entity,
                scenario=pl.lit(common.ACTUAL),
                source=pl.lit(name),
                activity=pl.concat_str(activity, separator=" ") if activity else None,
                quantity=pl.lit(f"({column.name})"),
                value=column.name,
                unit=pl.lit(column.unit),
                equation=pl.lit(table.explained.equation),
            )
        )
    return stack(*rows)


def _number_rows(rows: pl.DataFrame, name: str) -> pl.DataFrame:
    return rows.unique().sort(pl.all()).with_row_index(name)


def trace_entries(figures: pl.DataFrame) -> pl.DataFrame:
    """List a row for each source and entry of its traces, in the order of their columns.

    Many sources share a long trace. So each text is split only once, and the two are paired by number.
    """
    sources = _number_rows(figures.select(SOURCE_KEY), "source_number")
    texts = figures["trace"].explode(empty_as_null=False, keep_nulls=False).unique()
    split = (
        pl.DataFrame({"entry": texts.str.split(BUNDLER)})
        .with_row_index("text_number")
        .explode("entry", empty_as_null=False)
        .with_columns(pl.col("entry").str.split_exact(SEPARATOR, len(FIELDS) - 1).struct.rename_fields(FIELDS))
        .unnest("entry")
        .with_columns(pl.col(FIELDS).replace("", None))
        .with_columns(pl.col("line", "last_line").cast(pl.Int64))
    )
    entries = _number_rows(split.select(FIELDS), "entry_number")
    pairs = (
        figures.lazy()
        .join(sources.lazy(), on=SOURCE_KEY, nulls_equal=True)
        .select("source_number", "trace")
        .explode("trace", empty_as_null=False, keep_nulls=False)
        .join(texts.to_frame().with_row_index("text_number").lazy(), on="trace")
        .select("source_number", "text_number")
        .unique()
        .join(
            split.join(entries, on=FIELDS, nulls_equal=True).select("text_number", "entry_number").lazy(),
            on="text_number",
        )
        .select("source_number", "entry_number")
        .unique()
        .sort(pl.all())
        .collect()
    )
    return sources[pairs["source_number"], SOURCE_KEY].hstack(entries[pairs["entry_number"], FIELDS])


def trace_provenance(
    emissions: pl.DataFrame, explained_figures: pl.DataFrame, **seeds: pl.DataFrame
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Turn the figures' traces into rows, and list the seed rows that they cite."""
    entries = trace_entries(stack(emissions, explained_figures))
    declared = tables_of(Seed)
    rows = [
        frame.with_columns(table_name=pl.lit(name), factor=factor_key(declared[name])).select(
            pl.selectors.by_name(common.FACTORS.names, require_all=False)
        )
        for name, frame in seeds.items()
    ]
    factors = pl.concat([empty(common.FACTORS), *rows], how="diagonal_relaxed")
    cited = factors.lazy().join(entries.lazy(), on=["table_name", "factor"], how="semi")
    return entries, cited.collect(engine="streaming")


def plan_shared_steps(outputs: Sequence[Result]) -> list[PlannedStep]:
    def find_parts(gathered: Result) -> dict[str, Result]:
        return {table.name: table for table in outputs if table.gathered_in == gathered.name}

    def gather(**parts: pl.DataFrame) -> pl.DataFrame:
        return pl.concat(parts.values()).unique()

    def gather_problems(check_notes: pl.DataFrame, **parts: pl.DataFrame) -> pl.DataFrame:
        return close_questions(pl.concat(rows[common.PROBLEMS.names] for rows in parts.values()).unique(), check_notes)

    emitted = find_parts(common.EMISSIONS)

    national = [name for name, table in emitted.items() if find_method(table.method).national]

    def gather_national(**parts: pl.DataFrame) -> pl.DataFrame:
        counted = (rows.filter(~pl.col("memo"), scenario=common.ACTUAL) for rows in parts.values())
        return pl.concat(rows[CALCULATED_NATIONALLY.names] for rows in counted)

    def gather_emissions(
        warming_potentials: pl.DataFrame, calculated_checks: pl.DataFrame, **parts: pl.DataFrame
    ) -> pl.DataFrame:
        is_actual = pl.col("scenario") == common.ACTUAL
        parts |= {name: mark_flagged_emissions(parts[name], calculated_checks, is_actual) for name in national}
        named = [frame.with_columns(method=pl.lit(emitted[name].method)) for name, frame in parts.items()]
        return with_co2e(pl.concat(named, how="diagonal_relaxed"), warming_potentials)

    def plan_step(compute: object, arguments: Sequence[str], *tables: Result, certain: bool = True) -> PlannedStep:
        assert callable(compute)
        return PlannedStep(tables[0].name, "common", compute, tuple(arguments), tables, certain=certain)

    return [
        plan_step(list_methods, [], METHODS),
        plan_step(list_warming_potentials, ["settings"], common.WARMING_POTENTIALS),
        plan_step(gather_national, national, CALCULATED_NATIONALLY),
        plan_step(
            gather_emissions, ["warming_potentials", CALCULATED_CHECKS.name, *emitted], common.EMISSIONS, certain=False
        ),
        plan_step(
            gather_explained_figures, [table.name for table in outputs if table.explained], common.EXPLAINED_FIGURES
        ),
        plan_step(
            trace_provenance, ["emissions", "explained_figures", *tables_of(Seed)], common.PROVENANCE, common.FACTORS
        ),
        plan_step(gather_problems, [CHECK_NOTES.name, *find_parts(common.PROBLEMS)], common.PROBLEMS),
        plan_step(gather, [*find_parts(common.SUBMISSIONS)], common.SUBMISSIONS),
    ]

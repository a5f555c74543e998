"""The register across its files: repeated identifiers, and the warnings about every stand that is left out."""

import polars as pl

from pipelines.methods.forest.tables.columns import STAND_NUMBERS
from pipelines.methods.forest.tables.stand_results import SET_ASIDE
from pipelines.methods.kit import no_problems, stack, warnings

PLACE = ["file", "sheet", "line"]
NAMED_STANDS = 50
SAME_DIGITS = 9


def review_register(
    stand_carbon: pl.LazyFrame, forest_implausible_stands: pl.LazyFrame
) -> tuple[pl.DataFrame, pl.DataFrame, pl.DataFrame]:
    """Set faulty stands aside.

    Rows of one stand count once if they agree. If they do not, nothing says which is right, so none counts.
    """
    implausible = forest_implausible_stands.collect()
    names = pl.concat([stand_carbon.select("objectid").collect()["objectid"], implausible["objectid"]])
    # Sorted hashes find the few candidates among millions far sooner than grouping the text does.
    hashes = names.hash()
    ordered = hashes.sort()
    suspects = names.filter(hashes.is_in(ordered.filter(ordered == ordered.shift(1)).implode()))
    rows = stand_carbon.head(0) if suspects.is_empty() else stand_carbon
    values = pl.struct(pl.exclude(*PLACE, *(column.name for column in STAND_NUMBERS))).hash()
    repeated = (
        rows.filter(pl.col("objectid").is_in(suspects.unique().implode()))
        .with_columns(pl.col(pl.Float64).round_sig_figs(SAME_DIGITS) + 0.0)
        .select("objectid", "area_ha", *PLACE, values=values)
        .collect()
    )
    rows_of_stand = (
        stack(repeated, implausible.filter(pl.col("objectid").is_in(suspects.implode())))
        .sort(PLACE)
        .with_columns(
            disputed=pl.col("values").n_unique().over("objectid") > 1,
            is_copy=~pl.col("objectid").is_first_distinct(),
        )
        .filter(pl.col("reason").is_null())
    )
    disputed = rows_of_stand.filter("disputed").with_columns(
        reason=pl.lit("another row gives this stand differently"),
        reason_lv=pl.lit("citā rindā šis nogabals norādīts atšķirīgi"),
    )
    copies = rows_of_stand.filter("is_copy", ~pl.col("disputed"))
    set_aside = stack(implausible, disputed).select(SET_ASIDE.names).sort(PLACE)
    is_new = pl.struct("objectid", "area_ha", "reason").is_first_distinct() | pl.col("objectid").is_null()
    set_aside = set_aside.filter(is_new)
    problems = (
        _warn_of_stands_left_out(set_aside, copies),
        _warn_of_stock_off_trees(stand_carbon),
        _warn_of_two_identifiers(stand_carbon, names),
    )
    return set_aside, stack(disputed, copies), stack(*problems)


def _warn_of_two_identifiers(stand_carbon: pl.LazyFrame, names: pl.Series) -> pl.DataFrame:
    """Warn of a stand that is given twice.

    An extract with no identifier gets one made from its numbers, so a stand of it can be in the register too.
    """
    if not names.str.contains("-", literal=True).any():
        return no_problems()
    numbers = [column.name for column in STAND_NUMBERS]
    rows = stand_carbon.select("objectid", "stand_area_ha", *PLACE, *numbers).drop_nulls(numbers)
    is_made = pl.col("objectid").str.starts_with(pl.col("kadastrs") + "-")
    others = rows.filter(~is_made).select(*numbers, "stand_area_ha", other="objectid", other_file="file")
    twice = rows.filter(is_made).join(others, on=[*numbers, "stand_area_ha"]).collect().sort(*PLACE, "other")
    return warnings(
        twice.with_columns(count=pl.col("objectid").n_unique().over("file")).unique("file", keep="first"),
        "Stand {objectid} has the numbers and the area of stand {other} in {other_file}, and both count in sums over "
        "the register. Stands like it in this file: {count}. Remove the extract if the register holds them.",
        "Nogabalam {objectid} ir tādi paši numuri un platība kā nogabalam {other} failā {other_file}, un reģistra "
        "summās ieskaitīti abi. Šādu nogabalu skaits šajā failā: {count}. Ja tie ir reģistrā, izņemiet izrakstu.",
        entity=None,
        field="nog",
        code="stand_under_two_identifiers",
    )


def _warn_of_stock_off_trees(stand_carbon: pl.LazyFrame) -> pl.DataFrame:
    """Warn of a growing stock that is far from its trees' volume.

    Not a question: one stand in millions would make every project provisional. A project that clears it gets one.
    """
    stands = stand_carbon.select("objectid", "doubted_m3_ha", "volume_m3_ha", *PLACE).drop_nulls("doubted_m3_ha")
    firsts = stands.collect().sort(PLACE).with_columns(count=pl.len().over("file")).unique("file", keep="first")
    return warnings(
        firsts.with_columns(pl.col("volume_m3_ha").round()),
        "Stand {objectid} has a growing stock (v_nog) of {doubted_m3_ha} m3/ha, but its trees give {volume_m3_ha}, "
        "which is used. Stands like it in this file: {count}. Check them in the register.",
        "Nogabala {objectid} krāja (v_nog) ir {doubted_m3_ha} m3/ha, bet no tā kokiem izriet {volume_m3_ha}, kas arī "
        "izmantots. Šādu nogabalu skaits šajā failā: {count}. Pārbaudiet tos reģistrā.",
        entity=None,
        field="v_nog",
        code="register_stock_off_trees",
    )


def _warn_of_stands_left_out(set_aside: pl.DataFrame, copies: pl.DataFrame) -> pl.DataFrame:
    stands = set_aside.filter(pl.col("objectid").is_first_distinct() | pl.col("objectid").is_null())
    summary = stands.select(count=pl.len(), area_ha=pl.col("area_ha").sort().sum()).filter(pl.col("count") > 0)
    by_file = copies.group_by("file", "sheet").agg(line=pl.col("line").min(), count=pl.len())
    area = pl.col("area_ha").round_sig_figs(7).cast(pl.String).str.strip_suffix(".0").fill_null("?")
    return stack(
        warnings(
            set_aside.head(NAMED_STANDS).with_columns(area=area),
            "Stand {objectid} ({area} ha) is set aside: {reason}. Correct it in the register if you need it.",
            "Nogabals {objectid} ({area} ha) nav izmantots: {reason_lv}. Ja tas ir vajadzīgs, labojiet reģistra datus.",
            entity=None,
            field=None,
            code="stand_set_aside",
        ),
        warnings(
            summary,
            "Stands set aside in all: {count}, with {area_ha} ha. The table “Stands set aside” lists them.",
            "Neizmantoto nogabalu kopskaits: {count}, platība {area_ha} ha. Skatiet tabulu “Neizmantotie nogabali”.",
            entity=None,
            field=None,
            code="count_of_stands_set_aside",
        ),
        warnings(
            by_file,
            "Rows that repeat a stand given earlier, here or in another file: {count}. Each stand counts once.",
            "Rindas, kas atkārto šajā vai citā failā jau norādītu nogabalu: {count}. Katrs nogabals skaitīts vienreiz.",
            entity=None,
            field=None,
            code="count_of_stands_repeated",
        ),
    )

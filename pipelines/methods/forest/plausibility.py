"""Why a stand is set aside. A fault is a small number while millions of rows are tested, and words afterwards."""

from collections.abc import Mapping

import polars as pl

from pipelines.methods.forest.equations import stem_area_m2
from pipelines.methods.forest.sites import IS_FOREST
from pipelines.methods.forest.tables.register import ELEMENTS

Faults = list[tuple[pl.Expr, str, str]]
MEASURES = "sahdgn"
# The register rounds each area to hundredths on its own.
AREA_SLACK_HA = 0.011
# Basal areas and diameters are whole numbers.
ROUNDING = 0.5


def _is_too_dense(height: pl.Expr, limit: Mapping[str, float]) -> tuple[pl.Expr, str, str]:
    most = limit["basal_area_at_no_height"] + limit["basal_area_per_metre"] * height
    return pl.col("basal_area") > most, "too much basal area for its height", "šķērslaukums neatbilst augstumam"


def list_element_faults(limit: Mapping[str, float]) -> Faults:
    _, age, height, diameter, basal_area, stems = map(pl.col, MEASURES)
    small = limit["seedling_height"]
    seedling = (age <= limit["seedling_age"]) & (height <= small) & (diameter <= small) & (basal_area == 0)
    least, most = (stems * stem_area_m2(diameter + end) for end in (-ROUNDING, ROUNDING))
    mismatch, girth = limit["stems_mismatch"], diameter - limit["diameter_at_no_height"]
    return [
        (pl.min_horizontal(list(MEASURES)) < 0, "a negative value", "negatīva vērtība"),
        (pl.col("known").is_null(), "an unknown species", "nezināma suga"),
        ((basal_area == 0) & (stems == 0), "neither basal area nor stems", "nav ne šķērslaukuma, ne koku skaita"),
        (
            ~seedling & ((diameter == 0) | (height == 0)),
            "no height or no diameter",
            "nav augstuma vai caurmēra",
        ),
        (~seedling & (age == 0) & pl.col("dominant"), "no age", "nav vecuma"),
        (age > limit["age"], "an impossible age", "neiespējams vecums"),
        (height > limit["height"], "an impossible height", "neiespējams augstums"),
        (diameter > limit["diameter"], "an impossible diameter", "neiespējams caurmērs"),
        (pl.col("basal_area") > limit["basal_area"], "an impossible basal area", "neiespējams šķērslaukums"),
        (pl.col("stems") > limit["stems"], "an impossible stem count", "neiespējams koku skaits"),
        (
            height > limit["slenderness"] * diameter.clip(1),
            "too tall for its diameter",
            "augstums neatbilst caurmēram",
        ),
        (girth > limit["diameter_per_metre"] * height, "too thick for its height", "caurmērs neatbilst augstumam"),
        (
            (age > 0) & (girth > limit["diameter_per_year"] * age),
            "too thick for its age",
            "caurmērs neatbilst vecumam",
        ),
        (
            (age > 0) & (height > limit["height_at_no_age"] + limit["height_per_year"] * age),
            "too tall for its age",
            "augstums neatbilst vecumam",
        ),
        _is_too_dense(height, limit),
        (
            (basal_area > 0)
            & (stems > 0)
            & ((least > (basal_area + ROUNDING) * mismatch) | (most * mismatch < basal_area - ROUNDING)),
            "basal area and stem count contradict each other",
            "šķērslaukums un koku skaits ir pretrunā",
        ),
    ]


def list_stand_faults(limit: Mapping[str, float]) -> Faults:
    area, stand_area = pl.col("area_ha"), pl.col("stand_area_ha")
    treeless = pl.col("species") == "none"
    return [
        (pl.col("fault").is_not_null(), "unreadable cells", "nenolasāmas šūnas"),
        (pl.col("land_use").is_null(), "an unknown land category", "nezināma zemes kategorija"),
        (stand_area.is_null() | (IS_FOREST & (area == 0)), "no forest area", "nav meža platības"),
        (
            ~area.is_between(0, stand_area + AREA_SLACK_HA) | (stand_area > limit["area"]),
            "an impossible area",
            "neiespējama platība",
        ),
        (IS_FOREST & pl.col("type_soil").is_null(), "an unknown forest type", "nezināms meža tips"),
        (
            treeless & (pl.col("element_fault") == 0) & ((pl.col("trees") == "required") | (pl.col("basal_area") > 0)),
            "no trees in element 10",
            "10. elementā nav koku",
        ),
        (pl.col("basal_area") > limit["basal_area"], "an impossible basal area", "neiespējams šķērslaukums"),
        _is_too_dense(pl.max_horizontal(f"h{number}" for number in ELEMENTS), limit),
        (
            ~treeless & ~pl.col("v_nog").is_between(0, limit["volume"]),
            "an impossible growing stock",
            "neiespējama krāja",
        ),
        (~treeless & ~pl.col("bon").is_between(0, 6), "an unknown site index", "nezināma bonitāte"),
    ]


def is_stock_off_trees(recorded: pl.Expr, of_trees: pl.Expr, limit: Mapping[str, float]) -> pl.Expr:
    """Tell whether the register's growing stock is far from the volume of the trees that it lists."""
    ratio = limit["volume_mismatch"]
    far = (recorded > of_trees * ratio) | (of_trees > recorded * ratio)
    return far & ((recorded - of_trees).abs() > limit["volume_slack"])


def find_first_fault(faults: Faults) -> pl.Expr:
    """Find the place in the list of the first fault that holds, counted from 1; 0 for none."""
    found = pl.lit(0, pl.UInt8)
    for place, (holds, _, _) in reversed(list(enumerate(faults, 1))):
        found = pl.when(holds).then(pl.lit(place, pl.UInt8)).otherwise(found)
    return found


def _show(*fields: str) -> pl.Expr:
    values = (pl.format(f"{name}={{}}", pl.col(name).cast(pl.String).str.strip_suffix(".0")) for name in fields)
    return pl.concat_str(*values, separator=" ", ignore_nulls=True)


def add_reasons(rows: pl.DataFrame, limit: Mapping[str, float]) -> pl.DataFrame:
    """Say each faulty row's reason in both languages, with the cells that it rests on."""
    in_element = (pl.col("element_fault") > 0) & pl.col("fault").is_null()
    cells = pl.coalesce(
        "fault",
        *(
            pl.when(faulty_element=number).then(_show(*(f"{letter}{number}" for letter in MEASURES)))
            for number in ELEMENTS
        ),
        _show("zkat", "mt", "nog_plat", "expl_mezs", "s10", "bon", "v_nog"),
    )

    def say_reason(language: int) -> pl.Expr:
        def fill_words(column: str, faults: Faults) -> pl.Expr:
            said = {place: fault[language] for place, fault in enumerate(faults, 1)}
            return pl.col(column).replace_strict(said, default=None, return_dtype=pl.String)

        element, stand = (
            fill_words("element_fault", list_element_faults(limit)),
            fill_words("stand_fault", list_stand_faults(limit)),
        )
        return pl.format("{} ({})", pl.when(in_element).then(element).otherwise(stand), cells)

    area = pl.when(pl.col("area_ha") > 0).then("area_ha").otherwise("stand_area_ha")
    sound_area = pl.when(area.is_between(0, limit["area"])).then(area)
    return rows.with_columns(reason=say_reason(1), reason_lv=say_reason(2), area_ha=sound_area)

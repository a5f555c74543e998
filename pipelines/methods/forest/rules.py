"""What rejects a project's clearings, or questions them."""

from functools import partial

import polars as pl

from pipelines.methods.forest.projects import CLEARABLE_HA, IS_TEMPORARY, STAYS_OPEN, keep_within_stands
from pipelines.methods.forest.sites import AREA, CHANGES
from pipelines.methods.forest.stand_numbers import BY_NUMBERS, NUMBERS, find_stands, normalise
from pipelines.methods.forest.tables.columns import LAND_USE, SOIL
from pipelines.methods.forest.tables.columns import VARIANT_KEY as VARIANT
from pipelines.methods.forest.terms import IS_MARKED
from pipelines.methods.kit import FIRST_ORIGIN, errors, link, no_problems, questions, stack, total, warnings, with_names

error, warning, question = (partial(kind, entity="project", yearly=False) for kind in (errors, warnings, questions))
STAND = [*VARIANT, "objectid"]
FLOAT_NOISE_HA = 1e-6
# A drawn outline and the register's own figure differ by a little.
OUTLINE_SLACK = 1.1


def find_named_stand_problems(
    clearings: pl.DataFrame,
    forest_numbered_stands: pl.DataFrame,
    forest_footprint_pieces: pl.DataFrame,
    forest_touched_stands: pl.DataFrame,
    forest_stands_set_aside: pl.DataFrame,
) -> pl.DataFrame:
    named = stack(find_stands(clearings, forest_numbered_stands), forest_footprint_pieces).drop_nulls("objectid")
    reasons = forest_stands_set_aside.select("objectid", "reason", "reason_lv", stand_file="file", stand_line="line")
    absent = link(named, forest_touched_stands, ["objectid"], "anti")
    absent = link(absent, reasons.unique("objectid", keep="first"), ["objectid"])
    off_trees = forest_touched_stands.drop_nulls("doubted_m3_ha").select(
        "objectid", "doubted_m3_ha", pl.col("volume_m3_ha").round()
    )
    return stack(
        error(
            absent.filter(pl.col("reason").is_null()),
            "Stand {objectid} is not in the register. Check its identifier, or add the register file that holds it.",
            "Nogabala {objectid} reģistrā nav. Pārbaudiet identifikatoru vai pievienojiet reģistra failu, kurā tas ir.",
            field="objectid",
            code="stand_not_in_register",
        ),
        error(
            absent.drop_nulls("reason"),
            "Stand {objectid} is set aside: {reason}. Correct it in {stand_file}, line {stand_line}.",
            "Nogabals {objectid} nav izmantojams: {reason_lv}. Labojiet to failā {stand_file}, {stand_line}. rindā.",
            field="objectid",
            code="cleared_stand_set_aside",
        ),
        question(
            link(named, off_trees, ["objectid"], "inner"),
            "The register gives stand {objectid} a growing stock of {doubted_m3_ha} m3/ha, but its trees give "
            "{volume_m3_ha}, which is used. Correct whichever is wrong in the register.",
            "Reģistrā nogabala {objectid} krāja ir {doubted_m3_ha} m3/ha, bet no tā kokiem izriet {volume_m3_ha}, "
            "kas arī izmantots. Izlabojiet reģistrā kļūdaino vērtību.",
            field="objectid",
            code="cleared_stock_off_trees",
        ),
    )


def _join_numbers(prefix: str = "") -> pl.Expr:
    return pl.concat_str(*(pl.col(prefix + name).fill_null("?") for name in NUMBERS[:3]), separator=" / ")


def find_clearing_problems(
    clearings: pl.DataFrame, forest_numbered_stands: pl.DataFrame, forest_touched_stands: pl.DataFrame
) -> pl.DataFrame:
    rows = find_stands(clearings, forest_numbered_stands)
    unmatched = rows.filter(BY_NUMBERS).with_columns(numbers=_join_numbers())
    registered = forest_touched_stands.select("objectid", pl.col("land_use", "soil", *NUMBERS[:3]).name.prefix("its_"))
    both = link(rows, registered, ["objectid"], "inner")
    differs = (pl.col("land_use") != pl.col("its_land_use")) | (pl.col("soil") != pl.col("its_soil"))
    misnumbered = pl.any_horizontal(normalise(pl.col(name)) != normalise(pl.col(f"its_{name}")) for name in NUMBERS[:3])
    return stack(
        error(
            unmatched.filter(pl.col("candidates").is_null()),
            "No stand in the register has the cadastre, block and stand numbers {numbers}. Check all three and any "
            "sub-stand number, or add the register file that holds it.",
            "Reģistrā nav nogabala ar kadastra apzīmējumu, kvartālu un numuru {numbers}. Pārbaudiet visus trīs un "
            "apakšnogabalu, ja tas norādīts, vai pievienojiet reģistra failu, kurā tas ir.",
            field="nog",
            code="stand_numbers_unknown",
        ),
        error(
            unmatched.drop_nulls("candidates"),
            "Several stands have the numbers {numbers}: {candidates}. Give the sub-stand number, or the identifier.",
            "Numuri {numbers} ir vairākiem nogabaliem: {candidates}. Norādiet apakšnogabalu vai identifikatoru.",
            field="nog",
            code="stand_numbers_ambiguous",
        ),
        error(
            rows.filter(pl.col("objectid").is_null(), ~BY_NUMBERS, pl.col("land_use").fill_null("forest") == "forest"),
            "This row names no stand. For forest, give its identifier, or its cadastre, block and stand numbers; for "
            "any other land, give the land use.",
            "Šajā rindā nav nogabala. Mežam norādiet identifikatoru vai kadastra apzīmējumu, kvartālu un nogabalu, "
            "citai zemei - zemes izmantošanas veidu.",
            field="objectid",
            code="stand_not_named",
        ),
        error(
            both.filter(differs).pipe(with_names, "its_land_use", LAND_USE).pipe(with_names, "its_soil", SOIL),
            "The register has stand {objectid} as {its_land_use} on {its_soil} soil, and this row differs. Leave the "
            "land use and the soil blank, or leave out the stand.",
            "Reģistrā nogabals {objectid} ir {its_land_use} ar augsni {its_soil}, bet šajā rindā citādi. Atstājiet "
            "zemes izmantošanu un augsni tukšu vai nenorādiet nogabalu.",
            field="land_use",
            code="land_differs_from_register",
        ),
        question(
            both.filter(misnumbered).with_columns(numbers=_join_numbers(), its_numbers=_join_numbers("its_")),
            "This row gives the numbers {numbers}, but stand {objectid} has {its_numbers}. The identifier is used. "
            "Correct whichever is wrong.",
            "Šajā rindā ir numuri {numbers}, bet nogabalam {objectid} tie ir {its_numbers}. Izmantots identifikators. "
            "Izlabojiet kļūdaino.",
            field="objectid",
            code="stand_numbers_differ_from_identifier",
        ),
    )


def find_marking_problems(
    clearings: pl.DataFrame,
    forest_numbered_stands: pl.DataFrame,
    forest_footprint_pieces: pl.DataFrame,
    forest_touched_stands: pl.DataFrame,
    forest_project_terms: pl.DataFrame,
) -> pl.DataFrame:
    marked = forest_project_terms.filter(IS_MARKED)[[*VARIANT, "replant_open_land"]]
    if marked.is_empty():
        return no_problems()
    taken = find_stands(clearings, forest_numbered_stands), forest_footprint_pieces
    rows = stack(*(link(land, marked, VARIANT, "inner") for land in taken))
    rows = link(
        rows.drop("draw").filter(AREA > 0), forest_touched_stands.select("objectid", its_use="land_use"), ["objectid"]
    )
    rows = rows.with_columns(land_use=pl.coalesce("its_use", "land_use", pl.lit("forest")))
    return stack(
        question(
            total(rows.filter(pl.col("permanent").is_null(), CHANGES), VARIANT, "area_ha", **FIRST_ORIGIN),
            "Scenario {scenario} marks its land as permanent or not, but leaves {area_ha} ha unmarked, first here. "
            "That is taken as permanent, and is not replanted. Mark every row.",
            "Scenārijā {scenario} ir atzīmēts, vai zemi aizņem pastāvīgi, bet {area_ha} ha nav atzīmēti, sākot ar šo "
            "rindu. Tie uzskatīti par pastāvīgi aizņemtiem un netiek apmežoti. Atzīmējiet visas rindas.",
            field="permanent",
            code="land_partly_unmarked",
        ),
        warning(
            total(rows.filter(IS_TEMPORARY, STAYS_OPEN), VARIANT, "area_ha", **FIRST_ORIGIN),
            "{area_ha} ha of the temporary land in scenario {scenario} is cropland or bog, and is not replanted. If "
            "forest will be planted there, answer yes to “Cropland and bog replanted too” in the project's settings.",
            "{area_ha} ha no scenārijā {scenario} uz laiku aizņemtās zemes ir aramzeme vai purvs, un tos neapmežo. Ja "
            "tur stādīs mežu, projekta iestatījumos atzīmējiet “Apmežo arī aramzemi un purvu”.",
            field="permanent",
            code="temporary_land_not_replanted",
        ),
    )


def find_area_problems(
    clearings: pl.DataFrame,
    forest_numbered_stands: pl.DataFrame,
    forest_footprint_pieces: pl.DataFrame,
    forest_touched_stands: pl.DataFrame,
) -> pl.DataFrame:
    def add_up_by_stand(rows: pl.DataFrame) -> pl.DataFrame:
        """Add up by stand. Only those that may be overfull are added with care, since they are few."""
        rows = link(rows.drop("draw", strict=False), room, ["objectid"], "inner")
        full = rows.filter(AREA.sum().over(STAND) > pl.min_horizontal("room_ha", "stand_area_ha"))
        return link(total(full, STAND, "area_ha", **FIRST_ORIGIN), room, ["objectid"])

    clearings = find_stands(clearings, forest_numbered_stands)
    room = forest_touched_stands.select("objectid", "stand_area_ha", room_ha=CLEARABLE_HA)
    pieces = forest_footprint_pieces.with_columns(cells=pl.lit(None, pl.String))
    both = add_up_by_stand(stack(clearings, keep_within_stands(pieces, forest_touched_stands)))
    return stack(
        error(
            both.filter(pl.col("room_ha") + FLOAT_NOISE_HA < AREA),
            "Scenario {scenario} clears {area_ha} ha of stand {objectid}, more than its {room_ha} ha. Correct the "
            "area; a stand's existing roads and ditches go in a row of their own, as settlement.",
            "Scenārijā {scenario} no nogabala {objectid} atmežo {area_ha} ha, vairāk nekā tā {room_ha} ha. Labojiet "
            "platību; nogabala esošos ceļus un grāvjus norāda atsevišķā rindā kā apbūvi.",
            field="area_ha",
            code="clearing_exceeds_stand",
        ),
        warning(
            add_up_by_stand(pieces).filter(pl.col("stand_area_ha") * OUTLINE_SLACK < AREA),
            "Footprints cover {area_ha} ha of stand {objectid}, whose area in the register is {stand_area_ha} ha. "
            "Only {room_ha} ha is counted as cleared. Check the stand's outline.",
            "Kontūras aizņem {area_ha} ha no nogabala {objectid}, kura platība reģistrā ir {stand_area_ha} ha. "
            "Par atmežotiem uzskatīti tikai {room_ha} ha. Pārbaudiet nogabala robežu.",
            field="geometry",
            code="footprints_exceed_stand",
        ),
        warning(
            link(clearings.drop_nulls("objectid"), pieces, STAND, "semi"),
            "A footprint of scenario {scenario} covers stand {objectid} too, and both count. If they are the same "
            "ground, remove one.",
            "Nogabalu {objectid} skar arī scenārija {scenario} kontūra, un ieskaitīti abi. Ja tā ir tā pati platība, "
            "vienu izņemiet.",
            field="objectid",
            code="stand_listed_and_drawn",
        ),
    )

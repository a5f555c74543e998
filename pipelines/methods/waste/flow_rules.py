"""What makes a waste flow impossible, or doubtful."""

import polars as pl

from pipelines.methods.kit import (
    FIRST_ORIGIN,
    FLOAT_SLACK,
    has_factor,
    link,
    may_be_fraction,
    stack,
    total,
    with_names,
)
from pipelines.methods.waste.composition import IS_TREATED, MIXED, is_like_mixed, split_blends
from pipelines.methods.waste.messages import error, question, warning
from pipelines.methods.waste.national_history import national_tonnes
from pipelines.methods.waste.stocks import with_share_setter
from pipelines.methods.waste.tables.columns import REPORT_KEY as REPORT
from pipelines.methods.waste.tables.inputs import WASTE_FLOWS
from pipelines.methods.waste.treatment import IS_BURNT, IS_OPEN, lacks_analysis

IS_COMPOSTED = pl.col("treatment") == "composting"
# The chapter of the List of Waste that holds municipal waste.
MUNICIPAL_CODES = "20"


def missing_analyses(
    typed_flows: pl.DataFrame,
    waste_properties: pl.DataFrame,
    waste_composition: pl.DataFrame,
    waste_types: pl.DataFrame,
) -> pl.DataFrame:
    treated = typed_flows.filter(IS_BURNT | IS_COMPOSTED)
    parts = split_blends(treated.with_columns(reported="waste_type"), waste_composition)
    in_blend = pl.col("reported") != pl.col("waste_type")

    def lacking(needing: pl.Expr, parameter: str, column: str) -> pl.DataFrame:
        covered = has_factor(waste_properties, parameter, "waste_type")
        rows = parts.filter(pl.col(column).is_null(), ~covered, needing)
        rows = with_names(with_names(rows, "waste_type", waste_types), "reported", waste_types)
        label = WASTE_FLOWS.column(column)
        return stack(
            error(
                rows.filter(~in_blend),
                f"The IPCC gives no default for {{waste_type}} treated so. Give “{label.en}” from an analysis.",
                f"IPCC nav noklusējuma vērtības atkritumu veidam {{waste_type}}. Norādiet “{label.lv}” pēc analīzes.",
                field=column,
                code="no_default_for_waste_type",
            ),
            error(
                rows.filter(in_blend),
                f"By the national composition, {{reported}} holds {{waste_type}}, which has no IPCC default for "
                f"this treatment. Give “{label.en}” from an analysis, or report these tonnes by type.",
                "Pēc valsts sastāva šajos atkritumos ({reported}) ir veids {waste_type}, kam nav IPCC noklusējuma "
                f"vērtības. Norādiet “{label.lv}” pēc analīzes vai sadaliet šīs tonnas pa veidiem.",
                field=column,
                code="no_default_for_part_of_mixture",
            ),
        )

    unanalysed = pl.col("carbon_percent").is_null() | pl.col("fossil_percent").is_null()
    residue = MIXED & ~pl.col("waste_code").str.starts_with(MUNICIPAL_CODES)
    landfilled = typed_flows.filter(is_like_mixed(waste_types), ~MIXED, treatment="landfill")
    return stack(
        lacking(IS_BURNT & ~lacks_analysis(waste_properties), "carbon", "carbon_percent"),
        lacking(IS_BURNT & ~lacks_analysis(waste_properties), "fossil_share", "fossil_percent"),
        lacking(IS_COMPOSTED | IS_OPEN, "dry_matter", "dry_matter_percent"),
        question(
            treated.filter(residue, unanalysed, IS_BURNT),
            "Waste of the code {waste_code} is burnt as if it were mixed municipal waste, which may hold far less "
            "fossil carbon. Give its carbon and the fossil share from an analysis.",
            "Atkritumi ar kodu {waste_code} sadedzināšanā pielīdzināti nešķirotiem sadzīves atkritumiem, kuros fosilā "
            "oglekļa var būt daudz mazāk. Norādiet oglekli un tā fosilo daļu pēc analīzes.",
            field="carbon_percent",
            code="waste_code_burnt_as_mixed",
        ),
        question(
            with_names(landfilled, "waste_type", waste_types),
            "{waste_type} has no default for a landfill, and decays here as mixed municipal waste. "
            "Report these tonnes by type, from an analysis.",
            "Atkritumu veidam {waste_type} nav apglabāšanas noklusējuma, un šeit tas sadalās kā nešķiroti sadzīves "
            "atkritumi. Sadaliet šīs tonnas pa veidiem pēc analīzes.",
            field="waste_type",
            code="waste_type_landfilled_as_mixed",
        ),
    )


def each_flow(
    typed_flows: pl.DataFrame, waste_properties: pl.DataFrame, waste_types: pl.DataFrame, treatments: pl.DataFrame
) -> pl.DataFrame:
    inert = waste_properties.filter(parameter="doc", value=0)["waste_type"].to_list()
    outside = typed_flows.filter(treatment="other_treatment")
    return stack(
        error(
            typed_flows.filter(treatment="organic_recovery"),
            "R3 covers treatments that emit very differently. Give its sub-code: R3A for composting, R3B for "
            "recycling plastic, R3C for paper, or R3D for biogas. For other recycling, write “Recycling”.",
            "R3 aptver apstrādes veidus ar ļoti atšķirīgām emisijām. Norādiet apakškodu: R3A kompostēšanai, R3B "
            "plastmasas pārstrādei, R3C papīram vai R3D biogāzei. Citai pārstrādei rakstiet “Pārstrāde”.",
            field="treatment",
            code="treatment_needs_sub_code",
        ),
        *(may_be_fraction(warning, typed_flows, f"{name}_percent") for name in ("carbon", "fossil", "dry_matter")),
        warning(
            typed_flows.filter(
                pl.col("dry_matter_percent") > 0, pl.col("carbon_percent").is_null(), IS_BURNT, ~IS_OPEN
            ),
            "Incineration does not use this dry matter, but the waste type's default. To use your analysis, give "
            "“Carbon in wet mass”.",
            "Sadedzināšanai lieto nevis šo sausnas saturu, bet atkritumu veida noklusējumu. Lai lietotu savu analīzi, "
            "norādiet oglekli mitrajā masā.",
            field="dry_matter_percent",
            code="dry_matter_not_used",
        ),
        warning(
            typed_flows.filter(treatment="pretreatment"),
            "{tonnes} t under R12 is left out, as it is treated again afterwards. Report its final treatment.",
            "{tonnes} t ar kodu R12 nav iekļautas, jo tās pēc tam apstrādā vēlreiz. Norādiet to galīgo apstrādi.",
            field="treatment",
            code="pretreatment_left_out",
        ),
        warning(
            with_names(outside, "treatment", treatments),
            "{tonnes} t under {treatment} is outside the method, so its emissions are not in the totals. "
            "Estimate them separately, or correct the treatment.",
            "{tonnes} t ({treatment}) metodika neaptver, tāpēc šīs emisijas nav kopsummās. "
            "Novērtējiet tās atsevišķi vai labojiet apstrādes veidu.",
            field="treatment",
            code="treatment_outside_method",
        ),
        warning(
            with_names(
                typed_flows.filter(pl.col("waste_type").is_in(inert), treatment="composting"), "waste_type", waste_types
            ),
            "{waste_type} does not compost, yet it is calculated as reported. Check the type and the treatment.",
            "Atkritumu veids {waste_type} nekompostējas, tomēr aprēķināts, kā norādīts. Pārbaudiet veidu un apstrādi.",
            field="treatment",
            code="waste_type_does_not_compost",
        ),
    )


def landfill_share(
    typed_flows: pl.DataFrame,
    landfill_history: pl.DataFrame,
    landfill_opening_stock: pl.DataFrame,
    national_history: pl.DataFrame,
) -> pl.DataFrame:
    flows = link(typed_flows, stack(landfill_history, landfill_opening_stock), ["organization"], "anti")
    landfilled = total(flows.filter(treatment="landfill"), REPORT, "tonnes", **FIRST_ORIGIN)
    shares = link(landfilled, national_tonnes(national_history, landfilled["year"]), ["year"])
    above = link(
        shares.filter(pl.col("tonnes") > pl.col("national_t") * FLOAT_SLACK),
        with_share_setter(flows.select(REPORT).unique()),
        REPORT,
    )
    sets_share = (pl.col("share_year") == pl.col("year")) & (pl.col("share_scenario") == pl.col("scenario"))
    too_much = (
        "{tonnes} t landfilled is more than the nation's {national_t} t in {year}. "
        "Check that it is in tonnes, and check the national history.",
        "Apglabātās {tonnes} t pārsniedz valsts kopapjomu {year}. gadā ({national_t} t). "
        "Pārbaudiet, vai daudzums ir tonnās, un pārbaudiet valsts vēsturi.",
    )
    return stack(
        error(
            shares.filter(pl.col("national_t").is_null()),
            "The national history has no landfilled tonnage for {year}, so no share of it can be calculated. "
            "Correct the year, add it to the national history, or send the site's own history.",
            "Valsts vēsturē nav apglabātā daudzuma par {year}. gadu, tāpēc daļu nevar aprēķināt. "
            "Labojiet gadu, papildiniet valsts vēsturi vai iesniedziet poligona vēsturi.",
            field="year",
            code="no_national_tonnage_for_year",
        ),
        error(above.filter(sets_share), *too_much, field="tonnes", code="landfill_share_above_one"),
        warning(above.filter(~sets_share), *too_much, field="tonnes", code="landfill_share_above_one"),
    )


def balances(typed_flows: pl.DataFrame) -> pl.DataFrame:
    tonnes = pl.col("tonnes")
    sums = total(
        typed_flows,
        REPORT,
        collected=tonnes.filter(treatment="collected").sort().sum(),
        treated=tonnes.filter(IS_TREATED).sort().sum(),
        **FIRST_ORIGIN,
    )
    return warning(
        sums.filter(pl.col("collected") > 0, pl.col("treated") > pl.col("collected") * FLOAT_SLACK),
        "More waste was treated ({treated} t) than collected ({collected} t). Check for tonnes counted twice.",
        "Apstrādāts vairāk atkritumu ({treated} t) nekā savākts ({collected} t). Meklējiet dubultu uzskaiti.",
        field="tonnes",
        code="more_treated_than_collected",
    )

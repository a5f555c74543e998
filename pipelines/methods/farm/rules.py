"""What makes a farm's animals or fertilisers impossible, or doubtful."""

import polars as pl

from pipelines.methods.farm.herds import HAS_OWN_SHARES, OWN_SHARES, UNSPREAD
from pipelines.methods.farm.tables.columns import FARM_KEY
from pipelines.methods.farm.terms import EXCRETED, GRAZED, ROUNDING, error, question, value_of, warning
from pipelines.methods.kit import FIRST_ORIGIN, PERCENT, has_factor, link, stack, total, with_bounds, with_names

# Percentage points by which the form's pasture share may differ from the grazing days without a warning.
PASTURE_TOLERANCE = 10
KEPT = pl.col("head") > 0
OUT_ALL_YEAR = (GRAZED == 1).fill_null(False)
MISSES_100 = (pl.col("sum") - PERCENT).abs() > ROUNDING


def each_animal_row(
    farm_animals: pl.DataFrame, farm_animal_types: pl.DataFrame, farm_animal_factors: pl.DataFrame
) -> pl.DataFrame:
    animals = with_names(farm_animals.filter(KEPT), "animal", farm_animal_types)
    animals = animals.with_columns(sum=pl.sum_horizontal(OWN_SHARES), unspread=UNSPREAD)
    unbalanced = animals.filter(HAS_OWN_SHARES, MISSES_100, ~(OUT_ALL_YEAR & (pl.col("sum") == 0)))
    first_given = pl.coalesce(pl.when(pl.col(name).is_not_null()).then(pl.lit(name)) for name in OWN_SHARES)
    by_default = link(
        animals.filter(pl.col("grazing_days").is_null()),
        farm_animal_factors.filter(parameter="grazing_days"),
        ["animal"],
    )
    return stack(
        *(
            error(
                unbalanced.filter(first_given == name),
                "Slurry, solid manure and biogas add up to {sum}%. Make them 100%: they share the manure that is not "
                "dropped on pasture.",
                "Šķidrie kūtsmēsli, pakaišu kūtsmēsli un biogāze kopā ir {sum}%. Summai jābūt 100%: tās ir daļas no "
                "kūtsmēsliem, kas nepaliek ganībās.",
                field=name,
                code="housed_manure_shares_not_100",
            )
            for name in OWN_SHARES
        ),
        error(
            animals.filter(pl.col("unspread") > PERCENT),
            "Manure used as feed, as fuel and for building adds up to {unspread}%. Make it 100% or less.",
            "Lopbarībai, kurināšanai un būvniecībai izmantotie kūtsmēsli kopā ir {unspread}%. Samaziniet līdz 100%.",
            field="fuel_percent",
            code="unspread_manure_exceeds_100",
        ),
        error(
            animals.filter(pl.col("yard_percent") > 0, ~has_factor(farm_animal_factors, "yard_nh3", "animal")),
            "EMEP has no yard factor for {animal}. Clear the cell, and count time outdoors as grazing days.",
            "EMEP nav pastaigu laukuma faktora grupai {animal}. Notīriet šūnu un laiku ārā norādiet kā ganību dienas.",
            field="yard_percent",
            code="no_yard_factor",
        ),
        warning(
            by_default.filter(pl.col("value") > 0),
            "Grazing days are blank, so EMEP's {value} days are used for {animal}. Give the farm's own, or 0.",
            "Ganību dienas nav norādītas, tāpēc grupai {animal} lietotas EMEP {value} dienas. Norādiet savas vai 0.",
            field="grazing_days",
            code="default_grazing_days",
        ),
    )


def manure_shares(
    farm_animals: pl.DataFrame,
    farm_manure_systems: pl.DataFrame,
    farm_herds: pl.DataFrame,
    farm_animal_types: pl.DataFrame,
) -> pl.DataFrame:
    systems = total(
        farm_manure_systems.with_columns(sum="share_percent"),
        FARM_KEY,
        "sum",
        pasture=value_of("manure", "pasture", "share_percent"),
        **FIRST_ORIGIN,
    )
    relying = with_names(farm_animals.filter(KEPT, ~HAS_OWN_SHARES), "animal", farm_animal_types)
    housed = link(relying.filter(~OUT_ALL_YEAR), systems, FARM_KEY)
    grazed = total(farm_herds.with_columns(n=EXCRETED, grazed=EXCRETED * GRAZED), FARM_KEY, "n", "grazed")
    pasture = (
        link(systems.filter(~MISSES_100), relying, FARM_KEY, "semi")
        .pipe(link, grazed, FARM_KEY)
        .with_columns(by_days=(pl.col("grazed") / pl.col("n") * PERCENT).round())
        .filter((pl.col("by_days") - pl.col("pasture")).abs() > PASTURE_TOLERANCE)
        .select("draw", *FARM_KEY, "by_days", "pasture")
    )
    pasture_first = farm_manure_systems.sort(pl.col("manure") != "pasture", maintain_order=True)
    return stack(
        error(
            systems.filter(MISSES_100, pl.col("sum") > 0),
            "The manure systems add up to {sum}%. Make slurry, solid manure, pasture and biogas 100% together.",
            "Kūtsmēslu apsaimniekošanas sistēmas kopā ir {sum}%. Šķidrajiem un pakaišu kūtsmēsliem, ganībām un "
            "biogāzei kopā jābūt 100%.",
            field="share_percent",
            code="manure_systems_not_100",
        ),
        error(
            housed.filter(pl.col("sum").fill_null(0) == pl.col("pasture").fill_null(0)),
            "No manure system is given for the days that {animal} spend housed. Give the shares of slurry, solid "
            "manure and biogas, for these animals or for the whole farm.",
            "Nav norādīta kūtsmēslu sistēma dienām, ko grupa {animal} pavada novietnē. Norādiet šķidro kūtsmēslu, "
            "pakaišu kūtsmēslu un biogāzes daļas šiem dzīvniekiem vai visai saimniecībai.",
            field="animal",
            code="no_manure_system_for_housing",
        ),
        warning(
            link(pasture, pasture_first.unique(FARM_KEY, keep="first"), FARM_KEY),
            "Pasture is given {pasture}% of the manure, but the grazing days make it {by_days}%. The days are used, "
            "and the other shares are rescaled. Check both.",
            "Ganībām norādīti {pasture}% kūtsmēslu, bet pēc ganību dienām sanāk {by_days}%. Lietotas dienas, un "
            "pārējās daļas ir pārrēķinātas. Pārbaudiet abus.",
            field="share_percent",
            code="pasture_share_differs_from_days",
        ),
        warning(
            with_names(farm_herds.filter("moved_to_solid"), "animal", farm_animal_types),
            "EMEP has no slurry or biogas system for {animal}, so all of their manure is counted as solid. "
            "If that is how it is kept, nothing needs changing.",
            "EMEP nav šķidro kūtsmēslu vai biogāzes sistēmas grupai {animal}, tāpēc visi tās kūtsmēsli skaitīti kā "
            "pakaišu kūtsmēsli. Ja tā arī ir, nekas nav jāmaina.",
            field="animal",
            code="manure_counted_as_solid",
        ),
    )


def each_fertiliser_row(
    farm_fertilisers: pl.DataFrame, farm_fertiliser_types: pl.DataFrame, farm_fertiliser_factors: pl.DataFrame
) -> pl.DataFrame:
    content, bounds = pl.col("n_percent"), ("lowest_n_percent", "highest_n_percent")
    applied = with_names(farm_fertilisers.filter(pl.col("tonnes") > 0), "product", farm_fertiliser_types)
    applied = with_bounds(applied, farm_fertiliser_factors, *bounds, on=["product"])
    is_fraction = content.is_between(0, 1, closed="none")
    return stack(
        error(
            applied.filter(content.is_null(), ~has_factor(farm_fertiliser_factors, "n_percent", "product")),
            "The nitrogen content of {product} differs between products. Give it from the label: 16 for NPK 16-16-16.",
            "Slāpekļa saturs mēslojumā {product} ir dažāds. Norādiet to no marķējuma: NPK 16-16-16 tas ir 16.",
            field="n_percent",
            code="nitrogen_content_missing",
        ),
        error(
            applied.filter(is_fraction).with_columns(meant=content * PERCENT),
            "{n_percent}% of nitrogen is too low for a mineral fertiliser. Write the percentage, such as {meant}.",
            "{n_percent}% slāpekļa minerālmēslos ir nereāli maz. Rakstiet procentus, piemēram, {meant}.",
            field="n_percent",
            code="nitrogen_content_too_low",
        ),
        question(
            # A content of 100% says that the mass is that of the nitrogen itself.
            applied.filter(~content.is_between(*bounds), ~is_fraction, content != PERCENT),
            "{product} is given {n_percent}% of nitrogen, but holds {lowest_n_percent} to {highest_n_percent}%. The "
            "given content is used: check it against the label, and that a decimal comma has not split the mass.",
            "Mēslojumam {product} norādīti {n_percent}% slāpekļa, bet tajā mēdz būt no {lowest_n_percent} līdz "
            "{highest_n_percent}%. Lietots norādītais saturs: salīdziniet to ar marķējumu un pārbaudiet, vai "
            "decimālkomats nav sadalījis daudzumu divās šūnās.",
            field="n_percent",
            code="unusual_nitrogen_content",
        ),
    )

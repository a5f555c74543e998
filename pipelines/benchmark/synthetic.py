"""Synthetic input: made up, the same for the same seed, and plausible enough to be accepted."""

from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

import numpy as np
import polars as pl

from pipelines.intake import fill_form, read_seeds
from pipelines.methods.forest.tables.register import ELEMENTS
from pipelines.methods.waste.tables.form import WASTE_FORM

SEED = 2024
LAST_YEAR = 2024
STAND, CLEAR_CUT, BOG, GLADE = 10, 14, 21, 31
CATEGORY_SHARES = {STAND: 0.92, CLEAR_CUT: 0.05, BOG: 0.015, GLADE: 0.015}
SPECIES_SHARES = {1: 0.3, 3: 0.2, 4: 0.28, 6: 0.06, 8: 0.07, 9: 0.08, 10: 0.005, 11: 0.005}
FOREST_TYPES = [*range(1, 13), *range(14, 20), *range(21, 26)]
# The share of stands that have the first element, the first two, and so on.
ELEMENT_SHARES = (1, 0.7, 0.4, 0.15, 0.05)
# Every so many stands, one has an impossible height, so that setting stands aside is timed too.
IMPLAUSIBLE_EVERY = 1000
STANDS_PER_TURBINE = 10
TURBINES_PER_PROJECT = 50
TREATED = {
    "landfill": ("food", "paper", "textile", "plastic", "other"),
    "recycling": ("paper", "plastic", "metal", "glass"),
    "composting": ("food", "garden"),
    "incineration": ("wood", "plastic"),
}
BOUGHT = (
    ("transport", "diesel", "l"),
    ("transport", "gasoline", "l"),
    ("transport", "adblue", "kg"),
    ("stationary", "natural_gas", "m3"),
    ("stationary", "grid_electricity", "MWh"),
)
MOST_AMOUNT = 40
BLANK = 918273645


def _pick(random: np.random.Generator, shares: dict[int, float], count: int) -> np.ndarray:
    return random.choice(list(shares), count, p=list(shares.values()))


def _draw_element(random: np.random.Generator, stand_age: np.ndarray, present: np.ndarray, rank: int) -> pl.DataFrame:
    """Draw a tree layer. As in the register, low trees have a stem count and tall ones a basal area."""
    count = len(present)
    age = np.maximum(stand_age * random.uniform(0.7, 1, count), 2)
    height = 1 + random.uniform(22, 34, count) * (1 - np.exp(-age / 35)) ** 1.3
    tall = height >= 12
    fields = {
        "s": _pick(random, SPECIES_SHARES, count),
        "a": age,
        "h": height,
        "d": height * random.uniform(1, 1.4, count),
        "g": tall * (1 + random.uniform(8, 26, count) / (1 + 2 * rank)),
        "n": ~tall * 100 * (random.integers(10, 20, count) // (1 + 2 * rank)),
        "bv": 0,
        "ba": 0,
    }
    return pl.DataFrame({f"{name}{ELEMENTS[rank]}": (v * present).astype(np.int16) for name, v in fields.items()})


def make_stands(count: int) -> pl.DataFrame:
    """Make stands with the 53 fields of the register's older layout, without outlines."""
    random = np.random.default_rng(SEED)
    number = np.arange(1, count + 1)
    category = _pick(random, CATEGORY_SHARES, count)
    is_forest = np.isin(category, (STAND, CLEAR_CUT))
    area = (0.1 + random.gamma(1.5, 0.7, count)).round(2)
    ditches = ((random.random(count) < 0.1) * area * 0.05).round(2)
    site = {
        "objectid": number,
        "kadastrs": 40_000_000_000 + number // 8,
        "gtf": random.integers(2000, LAST_YEAR, count),
        "kvart": random.integers(1, 400, count),
        "nog": random.integers(1, 40, count),
        "anog": 0,
        "nog_plat": area,
        "expl_mezs": ((area - ditches) * is_forest).round(2),
        "expl_celi": 0,
        "expl_gravj": ditches,
        "zkat": category,
        "mt": random.choice(FOREST_TYPES, count) * is_forest,
        "izc": random.integers(1, 3, count),
    }
    age, mixture = random.uniform(3, 130, count), random.random(count)
    elements = [
        _draw_element(random, age, (category == STAND) & (mixture < share), rank)
        for rank, share in enumerate(ELEMENT_SHARES)
    ]
    mistyped = (pl.col("objectid") % IMPLAUSIBLE_EVERY == 0) & (pl.col("zkat") == STAND)
    frame = pl.concat([pl.DataFrame(site), *elements], how="horizontal")
    return frame.with_columns(h10=pl.when(mistyped).then(230).otherwise("h10"))


def write_register(inbox: Path, count: int) -> None:
    make_stands(count).write_csv(inbox / "synthetic_stands.csv")


def write_clearings(inbox: Path, count: int) -> None:
    """Write a register of `count` sound stands, each cleared by half for a wind farm."""
    sound = make_stands(2 * count + 10).filter(pl.col("objectid") % IMPLAUSIBLE_EVERY != 0, zkat=STAND).head(count)
    sound.write_csv(inbox / "synthetic_stands.csv")
    turbine = pl.int_range(pl.len()) // STANDS_PER_TURBINE
    sound.select(
        project=pl.format("Synthetic Wind Farm {}", turbine // TURBINES_PER_PROJECT + 1),
        scenario=pl.lit("A"),
        unit=pl.format("T{}", turbine % TURBINES_PER_PROJECT + 1),
        objectid="objectid",
        area_ha=(pl.col("expl_mezs") / 2).round(3),
    ).write_csv(inbox / "synthetic_clearings.csv")


def write_landfills(inbox: Path, count: int, years: int) -> None:
    """Write sites that take one type of waste, in amounts that vary by year."""
    sites = pl.DataFrame({"organization": [f"Synthetic Site {site + 1}" for site in range(count)]})
    sites.join(pl.DataFrame({"year": range(LAST_YEAR - years + 1, LAST_YEAR + 1)}), how="cross").sort(
        pl.all()
    ).with_columns(
        site_type=pl.lit("managed"),
        waste_type=pl.lit("food"),
        tonnes=np.random.default_rng(SEED).integers(900, 1100, count * years),
    ).write_csv(inbox / "synthetic_landfills.csv")


def _make_form_with_blanks(path: Path) -> dict[str, bytes]:
    """Make the parts of a waste form in which `BLANK` stands for each amount and for the submitter's number."""
    flows = [
        {"waste_type": waste_type, "treatment": treatment, "tonnes": BLANK}
        for treatment, waste_types in TREATED.items()
        for waste_type in waste_types
    ]
    flows.append({"waste_type": "mixed", "treatment": "collected", "tonnes": MOST_AMOUNT * len(flows)})
    energy = [{"use": use, "carrier": carrier, "amount": BLANK, "unit": unit} for use, carrier, unit in BOUGHT]
    cover = {"organization": f"Synthetic Company {BLANK}", "year": LAST_YEAR - 1}
    fill_form(WASTE_FORM, read_seeds().tables, path, cover, {"waste_flows": flows, "energy_use": energy})
    with ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def write_workbooks(inbox: Path, count: int, revision: int = 0) -> None:
    """Write the waste form, as so many organisations send it. Another `revision` gives other amounts."""
    parts = _make_form_with_blanks(inbox / "synthetic_1.xlsx")  # Filling each in turn would take minutes.
    for number in range(1, count + 1):
        random = np.random.default_rng([SEED, number, revision])
        with ZipFile(inbox / f"synthetic_{number}.xlsx", "w", ZIP_DEFLATED) as archive:
            for name, xml in parts.items():
                first, *rest = xml.replace(b"Company %d" % BLANK, b"Company %d" % number).split(b"%d" % BLANK)
                filled = (b"%d%s" % (random.integers(10, MOST_AMOUNT), piece) for piece in rest)
                archive.writestr(name, b"".join([first, *filled]))

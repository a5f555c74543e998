import math

import pytest

from pipelines.uncertainty.summary import make_uncertainty_tables
from tests.support import run

ENERGY = """
organization,year,use,carrier,amount,unit
Alfa,2023,stationary,diesel,100,t
Alfa,2023,stationary,grid_electricity,400,MWh
Beta,2023,stationary,grid_electricity,1000,MWh
Beta,2024,stationary,diesel,300,t
"""
SHORT_HISTORY = "year,site_type,waste_type,tonnes\n2020,managed,food,1000"
RANGES = """
entity,table,item,uncertainty_percent
Alfa,energy_use,diesel,5
"""
REFERENCE = {
    "carrier_properties.csv": """
        carrier,parameter,value,lower,upper,unit,source,status
        diesel,ncv,40,38.8,41.2,TJ/Gg,test,assumed
        diesel,co2,75000,72000,78000,kg/TJ,test,assumed
    """,
    "combustion_factors.csv": """
        use,carrier,parameter,value,lower,upper,unit,source,status
        stationary,diesel,ch4,0,0,0,kg/TJ,test,assumed
        stationary,diesel,n2o,0,,,kg/TJ,test,assumed
    """,
    "residual_mix.csv": """
        year,parameter,value,lower,upper,unit,source,status
        2023,co2_by_energy,500,450,550,g/kWh,test,assumed
    """,
}
# Half-ranges in tonnes. Alfa emits 100 t × 40 TJ/Gg × 75 t/TJ = 300 t from diesel, and 200 t from electricity.
ALFA = {"2023 co2_by_energy": 200 * 0.10, "Alfa diesel": 300 * 0.05, "diesel co2": 300 * 0.04, "diesel ncv": 300 * 0.03}


@pytest.fixture(scope="module")
def published():
    plain = run(
        {"energy.csv": ENERGY, "ranges.csv": RANGES, "history.csv": SHORT_HISTORY},
        REFERENCE,
        only=["waste", "uncertainty"],
    )
    return make_uncertainty_tables(plain, draws=4000, seed=1)


@pytest.mark.parametrize(
    ("table", "labels", "total", "half_range"),
    [
        ("uncertainty", {"entity": "Alfa"}, 500, math.hypot(*ALFA.values())),
        ("uncertainty", {"entity": "Beta", "year": 2024}, 900, 900 * math.hypot(0.04, 0.03)),
        ("uncertainty_all_years", {"entity": "Beta"}, 1400, math.hypot(500 * 0.10, 900 * 0.04, 900 * 0.03)),
    ],
)
def test_ranges_agree_with_error_propagation(published, table, labels, total, half_range):
    """IPCC approach 1: relative errors of a product, and absolute errors of a sum, add in quadrature."""
    row = published[table].filter(**labels).row(0, named=True)
    assert row["co2e_t"] == pytest.approx(total)
    assert total - row["p2_5_co2e_t"] == pytest.approx(half_range, rel=0.07)
    assert row["p97_5_co2e_t"] - total == pytest.approx(half_range, rel=0.07)
    assert row["nh3_t"] is row["p2_5_nh3_t"] is row["p97_5_nh3_t"] is None


def test_contributions_are_the_shares_of_the_propagated_variance(published):
    rows = published["uncertainty_contributions"].filter(entity="Alfa")
    assert rows["factor"].to_list() == list(ALFA)
    assert rows["kind"].to_list() == ["factor", "activity", "factor", "factor"]
    variance = sum(half**2 for half in ALFA.values())
    assert rows["variance_percent"].to_list() == pytest.approx([100 * h**2 / variance for h in ALFA.values()], abs=2)
    assert 99.5 < rows["variance_percent"].sum() < 100.02


def test_factors_with_no_range_are_listed_and_counted_but_exact_ones_are_not(published):
    assert published["factors_without_range"].filter(method="waste").select("entity", "factor").rows() == [
        ("Alfa", "stationary diesel n2o"),
        ("Beta", "stationary diesel n2o"),
    ]
    assert published["uncertainty"].filter(method="waste")["factors_without_range"].to_list() == [1, 0, 1]


def test_a_factor_of_a_memo_item_alone_is_not_listed():
    flows = "organization,year,waste_type,treatment,tonnes\nAlfa,2023,food,composting,1000"
    plain = run({"flows.csv": flows}, only=["waste"])
    assert "composting_co2" in plain["factors"]["factor"]
    row = make_uncertainty_tables(plain, draws=1, seed=1)["uncertainty"].filter(entity="Alfa").row(0, named=True)
    assert row["factors_without_range"] == 0
    assert row["co2e_t"] == pytest.approx(4 * 28 + 0.24 * 265)

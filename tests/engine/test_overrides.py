from pipelines.engine.overrides import find_unused_overrides
from pipelines.tables.shipped import shipped
from tests.support import publish_files, query, run

FLOWS = "organization,year,waste_type,treatment,tonnes\nAlfa,2023,food,composting,1000"
HEADER = "parameter,value,unit,source,status"


def warned(inbox, reference, only=()):
    tables = run(inbox, reference, only=only)
    return dict(find_unused_overrides(lambda name: tables[name].lazy()).select("file", "message").iter_rows())


def test_only_the_edited_rows_that_no_figure_uses_are_named():
    constants = shipped("seeds", "waste", "waste_constants.csv").read_text(encoding="utf-8")
    assert "\ncomposting_ch4,4," in constants
    found = warned(
        {"flows.csv": FLOWS},
        {
            "waste_constants.csv": constants.replace("\ncomposting_ch4,4,", "\ncomposting_ch4,5,"),
            "carrier_properties.csv": f"carrier,{HEADER}\ndiesel,ncv,40,TJ/Gg,test,assumed",
            "residual_mix.csv": f"year,{HEADER}\n2031,co2_by_energy,500,g/kWh,test,assumed",
            "units.csv": "code,size,unit,source,status\nbarrel,0.159,m3,test,assumed",
        },
    )
    assert set(found) == {"reference/carrier_properties.csv", "reference/residual_mix.csv"}
    assert "these rows: diesel ncv." in found["reference/carrier_properties.csv"]


def test_a_row_that_moves_a_result_without_being_cited_is_used():
    header = "submission,year,category,item,reported_kt,unit,source,status"
    assert not warned(
        {}, {"reported_treatment.csv": f"{header}\n2023,2021,5.B.1,CH4,9,kt,test,published"}, ["inventory"]
    )


def test_a_published_run_warns_though_the_tables_between_its_steps_are_not_published(tmp_path):
    reference = {"waste_properties.csv": f"waste_type,{HEADER}\ndomestic_sludge,k,0.1,1/yr,test,assumed"}
    release = publish_files(tmp_path, {"flows.csv": FLOWS}, reference)
    assert query(release, "select file from problems") == [("reference/waste_properties.csv",)]

import polars as pl

from pipelines.methods.kit import warnings, with_names
from pipelines.tables.model import Column, Option


def test_a_message_calls_a_code_by_its_name_in_each_language():
    listed = pl.DataFrame({"code": ["oak", "ash"], "name_en": ["Oak", None], "name_lv": ["Ozols", None]})
    declared = Column("tree", "code", "Tree", "Koks", options=(Option("elm", "Elm", "Goba"),))
    rows = with_names(pl.DataFrame({"tree": ["oak", "ash", "elm", "yew"]}), "tree", listed, declared)
    problems = warnings(rows, "No {tree}", "Nav {tree}", entity=None, field=None, code="example")
    assert problems["message"].to_list() == ["No “Oak”", "No “ash”", "No “Elm”", "No yew"]
    assert problems["message_lv"].to_list() == ["Nav “Ozols”", "Nav “ash”", "Nav “Goba”", "Nav yew"]


def test_a_latvian_message_has_decimal_commas():
    problems = warnings(
        pl.DataFrame({"ha": [41.2, 30.0]}), "{ha} ha.", "{ha} ha.", entity=None, field=None, code="example"
    )
    assert problems["message", "message_lv"].rows() == [("41.2 ha.", "41,2 ha."), ("30 ha.", "30 ha.")]

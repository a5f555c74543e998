"""A new file among earlier ones: what it adds to, what it replaces, and what the clerk is told."""

import re

import pytest

from pipelines.intake import fill_form, read_seeds
from pipelines.methods.waste.tables.form import WASTE_FORM
from pipelines.resources.data_folder import DataFolder
from tests.portal.visitors import HEADER, Visitor, diesel, read_inbox_of, served
from tests.support import publish_files


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """One file has come by e-mail, with two submitters' rows, and is published."""
    root = tmp_path_factory.mktemp("choosing")
    publish_files(root, {"mail/both.csv": diesel("Mailed", 700) + "Neighbour,2024,transport,diesel,4321,l\n"})
    return DataFolder.at(root)


@pytest.fixture(scope="module")
def address(folder):
    with served(folder) as address:
        yield address


def count(folder, name, table="energy_use"):
    """What a run would read for the submitter, by item."""
    tables = read_inbox_of(folder)
    assert tables["intake_problems"].filter(entity=name)["message"].to_list() == []
    item, amount = ("carrier", "amount") if table == "energy_use" else ("waste_type", "tonnes")
    return dict(tables[table].filter(organization=name).select(item, amount).group_by(item).sum().rows())


def test_a_card_adds_to_a_form_and_a_correction_touches_only_its_table(address, folder, tmp_path):
    energy = [
        {"use": "stationary", "carrier": "grid_electricity", "amount": 90, "unit": "MWh"},
        {"use": "transport", "carrier": "diesel", "amount": 500, "unit": "l"},
    ]
    rows = {"energy_use": energy, "waste_flows": [{"waste_type": "food", "treatment": "composting", "tonnes": 300}]}
    fill_form(WASTE_FORM, read_seeds([]).tables, form := tmp_path / "f.xlsx", {"organization": "A", "year": 2024}, rows)
    clerk = Visitor(address, folder, "A")
    clerk.hand_in(clerk.check({"form.xlsx": form.read_bytes()}))
    checked = clerk.check({"card.csv": diesel("A")})
    assert "electricity" in checked.words.partition("will no longer count")[2].partition(".")[0].lower()
    clerk.hand_in(checked)
    flows = "organization,year,waste_type,treatment,tonnes\nA,2024,food,composting,350\n"
    receipt = clerk.hand_in(clerk.check({"flows.csv": flows}))
    assert count(folder, "A") == {"grid_electricity": 90, "diesel": 1500}
    assert count(folder, "A", "waste_flows") == {"food": 350}
    clerk.press(receipt, "Withdraw")
    assert count(folder, "A", "waste_flows") == {"food": 300}


def test_undated_totals_add_if_chosen_so_or_chosen_together(address, folder):
    clerk = Visitor(address, folder, "B")
    clerk.hand_in(clerk.check({"one.csv": diesel("B", 100), "two.csv": diesel("B", 20)}))
    assert count(folder, "B") == {"diesel": 120}
    clerk.hand_in(clerk.press(clerk.check({"three.csv": diesel("B", 3)}), "Choose to add"))
    assert count(folder, "B") == {"diesel": 123}
    clerk.hand_in(clerk.check({"two.csv": diesel("B", 40)}))
    assert count(folder, "B") == {"diesel": 143}


def test_withdrawing_a_correction_brings_back_the_first_file(address, folder):
    clerk = Visitor(address, folder, "C")
    first = clerk.hand_in(clerk.check({"a.csv": diesel("C", 100)}))
    checked = clerk.check({"b.csv": diesel("C", 110)})
    replacing, adding = map(float, re.findall(r"Total, 2024 ([\d.]+)", checked.words))
    assert adding / replacing == pytest.approx((100 + 110) / 110, rel=0.01)
    correction = clerk.hand_in(checked)
    assert clerk.follow(first, "<b>a.csv").text == diesel("C", 100)
    withdrawn = clerk.press(correction, "Withdraw").words
    assert "b.csv : withdrawn" in withdrawn and "Counts again: a.csv" in withdrawn and "Riga time" in withdrawn
    assert count(folder, "C") == {"diesel": 100}


def test_a_file_that_came_by_e_mail_is_corrected_and_its_other_submitter_is_neither_seen_nor_touched(address, folder):
    clerk = Visitor(address, folder, "Mailed")
    faulty = clerk.check({"a.csv": diesel("Mailed", 750) + "Mailed,2024,transport,petrol,much,l\n"})
    assert "Your published figures will be taken out of the report (2024)" in faulty.words
    assert "so it will be rejected" in clerk.hand_in(faulty).words
    checked = clerk.check({"a.csv": diesel("Mailed", 750)})
    clerk.hand_in(checked)
    assert (count(folder, "Mailed"), count(folder, "Neighbour")) == ({"diesel": 750}, {"diesel": 4321})
    naming = clerk.check({"b.csv": diesel("Neighbour", 1)})
    for page in (checked, clerk.open("year?year=2024")):
        assert "750 l" in page.words and "Neighbour" not in page.words and "mail/" not in page.words
    assert "4,321" not in naming.words and "both.csv" not in naming.words
    with (folder.inbox / "mail" / "both.csv").open("a") as file:
        file.write("Third,2024,transport,diesel,1,l\n")
    assert read_inbox_of(folder)["intake_problems"].filter(entity="Mailed")["code"].item() == "replaced_file_changed"


def test_a_check_is_about_its_own_year(address, folder):
    clerk = Visitor(address, folder, "D")
    lines = ("D,2022,transport,diesel,1,l", "D,2022,transport,petrol,much,l", "D,2024,transport,diesel,9000,l")
    clerk.hand_in(clerk.check({"years.csv": HEADER + "\n".join(lines)}))
    words = clerk.check({"a.csv": diesel("D", 100, 2023)}).words
    assert "The file has no errors" in words and "2023" in words.partition("Draft report")[2] and "2024" not in words

"""The chapter's short account of its method, and the settings that the project was calculated with."""

from collections.abc import Iterator

from pipelines.methods.forest.report.scenarios import list_scenarios
from pipelines.methods.forest.tables import views
from pipelines.methods.forest.tables.results import PROJECT_SUMMARY, PROJECT_TERMS
from pipelines.reports.composer import Composer
from pipelines.reports.document import Block, Cell, Grid, Note
from pipelines.reports.reader import Row

_TEXT = (
    (
        "The calculation follows a Latvian study of forest clearing for a wind farm, which applies the national "
        "greenhouse gas inventory's approach to forest that becomes settlement. Stands are as the State Forest "
        "Register last recorded them. Their biomass is calculated from the species, height, diameter and number of "
        "their trees, and half of it is carbon.",
        "Aprēķins veikts pēc Latvijas pētījuma par atmežošanu vēja parka izbūvei, kurā izmantota nacionālās "
        "siltumnīcefekta gāzu inventarizācijas pieeja meža zemes pārveidošanai par apbūvi. Mežaudzes raksturotas pēc "
        "pēdējiem Meža valsts reģistra datiem. To biomasa aprēķināta pēc koku sugas, augstuma, caurmēra un skaita, "
        "un puse no tās ir ogleklis.",
    ),
    (
        "In the year of clearing the land loses all the carbon in its trees, ground vegetation, dead wood and litter, "
        "and a part of that in mineral soil. Organic soil then emits as built-on land does, in place of its present "
        "emission, until it is replanted. Existing settlement loses nothing. Shared roads are split evenly between "
        "the turbines.",
        "Atmežošanas gadā zeme zaudē visu kokos, zemsedzē, nedzīvajā koksnē un zemsegā uzkrāto oglekli un daļu "
        "minerālaugsnes oglekļa. Organiskā augsne pēc tam līdz apmežošanai emitē tāpat kā apbūves teritorijā. Esošā "
        "apbūve oglekli nezaudē. Kopīgie ceļi vienādās daļās sadalīti starp turbīnām.",
    ),
    (
        "Where land is marked as permanent or temporary, the temporary land is replanted; otherwise a share of it is. "
        "Pine and spruce return as themselves, and other forest, clear-cuts and grassland as birch. Cropland and bog "
        "are not replanted unless the project says so. The new forest's carbon is followed through its trees, ground "
        "vegetation, dead wood, litter and wood products, and its removal is cut by a deduction for risk.",
        "Ja zeme iedalīta pastāvīgi un uz laiku aizņemtā, apmežo uz laiku aizņemto; citādi apmežo noteiktu tās daļu. "
        "Priedi un egli atjauno ar to pašu sugu, bet pārējo mežu, izcirtumus un zālājus ar bērzu. Aramzemi un purvu "
        "neapmežo, ja vien projekts to neparedz. Jaunajā mežā uzskaitīts ogleklis kokos, zemsedzē, nedzīvajā koksnē, "
        "zemsegā un koksnes produktos, un piesaiste samazināta par riska atskaitījumu.",
    ),
    (
        "Timber from the cleared land, fire and fertilising are not counted, as in the study. Its misprints are "
        "corrected. The present balance follows the study's equations, and not its tables, whose uptake is about five "
        "times what their own increment gives.",
        "Tāpat kā pētījumā nav ieskaitīta atmežojot iegūtā koksne, ugunsgrēki un mēslošana. Pētījuma drukas kļūdas ir "
        "izlabotas. Pašreizējā bilance rēķināta pēc pētījuma vienādojumiem, nevis tā tabulām, kurās piesaiste ir "
        "apmēram piecas reizes lielāka, nekā izriet no turpat norādītā pieauguma.",
    ),
)
_SETTINGS = ("replanted_percent", "replanting_year", "replanting_years", "risk_percent", "residues_used")


def describe_method(c: Composer, project: str) -> Iterator[Block]:
    for paragraph in _TEXT:
        yield Note(c.say(*paragraph))


def show_settings(c: Composer, project: str) -> Iterator[Block]:
    temporary = c.say("temporary land", "uz laiku aizņemtā zeme")
    rows = {
        scenario.head: Row(row, replanted_percent=temporary) if row.get("land_marked") else row
        for scenario in list_scenarios(c, project)
        for row in scenario.rows(c, PROJECT_TERMS)
    }
    newer = ("replant_open_land", "point_radius_m", "line_width_m")
    held = [name for name in newer if all(name in row for row in rows.values())]
    yield from c.side_by_side(PROJECT_TERMS, c.label(PROJECT_TERMS), rows, *_SETTINGS, *held)


def show_key_to_study(c: Composer, project: str) -> Iterator[Block]:
    tables = {
        "1, 2": c.label(views.CLEARED_AREAS),
        "3": c.label(views.CLEARED_FOREST),
        "4, 5": c.label(views.CLEARED_SPECIES),
        "6, 7": c.label(views.PRESENT_BY_SPECIES),
        "8, 9": c.label(views.PRESENT_BALANCE),
        "10": c.say("Carbon stocks and emission factors", "Oglekļa uzkrājumi un emisiju faktori"),
        "11, 12": c.label(views.CLEARING_LOSSES),
        "13": c.say("Cleared land replanted", "Apmežojamā atmežotā platība"),
        "14, 15": c.label(PROJECT_SUMMARY),
    }
    figures = {
        "1–4, 12, 13": c.say("By turbine", "Pa turbīnām"),
        "5–8": c.say("Planting", "Apmežošana"),
        "9–11": c.say("Cumulative net emissions; By year", "Kumulatīvās neto emisijas; Pa gadiem"),
    }
    rows = [
        [Cell(f"{kind} {numbers}"), Cell(title)]
        for kind, found in ((c.say("Table", "Tab."), tables), (c.say("Figure", "Att."), figures))
        for numbers, title in found.items()
    ]
    heads = [c.say("In the study", "Pētījumā"), c.say("In this report", "Šajā pārskatā")]
    yield Grid(c.say("The study's tables and figures", "Pētījuma tabulas un attēli"), heads, rows)

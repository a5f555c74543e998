"""The workbooks of a project's owner, with a sheet for each kind of measure, and of an energy producer."""

from pipelines.methods.measures.tables.inputs import (
    ENERGY_PRODUCTION,
    MEASURES,
    PRODUCER,
    PROJECT,
    PROJECT_DETAILS,
    SWITCHED,
)
from pipelines.tables.common import YEAR
from pipelines.tables.forms import Block, Form, Sheet

_ALWAYS = ("measure", "year", "state", "kind", "item", "amount", "unit")
_ITEMS = {
    "heat": ("Fuel or source of energy", "Kurināmais vai enerģijas avots"),
    "vehicle": ("Vehicle's fuel", "Transportlīdzekļa degviela"),
    "passenger": ("Means of travel", "Pārvietošanās veids"),
    "cycle_path": ("Car that would be used", "Auto, ar ko citādi brauktu"),
    "f_gas": ("Refrigerant or other gas", "Aukstumaģents vai cita gāze"),
    "biogas": ("Waste or biogas", "Atkritumi vai biogāze"),
}
_CONSUMPTION = (
    "Consumption (litres or kilowatt-hours per kilometre)",
    "Patēriņš (litri vai kilovatstundas uz kilometru)",
)
_STATES = {"cycle_path": ("after",)}


def _sheet(lv: str, en: str, kinds: tuple[str, ...], columns: tuple[str, ...], hint_en: str, hint_lv: str) -> Sheet:
    rows = tuple({"state": state, "kind": kind} for kind in kinds for state in _STATES.get(kind, ("before", "after")))
    headers = {"item": _ITEMS[kinds[0]], "consumption_per_km": _CONSUMPTION}
    block = Block(
        MEASURES,
        en,
        lv,
        columns=(*_ALWAYS, *columns, "site"),
        rows=rows,
        spare_rows=12,
        hint_en=hint_en,
        hint_lv=hint_lv,
        headers=headers,
    )
    return Sheet(f"{lv} - {en}", (block,))


_APPLICANT = Block(
    PROJECT_DETAILS,
    "For the report that is filed with an application (optional)",
    "Pārskatam, ko pievieno projekta iesniegumam (nav obligāti)",
    columns=("applicant", "registration_number", "address", "calculated_by", "calculated_on"),
    spare_rows=1,
)
MEASURES_FORM = Form(
    "measures",
    "The effect of measures under Cabinet Regulation No. 42",
    "Pasākumu ietekme saskaņā ar MK noteikumiem Nr. 42",
    cover=(PROJECT,),
    sheets=(
        _sheet(
            "Enerģija",
            "Energy",
            ("heat", "electricity"),
            ("efficiency_percent", "producer", "co2_t_per_mwh", "ncv_gj_per_t", "production_output", "changes_supply"),
            "Every measure needs a before and an after row. Give metered heat in MWh with the boiler's efficiency, "
            "or else the fuel in t, l or m3. Electricity sent to the grid needs an after row only.",
            "Katram pasākumam vajag rindu pirms un pēc. Uzskaitīto siltumu norādiet MWh kopā ar katla lietderības "
            "koeficientu, citādi kurināmo t, l vai m3. Tīklā nodotajai elektroenerģijai pietiek ar rindu pēc.",
        ),
        _sheet(
            "Transports",
            "Vehicles",
            ("vehicle",),
            ("consumption_per_km", "mode", "co2_kg_per_km"),
            "Give km with litres or kWh per one km (8 l/100 km is 0.08), or the fuel itself. A hybrid is two rows. "
            "For hydrogen, give km and the CO2 per km.",
            "Norādiet km un litrus vai kWh uz vienu km (8 l/100 km ir 0,08) vai pašu degvielu. Hibrīdam 2 rindas. "
            "Ūdeņradim norādiet km un CO2 uz km.",
        ),
        _sheet(
            "Pasažieri",
            "Passengers",
            ("passenger",),
            ("passengers", "co2_kg_per_km", "consumption_per_km"),
            "Give the km of all passengers together. Leave the last three columns blank for the regulation's.",
            "Norādiet visu pasažieru km kopā. Lai lietotu noteikumu vērtības, pēdējās trīs kolonnas atstājiet tukšas.",
        ),
        _sheet(
            "Veloceliņi",
            "Cycle paths",
            ("cycle_path",),
            ("cyclists",),
            "One after row for each path: the kind of car that its cyclists would have used, and its length in km.",
            "Katram celiņam viena rinda pēc: auto veids, ar ko velosipēdisti citādi brauktu, un celiņa garums km.",
        ),
        _sheet(
            "F-gāzes",
            "F-gases",
            ("f_gas",),
            (),
            "Give the mass topped up in a year, not the charge of the equipment.",
            "Norādiet gadā papildināto masu, nevis iekārtas uzpildes apjomu.",
        ),
        _sheet(
            "Biogāze",
            "Biogas",
            ("biogas",),
            ("dry_matter_percent", "organic_percent", "biogas_m3_per_t", "ch4_percent"),
            "Before: each waste in wet tonnes. After: the biogas recovered and burnt or used as fuel, in m3.",
            "Pirms: katrs atkritumu veids mitrās tonnās. Pēc: sadedzināšanai vai transportam atgūtā biogāze m3.",
        ),
        Sheet("Iesniedzējs - Applicant", (_APPLICANT,)),
    ),
)

_OUTPUT = Block(
    ENERGY_PRODUCTION,
    "Energy produced",
    "Saražotā enerģija",
    rows=tuple(
        {"product": product, "fuel": fuel}
        for product in ("heat", "electricity")
        for fuel in ("natural_gas", "diesel", "coal", "wood", "renewable")
    ),
    hint_en="Output, not fuel burnt. List renewable output too: the factor is divided by all of it.",
    hint_lv="Saražotā enerģija, nevis patērētais kurināmais. Norādiet arī atjaunojamo: faktoru dala ar visu apjomu.",
)
PRODUCTION_FORM = Form(
    "production",
    "Heat and electricity produced: yearly submission",
    "Saražotā siltumenerģija un elektroenerģija: gada iesniegums",
    cover=(PRODUCER, YEAR, SWITCHED),
    sheets=(Sheet("Ražošana - Production", (_OUTPUT,)),),
)

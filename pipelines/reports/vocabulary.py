"""Words that several reports use, and names that the declarations give in English only or as a bare code."""

from pipelines.tables.catalog import all_methods
from pipelines.tables.common import ACTUAL, METHOD, SCENARIO
from pipelines.tables.model import Option

Words = tuple[str, str]
"""In English and in Latvian."""

RESULTS = ("Results", "Rezultāti")
DETAILS = ("Detailed results", "Detalizēti rezultāti")
BY_YEAR = ("By year", "Pa gadiem")
BASIS = ("Basis", "Pamatojums")
APPENDIX = ("Appendix", "Pielikums")
QUESTIONS = ("Open questions", "Neatbildētie jautājumi")
WARNINGS = ("Warnings", "Brīdinājumi")
TOTAL = ("Total", "Kopā")

METHOD_NAME = METHOD.but(options=tuple(Option(one.name, one.en, one.lv) for one in all_methods().values()))

SCENARIO_NAME = SCENARIO.but(
    options=(
        Option(ACTUAL, "Actual", "Faktiskais"),
        Option("baseline", "Baseline", "Bāzes scenārijs"),
        Option("before", "Before", "Pirms"),
        Option("after", "After", "Pēc"),
        Option("project", "After the project", "Pēc projekta"),
        Option("without_measures", "Without measures", "Bez pasākumiem"),
    )
)

"""What the checks of the nation's landfills pass on."""

from dataclasses import replace

from pipelines.methods.waste.tables.columns import NATIONAL
from pipelines.methods.waste.tables.results import NATIONAL_METHANE
from pipelines.tables.checks import checks_part

LANDFILL_CHECKS = checks_part("landfill_checks", NATIONAL)
UNCHECKED_METHANE = replace(
    NATIONAL_METHANE, name="unchecked_methane", doc="`national_methane` before its checks.", published=False
)

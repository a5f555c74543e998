"""What the checks of the nation's results need, and pass on."""

from pipelines.methods.inventory.tables.reported import CATEGORY, ITEM, METHOD
from pipelines.tables.checks import checks_part
from pipelines.tables.common import amount
from pipelines.tables.model import CITATION, Seed

IMPLIED_FACTOR_BOUNDS = Seed(
    "implied_factor_bounds",
    "Ranges of implied factors",
    "Netiešo faktoru intervāli",
    "The widest of the IPCC's ranges for each category, in tonnes of gas for a tonne of activity.",
    (
        CATEGORY,
        ITEM,
        ITEM.but(name="per", en="Divided by", lv="Dalīts ar"),
        amount("least", "Least", "Mazākā vērtība", "t/t"),
        amount("most", "Most", "Lielākā vērtība", "t/t"),
        *CITATION,
    ),
    method=METHOD,
    key=("category", "item"),
)
SUBMITTER_CHECKS = checks_part("submitter_checks", METHOD)

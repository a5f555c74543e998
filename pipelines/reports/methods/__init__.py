"""What each method's report shows. A method with no module here gets its totals."""

from pipelines.reports.methods import farm, forest, fuel, grid, measures, nation, waste
from pipelines.reports.methods.general import MethodReport

_REPORTS = {
    "national_landfill": nation.REPORT,
    "waste": waste.REPORT,
    "forest": forest.REPORT,
    "farm": farm.REPORT,
    "fuel": fuel.REPORT,
    "grid": grid.REPORT,
    "measures": measures.REPORT,
}


def report_of(method: str) -> MethodReport:
    return _REPORTS.get(method, MethodReport())

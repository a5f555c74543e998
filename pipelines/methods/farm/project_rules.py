"""What makes a project impossible, or doubtful. A doubt about it leaves the farm's actual figures firm."""

from collections.abc import Callable, Sequence

import polars as pl

from pipelines.methods.farm.projects import INPUTS, IS_NOW, NAME, PROJECT, Tables, call_with, list_projects, split_name
from pipelines.methods.farm.tables.columns import WITHOUT_MEASURES
from pipelines.methods.farm.tables.working import PROJECT_FAULTS
from pipelines.methods.farm.terms import ROUNDING
from pipelines.methods.kit import FIRST_ORIGIN, PERCENT, errors, link, questions, stack, total, warnings, with_names
from pipelines.methods.kit.steps import Rule
from pipelines.methods.kit.trace import is_traced
from pipelines.tables.common import PROBLEMS
from pipelines.tables.schema import empty

AMOUNT = pl.col("amount")
# A measure, and those that take its place in the same store or house and cut more.
STRONGER = pl.DataFrame(
    [
        ("natural_crust", "floating_cover"),
        ("natural_crust", "closed_store"),
        ("floating_cover", "closed_store"),
        ("deep_solid_store", "closed_store"),
        ("natural_ventilation", "air_scrubbing"),
    ],
    schema=["measure", "stronger"],
    orient="row",
)


def _find_dropped(measures: pl.DataFrame, projects: pl.DataFrame) -> pl.DataFrame:
    """Find present measures that a project does not list, and whose place no stronger one takes."""
    after = measures.filter(~IS_NOW)
    listed = link(total(after, PROJECT, **FIRST_ORIGIN), projects, PROJECT)
    now = measures.filter(IS_NOW, AMOUNT > 0).select("farm", "measure", "amount", now_year="year")
    dropped = link(link(listed, now, ["farm", "now_year"], "inner"), after, [*PROJECT, "measure"], "anti")
    successors = (
        link(dropped, STRONGER, ["measure"], "inner")
        .pipe(link, after.select(*PROJECT, stronger="measure", after="amount"), [*PROJECT, "stronger"])
        .pipe(
            link, now.select("farm", "now_year", stronger="measure", before="amount"), ["farm", "now_year", "stronger"]
        )
        .pipe(total, [*PROJECT, "measure", "amount"], "before", "after")
    )
    room = pl.min_horizontal(AMOUNT, PERCENT - pl.col("before"))
    replaced = successors.filter(pl.col("after") - pl.col("before") + ROUNDING >= room)
    return link(dropped, replaced, [*PROJECT, "measure"], "anti")


def _check_as_a_whole(given: Tables) -> pl.DataFrame:
    sent = stack(*(given[name].filter(~IS_NOW).select(*PROJECT, *FIRST_ORIGIN) for name in INPUTS))
    projects, measures = list_projects(given), given["farm_measures"].drop("trace")
    first_lines = link(total(sent, PROJECT, **FIRST_ORIGIN), projects, PROJECT).with_columns(owner=NAME)
    dropped = with_names(_find_dropped(measures, projects), "measure", given["farm_measure_types"])
    return stack(
        errors(
            first_lines.filter(scenario=WITHOUT_MEASURES),
            "“{scenario}” stands for the farm with no measure, and cannot be a project. Give the project another name.",
            "“{scenario}” apzīmē saimniecību bez pasākumiem un nevar būt projekts. Dodiet projektam citu nosaukumu.",
            entity="owner",
            field="scenario",
            code="project_name_reserved",
        ),
        questions(
            first_lines.filter(pl.col("now_year").is_null()),
            "The farm as it is now is not given for {year} or an earlier year, so the project is compared with "
            "nothing. Add the present farm, with the scenario left blank.",
            "Pašreizējā saimniecība nav norādīta ne par {year}. gadu, ne agrāk, tāpēc projektu nav ar ko salīdzināt. "
            "Pievienojiet pašreizējos datus, scenāriju atstājot tukšu.",
            entity="owner",
            field="scenario",
            code="project_without_present_farm",
        ),
        questions(
            dropped.with_columns(owner=NAME),
            "The farm has {measure} now, but the project does not list it, so it is counted as given up. List all the "
            "measures that the farm will have afterwards, with 0 for one that ends.",
            "Saimniecībā pašlaik ir pasākums {measure}, bet projektā tas nav norādīts, tāpēc skaitīts kā izbeigts. "
            "Norādiet visus pasākumus, kas būs pēc projekta; izbeidzamajam rakstiet 0.",
            entity="owner",
            field="measure",
            code="project_drops_measure",
        ),
        warnings(
            measures.filter(IS_NOW, pl.col("cost_eur") > 0).with_columns(owner=NAME),
            "This cost is of a measure that the farm has now, so it is not used. If it is the project's, give the row "
            "the project's scenario.",
            "Šīs izmaksas attiecas uz jau esošu pasākumu, tāpēc nav izmantotas. Ja tās ir projekta izmaksas, rindai "
            "norādiet projekta scenāriju.",
            entity="owner",
            field="cost_eur",
            code="cost_of_present_measure",
        ),
    )


def apply_to_projects(rules: Sequence[Rule]) -> Callable[[Tables, Tables], pl.DataFrame]:
    """Return what applies the farm's rules to each project, and gives its problems with their `scenario`."""

    def find_project_faults(given: Tables, made: Tables) -> pl.DataFrame:
        if not is_traced(made[INPUTS[0]]):  # A Monte Carlo draw.
            return empty(PROJECT_FAULTS)
        found = split_name(stack(_check_as_a_whole(given), *(call_with(rule, made) for rule in rules)), "entity")
        unread = given["intake_problems"].filter(method="farm", severity="error")
        # A submission that lost a line is rejected already, and its sums would mislead.
        return link(found, unread, ["entity", "year"], "anti")

    return find_project_faults


def reject_faulty_projects(farm_project_faults: pl.DataFrame) -> pl.DataFrame:
    """Pass on the errors, which reject the farm's year as any other does."""
    return farm_project_faults.filter(severity="error").select(PROBLEMS.names)


def report_project_doubts(farm_project_faults: pl.DataFrame, farm_problems: pl.DataFrame) -> pl.DataFrame:
    """Pass on the warnings and questions, less those that a row already has as the farm's present one."""
    doubts = farm_project_faults.filter(severity="warning")
    doubts = link(doubts, farm_problems, ["entity", "file", "sheet", "line", "message"], "anti")
    # Such a doubt may point at a line of the present farm, which the project keeps.
    said = {"message": "After the project: ", "message_lv": "Pēc projekta: "}
    of_rule = ~IS_NOW & ~pl.col("code").str.starts_with("project")
    return doubts.with_columns(
        pl.when(of_rule).then(start + pl.col(name)).otherwise(name).alias(name) for name, start in said.items()
    ).select(PROBLEMS.names)

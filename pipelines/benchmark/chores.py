"""What the benchmark does in processes of its own: writing input, and timing a method's steps alone."""

import time
from collections.abc import Collection
from pathlib import Path

import typer

from pipelines.benchmark import synthetic
from pipelines.engine.plan import find_upstream, plan
from pipelines.engine.sources import SOURCE_TABLES, Sources
from pipelines.engine.store import Store, validate_all
from pipelines.engine.trial import list_files_under
from pipelines.tables.common import SETTINGS

app = typer.Typer(pretty_exceptions_enable=False)
app.command("register")(synthetic.write_register)
app.command("clearings")(synthetic.write_clearings)
app.command("landfills")(synthetic.write_landfills)
app.command("workbooks")(synthetic.write_workbooks)


def _time_steps(store: Store, methods: Collection[str]) -> float:
    """Return the seconds of the methods' rules, steps and validation."""
    own = [step for step in plan() if step.method in methods]
    for name in SOURCE_TABLES:
        store.get_rows(name)
    validate_all({SETTINGS.name: store.get_rows(SETTINGS.name)})  # Loads Pandera: no step is timed with its imports.
    seconds = 0.0
    for step in find_upstream(*(one.outputs[0].name for one in own)):
        started = time.perf_counter()
        store.get_rows(step.outputs[0].name)
        seconds += (time.perf_counter() - started) * (step in own)
    return seconds


@app.command("steps")
def time_steps(inbox: Path, method: str) -> None:
    """Print the seconds of all the method's steps, on input already read."""
    print(_time_steps(Store(Sources(list_files_under(inbox))), [method]))


@app.command("idle-methods")
def time_idle_methods() -> None:
    """Print the seconds of the steps that only submitters give work to, when the inbox is empty."""
    store = Store()
    idle = [step for step in plan() if step.is_idle(store)]
    started = time.perf_counter()
    for step in idle:
        store.get_rows(step.outputs[0].name)
    print(time.perf_counter() - started)


if __name__ == "__main__":
    app()

"""What the benchmark does in processes of its own: writing input, and timing a method's steps alone."""

import time
from pathlib import Path

import typer

from pipelines.benchmark import synthetic
from pipelines.engine.memory import calculate, read_sources
from pipelines.engine.plan import plan, upstream
from pipelines.engine.tasks import tasks
from pipelines.intake.contract import InputFile
from pipelines.resources.files import checksum
from pipelines.tables.settings import Settings

app = typer.Typer(pretty_exceptions_enable=False)
app.command("register")(synthetic.write_register)
app.command("clearings")(synthetic.write_clearings)
app.command("landfills")(synthetic.write_landfills)
app.command("workbooks")(synthetic.write_workbooks)


@app.command()
def assets() -> None:
    """Print how many there are: the tables, the snapshot and the database."""
    print(sum(len(task.outputs) for task in tasks()) + 2)


@app.command()
def steps(inbox: Path, method: str) -> None:
    """Print the seconds of all a method's rules and steps, with their Pandera checks, on input already read."""
    files = [InputFile(path.name, path, checksum(path)) for path in sorted(inbox.iterdir())]
    own = [node for node in plan() if node.method == method]
    needed = upstream(*(table.name for node in own for table in node.outputs))
    tables, seconds = read_sources(files, [], Settings()), 0.0
    for node in needed:
        started = time.perf_counter()
        tables = calculate(tables, [node])
        seconds += (time.perf_counter() - started) * (node in own)
    print(seconds)


if __name__ == "__main__":
    app()

"""`benchmark`: measure speed and memory against the project's targets."""

import os
import platform
import tempfile
from pathlib import Path
from typing import Annotated

import typer

from pipelines.cli.output import print_rows, say
from pipelines.tables.errors import UserError

NAMES = (
    "rerun, register, checking, clearing, decay, workbooks, memory, ledger, reports, inventory, sector, plans, "
    "readiness, portal, draws, demo, imports, isolation, kills, soak"
)
LONG = ("kills", "soak")


def benchmark(
    names: Annotated[list[str] | None, typer.Argument(help=f"Any of: {NAMES}.", show_default="the quick ones")] = None,
    scale: Annotated[float, typer.Option(min=0.0001, max=10, help="Multiplies every size. Targets are for 1.")] = 1,
    repeats: Annotated[int, typer.Option(min=1, help="Each time is the median of so many.")] = 1,
    libcbm_python: Annotated[
        Path | None, typer.Option(exists=True, dir_okay=False, help="A Python that has libcbm.")
    ] = None,
    bonsai_python: Annotated[
        Path | None, typer.Option(exists=True, dir_okay=False, help="A Python that has bonsai_ipcc.")
    ] = None,
    released_python: Annotated[
        Path | None, typer.Option(exists=True, dir_okay=False, help="A Python that has the released version installed.")
    ] = None,
) -> None:
    """Time the pipeline on synthetic data in a temporary folder, beside baselines. Exits 1 if a target is not met."""
    from pipelines.benchmark.bench import Bench
    from pipelines.benchmark.figures import COLUMNS, Fact, Figure
    from pipelines.benchmark.measurements import MEASUREMENTS

    if unknown := [name for name in names or () if name not in MEASUREMENTS]:
        raise UserError(f"There is no benchmark called {unknown[0]}. There are: {', '.join(MEASUREMENTS)}.")
    # Not resolved: an environment's Python is a link, and what it points to lacks the environment's packages.
    libcbm, bonsai, released = (path and path.absolute() for path in (libcbm_python, bonsai_python, released_python))
    figures: list[Figure | Fact] = []
    for name in dict.fromkeys(names or [name for name in MEASUREMENTS if name not in LONG]):
        say(f"Measuring {name} ...")
        with tempfile.TemporaryDirectory(prefix="lv-emissions-benchmark-") as root:
            figures += MEASUREMENTS[name](Bench(Path(root), scale, repeats, libcbm, bonsai, say, released))
    machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}"
    print(f"Synthetic data at scale {scale:g}; median of {repeats}; {machine}.")
    print_rows(COLUMNS, [figure.row() for figure in figures])
    print("Times are of whole processes, except `steps`, which leave out start-up, reading and publishing.")
    if scale != 1:
        print("The targets are set for scale 1. At a smaller scale, start-up outweighs the work.")
    raise typer.Exit(int(any(figure.verdict == "NOT MET" for figure in figures)))

"""`ui` and `worker`: Dagster's long-running processes."""

import os
import signal
import socket
import subprocess
import sys
from pathlib import Path
from typing import Annotated

import typer

from pipelines.cli.options import Data
from pipelines.resources.data_folder import DATA_VARIABLE, DataFolder
from pipelines.tables.shipped import shipped


def dagster_environment(folder: DataFolder) -> dict[str, str]:
    """Dagster keeps its history in the data folder, unless DAGSTER_HOME names an instance of the user's own."""
    home = Path(os.environ.get("DAGSTER_HOME") or folder.create().root / "dagster")
    home.mkdir(parents=True, exist_ok=True)
    if not (settings := home / "dagster.yaml").exists():
        settings.write_bytes(shipped("dagster.yaml").read_bytes())
    return {DATA_VARIABLE: str(folder.root), "DAGSTER_HOME": str(home), "DAGSTER_DISABLE_TELEMETRY": "1"}


def ui(data: Data = None, port: Annotated[int, typer.Option(min=1, max=65535)] = 3000) -> None:
    """Serve the asset graph on this machine, and rerun when files change. Stop it with Ctrl+C."""
    environment = os.environ | dagster_environment(DataFolder.at(data))
    command = [sys.executable, "-m", "dagster", "dev", "-w", str(shipped("workspace.yaml"))]
    print(f"Starting http://127.0.0.1:{port}", flush=True)
    # A shell's background job inherits ignored signals, and could then not be stopped.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.default_int_handler)
    server = subprocess.Popen(
        [*command, "--host", "127.0.0.1", "--port", str(port)], env=environment, cwd=environment["DAGSTER_HOME"]
    )
    try:
        raise typer.Exit(server.wait())
    except KeyboardInterrupt:
        if os.name != "nt":  # On Windows, Ctrl+C has already reached it.
            server.terminate()
        server.wait()


def worker(data: Data = None) -> None:
    """Work for a cluster, taking steps from the broker in $LV_EMISSIONS_BROKER."""
    os.environ.update(dagster_environment(DataFolder.at(data)))
    from pipelines.assets.cluster import work

    work(f"{os.getpid()}@{socket.gethostname()}")

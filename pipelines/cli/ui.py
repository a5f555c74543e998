"""`serve`, `ui` and `worker`: Dagster's long-running processes."""

import os
import socket
import sys
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from pipelines.cli.options import Data
from pipelines.cli.output import say
from pipelines.cli.supervision import STOP_SECONDS, supervise
from pipelines.resources.dagster_home import HOME_VARIABLE, prepare_dagster_home, write_dagster_command
from pipelines.resources.data_folder import DATA_VARIABLE, KEEP_VARIABLE, DataFolder
from pipelines.tables.errors import UserError
from pipelines.tables.shipped import shipped

LOOPBACK = "127.0.0.1"
Port = Annotated[int, typer.Option(min=1, max=65535)]


def make_dagster_environment(folder: DataFolder) -> dict[str, str]:
    return {
        DATA_VARIABLE: str(folder.root),
        HOME_VARIABLE: str(prepare_dagster_home(folder)),
        "DAGSTER_DISABLE_TELEMETRY": "1",
    }


def _claim(host: str, port: int) -> None:
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except OSError as error:
        raise UserError(f"Cannot listen on {host}, port {port}: {error}. Give another --host or --port.") from None


def _locate_stop_request(folder: DataFolder) -> Path:
    return folder.root / ".serve.stop"


def _stop_service(folder: DataFolder) -> None:
    """Ask the folder's service to stop, and wait. A scheduled task has no console to which Ctrl+C could be sent."""
    from filelock import Timeout

    with suppress(Timeout), folder.lock("serve").acquire(timeout=0):
        print(f"{folder.root} is not being served.")
        return
    _locate_stop_request(folder).touch()
    try:
        with folder.lock("serve").acquire(timeout=4 * STOP_SECONDS):
            print("The service has stopped.")
    except Timeout:
        raise UserError("The service has been asked to stop, but is still running. See its log.") from None


def serve(
    data: Data = None,
    port: Port = 3000,
    host: Annotated[str, typer.Option(help="The page has no login: keep it behind a proxy that has.")] = LOOPBACK,
    keep: Annotated[
        int | None,
        typer.Option(min=1, help="Prune all but so many releases and the labelled ones.", show_default="keep all"),
    ] = None,
    stop: Annotated[bool, typer.Option("--stop", help="Stop the service that runs on this data folder.")] = False,
) -> None:
    """Run as a service: Dagster's page, and the daemon that reruns when files change. Stop it with Ctrl+C."""
    from filelock import Timeout

    if stop:
        _stop_service(DataFolder.at(data))
        return
    folder = DataFolder.at(data).create()
    workspace = ["--workspace", str(shipped("workspace.yaml"))]
    daemon = write_dagster_command("dagster-daemon", "run", *workspace)
    page = [sys.executable, "-m", "dagster_webserver", *workspace, "--host", host, "--port", str(port)]
    try:
        with folder.lock("serve").acquire(timeout=0):
            _claim(host, port)
            if host not in (LOOPBACK, "localhost", "::1"):
                say(f"warning: Whoever can reach {host} can see every submitter's figures and start runs.")
            (request := _locate_stop_request(folder)).unlink(missing_ok=True)
            environment = os.environ | make_dagster_environment(folder) | {KEEP_VARIABLE: str(keep or "")}
            print(f"Starting http://{host}:{port}", flush=True)
            was_asked = supervise([daemon, page], environment, environment[HOME_VARIABLE], request.exists)
            request.unlink(missing_ok=True)
            with suppress(Timeout), folder.lock("run").acquire(timeout=STOP_SECONDS):
                pass  # A run that is under way has had time to end.
    except Timeout:
        raise UserError(f"{folder.root} is being served already. Use that page, or stop it first.") from None
    if not was_asked:
        raise UserError("A part of the service has ended: see the messages above. The other is stopped too.")


def ui(data: Data = None, port: Port = 3000) -> None:
    """Run `serve` on this machine alone: the asset graph, and reruns when files change."""
    serve(data, port)


def worker(data: Data = None) -> None:
    """Work for a cluster, taking steps from the broker in $LV_EMISSIONS_BROKER."""
    os.environ.update(make_dagster_environment(DataFolder.at(data)))
    from pipelines.assets.cluster import work

    work(f"{os.getpid()}@{socket.gethostname()}")

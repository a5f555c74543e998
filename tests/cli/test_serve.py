"""Starting and stopping `serve`, with a stand-in for Dagster's processes."""

import sys

from typer.testing import CliRunner

from pipelines.cli import app
from tests.support import free_port, running, wait_for

SERVICE = """
import sys
from pipelines.cli import app, ui
supervise = ui.supervise
ui.supervise = lambda commands, *more: supervise([[sys.executable, "-c", sys.argv[1]]], *more)
app(sys.argv[2:])
"""
PART = """
import os, time
print("keeping", repr(os.environ["LV_EMISSIONS_SERVE_KEEP"]), flush=True)
time.sleep(600)
"""


def test_serve_stops_with_its_parts_when_another_command_asks(tmp_path, monkeypatch):
    def stop():
        return CliRunner().invoke(app, ["serve", "--stop", "--data", str(tmp_path)]).stdout

    monkeypatch.setenv("LV_EMISSIONS_SERVE_KEEP", "1")
    assert "not being served" in stop()
    line = [sys.executable, "-c", SERVICE, PART, "serve", "--data", tmp_path, "--port", free_port()]
    with running(line, log := tmp_path / "serve.log") as service:
        wait_for(lambda: b"keeping" in log.read_bytes(), service)
        parts = service.children(recursive=True)
        assert "has stopped" in stop()
        assert service.wait(60) == 0
        wait_for(lambda: not any(part.is_running() for part in parts), seconds=60)
    assert b"keeping ''" in log.read_bytes(), "without --keep, nothing may be pruned"

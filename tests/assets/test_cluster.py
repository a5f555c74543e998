"""The job on Celery, with a real Redis server and two real workers on loopback."""

import os
import shutil
import subprocess
from contextlib import ExitStack, suppress

import psutil
import pytest

from pipelines.resources.data_folder import DataFolder
from pipelines.resources.releases import Releases
from tests.support import COMMAND, ROOT, command, free_port, query, require_program, running, wait_for


@pytest.mark.long
def test_a_lost_worker_publishes_nothing_and_the_cluster_gets_the_same_figures(demo_folder, tmp_path):
    pytest.importorskip("dagster_celery")
    folder = DataFolder.at(tmp_path / "data").create()
    shutil.copytree(demo_folder.inbox, folder.inbox, dirs_exist_ok=True)
    register = next(folder.inbox.rglob("stands*.csv"))
    header, *stands = register.read_text(encoding="utf-8").splitlines()
    for path, half in ((register, stands[::2]), (register.with_name("second half.csv"), stands[1::2])):
        path.write_text("\n".join([header, *half]), encoding="utf-8")

    port = free_port()
    environment = {name: value for name, value in os.environ.items() if name != "DAGSTER_HOME"} | {
        "PYTHONPATH": str(ROOT),
        "LV_EMISSIONS_BROKER": f"redis://127.0.0.1:{port}/0",
    }
    server = [require_program("redis-server"), "--bind", "127.0.0.1", "--port", port, "--save", "", "--dir", tmp_path]
    logs = [tmp_path / f"worker-{number}.log" for number in (1, 2)]
    with ExitStack() as started:
        started.enter_context(running(server, tmp_path / "redis.log"))
        line = [*COMMAND, "worker", "--data", folder.root]
        workers = [started.enter_context(running(line, log, env=environment)) for log in logs]
        line = [*COMMAND, "run", "--data", folder.root]
        with running(line, tmp_path / "lost.log", env=environment) as lost:
            wait_for(lambda: any(folder.work.glob("tables/*.parquet")), lost, *workers)
            while lost.poll() is None:
                for process in (child for worker in workers for child in worker.children()):
                    with suppress(psutil.NoSuchProcess):
                        process.kill()
                with suppress(subprocess.TimeoutExpired, psutil.TimeoutExpired):
                    lost.wait(8)
        assert "nothing was published" in (tmp_path / "lost.log").read_text(encoding="utf-8")
        assert (Releases(folder).numbers(), folder.database.exists()) == ([], False)

        answer = command("run", "--data", folder.root, env=environment)
        assert answer.returncode == 0, answer.stderr
    assert all("succeeded" in log.read_text(encoding="utf-8") for log in logs)
    assert len(list(folder.work.glob("tables/stand_carbon-*"))) == 2
    for figures in ("from emissions order by all", "select objectid, agb_c_t from stand_carbon order by all"):
        assert query(Releases(folder).get(), figures) == query(Releases(demo_folder).get(), figures)

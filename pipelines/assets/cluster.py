"""Running the same job on Celery workers. Needs the `cluster` extra."""

import os
from typing import Any

import dagster as dg

from pipelines.assets.history import describe_causes
from pipelines.tables.errors import UserError

BROKER_VARIABLE = "LV_EMISSIONS_BROKER"
# Steps can be repeated safely, so one whose machine vanished is handed to another worker after this long.
REDELIVER_AFTER_SECONDS = 1800
CELERY_SETTINGS = {
    "task_acks_late": True,
    "worker_prefetch_multiplier": 1,
    "broker_transport_options": {"visibility_timeout": REDELIVER_AFTER_SECONDS, "max_retries": 3},
}


def find_broker() -> str | None:
    return os.environ.get(BROKER_VARIABLE) or None


def _import_celery() -> Any:
    try:
        import dagster_celery.make_app
        import dagster_celery.tasks
    except ImportError as error:
        raise UserError(f"Install lv-emissions with its `cluster` extra, or unset {BROKER_VARIABLE}.") from error
    return dagster_celery


def choose_executor() -> dg.ExecutorDefinition:
    """Run in one process unless a broker is named, since starting a process per asset costs far more than the work."""
    if not find_broker():
        return dg.in_process_executor
    settings = {"broker": find_broker(), "backend": find_broker(), "config_source": CELERY_SETTINGS}
    configured: dg.ExecutorDefinition = _import_celery().celery_executor.configured(settings, name="celery")
    return configured


def work(name: str) -> None:
    """Take steps from the broker, one at a time: Polars already uses every core."""
    if not find_broker():
        raise UserError(f"Set {BROKER_VARIABLE} to the Redis server's address, such as redis://127.0.0.1:6379/0.")
    celery = _import_celery()
    app = celery.make_app.make_app({"broker": find_broker(), "backend": find_broker()})
    app.conf.update(CELERY_SETTINGS)
    celery.tasks.create_task(app)
    alone = ["--without-mingle", "--without-gossip"]
    app.worker_main(["worker", "--queues=dagster", "--concurrency=1", f"--hostname={name}", "--loglevel=INFO", *alone])


def execute(job: Any, instance: dg.DagsterInstance, config: dict[str, Any], tags: dict[str, str]) -> None:
    with dg.execute_job(job, instance, run_config=config, tags=tags) as result:
        if not result.success:
            said = describe_causes(result.get_step_failure_events())
            reason = said or "A worker was lost, or the broker cannot be reached."
            raise UserError(f"The run failed, and nothing was published. {reason}")

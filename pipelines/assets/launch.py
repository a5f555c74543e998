"""A run of the `refresh` job from the command line or from Python, in the same history as the page's."""

from typing import Any

from pipelines.engine.publish import find_current, glance_at
from pipelines.engine.validation import Blocked
from pipelines.releases.latest_reports import locate_latest_page, record_failed_run, refresh_reports
from pipelines.resources.dagster_home import prepare_dagster_home, share_with_group
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.last_run import clear_failure
from pipelines.resources.notifications import forget_failure, tell_of_failure
from pipelines.resources.releases import Release, Releases
from pipelines.resources.snapshot import Snapshot
from pipelines.resources.turns import wait_for_turn
from pipelines.tables.settings import Settings


def run(folder: DataFolder, settings: Settings, strict: bool, reports: bool | None = None) -> tuple[Release, bool]:
    """Return the release for the folder as it stands, and whether it is a new one.

    Unless `reports` says otherwise, reports/latest/ is refreshed if it is there, so that it is never out of date.
    """
    reports = locate_latest_page(folder).exists() if reports is None else reports
    with wait_for_turn(folder, "command"):
        try:
            taken = glance_at(folder, settings)
            if taken and (release := find_current(folder, taken, strict)):
                clear_failure(folder)
                forget_failure(folder)
                if reports:
                    refresh_reports(folder)
                return release, False
            _execute(folder, settings, taken, strict, reports)
        except Exception as error:
            reason = f"{error}\n{error.details()}" if isinstance(error, Blocked) else str(error)
            record_failed_run(folder, reason)
            tell_of_failure(folder, reason)
            raise
        return Releases(folder).get(), True


def _execute(folder: DataFolder, settings: Settings, taken: Snapshot | None, strict: bool, reports: bool) -> None:
    """Run the job. Dagster loads only now, since that takes longer than finding that nothing has changed."""
    import dagster as dg
    from sqlalchemy.exc import OperationalError

    from pipelines.assets import cluster
    from pipelines.assets.choices import write_choices
    from pipelines.assets.definitions import refresh_job
    from pipelines.assets.history import tag_with_folder
    from pipelines.assets.selection import select_changed

    choices = {"snapshot": write_choices(settings), "database": {"strict": strict}, "reports": {"write": reports}}
    config = {
        "ops": {op: {"config": chosen} for op, chosen in choices.items()},
        "resources": {"workspace": {"config": {"path": str(folder.root)}}},
        "loggers": {"console": {"config": {"log_level": "CRITICAL"}}},
    }
    home = prepare_dagster_home(folder)
    try:
        with dg.DagsterInstance.local_temp(str(home)) as instance:
            # `execute_job` has an `asset_selection`, but would still plan and log every asset.
            chosen: tuple[Any, ...] = tuple(select_changed(folder, instance, settings, taken) or ())
            job = dg.build_reconstructable_job(refresh_job.__module__, refresh_job.__name__, chosen)
            if cluster.find_broker():
                with wait_for_turn(folder, "run"):
                    cluster.execute(job, instance, config, tag_with_folder(folder))
            else:  # `execute_in_process` would keep every table in memory until the end.
                dg.execute_job(job, instance, run_config=config, tags=tag_with_folder(folder), raise_on_error=True)
    except dg.DagsterExecutionInterruptedError:
        raise KeyboardInterrupt from None
    except dg.Failure as failure:
        raise failure.__cause__ or failure from None
    except OperationalError as error:
        raise OSError(f"The run history in {home} cannot be written: {error.orig}") from None
    finally:
        share_with_group(home)

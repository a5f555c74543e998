"""Which assets a run selects: those that the store would make anew, or that Dagster last showed with other rows.

No figure rests on the selection, since publishing asks the store for every table. So when in doubt, all is selected.
"""

import logging
from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

import dagster as dg

from pipelines.assets.checks import SUBMITTED, accepted_submissions
from pipelines.assets.cluster import find_broker
from pipelines.assets.graph import INBOX, SNAPSHOT, list_carried
from pipelines.assets.metadata import CHECKSUM, find_checksum
from pipelines.assets.release import database
from pipelines.engine.gate import declare_intake_problems
from pipelines.engine.plan import find_makers
from pipelines.engine.run_store import RunStore
from pipelines.engine.sources import FROM_SETTINGS
from pipelines.intake import is_ignored
from pipelines.intake.containment import FAULTS
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.releases import Release, Releases
from pipelines.resources.snapshot import Snapshot, fingerprint_program, list_sizes_and_dates, take_snapshot
from pipelines.tables.common import INTAKE_PROBLEMS
from pipelines.tables.reporting_year import REPORTING_YEAR
from pipelines.tables.settings import Settings

log = logging.getLogger(__name__)

ALWAYS = (SNAPSHOT, INBOX, "database", "reports")
# The changed files are read in order to choose, and a sensor has only a minute.
MOST_CHANGED_FILES, MOST_CHANGED_BYTES = 50, 20 << 20


class Selection(NamedTuple):
    assets: Sequence[str]
    checked: Sequence[str]
    """The assets whose checks are run, whether or not they are made again."""

    @property
    def check_keys(self) -> list[dg.AssetCheckKey]:
        keys = (key for assets in (accepted_submissions, database) for key in assets.check_keys)
        return [key for key in keys if key.asset_key.path[0] in self.checked]


def select_changed(
    folder: DataFolder, instance: dg.DagsterInstance, settings: Settings | None = None, taken: Snapshot | None = None
) -> Selection | None:
    """Select the assets of a run with these settings, by default the latest release's. None stands for all.

    `taken` is a snapshot that the caller has just taken.
    """
    if find_broker():  # Dagster orders only the selected assets, so a worker might publish while others still write.
        return None
    try:
        latest = Releases(folder).latest()
        if (
            latest is None
            or latest.snapshot.program != fingerprint_program()
            or not _has_changed_little(folder, latest)
        ):
            return None
        if taken is None:
            with folder.lock().acquire(timeout=0):
                taken = take_snapshot(folder, settings or latest.snapshot.settings, is_ignored, thorough=False)
        if (taken.reference, taken.seeds) != (latest.snapshot.reference, latest.snapshot.seeds):
            return None
        store = RunStore(folder, taken)
        assets = list(dict.fromkeys([*ALWAYS, *_find_changed(store, instance)]))
        return Selection(assets, [*assets, *_find_rechecked(store, RunStore(folder, latest.snapshot))])
    except FAULTS:  # The run meets the same fault, and tells staff of it.
        log.debug("Every asset is selected.", exc_info=True)
        return None


def _has_changed_little(folder: DataFolder, latest: Release) -> bool:
    since_ns = datetime.fromisoformat(latest.snapshot.taken_at).timestamp() * 1e9
    files = list_sizes_and_dates(folder.inbox, is_ignored).items()
    sizes = [size for name, (size, *dates) in files if max(dates) > since_ns or name not in latest.snapshot.inbox]
    return len(sizes) <= MOST_CHANGED_FILES and sum(sizes) <= MOST_CHANGED_BYTES


def _find_changed(store: RunStore, instance: dg.DagsterInstance) -> list[str]:
    # Many steps read these, and they are quick to make. Made now, they show which steps need not run.
    shares = [name for name, step in find_makers().items() if step.inputs == (INTAKE_PROBLEMS.name,)]
    for name in (*FROM_SETTINGS, *shares, REPORTING_YEAR.name):
        store.locate(name)
    records = instance.get_asset_records([dg.AssetKey(name) for name in list_carried()])
    events = (record.asset_entry.last_materialization for record in records)
    shown = [event.asset_materialization for event in events if event and event.asset_materialization]
    checksums = {one.asset_key.path[0]: one.metadata[CHECKSUM].value for one in shown if CHECKSUM in one.metadata}
    return [name for name in list_carried() if (find_checksum(store, name) or "new") != checksums.get(name)]


def _find_rechecked(store: RunStore, before: RunStore) -> list[str]:
    """Find the inputs whose check may come out otherwise, since their method's problems may have changed."""

    def differs(name: str) -> bool:
        return name in store and (store.find(name) is None or store.find(name) != before.find(name))

    def is_rechecked(name: str, method: str) -> bool:
        has_rows = store.get_rows(name).height > 0
        return differs(declare_intake_problems(method).name) or (has_rows and differs(f"{method}_problems"))

    return [name for name, table in SUBMITTED.items() if is_rechecked(name, table.method)]

"""Checking all that a data folder keeps for good. It changes nothing."""

import logging
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from pipelines.resources.data_folder import DataFolder
from pipelines.resources.files import Damaged, have_same_bytes, holds
from pipelines.resources.labels import inspect_label
from pipelines.resources.manifest import MANIFEST
from pipelines.resources.releases import Release, Releases

log = logging.getLogger(__name__)


class Damage(NamedTuple):
    path: Path
    remedy: str


def _find_in_release(releases: Releases, release: Release) -> Iterator[Damage]:
    if release.manifest_is_damaged:
        yield Damage(release.path / MANIFEST, f"Run `lv-emissions releases rebuild {release.number}`.")
    if not release.is_in(release.database):
        yield Damage(release.database, releases.describe_remedy(release))
    label, file = inspect_label(release.path)
    if file:
        yield Damage(file, f'Run `lv-emissions releases label {release.number} "{label}"`.')


def _find_in_store(folder: DataFolder, readable: list[Release]) -> Iterator[Damage]:
    users = defaultdict(list)
    for release in readable:
        for place, name, found in release.snapshot.files:
            users[found].append((release.number, f"{place}/{name}"))
    for found, uses in users.items():
        if not holds(folder.store / found, found):
            (number, name), numbers = uses[-1], ", ".join(dict.fromkeys(str(number) for number, _ in uses))
            yield Damage(
                folder.store / found,
                f"It is {name} of release {numbers}. If the original is still in its folder, run "
                f"`lv-emissions releases rebuild {number}`. Otherwise restore it from a backup.",
            )


def find_damage(folder: DataFolder) -> Iterator[Damage]:
    """Hold every release, stored file and emissions.duckdb to its checksum, and yield what fails."""
    releases, readable = Releases(folder), []
    for number in releases.numbers():
        try:
            readable.append(release := releases.get(number))
        except Damaged:
            yield Damage(releases.path(number), "Restore the folder from a backup, or delete it.")
        else:
            yield from _find_in_release(releases, release)
    yield from _find_in_store(folder, readable)
    try:
        yield from _find_in_copy(releases, readable[-1]) if readable else ()
    except PermissionError:
        log.warning("%s is open in another program, so it is not checked. It is only a copy.", folder.database)


def _find_in_copy(releases: Releases, latest: Release) -> Iterator[Damage]:
    folder = releases.folder
    if have_same_bytes(latest.database, folder.database):
        return
    if lost := releases.find_lost_after(latest):
        yield Damage(folder.releases / str(lost), f"Restore it from a backup. {folder.database} is still its copy.")
    elif not latest.is_in(folder.database):
        remedy = f"It should be a copy of release {latest.number}. Run `lv-emissions run` to make it again."
        yield Damage(folder.database, remedy)

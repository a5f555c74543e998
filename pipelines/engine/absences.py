"""What is missing from a run although nobody withdrew it: a locked file, or the files of a share that is away."""

from pathlib import PurePosixPath

import polars as pl

from pipelines.intake.problems import problem, problems_frame
from pipelines.resources.database import open_read_only
from pipelines.resources.releases import Release
from pipelines.resources.snapshot import Snapshot
from pipelines.tables.common import NATION

_HELD = (
    "The file is open in another program, or this user may not read it. {} Close it, then run again.",
    "Fails ir atvērts citā programmā, vai šim lietotājam nav tiesību to lasīt. {} Aizveriet to un palaidiet vēlreiz.",
)
_MEANWHILE = {
    "new": ("It is left out for now.", "Pagaidām tas nav iekļauts."),
    "changed": (
        "The version that was last read still counts, without any later changes.",
        "Spēkā paliek pēdējā nolasītā versija bez vēlākām izmaiņām.",
    ),
}


def list_locked_files(snapshot: Snapshot) -> pl.DataFrame:
    """Make an error for each inbox file that is not in the release as it stands on the disk."""
    return problems_frame(
        problem(_HELD[0].format(en), _HELD[1].format(lv), severity="error", file=file, code="file_locked")
        for file, state in snapshot.locked.items()
        for en, lv in [_MEANWHILE[state]]
    )


def describe_emptying(latest: Release, snapshot: Snapshot, submissions: pl.DataFrame) -> str | None:
    """Say so if the inbox has become empty since that release, or has lost the files of most of its submitters."""
    inbox = latest.folder.inbox
    if latest.snapshot.inbox and not snapshot.inbox and not snapshot.locked:
        return f"The inbox {inbox} has become empty since release {latest.number}."
    if latest.snapshot.inbox.keys() <= snapshot.inbox.keys() or not latest.is_in(latest.database):
        return None
    with open_read_only(latest.database) as db:
        listed = "select distinct entity, unnest(string_split(files, '; ')) from submissions where entity != ?"
        sent = db.execute(listed, [NATION]).fetchall()

    def is_there(file: str) -> bool:
        return any(str(path) in snapshot.inbox for path in (file, *PurePosixPath(file).parents))  # Or its archive.

    # One whose file is there but can no longer be read still counts, or a bad file could hold everybody back.
    left = {entity for entity, file in sent if is_there(file)} | set(submissions["entity"]) - {NATION}
    if 2 * len(left) >= len(before := {entity for entity, _ in sent}):
        return None
    return f"The inbox {inbox} has lost most of the {len(before)} submitters of release {latest.number}."

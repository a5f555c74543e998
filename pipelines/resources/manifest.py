"""One release: what its manifest records, and whether its database is as it was written."""

from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path

from pipelines.resources.data_folder import DATABASE, DataFolder
from pipelines.resources.files import Damaged, holds, protect, read_sealed, write_sealed
from pipelines.resources.labels import read_label
from pipelines.resources.snapshot import PLACES, Snapshot
from pipelines.tables.errors import UserError
from pipelines.tables.settings import Settings

MANIFEST = "manifest.json"
# They stand beside the snapshot, whose keys the first version of the program must still know.
LATER_FIELDS = ("sql", "libraries", "locked")


@dataclass(frozen=True)
class Release:
    number: int
    created_at: str
    snapshot: Snapshot
    path: Path
    sha256: str | None = None
    """The database's. None if an earlier version published it, or if the manifest is damaged."""
    digests: dict[str, str] = field(default_factory=dict)
    """Of each table's rows. They prove a rebuild when the database itself is lost."""
    manifest_is_damaged: bool = False

    @property
    def database(self) -> Path:
        return self.path / DATABASE

    @property
    def folder(self) -> DataFolder:
        return DataFolder(self.path.parent.parent)

    @property
    def label(self) -> str:
        return read_label(self.path)

    def is_in(self, file: Path) -> bool:
        """Tell whether the file is this release's database, undamaged.

        With no checksum of the file, every table is read, and DuckDB holds each block to a checksum of its own.
        """
        if self.sha256:
            return holds(file, self.sha256)
        from pipelines.resources.database import can_be_read

        found = read_own_record(file)
        same = found is not None and (found.number, found.created_at) == (self.number, self.created_at)
        return same and can_be_read(file)


def write_manifest(release: Release) -> None:
    snapshot = asdict(release.snapshot)
    later = {name: snapshot.pop(name) for name in LATER_FIELDS}
    proof = {"database_sha256": release.sha256, "digests": release.digests}
    write_sealed(release.path / MANIFEST, {"created_at": release.created_at, "snapshot": snapshot, **later, **proof})
    protect(release.path / MANIFEST)


def _read_manifest(path: Path) -> Release | None:
    # A manifest with no checksum may be damaged in any way at all.
    with suppress(FileNotFoundError, UserError, TypeError, KeyError):
        fields = read_sealed(path / MANIFEST, unsealed=("created_at", "snapshot"))
        snapshot = Snapshot.from_json(fields["snapshot"] | {name: fields.get(name, {}) for name in LATER_FIELDS})
        proof = fields.get("database_sha256"), fields.get("digests", {})
        return Release(int(path.name), fields["created_at"], snapshot, path, *proof)
    return None


def read_own_record(database: Path) -> Release | None:
    """Read the release from its database, which records all that its manifest does but for its own checksums."""
    from pipelines.resources.database import UNREADABLE, open_read_only

    with suppress(*UNREADABLE), open_read_only(database) as db:
        about = "select number, created_at, code_version, gwp_set, fuel_factors, draws, seed from release"
        [(number, created_at, code, *settings)] = db.execute(about).fetchall()
        files = db.execute("select folder, file, sha256 from release_files").fetchall()
        has_libraries = ("release_libraries",) in db.execute("show tables").fetchall()
        libraries = dict(db.execute("from release_libraries").fetchall()) if has_libraries else {}
        inbox, reference, seeds, sql = ({name: sha for at, name, sha in files if at == place} for place in PLACES)
        snapshot = Snapshot(inbox, reference, seeds, Settings(*settings), code, created_at, sql, libraries)
        return Release(number, created_at, snapshot, database.parent)
    return None


def read_release(path: Path) -> Release:
    """Read its record. A manifest with no checksum is held to the database, which stands in for a damaged one."""
    recorded = _read_manifest(path)
    if recorded and recorded.sha256:
        return recorded
    told = read_own_record(path / DATABASE)
    if told and str(told.number) == path.name:
        agree = recorded and (recorded.created_at, recorded.snapshot.id) == (told.created_at, told.snapshot.id)
        return recorded if recorded and agree else replace(told, manifest_is_damaged=True)
    if recorded:
        return recorded
    raise Damaged(
        f"Both the manifest and the database of release {path.name} are damaged or gone. "
        f"Restore {path} from a backup, or delete that folder."
    )

"""Personal links. Only a link's checksum is kept, so nobody who reads the data folder can use one."""

import csv
import hashlib
import re
import secrets
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from difflib import SequenceMatcher
from pathlib import Path

from pipelines.intake import read_seeds
from pipelines.intake.contract import InputFile
from pipelines.intake.names import identity
from pipelines.reports.reader import Reader
from pipelines.reports.subjects import slug
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.database import open_read_only
from pipelines.resources.files import Damaged, checksum, read_sealed, replace_when_written, write_sealed
from pipelines.resources.releases import Releases
from pipelines.resources.snapshot import stamp_time
from pipelines.tables.catalog import all_forms, all_methods
from pipelines.tables.common import SUBMISSIONS
from pipelines.tables.errors import UserError
from pipelines.tables.forms import Form
from pipelines.tables.invitations import INVITED
from pipelines.tables.uncertainty import ACTIVITY_UNCERTAINTY

_NEAR = 0.87
"""The share of letters that agree. One wrong letter in eight is within it."""
# Rows under these names speak for the nation or for everybody.
_RESERVED = ("", "latvia", "latvija", "lv", "all", "visi")
# Such a method's submissions may set the factors of every other submitter.
_ONLY_IF_NAMED = {name for name, method in all_methods().items() if method.shared_by_all}


def list_offered_forms() -> dict[str, Form]:
    """List the forms that are for submitters. The nation's and a plan's are for staff alone."""
    return {kind: form for kind, form in all_forms().items() if not form.for_staff}


@dataclass(frozen=True)
class Invitation:
    id: str
    names: Sequence[str]
    """The submitter's own, and then any others that they send under, such as their projects'."""
    forms: Sequence[str]
    key_sha256: str
    invited_at: str
    revoked_at: str | None = None

    @property
    def name(self) -> str:
        return self.names[0]

    @property
    def folder(self) -> str:
        return f"portal/{self.id}"

    @property
    def methods(self) -> set[str]:
        sheets = (sheet for kind, form in list_offered_forms().items() if kind in self.forms for sheet in form.sheets)
        return {ACTIVITY_UNCERTAINTY.method, *(block.table.method for sheet in sheets for block in sheet.blocks)}

    def is_named(self, name: str) -> bool:
        """By the intake's own rule, so a name that passes can never be taken for somebody else's."""
        return identity(name) in map(identity, self.names)


def _sha256(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()


class Invitations:
    def __init__(self, folder: DataFolder) -> None:
        self._folder = folder
        self._file = folder.root / "portal" / "invitations.json"

    def all(self) -> list[Invitation]:
        try:
            return [Invitation(**one) for one in read_sealed(self._file)["invitations"]] if self._file.exists() else []
        except Damaged as error:
            raise Damaged(f"{error} Restore it from a backup, or delete it and invite everybody again.") from None

    def opened_by(self, key: str) -> Invitation | None:
        return self.find_links([key]).get(key)

    def find_links(self, keys: Sequence[str]) -> dict[str, Invitation]:
        """Find the invitation of each key that still works, in the keys' order."""
        live = {one.key_sha256: one for one in self.all() if not one.revoked_at}
        return {key: live[digest] for key in keys if (digest := _sha256(key)) in live}

    def invite(self, name: str, also: Sequence[str] = (), forms: Sequence[str] = ()) -> tuple[Invitation, str]:
        """The invitation and its key. Inviting again ends the earlier link, and keeps what is not given anew."""
        names = [" ".join(one.split()) for one in (name, *also)]
        if unknown := [kind for kind in forms if kind not in list_offered_forms()]:
            offered = ", ".join(sorted(list_offered_forms()))
            raise UserError(f"There is no form '{unknown[0]}' for submitters. Choose from: {offered}.")
        key = secrets.token_urlsafe(32)
        with self._folder.lock("portal"):
            earlier = self._of(name)
            others = [one for one in self.all() if one != earlier]
            if earlier:
                names, forms = names if also else [names[0], *earlier.names[1:]], forms or earlier.forms
            for one in names:
                _check_free(one, others)
            invitation = Invitation(
                earlier.id if earlier else f"{slug(name)[:32]}-{_sha256(ascii(identity(name)))[:6]}".strip("-"),
                names,
                list(forms or sorted(list_offered_forms().keys() - _ONLY_IF_NAMED)),
                _sha256(key),
                stamp_time(),
            )
            self._save([*others, invitation])
        return invitation, key

    def find_near_names(self, invitation: Invitation) -> list[tuple[str, str]]:
        """Pair the link's names with those, invited or published, that differ only in legal form or by a slip."""
        known = {name for one in self.all() if not one.revoked_at for name in one.names}
        if release := Releases(self._folder).latest():
            with open_read_only(release.database) as db:
                known |= {row["entity"] for row in Reader(db).rows_if_any(SUBMISSIONS)}
        others = {identity(name): name for name in sorted(known) if not invitation.is_named(name)}
        return [(name, other) for name in invitation.names for other in others.values() if _is_near(name, other)]

    def revoke(self, name: str) -> Invitation:
        with self._folder.lock("portal"):
            invitation = self.require(name)
            revoked = replace(invitation, revoked_at=invitation.revoked_at or stamp_time())
            self._save([revoked if one == invitation else one for one in self.all()])
        return revoked

    def require(self, name: str) -> Invitation:
        if (invitation := self._of(name)) is None:
            raise UserError(f"Nobody named '{name}' is invited. `lv-emissions portal list` shows who is.")
        return invitation

    def _of(self, name: str) -> Invitation | None:
        return next((one for one in self.all() if identity(one.name) == identity(name)), None)

    def _save(self, invitations: Sequence[Invitation]) -> None:
        listed = self._folder.reference / f"{INVITED.name}.csv"
        if live := {one.folder: one.name for one in invitations if not one.revoked_at}:
            with replace_when_written(listed) as draft:
                _write_list(draft, listed.name, live)
        else:
            listed.unlink(missing_ok=True)
        write_sealed(self._file, {"invitations": [asdict(one) for one in sorted(invitations, key=lambda one: one.id)]})


def _is_near(name: str, other: str) -> bool:
    """Tell whether two names could be one. Those with other numbers, such as two farms of one owner, are not."""
    first, second = identity(name)[0], identity(other)[0]
    same_numbers = re.findall(r"\d+", first) == re.findall(r"\d+", second)
    return same_numbers and SequenceMatcher(None, first, second).ratio() >= _NEAR


def _check_free(name: str, others: Sequence[Invitation]) -> None:
    if identity(name)[0] in _RESERVED:
        raise UserError(f"'{name}' cannot be a submitter's name. Give the name that they write in their form.")
    for other in others:
        if not other.revoked_at and other.is_named(name):
            raise UserError(f"The link of {other.name} already sends under '{name}'. Revoke or change that one first.")


def _write_list(path: Path, file_name: str, names: dict[str, str]) -> None:
    """A faulty reference file would stop every run, so the list is read back as a run will read it."""
    with path.open("w", encoding="utf-8", newline="") as stream:
        writer = csv.writer(stream, quoting=csv.QUOTE_ALL)
        writer.writerow(INVITED.names)
        writer.writerows([folder, name, "none", "Portal", "published"] for folder, name in sorted(names.items()))
    seeds = read_seeds([InputFile(file_name, path, checksum(path))])
    if seeds.problems.height or set(seeds.tables[INVITED.name]["folder"]) != names.keys():
        reason = " ".join(seeds.problems["message"].head(1))
        raise UserError(f"A run could not read this name, so nothing was changed. Choose another. {reason}")

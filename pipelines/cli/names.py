"""Matching a name typed on the command line to one in a release."""

from collections.abc import Collection

from pipelines.tables.errors import UserError


def match_name(name: str, known: Collection[str], what: str, listing: str) -> str:
    """Find the known name that is meant, in any case and with or without diacritics."""
    from pipelines.intake.folding import fold, nearest

    alike = [name] if name in known else [other for other in known if fold(other) == fold(name)]
    if len(alike) == 1:
        return alike[0]
    containing = [other for other in known if fold(name) and fold(name) in fold(other)]
    close = list(dict.fromkeys([*alike, *nearest(name, {fold(other): other for other in known}), *containing]))[:5]
    hint = f" Nearest: {'; '.join(close)}." if close else ""
    raise UserError(f"This release has no {what} '{name}'.{hint} To list them all: lv-emissions sql \"{listing}\"")

"""One submitter, however its name is spelled."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import lru_cache

from pipelines.intake.contract import Record
from pipelines.intake.folding import words
from pipelines.intake.problems import Problem, problem, quoted
from pipelines.tables.common import ACTUAL
from pipelines.tables.model import InputTable

_LONG_FORMS = {
    "sabiedriba ar ierobezotu atbildibu": "sia",
    "akciju sabiedriba": "as",
    "zemnieku saimnieciba": "zs",
    "z s": "zs",
    "a s": "as",
    "s i a": "sia",
}
_FORMS = ("sia", "as", "zs", "ik", "ps", "psia", "vsia", "vas", "ltd")
_LONG_FORM = re.compile(rf"^({'|'.join(_LONG_FORMS)})\b|\b({'|'.join(_LONG_FORMS)})$")
_Spelling = tuple[Record, str | None]
"""Where a name was first seen, and whose row that is."""
_NATION = ("latvia", "latvija", "lv", "latvijasrepublika", "republicoflatvia")
# In capitals only, since `as` is an English word.
_FIRM = re.compile(rf"(?<![^\W_])({'|'.join(_FORMS).upper()}|Ltd|Z/S|A/S|z/s|a/s)(?![^\W_])")


@lru_cache(maxsize=4096)
def is_nation(name: str) -> bool:
    """Tell whether this is a name under which the nation signs."""
    core, form = identity(name)
    return core in _NATION and not form


def names_a_firm(text: str) -> bool:
    """Tell whether the text holds a legal form, such as SIA."""
    spoken = " ".join(words(text))
    return (
        bool(_FIRM.search(text)) or "sia" in words(text) or any(len(one) > 9 and one in spoken for one in _LONG_FORMS)
    )


def identity(name: str) -> tuple[str, str]:
    """The name and its legal form, in any case, punctuation or order, with or without diacritics."""
    parts = _LONG_FORM.sub(lambda found: _LONG_FORMS[found[0]], " ".join(words(name))).split()
    form = ""
    if len(parts) > 1 and (parts[0] in _FORMS or parts[-1] in _FORMS):
        form = parts.pop(0 if parts[0] in _FORMS else -1)
    return re.sub(r"(?<!\d) | (?!\d)", "", " ".join(parts)), form


def _preference(name: str) -> tuple[object, ...]:
    """The fullest spelling wins, whichever file came first."""
    diacritics = sum(letter.isalpha() and not letter.isascii() for letter in name)
    own = " ".join(word for word in name.split() if word.lower().strip(",") not in _FORMS)
    return -diacritics, own.isupper(), own.islower(), name.split()[0].lower() not in _FORMS, '"' in name, name


def unify_names(
    records: Mapping[str, list[Record]], tables: Mapping[str, InputTable], problems: list[Problem]
) -> list[Problem]:
    """Respell names in the records and problems, within each method. Returns a warning for each respelling."""
    seen: dict[str, dict[str, _Spelling]] = defaultdict(dict)
    own: set[str] = {found["entity"] for found in problems}
    named = [(table, one.name) for table in tables.values() for one in table.columns if one.kind == "name"]
    for table, column in named:
        for record in records[table.name]:
            if record[column]:
                seen[table.method].setdefault(record[column], (record, record.get(table.entity or "")))
        own.update(record[column] for record in records[table.name] if column == table.entity)
    for found in problems:
        if found["entity"]:
            seen[found["method"]].setdefault(found["entity"], (found, found["entity"]))
    warnings: list[Problem] = []
    chosen = {method: _choose(method, spellings, own, warnings) for method, spellings in seen.items()}
    for table, column in named:
        if respelt := chosen.get(table.method):
            for record in records[table.name]:
                record[column] = respelt.get(record[column], record[column])
    for found in (*problems, *warnings):
        found["entity"] = chosen.get(found["method"], {}).get(found["entity"], found["entity"])
    _unify_scenarios((table, records[name]) for name, table in tables.items() if "scenario" in table.names)
    return warnings


def _choose(method: str, spellings: dict[str, _Spelling], own: set[str], warnings: list[Problem]) -> dict[str, str]:
    """What submitters call themselves, in `own`, outranks what others call them."""
    groups: dict[str, dict[str, str]] = defaultdict(dict)
    respelt = {}
    for name in sorted(spellings, key=lambda name: (name not in own, _preference(name))):
        core, form = identity(name)
        first = next(iter(groups[core].values()), name)
        chosen = groups[core].setdefault(form, name)
        if chosen != name:
            respelt[name] = chosen
            en = f"{quoted(name)} is taken to be {quoted(chosen)}. If they are not the same, name them apart."
            lv = (
                f"{quoted(name)} uzskatīts par {quoted(chosen)}. Ja tie nav viens un tas pats, nosauciet tos atšķirīgi."
            )
        elif first != name:
            en = f"{quoted(name)} and {quoted(first)} are kept apart. If they are the same, spell them alike."
            lv = f"{quoted(name)} un {quoted(first)} skaitīti atsevišķi. Ja tie ir viens un tas pats, rakstiet vienādi."
        else:
            continue
        record, owner = spellings[name]
        where = {key: record[key] for key in ("file", "sheet", "line")}
        code = "name_respelt" if chosen != name else "like_names_kept_apart"
        warnings.append(problem(en, lv, severity="warning", code=code, method=method, entity=owner, **where))
    return respelt


def _unify_scenarios(tables: Iterable[tuple[InputTable, list[Record]]]) -> None:
    """`Plāns` on one sheet and `plans` on another are one scenario of their submitter. So are a named one's words."""
    groups: dict[tuple[object, ...], list[Record]] = defaultdict(list)
    for table, records in tables:
        named = {
            words(text): one.code
            for one in table.column("scenario").options
            for text in (one.code, one.en, one.lv, f"{one.lv} {one.en}", *one.aliases)
        }
        for record in records:
            if named and record["scenario"]:
                record["scenario"] = named.get(words(record["scenario"]), record["scenario"])
            if record["scenario"] not in (None, ACTUAL):
                signs = re.sub(r"[\w\s]", "", record["scenario"])
                groups[table.method, record.get(table.entity or ""), words(record["scenario"]), signs].append(record)
    for group in groups.values():
        chosen = min({record["scenario"] for record in group}, key=_preference)
        for record in group:
            record["scenario"] = chosen

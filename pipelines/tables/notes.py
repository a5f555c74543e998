"""Notes in `provenance`: how one is declared, and those that all methods share."""

from dataclasses import KW_ONLY, dataclass


@dataclass(frozen=True)
class NoteTemplate:
    """A default, choice or stand-in that a figure rests on. It is declared in the method's `tables/notes.py`.

    A release holds the code and the values, and a report words them. There, `{field}` shows a column's label,
    and a placeholder that is named like a column shows the name of its code.
    """

    code: str
    en: str
    lv: str
    _: KW_ONLY
    recorded: str = ""
    """The text of `provenance.note`, which programs may rely on, where it differs from `en`."""
    questions: tuple[str, ...] = ()
    """The codes of the questions that its step asks with it. It goes once staff have acknowledged them."""

    @property
    def text(self) -> str:
        return self.recorded or self.en


DEFAULT_VALUE = NoteTemplate(
    "default_value",
    "{field}: the default, {value}, is used",
    "{field}: izmantota noklusētā vērtība {value}",
    recorded="{field} was not given: {value} is used",
)
PROVISIONAL_FACTOR = NoteTemplate(
    "provisional_factor", "{table}: {factor} is {status}", "{table}: {factor}, statuss {status}"
)
OPEN_QUESTION = NoteTemplate(
    "open_question",
    "There is an open question about {file}",
    "Ir neatbildēts jautājums par {file}",
    recorded="open question about {file}",
)
WITHHELD = NoteTemplate("withheld", "Another submitter's data is used", "Izmantoti cita iesniedzēja dati")

"""A DXF file as it is written: a list of records, each a list of numbered values."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from pipelines.intake.formats.drawings.features import parse_coordinate

_LETTER = re.compile(r"\\U\+([0-9A-Fa-f]{4})")
# In order: an escaped sign, a break, a code with a value, a switch, a brace, and the codes of one-line texts.
_TEXT_CODE = re.compile(r"\\([\\{}])|\\([PNX~])|\\[ACFHQTWcfp][^;]{0,200};|\\[KLOklo]|[{}]|%%([KOUkou]|\d{3})")
_STACKED = re.compile(r"\\S([^;^/#]{0,40})[\^/#]([^;]{0,40});")


@dataclass(eq=False)
class Record:
    kind: str
    values: list[tuple[int, str]] = field(default_factory=list)
    parts: list["Record"] = field(default_factory=list)
    """A polyline's vertices, an insert's attributes, or a block's entities."""

    def get(self, code: int, default: str = "") -> str:
        return next((value for at, value in self.values if at == code), default)

    def number(self, code: int, default: float = 0) -> float:
        return parse_coordinate(self.get(code, str(default)))

    def has_flag(self, bits: int) -> bool:
        return bool(int(self.get(70, "0")) & bits)

    @property
    def text(self) -> str:
        """What it shows, without the codes that style it."""

        def show(found: re.Match[str]) -> str:
            if found[3] and found[3].isdigit():
                return chr(int(found[3]))
            return found[1] or {None: "", "~": " "}.get(found[2], "\n")

        written = "".join(value for code, value in self.values if code in (1, 3))
        return _TEXT_CODE.sub(show, _STACKED.sub(r"\1/\2", written)).strip()


def _split_records(text: str) -> Iterator[Record]:
    lines, record = re.split(r"\r\n|\n|\r", text), Record("")
    for code, value in zip(map(int, lines[::2]), lines[1::2], strict=False):
        value = _LETTER.sub(lambda found: chr(int(found[1], 16)), value.strip()).encode(errors="replace").decode()
        if code:
            record.values.append((code, value))
            continue
        yield record
        if (record := Record(value)).kind == "EOF":
            return
    raise ValueError("The drawing is cut short")


class Document:
    """Its entities, and its blocks and unseen layers by their names in lower case."""

    def __init__(self, text: str) -> None:
        self.entities: list[Record] = []
        self.blocks: dict[str, Record] = {}
        self.frozen: set[str] = set()
        self.off: set[str] = set()
        self._weights: dict[Record, int] = {}
        into: list[Record] = []
        for record in _split_records(text):
            if record.kind in ("SECTION", "ENDSEC", "ENDBLK"):
                into = self.entities if (record.kind, record.get(2)) == ("SECTION", "ENTITIES") else []
            elif record.kind == "BLOCK":
                self.blocks[record.get(2).lower()], into = record, record.parts
            elif record.kind == "LAYER" and (record.has_flag(1) or record.get(62).startswith("-")):
                (self.frozen if record.has_flag(1) else self.off).add(record.get(2).lower())
            elif record.kind in ("VERTEX", "ATTRIB", "SEQEND"):
                into[-1].parts.append(record)
            else:
                into.append(record)

    def find_block(self, record: Record) -> Record | None:
        return self.blocks.get(record.get(2).lower()) if record.kind == "INSERT" else None

    def weigh(self, record: Record) -> int:
        """Estimate how many points it stands for. Blocks inside blocks can make a small file stand for billions."""
        weight = 100 + len(record.values) + len(record.parts)
        if block := self.find_block(record):
            if block not in self._weights:
                self._weights[block] = sum(map(self.weigh, block.parts))
            weight += self._weights[block]
        return weight * count_copies(record, 70) * count_copies(record, 71)


def count_copies(record: Record, code: int) -> int:
    """Count an insert's columns (code 70) or rows (71)."""
    return max(int(record.get(code, "1")), 1) if record.kind == "INSERT" else 1


def write_numbers(records: Sequence[Record]) -> str:
    """Write a drawing of these entities' numbers alone. Each has its place in the list as its handle."""

    def write(record: Record, handle: int = 0) -> str:
        kept = (pair for pair in record.values if 10 <= pair[0] < 100 or 210 <= pair[0] < 240)
        numbers = "".join(f"{code}\n{parse_coordinate(value):.16g}\n" for code, value in kept)
        vertices = (part for part in record.parts if record.kind == "POLYLINE" and part.kind != "ATTRIB")
        return f"0\n{record.kind}\n5\n{handle}\n{numbers}{''.join(map(write, vertices))}"

    sections = {"HEADER": "", "ENTITIES": "".join(write(record, at) for at, record in enumerate(records))}
    return "".join(f"0\nSECTION\n2\n{name}\n{body}0\nENDSEC\n" for name, body in sections.items()) + "0\nEOF\n"

"""Files as their submitter knows them, without the folders that they lie in at the agency."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from pipelines.reports.document import Block, Cell, Document, Grid, Language, Note

_RECEIPT_FOLDER = re.compile(r"portal/[^/\s]+/(\d+)/")


@dataclass(frozen=True)
class FileNames:
    language: Language
    emailed: Iterable[str] = ()
    uploaded: str = ""
    """The folder of the files that are being checked."""

    def shorten(self, text: str) -> str:
        text = text.replace(self.uploaded, "")
        text = _RECEIPT_FOLDER.sub(r"receipt \1: " if self.language == "en" else r"apliecinājums Nr. \1: ", text)
        for name in self.emailed:
            text = text.replace(name, name.rpartition("/")[2])
        return text

    def shorten_name(self, name: str) -> str:
        """Shorten a name that stands by itself."""
        return self.shorten(name).rpartition("/")[2]

    def shorten_blocks(self, blocks: Sequence[Block]) -> list[Block]:
        return [*map(self._shorten_block, blocks)]

    def shorten_document(self, document: Document) -> Document:
        sections = [replace(section, blocks=self.shorten_blocks(section.blocks)) for section in document.sections]
        return replace(document, sections=sections)

    def _shorten_block(self, block: Block) -> Block:
        if isinstance(block, Grid):
            return replace(block, rows=[[*map(self._shorten_cell, row)] for row in block.rows])
        return replace(block, text=self.shorten(block.text)) if isinstance(block, Note) else block

    def _shorten_cell(self, cell: Cell) -> Cell:
        return replace(cell, value=self.shorten(cell.value)) if isinstance(cell.value, str) else cell

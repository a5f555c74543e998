"""A document as the bytes of an Excel or Word file."""

import io

from pipelines.reports.document import Document
from pipelines.reports.render.workbook import workbook

MEDIA_TYPES = {
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
}


def render_office_file(document: Document, suffix: str) -> bytes:
    """Render the document as xlsx or docx. Word's libraries are loaded only when asked for, so a run never pays."""
    content = io.BytesIO()
    if suffix == "docx":
        from pipelines.reports.render.word import render_word

        render_word(document).save(content)
    else:
        workbook(document).save(content)
    return content.getvalue()

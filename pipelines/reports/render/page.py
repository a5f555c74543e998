"""A document as one HTML file that needs nothing else."""

from collections.abc import Sequence
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined

from pipelines.reports.document import Document, has_provisional
from pipelines.reports.numbers import pad_decimals, write_value
from pipelines.reports.render import palette
from pipelines.reports.render.columns import is_stacked_on_a_phone
from pipelines.reports.render.svg import draw_chart, draw_map


@cache
def templates() -> Environment:
    environment = Environment(
        loader=PackageLoader("pipelines.reports.render", "."),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    helpers = (draw_chart, has_provisional, is_stacked_on_a_phone, draw_map, pad_decimals, write_value)
    environment.globals |= {helper.__name__: helper for helper in helpers}
    environment.globals |= {"kind": lambda block: type(block).__name__, "palette": palette}
    return environment


def page(document: Document, links: Sequence[tuple[str, str]] = ()) -> str:
    """Render the document. `links` are the labels and addresses that lead out of it, where a site shows it."""
    return templates().get_template("page.html").render(document=document, language=document.language, links=links)

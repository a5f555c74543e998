"""`sql`: ask a release."""

from typing import Annotated, Any

import typer

from pipelines.cli.options import Data, Format, ReleaseNumber
from pipelines.cli.output import print_rows
from pipelines.resources.data_folder import DataFolder
from pipelines.resources.releases import Release, Releases
from pipelines.tables.errors import UserError


def ask(release: Release, query: str) -> tuple[list[str], list[tuple[Any, ...]]]:
    """Return the column names and the rows, from a checked release."""
    from pipelines.releases.querying import open_for_asking

    with open_for_asking(release, query) as db:
        if not db.extract_statements(query):
            raise UserError('The query is empty. Try: lv-emissions sql "from contents"')
        answer = db.execute(query)
        return [column[0] for column in answer.description], answer.fetchall()


def sql(
    query: Annotated[str, typer.Argument(help='For example "from contents" or "from emission_totals".')],
    data: Data = None,
    release: ReleaseNumber = None,
    style: Format = "table",
) -> None:
    """Run a read-only query on a release. Other releases are there too, as release_N.TABLE."""
    print_rows(*ask(Releases(DataFolder.at(data)).checked(release), query), style)

import re

import pytest

from pipelines.resources.releases import Releases
from pipelines.tables.dictionary import pages
from tests.support import ROOT, query

PAGES = {path: path.read_text(encoding="utf-8") for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]}
EXAMPLES = {
    f"{path.name}-{number}": sql
    for path, text in PAGES.items()
    for number, sql in enumerate(re.findall(r"```sql\n(.*?)```", text, re.DOTALL), start=1)
}


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_sql_example_answers_on_the_demo(demo_folder, name):
    rows = query(Releases(demo_folder).get(), EXAMPLES[name])
    assert rows or name.startswith("uncertainty")  # The demo makes no draws.


def test_the_dictionary_is_current():
    written = {path.name: text for path, text in PAGES.items() if path.parent.name == "dictionary"}
    assert written == pages(), "Run python -m pipelines.tables.dictionary"


def test_links_between_pages_lead_somewhere():
    for path, text in PAGES.items():
        for target in re.findall(r"\]\((?!https?:)([^)#]+)", text):
            assert (path.parent / target).exists(), f"{path.name} links to {target}"

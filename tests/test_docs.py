import re
import shlex

import pytest
import typer

from pipelines.cli import app
from pipelines.resources.releases import Releases
from pipelines.tables.dictionary import pages
from tests.intake.reading import errors, filled_tables, read
from tests.support import ROOT, ask, messages, query, run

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


def blocks(language, text):
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


def files_of(page):
    return {f"{number}.csv": text for number, text in enumerate(blocks("csv", PAGES[ROOT / "docs" / page]))}


@pytest.mark.parametrize(
    "page",
    [
        "file-formats.md",
        "uncertainty.md",
        "methods/forest.md",
        "methods/waste.md",
        "methods/wastewater.md",
        "methods/plans.md",
    ],
)
def test_each_example_file_is_read(page):
    intake = read(files_of(page))
    assert errors(intake, "file", "message") == []
    assert filled_tables(intake) or intake.bulk


@pytest.mark.parametrize(
    ("method", "columns", "figures"),
    [("farm", (1, 2), ("4.17", "3.83")), ("measures", (2, 3, 4), ("202", "0.9", "201.1")), ("fuel", (2,), ("108.35",))],
)
def test_a_methods_first_example_gives_the_figures_that_its_page_quotes(method, columns, figures):
    text, tables = PAGES[ROOT / "docs/methods" / f"{method}.md"], run(files_of(f"methods/{method}.md"))
    assert messages(tables, "error") == []
    (row,) = ask(tables, blocks("sql", text)[0])
    assert [round(row[at], 2) for at in columns] == [float(figure) for figure in figures]
    assert all(f" {figure} t" in text for figure in figures)


def test_each_command_in_the_manual_has_such_options():
    shown = "".join(block for text in PAGES.values() for block in blocks("sh", text))
    lines = re.findall(r'^(?:lv-emissions|python bootstrap.py) ((?:"[^"]*"|[^#"\n])+)', shown, re.MULTILINE)
    assert len(lines) > 30
    for words in (shlex.split(line) for line in lines if line.strip() != "test"):
        command = typer.main.get_command(app)
        while words and words[0] in getattr(command, "commands", ()):
            command = command.commands[words.pop(0)]
        known = {name for option in command.params for name in (*option.opts, *option.secondary_opts)}
        assert command.name and {word for word in words if word.startswith("--")} <= known, words


def test_the_dictionary_is_current():
    written = {path.name: text for path, text in PAGES.items() if path.parent.name == "dictionary"}
    assert written == pages(), "Run python -m pipelines.tables.dictionary"


def test_links_between_pages_lead_somewhere():
    for path, text in PAGES.items():
        for target, _, heading in (link.partition("#") for link in re.findall(r"\]\((?!https?:)([^)]+)", text)):
            page = (path.parent / target).resolve() if target else path
            assert page.exists(), f"{path.name} links to {target}"
            headings = re.findall(r"^#+ (.*)", PAGES.get(page, ""), re.MULTILINE)
            anchors = {re.sub(r"[^\w -]", "", one.lower()).replace(" ", "-") for one in headings}
            assert not heading or heading in anchors, f"{path.name} links to {target}#{heading}"

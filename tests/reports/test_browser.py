"""The pages in real Chromium."""

import pytest

from tests.browsing import DESKTOP, PHONE, assert_legible
from tests.reports.samples import MARKUP
from tests.support import chromium


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def tab(browser):
    """Fails the test on any request but for a page itself, and on any error."""
    tab, faults = browser.new_page(offline=True), []
    tab.on("request", lambda request: request.is_navigation_request() or faults.append(request.url))
    tab.on("console", lambda message: faults.append(message.text))
    tab.on("pageerror", lambda error: faults.append(error.message))
    yield tab
    tab.close()
    assert faults == []


def test_every_page_shows_whole_with_no_request(tab, demo_reports):
    for path in sorted(demo_reports.glob("*.html")):
        tab.goto(path.as_uri())
        assert tab.locator("svg").count() > 0, path.name
        for size in (DESKTOP, PHONE):
            tab.set_viewport_size(size)
            assert_legible(tab)


def test_a_project_with_outlines_has_a_map(tab, demo_reports):
    tab.goto((demo_reports / "forest-demo-mapped-turbines.html").as_uri())
    assert tab.locator("svg .place").all_text_contents() == ["T1", "T2", "T3"]


def test_markup_in_a_name_stays_text(tab, revised_reports):
    tab.goto((revised_reports / "index.html").as_uri())
    tab.get_by_role("link", name=MARKUP).first.click()
    assert tab.inner_text("h1") == MARKUP and tab.title().startswith(MARKUP)
    assert tab.locator("script").count() == 0
    tab.goto((revised_reports / "waste-1-1.html").as_uri())
    assert "“=A1<i>”" in tab.locator("svg text").all_text_contents()
    assert tab.locator("i").count() == 0


def test_a_phone_shows_every_figure_of_a_farms_results_without_scrolling(tab, demo_reports):
    tab.set_viewport_size(PHONE)
    tab.goto((demo_reports / "farm-example-dairy-farm.html").as_uri())
    edges = tab.locator("#s1 td.quantity").evaluate_all("cells => cells.map(td => td.getBoundingClientRect().right)")
    assert edges and max(edges) <= PHONE["width"]

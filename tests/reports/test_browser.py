"""The pages in real Chromium."""

import os

import pytest
from playwright.sync_api import sync_playwright

from tests.reports.samples import MARKUP
from tests.support import require_program

# How far a chart's contents reach past its frame, and the page past the window.
OVERFLOW = """() => Math.max(
    document.documentElement.scrollWidth - innerWidth,
    ...[...document.querySelectorAll('svg')].map(svg => {
        const box = svg.getBBox(), frame = svg.viewBox.baseVal;
        return Math.max(-box.x, -box.y, box.x + box.width - frame.width, box.y + box.height - frame.height);
    }))"""


@pytest.fixture(scope="module")
def browser():
    program = require_program("chromium", "chromium-browser", "google-chrome")
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    with sync_playwright() as playwright:
        arguments = ["--disable-background-networking", *(["--no-sandbox"] if is_root else [])]
        yield playwright.chromium.launch(executable_path=program, args=arguments)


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
        assert tab.evaluate(OVERFLOW) < 4, path.name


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

"""The interactive page, in a real browser."""

import csv
from xml.etree import ElementTree

import numpy as np
import pytest
from conftest import program
from playwright.sync_api import expect, sync_playwright

import lifecycle_graph as lcg

TEASEL = lcg.analyse(lcg.example("teasel"))


@pytest.fixture(scope="module")
def browser():
    path = program("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def open_page(browser, tmp_path):
    """Every test also checks that the page raises nothing and fetches nothing."""
    context, problems = browser.new_context(offline=True), []

    def load(result, width=1300):
        result.report(tmp_path / "page.html")
        page = context.new_page()
        page.set_viewport_size({"width": width, "height": 800})
        page.on("pageerror", lambda error: problems.append(error))
        page.on("console", lambda message: problems.append(message.text))
        page.on(
            "request",
            lambda r: r.url.startswith(("file:", "blob:", "data:")) or problems.append(r.url),
        )
        page.goto((tmp_path / "page.html").as_uri())
        return page

    yield load
    context.close()
    assert not problems


def lit(page):
    return set(
        page.eval_on_selector_all("#diagram .arc.lit", "arcs => arcs.map(a => a.classList[2])")
    )


def test_choosing_a_loop_lights_its_arcs(open_page):
    page = open_page(TEASEL)
    page.get_by_role("button", name="medium → large → flowering → medium", exact=True).click()
    assert lit(page) == {"a0_3_4", "a0_4_5", "a0_5_3"}


def test_choosing_an_arc_or_stage_shows_its_loops_adding_up(open_page):
    page, elasticity = open_page(TEASEL), TEASEL.phases[0].elasticity
    page.locator("#diagram .a0_5_3 text").click()
    expect(page.locator("#status")).to_contain_text(f"18.0% + 4.9% = {elasticity[3, 5]:.1%}")
    expect(page.locator("#loops tbody tr")).to_have_count(2)
    page.locator("#diagram .s0_4").click()
    expect(page.locator("#status")).to_contain_text(f"= {elasticity[4].sum():.1%}")


def test_the_table_sorts_filters_and_saves(open_page):
    page = open_page(TEASEL)
    page.get_by_role("button", name="Duration").click()
    expect(page.locator("#loops tbody tr").first).to_contain_text("medium → medium")
    page.get_by_label("Filter").fill("seed 2")
    with page.expect_download() as download:
        page.get_by_role("button", name="Save table").click()
    rows = csv.DictReader(download.value.path().read_text("utf-8-sig").splitlines())
    expected = {loop.name: loop.elasticity for loop in TEASEL.loops if "seed 2" in loop.stages}
    assert {row["loop"]: float(row["elasticity"]) for row in rows} == expected
    with page.expect_download() as download:
        page.get_by_role("button", name="Save SVG").click()
    assert "flowering" in "".join(ElementTree.parse(download.value.path()).getroot().itertext())


def test_peeling_in_two_orders_shows_that_the_order_matters(open_page):
    page = open_page(lcg.analyse(lcg.example("two-season")))
    page.get_by_role("tab", name="Peel it yourself").click()
    choices, emptied = page.locator("#choices button"), page.locator("#exercise .arc.a1_0_0")
    choices.first.click()
    expect(emptied).to_be_hidden()
    expect(page.locator("#exercise .a0_0_0 text")).to_have_text("14.8%")
    page.get_by_role("button", name="Undo").click()
    expect(page.locator("#exercise .a0_0_0 text")).to_have_text("23.6%")
    for choice in (choices.first, choices.last):
        if page.get_by_role("button", name="Start again").is_enabled():
            page.get_by_role("button", name="Start again").click()
        while choices.count():
            choice.click()
        expect(page.locator("#working")).to_contain_text("Nothing is left")
    expect(page.locator("#working")).to_contain_text("The order matters")


def test_everything_works_by_keyboard(open_page):
    page = open_page(TEASEL)
    for key in ("Tab", "Tab", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("#status")).to_contain_text("through seed 1")
    page.keyboard.press("Escape")
    page.locator("#loop-1").press("Enter")
    assert len(lit(page)) == 3
    expect(page.locator("#loop-1")).to_be_focused()
    page.get_by_role("tab", name="Pathways").press("ArrowRight")
    expect(page.get_by_role("tabpanel", name="Matrices")).to_contain_text("Sensitivities")


@pytest.mark.parametrize("name", ["coral", "oilseed-rape", "foxtail"])
def test_every_tab_fits_a_phone(open_page, name):
    page = open_page(lcg.analyse(lcg.example(name)), width=360)
    tabs = page.get_by_role("tab").all()
    assert len(tabs) == 6 + (name == "oilseed-rape")
    for tab in tabs:
        tab.click()
        assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_users_text_stays_text(open_page):
    names = ["</script><i>a", "<img src=x>", "$title<!--"]
    page = open_page(lcg.analyse(lcg.Model(np.ones((3, 3)), names, title="</title><i>t")))
    expect(page.locator("h1")).to_have_text("</title><i>t")
    expect(page.locator("#loops")).to_contain_text(" → ".join(names))
    expect(page.locator("i, img")).to_have_count(0)


def test_a_partial_list_says_what_is_missing(open_page):
    page = open_page(lcg.analyse(np.random.default_rng(0).random((14, 14))))
    page.get_by_label("Through").select_option(label="1 → 2")
    expect(page.locator("#status")).to_contain_text("not in this list")
    expect(page.locator(".notes")).to_contain_text("This page holds the 2,000 largest")

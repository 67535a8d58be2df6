"""The interactive page, in a real browser."""

import csv
import re
from xml.etree import ElementTree

import numpy as np
import pytest
from playwright.sync_api import expect

import lifecycle_graph as lcg

TEASEL = lcg.analyse(lcg.example("teasel"))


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


def test_students_trace_loops_and_find_their_smallest_arcs(open_page):
    result = lcg.analyse(lcg.Model([[0, 6, 10], [0.5, 0, 0], [0, 0.4, 0]], ["a", "b", "c"]))
    page = open_page(result, tab="Peel it yourself")
    working, choices = page.locator("#working"), page.locator("#choices")
    expect(choices).not_to_contain_text("%")
    page.locator("#exercise .a0_0_1 text").click()
    page.locator("#exercise .a0_2_0 text").click()
    expect(working).to_contain_text("does not go on")
    for arc in ("b → a", "a → b"):
        choices.get_by_role("button", name=arc).click()
    expect(working).to_contain_text("No: that has 44.4%")
    choices.get_by_role("button", name="b → a").click()
    expect(working).to_contain_text("33.3% × 2 = 66.7%")
    expect(page.locator("#exercise .a0_0_1 text")).to_have_text("11.1%")
    expect(page.locator("#exercise .arc.a0_1_0")).to_be_hidden()
    page.locator("#exercise-labels").get_by_label("Rates").check()
    expect(page.locator("#exercise .a0_0_1 text")).to_have_text("0.5")
    page.get_by_role("button", name="Undo").click()
    expect(working).to_contain_text("100.0% is left")


def test_peeling_in_two_orders_shows_that_the_order_matters(open_page):
    page = open_page(lcg.analyse(lcg.example("two-season")), tab="Peel it yourself")
    choices, working = page.locator("#choices button"), page.locator("#working")
    # The second try starts with a loop of two years.
    for opening in ([], [0, 1, 1, 0]):
        if page.get_by_role("button", name="Start again").is_enabled():
            page.get_by_role("button", name="Start again").click()
        while choices.count():
            choices.nth(opening.pop(0) if opening else 0).click()
            guess = 0
            while "Which of its arcs" in working.inner_text():
                choices.nth(guess).click()
                guess += 1
        expect(working).to_contain_text("Nothing is left")
    expect(working).to_contain_text("The order matters")


def test_terms_are_defined_and_the_solution_is_worked(open_page):
    page = open_page(TEASEL)
    expect(page.locator("header abbr").first).to_have_attribute("title", re.compile("multiplied"))
    expect(page.locator("header")).not_to_contain_text("imbalance")
    page.locator("#diagram-labels").get_by_label("Rates").check()
    page.locator("#diagram .a0_5_3 text").click()
    expect(page.locator("#diagram .a0_5_3 text")).to_have_text("30.17")
    expect(page.locator("#loops tbody tr")).to_have_count(2)
    page.get_by_role("tab", name="Worked solution").click()
    expect(page.get_by_role("tabpanel", name="Worked solution")).to_contain_text("322.4")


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


SMALLEST_TEXT = """() => Math.min(99, ...[...document.querySelectorAll("svg text")]
  .filter((text) => text.getClientRects().length && text.getBoundingClientRect().width)
  .map((text) => parseFloat(getComputedStyle(text).fontSize) * text.getScreenCTM().a))"""


@pytest.mark.parametrize("width", [360, 1366])
@pytest.mark.parametrize("name", ["teasel", "coral", "oilseed-rape", "foxtail"])
def test_every_tab_fits_a_phone_and_a_projector_with_legible_diagrams(open_page, name, width):
    page = open_page(lcg.analyse(lcg.example(name)), width=width)
    assert 12 <= page.evaluate(SMALLEST_TEXT) < 99
    assert page.locator("#loops").evaluate(
        "t => t.parentNode.scrollWidth <= t.parentNode.clientWidth"
    )
    page.get_by_role("button", name="Enlarge").click()
    if width > 360:
        assert page.locator("#diagram").evaluate("f => f.scrollWidth <= f.clientWidth")
    tabs = page.get_by_role("tab").all()
    assert len(tabs) == 8 + (name == "oilseed-rape")
    for tab in tabs:
        tab.click()
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        assert page.evaluate(SMALLEST_TEXT) >= 12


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

"""The page's "Change it" tab, and its mathematics against the library's."""

import json
import re

import numpy as np
import pytest
from numpy.testing import assert_allclose
from playwright.sync_api import expect
from support import growth_rate, model_of, random_phases

import lifecycle_graph as lcg
from lifecycle_graph.report.page import script_text

TEASEL = lcg.example("teasel")
ERRORS = {"no loops": lcg.NoLoopsError, "tied": lcg.TiedComponentsError}


@pytest.fixture
def maths(browser):
    page = browser.new_page()
    page.add_script_tag(content=script_text(["maths", "formulas"]))
    yield page
    page.close()


def assert_agree(maths, models):
    """Gives the statuses that were met."""
    answers = maths.evaluate(
        """models => JSON.stringify(JSON.parse(models).map((phases) => {
          const solution = solve(phases);
          return { ...solution, loops: canonicalLoops(solution.elasticity) };
        }))""",
        json.dumps([[matrix.tolist() for matrix in phases] for phases in models]),
    )
    for phases, answer in zip(models, json.loads(answers), strict=True):
        if answer["status"] != "ok":
            with pytest.raises(ERRORS[answer["status"]]):
                lcg.analyse(model_of(phases))
            continue
        result = lcg.analyse(model_of(phases), threshold=1)
        assert answer["growthRate"] == pytest.approx(result.growth_rate, rel=1e-9)
        for theirs, phase in zip(answer["elasticity"], result.phases, strict=True):
            assert_allclose(theirs, phase.elasticity, rtol=0, atol=1e-9)
        if not result.loops.complete:
            assert answer["loops"] is None
            continue
        shares = {tuple(map(tuple, loop["path"])): loop["share"] for loop in answer["loops"]}
        assert shares == pytest.approx(result.loops.shares(), abs=1e-9)
    return {answer["status"] for answer in json.loads(answers)}


def test_the_browser_agrees_on_random_and_awkward_models(maths):
    models = [random_phases(seed, 4, 5, 0.45, spread=1 + seed % 3) for seed in range(300)]
    ring = np.roll(np.diag([2.0, 0.1, 7]), 1, 0)
    models += [
        [m] for m in (ring, np.eye(2), np.eye(3, k=1), np.kron(np.eye(2), ring), np.ones((8, 8)))
    ]
    assert assert_agree(maths, models) == {"ok", "tied", "no loops"}


def test_the_browser_agrees_on_compadre(maths, shared):
    every = lcg.read_all(shared / "real-files/COMPADRE_v.5.0.1.RData")
    models = [[m.rates] for m in every[::12] if isinstance(m, lcg.Model) and len(m.stages) <= 12]
    assert len(models) > 600
    assert assert_agree(maths, models) == {"ok", "tied", "no loops"}


@pytest.mark.parametrize(
    "text", ["-s^2 + 1", "2**-s / 3 / 4", "plogis(log(s)) * sqrt(.5e1)", "2^s^2"]
)
def test_the_browser_reads_formulas_as_the_library_does(maths, text):
    ours = maths.evaluate("text => evaluate(text, new Map([['s', 0.3]]))", text)
    assert ours == pytest.approx(lcg.Model([[text]], parameters={"s": 0.3}).rates.item())


def shows(page, rate):
    expect(page.locator("#live-growth-rate")).to_contain_text(f"{rate:.4f}")


def saved_model(page):
    with page.expect_download() as download:
        page.get_by_role("button", name="Save model").click()
    return lcg.read(download.value.path())


def test_a_changed_rate_changes_everything_and_can_be_undone_and_saved(open_page):
    page, rates = open_page(lcg.analyse(TEASEL), tab="Change it"), TEASEL.rates.copy()
    page.get_by_label("flowering to medium").fill("5,5")
    rates[3, 5] = 5.5
    result = lcg.analyse(lcg.Model(rates, TEASEL.stages))
    shows(page, result.growth_rate)
    expect(page.locator("#live-loops tbody tr").first).to_have_text(
        f"{result.loops[0].name}{result.loops[0].elasticity:.1%}16.9%"
    )
    expect(page.locator("#live-diagram")).to_contain_text(
        f"{result.phases[0].elasticity[3, 5]:.1%}"
    )
    after = (np.linalg.matrix_power(rates, 3) @ np.full(6, 10)).sum()
    page.get_by_label("Steps").fill("3")
    expect(page.locator("#live-projection")).to_contain_text(
        f"there are {float(f'{after:.3g}'):.0f}"
    )
    model = saved_model(page)
    assert_allclose(model.rates, rates)
    assert (model.stages, model.fecundity[3, 5]) == (TEASEL.stages, 5.5)
    page.get_by_role("button", name="Remove arc").click()
    rates[3, 5] = 0
    shows(page, growth_rate([rates]))
    page.get_by_role("button", name="Undo").click()
    shows(page, result.growth_rate)
    page.get_by_role("button", name="Reset").click()
    shows(page, 2.3340)


@pytest.mark.parametrize("bad", ["-1", "lots", "1,234", "1/0"])
def test_bad_input_is_marked_at_its_cell_and_loses_nothing(open_page, bad):
    page = open_page(lcg.analyse([[0, 2], [0.5, 0]]), tab="Change it")
    page.get_by_label("1 to 2").fill(bad)
    page.get_by_label("2 to 1").fill("18")
    expect(page.get_by_label("1 to 2")).to_have_attribute("aria-invalid", "true")
    expect(page.get_by_label("1 to 2")).to_have_value(bad)
    expect(page.get_by_role("button", name="Save model")).to_be_disabled()
    page.get_by_label("1 to 2").fill("50%")
    shows(page, 3)


def test_stages_come_and_go_in_a_periodic_model_with_parameters(open_page):
    year = lcg.PeriodicModel(
        {"wet": [["f * s"]], "dry": [[0.5]]}, ["a"], parameters={"f": 8, "s": 0.5}
    )
    page = open_page(lcg.analyse(year), tab="Change it")
    page.get_by_label("s", exact=True).focus()
    page.get_by_label("Slide the chosen number").fill("0.75")
    shows(page, 3)
    page.get_by_label("New stage").fill('"b" <i>')
    page.get_by_role("button", name="Add stage").click()
    page.get_by_label('wet: a to "b" <i>').fill("f")
    page.get_by_label('dry: "b" <i> to a').fill("1/4")
    shows(page, 5)
    model = saved_model(page)
    assert (model.stages, lcg.analyse(model.with_parameters(f=4)).growth_rate) == (
        ("a", '"b" <i>'),
        2.5,
    )
    page.get_by_label("Unwanted stage").select_option("a")
    page.get_by_role("button", name="Remove stage").click()
    expect(page.locator("#live-obstacle")).to_contain_text("never closes")


def test_pasted_cells_are_read_or_refused(open_page):
    page = open_page(lcg.analyse(TEASEL), tab="Change it")

    def paste(text):
        page.get_by_label("Paste a matrix").fill(text)
        page.get_by_role("button", name="Use this matrix").click()

    for text, stages in (
        ("0\t8\r\n0.5\t0\r\n", ("1", "2")),
        ("\t8\n0,5\t\n", ("1", "2")),
        ("\tseed 1\tplant\nplant\t50%\t\nseed 1\t\t8", ("seed 1", "plant")),
        ('"","a, b","c"\n"a, b",0,8\n"c",0.5,0', ("a, b", "c")),
        (";0;1\n0;0;8\n1;0,5;0", ("0", "1")),
        ("     [,1] [,2]\n[1,]  0.0    8\n[2,]  0.5    0", ("1", "2")),
        ("x y\nx 0 8\ny .5 0", ("x", "y")),
    ):
        page.get_by_role("button", name="Reset").click()
        paste(text)
        shows(page, 2)
        model = saved_model(page)
        assert (model.stages, model.rates.tolist()) == (stages, [[0, 8], [0.5, 0]])
    for text, message in (
        ("1\t2\t3\n4\t5\t6", "2 rows by 3"),
        ("1 2\n3", "Row 2"),
        (("1 " * 13 + "\n") * 13, "12 stages"),
    ):
        paste(text)
        expect(page.locator("#live-message")).to_contain_text(message)
        shows(page, 2)
    paste(("1 " * 9 + "\n") * 9)
    expect(page.locator("#live-loops")).to_contain_text("lifecycle-graph analyse")


def test_sliders_change_random_years(open_page):
    page = open_page(
        lcg.analyse(lcg.StochasticModel({"good": [[3]], "bad": [[0.5]]})), tab="Change it"
    )
    page.get_by_label("Chance of good").fill("0.8")
    rate, error = map(float, re.findall(r"\d\.\d+", page.locator("#live-growth-rate").inner_text()))
    assert 0 < abs(rate - 3**0.8 * 0.5**0.2) < 3 * error < 0.06
    page.get_by_label("Variability θ").fill("0")
    shows(page, 0.8 * 3 + 0.2 * 0.5)


def test_the_browsers_random_years_have_the_librarys_elasticities(maths):
    years, run = [m.rates for m in lcg.example("hudsonia").matrices], [0, 1, 3, 3, 2] * 4
    result = lcg.analyse(lcg.StochasticModel(years, sequence=run))
    found = maths.evaluate("a => simulate(...a, 500)", [[[m.tolist()] for m in years], run])
    assert found["growthRate"] == pytest.approx(result.growth_rate, rel=1e-9)
    assert_allclose(found["elasticity"][0], result.phases[0].elasticity, atol=1e-9)


def test_a_large_model_points_to_the_command(open_page):
    page = open_page(lcg.analyse(np.roll(np.eye(13), 1, 0)), tab="Change it")
    expect(page.locator("#live")).to_contain_text("up to 12 stages")

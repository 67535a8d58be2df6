import numpy as np
import pytest
from numpy.testing import assert_allclose
from playwright.sync_api import expect
from support import growth_rate
from support.pages import saved_model, shows

import lifecycle_graph as lcg

TEASEL = lcg.example("teasel")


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


def test_a_large_model_points_to_the_command(open_page):
    page = open_page(lcg.analyse(np.roll(np.eye(13), 1, 0)), tab="Change it")
    expect(page.locator("#live")).to_contain_text("up to 12 stages")

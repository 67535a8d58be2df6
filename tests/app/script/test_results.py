import pytest
from playwright.sync_api import expect
from support import growth_rate
from support.app import download, heading_shows, tab
from support.pages import accessibility_faults, saved_model, shows

import lifecycle_graph as lcg


def test_a_model_is_typed_from_nothing_and_every_tab_follows(app):
    app.get_by_role("button", name="New").click()
    app.get_by_label("young to adult").fill("0.5")
    app.get_by_label("adult to young").fill("8")
    shows(app, 2)
    app.get_by_label("Kind of arc").select_option("fecundity")
    app.get_by_text("Names, dormant stages and seasons").click()
    app.get_by_label("Name of young").fill("seed")
    app.keyboard.press("Tab")
    app.get_by_label("seed is dormant").check()
    app.get_by_role("button", name="Add season").click()
    app.get_by_label("season 2: adult to adult").fill("1/4")
    heading_shows(app, 1)
    expect(tab(app, "Pathways")).to_contain_text("reproduction with dormancy")
    expect(tab(app, "Balance")).to_contain_text("season 2")
    model = saved_model(app)
    assert (model.dormant, model.matrices[0].parts["fecundity"][0, 1]) == (("seed",), 8)
    app.get_by_role("button", name="Undo").click()
    heading_shows(app, 2)
    assert "λ = 2.0000" in download(app, "Save page").path().read_text("utf-8")


def test_a_late_answer_never_overwrites_a_newer_one(app, address):
    app.get_by_label("Example").select_option("teasel")
    heading_shows(app, 2.3340)
    tab(app, "Change it")
    held = []
    app.route(address, lambda route: route.continue_() if held else held.append(route))
    rates = lcg.example("teasel").rates.copy()
    with app.expect_request(address):
        app.get_by_label("flowering to medium").fill("1")
    app.get_by_label("flowering to medium").fill("100")
    rates[3, 5] = 100
    heading_shows(app, growth_rate([rates]))
    held[0].continue_()
    expect(tab(app, "Matrices")).to_contain_text("100")
    heading_shows(app, growth_rate([rates]))
    shows(app, growth_rate([rates]))


def test_a_group_is_added_by_choosing_stages(app):
    app.get_by_label("Example").select_option("teasel")
    panel = tab(app, "Pathways")
    panel.get_by_label("seed 1").check()
    panel.get_by_label("Name of the group").fill("bank")
    panel.get_by_role("button", name="Add group").click()
    share = sum(
        loop.elasticity
        for loop in lcg.analyse(lcg.example("teasel")).loops
        if "seed 1" in loop.stages
    )
    expect(panel.get_by_role("row", name="bank").first).to_contain_text(f"{share:.1%}")
    expect(panel.get_by_role("img")).to_be_visible()


def test_random_years_follow_their_sliders(app):
    app.get_by_label("Example").select_option("oilseed-rape")
    expect(app.locator("#growth-rate")).to_contain_text("0.94")
    tab(app, "Change it")
    app.get_by_label("Variability θ").fill("0")
    mean = growth_rate([lcg.example("oilseed-rape").mean().rates])
    expect(app.locator("#growth-rate")).to_contain_text(f"{mean:.4f}")


@pytest.mark.parametrize("width", [390, 1366])
def test_every_tab_fits_and_has_no_serious_fault_of_access(app, width):
    app.set_viewport_size({"width": width, "height": 800})
    app.get_by_label("Example").select_option("killer-whale")
    expect(app.get_by_role("tab")).to_have_count(12)
    for one in app.get_by_role("tab").all():
        one.click()
        if one.inner_text() == "Figure":
            expect(app.locator("#sheet svg")).to_be_visible()
        assert app.evaluate("document.documentElement.scrollWidth") <= width
        assert accessibility_faults(app) == []

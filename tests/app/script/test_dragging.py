import tomllib

import pytest
from playwright.sync_api import expect
from support.app import download, tab


def middle(locator):
    box = locator.bounding_box()
    return complex(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)


def drag(page, start, end):
    page.mouse.move(start.real, start.imag)
    page.mouse.down()
    page.mouse.move(end.real, end.imag, steps=3)
    with page.expect_response(lambda _: True):
        page.mouse.up()
    expect(page.locator("#sheet")).to_have_attribute("aria-busy", "false")


def along(page, arc, share):
    return complex(
        *page.locator(f"#sheet .{arc} .reach").first.evaluate(
            """(path, share) => {
          const { x, y } = DOMPoint.fromPoint(path.getPointAtLength(share * path.getTotalLength()))
            .matrixTransform(path.getScreenCTM());
          return [x, y];
        }""",
            share,
        )
    )


def test_what_is_dragged_is_what_is_saved_and_what_the_command_draws(app, run, tmp_path):
    app.get_by_label("Example").select_option("killer-whale")
    expect(app.locator("#growth-rate")).to_be_visible()
    tab(app, "Figure")

    def stage(number):
        return middle(app.locator(f"#sheet .s0_{number} :is(ellipse, path)").first)

    before = stage(2) - stage(0)
    drag(app, stage(2), stage(2) + 20 + 90j)
    assert stage(2) - stage(0) == pytest.approx(before + 20 + 90j, abs=1.5)
    wanted = (stage(0) + stage(1)) / 2 - 40j
    drag(app, along(app, "a0_0_1", 0.3), wanted)
    assert (along(app, "a0_0_1", 0.5) - (stage(0) + stage(1)) / 2).imag == pytest.approx(-40, abs=3)
    drag(app, along(app, "a0_2_2", 0.3), stage(2) + 70j)
    drag(app, middle(app.locator("#sheet .a0_2_0 text")), along(app, "a0_2_0", 0.2))
    download(app, "Save style").save_as(tmp_path / "style.toml")
    arcs = tomllib.loads((tmp_path / "style.toml").read_text())["arcs"]
    assert arcs["mature > mature"] == {"side": "below"}
    assert arcs["mature > yearling"] == {"label_at": 0.2}
    command = "draw example:killer-whale --style style.toml -o killer-whale.svg"
    expect(app.get_by_role("tabpanel", name="Figure")).to_contain_text(command)
    run(*command.split())
    saved = download(app, "Save figure").path().read_text("utf-8")
    assert saved == (tmp_path / "killer-whale.svg").read_text("utf-8")
    assert app.locator("#sheet .a0_0_1 .reach").get_attribute("d") in saved
    app.get_by_label("Format of the figure").select_option("PDF")
    assert download(app, "Save figure").path().read_bytes().startswith(b"%PDF")

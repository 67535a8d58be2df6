"""Steps on the page."""

from playwright.sync_api import expect

import lifecycle_graph as lcg


def shows(page, rate):
    expect(page.locator("#live-growth-rate")).to_contain_text(f"{rate:.4f}")


def saved_model(page):
    with page.expect_download() as download:
        page.get_by_role("button", name="Save model").click()
    return lcg.read(download.value.path())

from playwright.sync_api import expect

import lifecycle_graph as lcg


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

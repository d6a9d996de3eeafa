"""A grid that is too large to draw at once, and too tall for the window."""

from playwright.sync_api import expect

from tests.browser.pages import cell, sign_in
from tests.support.world import day

PEOPLE, WEEKS = 120, 8
# Each cell's classes in any order, its other attributes, and what is in it.
CELLS = """row => [...row.cells].slice(1).map(cell => [
    [...cell.classList].sort(), cell.ariaLabel, cell.title, {...cell.dataset}, cell.innerHTML,
])"""


def test_every_row_can_be_found_edited_and_printed(new_page, demo):
    team = demo.api("teams", {"name": "Warehouse"})["id"]
    demo.api("demand", {"team": team, "weekday": 0, "least": 2})
    page = sign_in(new_page(), demo)
    page.goto(f"{demo.url}/teams/{team}/people/new/")
    page.locator("textarea").fill("\n".join(f"Packer {number:03}" for number in range(PEOPLE)))
    page.locator("main button.primary").click()
    body = {"team": team, "start": str(day(0)), "weeks": WEEKS, "blank": True}
    roster = demo.api("rosters", body)["id"]
    page.goto(f"{demo.url}/rosters/{roster}/")
    rows, drawn = page.locator("#grid tbody tr"), page.locator("#grid tbody tr:has(td:visible)")
    assert rows.count() == PEOPLE > 2 * drawn.count()
    for part in (".days th >> nth=1", "tfoot td >> nth=1", ".legend", ".top .tabs"):
        expect(page.locator(part)).to_be_in_viewport(ratio=0.99)

    page.locator(".grid-frame").evaluate("frame => frame.scrollTop = frame.scrollHeight")
    expect(cell(page, "Packer 119", 0)).to_be_in_viewport()
    # The first row came whole from the server, and all have the same days.
    assert rows.last.evaluate(CELLS) == rows.first.evaluate(CELLS)

    page.get_by_label("Find a name").fill("077")
    expect(cell(page, "Packer 077", 3)).to_be_visible()
    page.get_by_label("Find a name").fill("")
    rows.first.locator("th").click()
    for key in ["PageDown"] * 6 + ["ArrowRight", "Space"]:
        page.keyboard.press(key)
    expect(cell(page, "Packer 060", 1)).to_have_attribute("data-state", "off")
    expect(cell(page, "Packer 060", 1)).to_be_focused()
    expect(cell(page, "Packer 060", 1)).to_be_in_viewport()
    for key in ("ArrowRight", "d", "o"):
        page.keyboard.press(key)
    expect(page.locator("tfoot b").nth(2)).to_have_text("0")
    lines = demo.api(f"rosters/{roster}")["lines"]
    assert [line["days"][:4] for line in lines] == ["WWOW"] * 60 + ["WOOW"] + ["WWOW"] * 59

    count = "window.folded = document.querySelectorAll('[data-folded]').length"
    page.evaluate(f"addEventListener('beforeprint', () => {count})")
    page.pdf(page_ranges="1")
    assert page.evaluate("window.folded") == 0
    page.get_by_role("button", name="Load every row, for a screen reader").press("Enter")
    expect(drawn).to_have_count(PEOPLE)

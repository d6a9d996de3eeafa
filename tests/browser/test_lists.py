from playwright.sync_api import expect

from tests.browser.pages import assert_accessible, sign_in
from tests.support.world import day


def test_long_lists_are_narrowed_to_a_name(new_page, demo):
    team = demo.api("teams", {"name": "Laundry"})["id"]
    for name in ("Ștefan Țurcanu", *(f"Worker {number}" for number in range(12))):
        worker = demo.api("workers", {"team": team, "name": name})["id"]
        days = {"first_day": str(day(0)), "last_day": str(day(1))}
        demo.api("requests", {"worker": worker, "kind": "leave", **days})
    page = sign_in(new_page(), demo)
    for tab in ("people", "requests"):
        page.goto(f"{demo.url}/teams/{team}/{tab}/")
        page.get_by_label("Find a name").fill("turc")
        expect(page.locator("tbody tr:visible")).to_contain_text(["Ștefan"])
        expect(page.locator("tbody tr:visible")).to_have_count(1)
        expect(page.get_by_text("Nobody here")).to_be_hidden()
        page.get_by_label("Find a name").fill("leave")
        expect(page.get_by_text("Nobody here")).to_be_visible()
        assert_accessible(page)

"""From an empty installation to a roster, through the forms and a real worker process."""

from datetime import date, timedelta

from playwright.sync_api import expect

from tests.browser.pages import assert_accessible, cell, grid, set_up
from tests.support.server import restday, running

NEEDED = {
    "Monday": 4,
    "Tuesday": 4,
    "Wednesday": 4,
    "Thursday": 4,
    "Friday": 5,
    "Saturday": 3,
    "Sunday": 2,
}


def test_a_first_roster(new_page, tmp_path):
    with running("serve", tmp_path / "data") as server:
        page = new_page(timezone_id="Pacific/Auckland")
        set_up(page, server)
        page.get_by_label("Names").fill("Ana\nȘtefan")
        page.get_by_label("Skill classes").fill("keyholder")
        page.get_by_role("button", name="Add, then enter others").click()
        expect(page.get_by_text("Added 2 people.")).to_be_visible()
        page.get_by_label("Names").fill("Omar\nLucie\nWei\nZoë")
        page.get_by_role("button", name="Add", exact=True).click()

        page.get_by_role("link", name="Next: the demand").click()
        for weekday in NEEDED:
            page.get_by_label(f"Everyone, {weekday}: at least").fill("6")
            page.get_by_label(f"keyholder, {weekday}: at least").fill("1")
        expect(page.locator("#capacity")).to_contain_text("Everyone: too few people")
        for weekday, number in NEEDED.items():
            page.get_by_label(f"Everyone, {weekday}: at least").fill(str(number))
        expect(page.locator("#capacity")).to_contain_text("26 needed, 30 in the contracts")
        page.get_by_role("button", name="Save").click()

        start = date.fromisoformat(page.get_by_label("First day").input_value()) + timedelta(7)
        page.get_by_role("link", name="Leave and wishes").click()
        for name, kind, offset in (
            ("Omar", "Leave", 8),
            ("Wei", "Wish to be off", 2),
            ("Zoë", "Must work", 6),
        ):
            page.get_by_label("Person").select_option(label=name)
            page.get_by_label("What").select_option(label=kind)
            page.get_by_label("First day").fill(str(start + timedelta(offset)))
            page.get_by_role("button", name="Add").click()
            expect(page.get_by_role("cell", name=name)).to_be_visible()

        page.get_by_role("link", name="Rosters").click()
        page.get_by_label("First day").fill(str(start))
        page.get_by_label("Weeks").fill("2")
        page.get_by_role("button", name="Plan").click()
        expect(page.locator("#grid")).to_be_visible()

        lines = grid(page)
        assert sorted(lines) == ["Ana", "Lucie", "Omar", "Wei", "Zoë", "Ștefan"]
        for name, line in lines.items():
            assert [line[:7].count("O"), line[7:].count("O")] == [2, 3 if name == "Omar" else 2]
            assert "W" * 7 not in line
        assert (lines["Omar"][8], lines["Wei"][2], lines["Zoë"][6]) == ("O", "O", "W")
        at_work = [sum(line[day] == "W" for line in lines.values()) for day in range(14)]
        assert all(have >= need for have, need in zip(at_work, [*NEEDED.values()] * 2, strict=True))
        assert all("W" in pair for pair in zip(lines["Ana"], lines["Ștefan"], strict=True))
        assert page.locator("tfoot tr:first-child b").all_inner_texts() == [*map(str, at_work)]
        expect(page.locator(".tiles")).to_contain_text("Wishes met 1 of 1")

        page.goto(f"{server.url}/companies/1/")
        expect(page.get_by_text("Pacific/Auckland")).to_be_visible()
    refused = restday("demo", "--port", 0, data=server.data)
    assert (refused.returncode, "holds a real company" in refused.stderr) == (2, True)


def test_a_long_plan_shows_its_progress_and_can_be_cancelled_or_cut_short(new_page, data_after):
    with running("serve", data_after("web")) as server:
        page = new_page()
        set_up(page, server)
        page.get_by_label("Names").fill("\n".join(f"Person {number}" for number in range(23)))
        page.get_by_role("button", name="Add", exact=True).click()
        page.get_by_role("link", name="Next: the demand").click()
        for weekday, number in zip(NEEDED, (18, 15, 17, 16, 18, 15, 14), strict=True):
            page.get_by_label(f"Everyone, {weekday}: at least").fill(str(number))
        page.get_by_role("button", name="Save").click()
        page.get_by_label("Weeks").fill("53")
        page.get_by_text("Options").click()
        page.get_by_label("Search for up to").select_option(label="5 minutes")
        page.get_by_role("button", name="Plan").click()

        expect(page.get_by_text("Best so far:")).to_be_visible()
        page.get_by_role("button", name="Cancel").click()
        expect(page.get_by_text("Planning was cancelled")).to_be_visible()
        expect(page.locator("#grid")).to_have_count(0)

        page.get_by_text("Options").click()
        page.get_by_label("Search for up to").select_option(label="5 minutes")
        page.get_by_role("button", name="Plan again").click()
        page.get_by_role("button", name="Use the best so far").click()
        expect(page.locator("#grid")).to_be_visible()
        assert {line.count("O") for line in grid(page).values()} == {106}


def test_a_team_compares_three_ways_for_a_month_and_plans_the_next(new_page, data_after):
    with running("serve", data_after("web")) as server:
        page = new_page()
        set_up(page, server, by_month=True)
        page.get_by_label("Names").fill("Ana\nBo\nCy\nDee")
        page.get_by_role("button", name="Add", exact=True).click()
        page.get_by_role("link", name="Next: the demand").click()
        for weekday in NEEDED:
            page.get_by_label(f"Everyone, {weekday}: at least").fill("2")
        page.get_by_role("button", name="Save").click()
        expect(page.get_by_label("Weeks")).to_be_hidden()
        page.get_by_label("First day").fill("2091-01-01")
        page.get_by_role("button", name="Compare").click()

        expect(page.get_by_role("heading", name="What your rules cost")).to_be_visible()
        assert_accessible(page)
        page.get_by_role("button", name="Choose Short stretches").click()
        expect(page.get_by_role("heading", name="January 2091")).to_be_visible()
        january = grid(page)
        ana = page.locator("#grid tbody tr", has_text="Ana")
        expect(ana.locator(".total").first).to_have_text(str(january["Ana"].count("W")))
        ana.locator(".total").first.click()  # It is no day, so nothing is switched.
        cell(page, "Ana", january["Ana"].index("O")).click()
        expect(ana.locator(".total").first).to_have_text(str(january["Ana"].count("W") + 1))
        page.get_by_role("button", name="Undo").click()
        expect(ana.locator(".total").first).to_have_text(str(january["Ana"].count("W")))

        page.get_by_role("link", name="Later: New roster").click()
        expect(page.get_by_label("First day")).to_have_value("2091-02-01")
        page.get_by_role("button", name="Plan").click()
        expect(page.locator("#grid")).to_be_visible()
        for name, february in grid(page).items():
            assert (len(february), (january[name] + february)[28:35].count("O")) == (28, 2)

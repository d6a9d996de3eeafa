"""Leave and sickness on phones."""

import re

from playwright.sync_api import expect

from tests.browser.pages import PHONE, assert_accessible, join_team, sign_in
from tests.support.world import day


def fits_the_phone(page):
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    assert_accessible(page)


def team_of(demo, name, people, **contract):
    team = demo.api("teams", {"name": name})["id"]
    return team, [demo.api("workers", {"team": team, "name": n} | contract)["id"] for n in people]


def test_asking_with_a_balance(new_page, demo):
    team, _people = team_of(demo, "Nursery", ["Gita"], allowance=4)
    (gita,) = join_team(new_page, demo, team)
    gita.get_by_role("link", name="Requests").tap()
    expect(gita.locator(".balance").first).to_contain_text("4 days left in")
    fits_the_phone(gita)
    next_year = int(re.search(r"left in (\d+)", gita.locator(".balance").first.inner_text())[1]) + 1
    gita.get_by_label("Wish to be off").check()
    expect(gita.get_by_label("Type of leave")).to_be_hidden()
    gita.get_by_label("Leave", exact=True).check()
    gita.get_by_label("First day").fill(f"{next_year}-06-08")
    gita.get_by_label("Last day").fill(f"{next_year}-06-14")
    gita.get_by_label("Part of the day").select_option("Mornings only")
    gita.get_by_role("button", name="Send").tap()
    expect(
        gita.get_by_text("It would use 2.5 days of your allowance. That leaves you 1.5 days")
    ).to_be_visible()

    manager = sign_in(new_page(**PHONE), demo, "manager")
    manager.locator(".waiting li", has_text="Gita asks").get_by_role("link").tap()
    expect(manager.get_by_text("4 days now, and 1.5 days after this")).to_be_visible()
    fits_the_phone(manager)
    manager.get_by_role("button", name="Approve").tap()
    expect(manager.get_by_text("Approved.")).to_be_visible()

    gita.reload()
    gita.locator(".balance", has_text=f"1.5 days left in {next_year}").get_by_role("link").tap()
    expect(gita.locator(".statement")).to_contain_text("Annual leave, morning only")
    expect(gita.locator(".statement tfoot")).to_contain_text("1.5")
    fits_the_phone(gita)


def test_a_sick_call_is_covered_by_an_open_shift(new_page, demo):
    team, people = team_of(demo, "Kiosk", ["Hal", "Ida", "Jo"])
    demo.api("demand", {"team": team, "weekday": 0, "least": 1})
    new = {"team": team, "start": str(day(0)), "weeks": 1, "blank": True}
    roster = demo.api("rosters", new)
    cells = [
        {"worker": worker, "date": str(day(offset)), "off": offset in off, "pinned": False}
        for worker, off in zip(people, [(5, 6), (0, 1), (0, 6)], strict=True)
        for offset in range(7)
    ]
    url = f"rosters/{roster['id']}"
    edited = demo.api(f"{url}/cells", {"revision": roster["revision"], "cells": cells}, "PATCH")
    demo.api(f"{url}/submit", {"revision": edited["revision"]})
    manager = sign_in(new_page(**PHONE), demo, "manager")
    manager.goto(f"{demo.url}/{url}/")
    manager.get_by_role("button", name="Approve and publish").tap()
    _hal, ida, jo = join_team(new_page, demo, team)

    manager.goto(demo.url)
    manager.locator(".team-card, .teams tr", has_text="Kiosk").get_by_role(
        "link", name="Someone is away"
    ).tap()
    manager.get_by_label("Person").select_option(label="Hal")
    manager.get_by_label("First day").fill(str(day(0)))
    fits_the_phone(manager)
    manager.get_by_role("button", name="Save, and find cover").tap()
    expect(manager.get_by_role("button", name="Call in")).to_have_count(2)
    fits_the_phone(manager)
    manager.get_by_role("button", name="Offer it to 2 people").tap()
    expect(manager.get_by_text("Offered to Ida, Jo.")).to_be_visible()

    for phone in (ida, jo):
        phone.reload()
        expect(phone.get_by_role("heading", name="Can you work on Mon 1 Jan?")).to_be_visible()
    fits_the_phone(ida)
    ida.get_by_role("button", name="Take it").tap()
    expect(ida.get_by_text("It is yours")).to_be_visible()
    expect(ida.locator(f".month [data-date='{day(0)}']")).to_contain_text("Work, Changed")
    jo.get_by_role("button", name="Take it").tap()
    expect(jo.get_by_text("Somebody else was quicker")).to_be_visible()
    manager.reload()
    expect(manager.get_by_text("No day is left short.")).to_be_visible()
    expect(manager.get_by_text("Ida works Mon 1 Jan as an extra day")).to_be_visible()

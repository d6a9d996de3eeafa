"""One roster through the three roles. The employees are on phones."""

from playwright.sync_api import expect

from tests.browser.pages import assert_accessible, join_team, sign_in
from tests.support.world import day


def test_invite_wish_plan_approve_swap_and_take_leave(new_page, demo):
    team = demo.api("teams", {"name": "Pharmacy"})["id"]
    for name in ("Ana", "Bo", "Cy"):
        demo.api("workers", {"team": team, "name": name})
    for weekday in range(7):
        demo.api("demand", {"team": team, "weekday": weekday, "least": 2})
    scheduler, manager = (sign_in(new_page(), demo, who) for who in ("scheduler", "manager"))

    ana, bo = join_team(new_page, demo, team, 2)
    expect(ana.get_by_text("No days off yet")).to_be_visible()
    calendar = f"{ana.url}?month={day(0):%Y-%m}"
    ask(ana, "Wish to be off", 0, 1)
    ask(bo, "Wish to be off", 2, 3)

    scheduler.goto(f"{demo.url}/teams/{team}/")
    scheduler.get_by_label("First day").fill(str(day(0)))
    scheduler.get_by_label("Weeks").fill("1")
    scheduler.get_by_role("button", name="Plan", exact=True).click()
    submit(scheduler)
    assert days(ana, calendar)[:3] == ["Not published yet"] * 3
    decide(manager, demo, "Pharmacy", "Approve and publish")
    assert days(ana, calendar)[:3] == ["Off", "Off", "Work"]
    expect(ana.get_by_role("heading", level=1)).to_have_text("Mon 1 Jan – Tue 2 Jan")
    assert_accessible(ana)

    ana.locator(f"[data-date='{day(2)}'] a").tap()
    offer = ana.locator("li", has_text="off on Wed 3 Jan and Thu 4 Jan, and work on Mon 1 Jan and")
    offer.get_by_role("button", name="Ask").tap()
    expect(ana.get_by_text("Waiting for the colleague")).to_be_visible()
    bo.goto(demo.url)
    bo.get_by_role("button", name="Agree").tap()
    expect(bo.get_by_text("Waiting for a manager")).to_be_visible()
    decide(manager, demo, "A swap", "Approve")
    assert days(ana, calendar)[1:3] == ["Work, Changed", "Off, Changed"]

    ask(ana, "Leave", 0, 0)
    assert ana.evaluate("document.documentElement.scrollWidth") == 375
    decide(manager, demo, "Ana asks", "Approve")
    expect(manager.get_by_text("this repair changes")).to_be_visible()
    scheduler.goto(manager.url)
    scheduler.get_by_role("button", name="Accept").click()
    submit(scheduler)
    expect(scheduler.get_by_text("What differs from the published version")).to_be_visible()
    decide(manager, demo, "Pharmacy", "Approve and publish")
    assert days(ana, calendar)[0] == "Off, Leave, Changed"


def ask(page, kind, first, last):
    page.get_by_role("link", name="Requests").tap()
    page.wait_for_url("**/requests/")
    if not page.get_by_label("First day").is_visible():
        page.get_by_text("Ask for leave, or make a wish").tap()
    page.get_by_label(kind, exact=True).check()
    page.get_by_label("First day").fill(str(day(first)))
    page.get_by_label("Last day").fill(str(day(last)))
    page.get_by_role("button", name="Send").tap()
    expect(page.get_by_text("Sent.")).to_be_visible()


def submit(scheduler):
    scheduler.get_by_role("button", name="Submit for approval").click()
    expect(scheduler.get_by_text("It cannot be edited while")).to_be_visible()


def decide(manager, server, task, button):
    manager.goto(server.url)
    manager.locator(".waiting li", has_text=task).get_by_role("link").click()
    expect(manager.get_by_role("button", name=button, exact=True)).to_be_visible()
    assert_accessible(manager)
    manager.get_by_role("button", name=button, exact=True).click()
    expect(manager.locator(".notice.success")).to_be_visible()


def days(page, calendar):
    page.goto(calendar)
    return [text.strip() for text in page.locator(".month .unseen").all_text_contents()]

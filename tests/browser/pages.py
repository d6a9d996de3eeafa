"""Reading and driving the pages."""

import re

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

PHONE = {"viewport": {"width": 375, "height": 667}, "is_mobile": True, "has_touch": True}


def sign_in(page, server, who="scheduler"):
    page.goto(f"{server.url}/accounts/login/")
    page.get_by_label("Email").fill(f"{who}@example.com")
    page.get_by_label("Password").fill(re.search(r"password: (\S+)", server.output)[1])
    page.get_by_role("button", name="Sign in", exact=True).click()
    expect(page.locator(".top .user")).to_be_visible()
    return page


def join_team(new_page, server, team, count=None):
    """The owner invites a team. Returns a phone for each of its first people, signed in."""
    owner = sign_in(new_page(), server, "owner")
    owner.on("dialog", lambda dialog: dialog.accept())
    owner.goto(f"{server.url}/teams/{team}/people/")
    owner.get_by_role("button", name="Invite them").click()
    expect((links := owner.get_by_label("Invitation link")).first).to_be_visible()
    phones = []
    for number, link in enumerate(links.all()[:count]):
        (phone := new_page(**PHONE)).goto(link.input_value())
        phone.get_by_label("Your email").fill(f"team{team}-{number}@example.com")
        phone.get_by_label("Choose a password").fill("a long password")
        phone.get_by_role("button", name="Join").tap()
        expect(phone.locator(".card.next")).to_be_visible()
        phones.append(phone)
    return phones


def set_up(page, server, by_month=False):
    page.goto(re.search(r"\S+/setup/\S+", server.output)[0])
    page.get_by_label("Your name").fill("Olga")
    page.get_by_label("Your email").fill("olga@example.com")
    page.get_by_label("Choose a password").fill("a long password")
    page.get_by_label("Company name").fill("Corner Shop")
    page.get_by_role("button", name="Create the company").click()
    page.get_by_role("link", name="Name your team").click()
    page.get_by_label("Team name").fill("Shop floor")
    if by_month:
        page.get_by_label("Calendar months").check()
    page.get_by_role("button", name="Next").click()


def grid(page):
    """Each name's days, as the page shows them."""
    rows = page.locator("#grid tbody tr").evaluate_all(
        """rows => rows.map(row => [
            row.querySelector("span").textContent,
            [...row.querySelectorAll("td:not(.before, .total)")]
                .map(cell => cell.classList.contains("off") ? "O" : "W").join(""),
        ])"""
    )
    return dict(rows)


def shift_grid(page):
    """Each name's codes, with a dot for a day off."""
    rows = page.locator("#grid tbody tr").evaluate_all(
        """rows => rows.map(row => [
            row.querySelector("span").textContent,
            [...row.querySelectorAll("td:not(.before, .total)")]
                .map(cell => cell.textContent || ".").join(""),
        ])"""
    )
    return dict(rows)


def cell(page, name, day):
    return page.locator("#grid tbody tr", has_text=name).locator("td:not(.before, .total)").nth(day)


def assert_accessible(page):
    violations = Axe().run(page).response["violations"]
    serious = [each for each in violations if each["impact"] in ("serious", "critical")]
    assert [(each["id"], each["nodes"][0]["html"]) for each in serious] == [], page.url

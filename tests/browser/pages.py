"""Reading and driving the pages."""

import re

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect


def sign_in(page, server, who="scheduler"):
    page.goto(f"{server.url}/accounts/login/")
    page.get_by_label("Email").fill(f"{who}@example.com")
    page.get_by_label("Password").fill(re.search(r"password: (\S+)", server.output)[1])
    page.get_by_role("button", name="Sign in", exact=True).click()
    expect(page.locator(".top .menu")).to_be_visible()
    return page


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


def cell(page, name, day):
    return page.locator("#grid tbody tr", has_text=name).locator("td:not(.before, .total)").nth(day)


def assert_accessible(page):
    violations = Axe().run(page).response["violations"]
    serious = [each for each in violations if each["impact"] in ("serious", "critical")]
    assert [(each["id"], each["nodes"][0]["html"]) for each in serious] == [], page.url

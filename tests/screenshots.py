"""The manual's pictures, from the sample company: `make screenshots`."""

import sys
import tempfile
from datetime import UTC, date, datetime, timedelta
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

from tests.browser.pages import sign_in
from tests.support.outside import chromium
from tests.support.server import running


def new_page(browser, width, height, **options):
    return browser.new_page(viewport={"width": width, "height": height}, locale="en-GB", **options)


def take(browser, server, folder):
    page = sign_in(new_page(browser, 1366, 860), server)
    page.goto(f"{server.url}/teams/1/")
    page.get_by_role("button", name="Plan", exact=True).click()
    expect(page.locator("#grid")).to_be_visible(timeout=60_000)
    page.screenshot(path=folder / "roster.png")
    page.get_by_role("button", name="Compare").click()
    expect(page.get_by_role("heading", name="What your rules cost")).to_be_visible(timeout=60_000)
    page.locator(".trade-off").screenshot(path=folder / "compare.png")
    page.goto(f"{server.url}/teams/3/")
    page.get_by_role("button", name="Plan", exact=True).click()
    expect(page.locator("#grid")).to_be_visible(timeout=60_000)
    page.screenshot(path=folder / "shifts.png")
    page.goto(f"{server.url}/teams/1/planner/?on={datetime.now(UTC).date() + timedelta(weeks=5)}")
    page.screenshot(
        path=folder / "planner.png", clip={"x": 180, "y": 115, "width": 1006, "height": 560}
    )
    take_import(page, server, folder)
    take_cover(browser, server, folder)
    page.goto(server.url)
    area = {"x": 200, "y": 50, "width": 966, "height": 1400}
    page.screenshot(path=folder / "home.png", clip=area, full_page=True)
    take_rotation(page, server, folder)
    phone = new_page(browser, 375, 640, device_scale_factor=2)
    sign_in(phone, server, "employee").get_by_role("button", name="Mark as read").click()
    expect(phone.locator("#news")).to_have_count(0)
    phone.screenshot(path=folder / "phone.png")


def take_import(page, server, folder):
    days = (f"{date(2027, 3, 1) + timedelta(n):%a %d/%m}" for n in range(10))
    rota = f"""Rota, March 2027
Name,Role,{",".join(days)},Hours
Ines Varga,Nurse,E,E,L,L,OFF,OFF,E,E,E,L,60
Tobias Renn,Nurse,L,L,OFF,OFF,E,E,L,AL,AL,AL,37.5
Wanda Okoro,Carer,OFF,OFF,E,E,L,L,OFF,L,Shadowing,E,52.5
Yara Lind,Carer,N,N,Sick,Sick,OFF,OFF,N,N,N,OFF,45
Total,,3,3,2,2,2,2,3,3,3,2
E = Early 7-15; L = Late 14-22; N = Night 21:30-7:30"""
    page.goto(f"{server.url}/teams/1/sheets/")
    page.get_by_label("Or paste").fill(rota.replace(",", "\t").replace("Rota\t", "Rota,"))
    page.get_by_role("button", name="Preview").click()
    page.locator(".import .card").first.screenshot(path=folder / "import.png")


def take_rotation(page, server, folder):
    team = server.api("teams", {"name": "Night desk"})["id"]
    for name in ("Ines", "Jonas", "Kemi", "Luca", "Mina", "Nils", "Oona", "Pavel"):
        server.api("workers", {"team": team, "name": name})
    for weekday, least in enumerate([6, 6, 6, 6, 6, 2, 2]):
        server.api("demand", {"team": team, "weekday": weekday, "least": least})
    page.goto(f"{server.url}/teams/{team}/rotations/")
    page.get_by_role("button", name="Design a rotation").click()
    expect(page.locator("#grid")).to_be_visible(timeout=60_000)
    page.screenshot(
        path=folder / "rotation.png", clip={"x": 0, "y": 0, "width": 1366, "height": 665}
    )


def take_cover(browser, server, folder):
    phone = new_page(browser, 375, 740, device_scale_factor=2)
    sign_in(phone, server, "manager").goto(f"{server.url}/teams/3/away/")
    phone.get_by_label("Person").select_option(label="Cosmin Albu")
    phone.get_by_label("Last day").fill(str(datetime.now(UTC).date() + timedelta(4)))
    phone.get_by_role("button", name="Save, and find cover").click()
    expect(phone.get_by_role("heading", name="Ask a colleague")).to_be_visible()
    phone.screenshot(path=folder / "cover.png")


if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as data,
        running("demo", Path(data) / "data") as demo,
        sync_playwright() as playwright,
    ):
        take(playwright.chromium.launch(executable_path=chromium()), demo, Path(sys.argv[1]))

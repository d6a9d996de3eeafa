"""An employee's days on a phone that has no signal."""

import re
from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from benchmarks.services import until
from tests.browser.pages import PHONE, assert_accessible, sign_in

SAVED = "caches.open('restday-pages').then(pages => pages.keys()).then(found => found.length)"


@pytest.fixture
def phone(new_page, demo, errors):
    page = sign_in(new_page(**PHONE), demo, "employee")
    until(lambda: page.evaluate(SAVED) == 5, "the copies")
    page.wait_for_function("() => navigator.serviceWorker.controller")
    yield page
    errors[:] = [error for error in errors if "net::ERR_" not in error]


def test_it_can_be_installed_and_shows_its_last_copy_until_signing_out(phone, demo):
    manifest = phone.request.get(demo.url + phone.locator("[rel=manifest]").get_attribute("href"))
    assert manifest.json()["display"] == "standalone"
    assert [phone.request.get(demo.url + icon["src"]).ok for icon in manifest.json()["icons"]] == [
        True
    ] * 2
    days = phone.locator(".month").inner_text()
    expect(phone.locator("#saved-copy")).to_be_hidden()

    phone.context.set_offline(True)
    phone.clock.set_system_time(datetime.now(UTC) + timedelta(days=3))
    phone.goto(demo.url)
    expect(phone.get_by_role("alert")).to_contain_text("This copy was saved 3 days ago")
    assert phone.locator(".month").inner_text() == days
    # That card would say "tomorrow" of the wrong day.
    expect(phone.locator(".card.next")).to_have_count(0)
    assert_accessible(phone)
    phone.get_by_role("link", name="Later").tap()
    expect(phone).to_have_url(re.compile("month="))
    expect(phone.get_by_role("alert")).to_contain_text("No connection")
    phone.get_by_role("link", name="Requests").tap()
    expect(phone.get_by_role("heading", name="No connection")).to_be_visible()

    phone.goto(demo.url)
    phone.locator(".top .user summary").tap()
    phone.get_by_role("button", name="Sign out").tap()
    expect(phone.get_by_text("you are still signed in")).to_be_visible()
    phone.goto(demo.url)
    expect(phone.get_by_role("heading", name="No connection")).to_be_visible()
    assert phone.evaluate(SAVED) == 0


def test_the_copies_go_when_the_login_has_ended(phone, demo):
    phone.context.clear_cookies()
    phone.goto(demo.url)
    expect(phone.get_by_role("button", name="Sign in", exact=True)).to_be_visible()
    assert phone.evaluate(SAVED) == 0

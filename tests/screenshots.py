"""The manual's pictures, from the sample company: `make screenshots`."""

import sys
import tempfile
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

from tests.browser.pages import sign_in
from tests.outside import program
from tests.server import running


def take(browser, server, folder):
    page = sign_in(browser.new_page(viewport={"width": 1366, "height": 900}), server)
    page.get_by_role("link", name="Willow Ward").first.click()
    page.get_by_role("button", name="Plan", exact=True).click()
    expect(page.locator("#grid")).to_be_visible(timeout=60_000)
    page.locator(".grid-frame").evaluate("frame => frame.style.maxHeight = '600px'")
    page.screenshot(path=folder / "roster.png")


if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as data,
        running("demo", Path(data) / "data") as demo,
        sync_playwright() as playwright,
    ):
        path = program("chromium", "chromium-browser", "google-chrome")
        take(playwright.chromium.launch(executable_path=path), demo, Path(sys.argv[1]))

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support.outside import chromium
from tests.support.server import PATIENCE

expect.set_options(timeout=PATIENCE * 1000 / 4)


@pytest.fixture
def browser():
    """For one test only: Django refuses to query while Playwright's event loop is running."""
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=chromium(), args=["--disable-background-networking"]
        )


@pytest.fixture
def errors():
    """What the browser's console complained of. A test that expects some takes them out."""
    found = []
    yield found
    assert found == []


@pytest.fixture
def new_page(browser, errors):
    def open_page(**options):
        page = browser.new_context(
            **{"viewport": {"width": 1366, "height": 768}, "locale": "en-GB"} | options
        ).new_page()
        page.on("console", lambda message: message.type == "error" and errors.append(message.text))
        page.on("pageerror", lambda error: errors.append(str(error)))
        return page

    return open_page

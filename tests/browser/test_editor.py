"""The grid, in a real browser against a real worker. Each test has a team of its own."""

from uuid import uuid4

import pytest
from playwright.sync_api import expect

from tests.browser.pages import assert_accessible, cell, grid, sign_in
from tests.support.world import day

DAYS = {"Ana": "OOWWWWW" * 2, "Bo": "WWOOWWW" * 2, "Cy": "WWWWOOW" * 2}


@pytest.fixture
def roster(demo):
    team = demo.api("teams", {"name": f"Team {uuid4().hex[:6]}"})["id"]
    for weekday in range(7):
        demo.api("demand", {"team": team, "weekday": weekday, "least": 2})
    cells = [
        {"worker": worker, "date": str(day(offset)), "off": letter == "O", "pinned": False}
        for name, days in DAYS.items()
        for worker in [demo.api("workers", {"team": team, "name": name})["id"]]
        for offset, letter in enumerate(days)
    ]
    pk = demo.api("rosters", {"team": team, "start": str(day(0)), "weeks": 2})["id"]
    demo.api(f"rosters/{pk}/cells", {"revision": 0, "cells": cells}, "PATCH")
    return pk


@pytest.fixture
def open_editor(new_page, demo, roster):
    def open_it(**options):
        page = sign_in(new_page(**options), demo)
        page.goto(f"{demo.url}/rosters/{roster}/")
        return page

    return open_it


@pytest.fixture
def stored(demo, roster):
    def read(page, field="days"):
        expect(page.locator("#saving")).not_to_have_text("Saving…")
        return [line[field] for line in demo.api(f"rosters/{roster}")["lines"]]

    return read


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def test_editing_by_keyboard_alone(open_editor, stored):
    page = open_editor()
    for _ in range(30):
        if not page.locator("#grid :focus").count():
            press(page, "Tab")
    press(page, "ArrowDown", "ArrowRight", "ArrowRight", "Space", "ArrowRight", "Space")
    assert stored(page)[1] == "WWWWWWWWWOOWWW"
    expect(page.locator("#cell-note")).to_contain_text("9 days worked in a row; at most 6 allowed")
    expect(page.locator("#grid tbody .breach")).to_have_count(9)
    expect(page.locator(".verdict")).to_contain_text("2 breaches")
    assert page.locator("tfoot b").all_inner_texts()[:5] == ["2", "2", "3", "3", "2"]

    press(page, "Shift+ArrowDown", "Shift+ArrowLeft", "o")
    assert [line[:5] for line in stored(page)] == ["OOWWW", "WWOOW", "WWOOO"]
    expect(page.locator("tfoot .short")).to_have_count(2)
    press(page, "Control+z", "Control+z", "Control+z")
    assert stored(page) == [*DAYS.values()]
    press(page, "Control+y")
    assert stored(page)[1][:4] == "WWWO"

    press(page, "r", "p", "End", "d", "p")
    assert stored(page, "pins") == ["." * 13 + "P", "..P" + "." * 10 + "P", "P" * 14]
    press(page, "?")
    expect(page.get_by_role("dialog", name="Keys")).to_be_visible()
    press(page, "Escape", "/")
    page.keyboard.type("bo")
    assert page.locator("#grid tbody tr:visible span").all_inner_texts() == ["Bo"]


def test_dragging_pinning_planning_again_and_undoing_it(open_editor, stored):
    page = open_editor()
    cell(page, "Ana", 0).drag_to(cell(page, "Ana", 4))
    edited = stored(page)
    assert (edited[0][:7], stored(page, "pins")[0][:7]) == ("WOWWOWW", "P...P..")
    page.get_by_role("button", name="Plan again").click()
    expect(page.locator("#grid .moved").first).to_be_visible()
    planned = stored(page)
    assert (planned[0][0], planned[0][4]) == ("W", "O")
    moved = sum(a != b for a, b in zip("".join(edited), "".join(planned), strict=True))
    expect(page.locator("#grid .moved")).to_have_count(moved)
    expect(page.locator("#breaches")).to_have_count(0)
    page.get_by_role("button", name="Undo").click()
    assert stored(page) == edited == [*grid(page).values()]


def test_a_repair_and_calling_somebody_in(open_editor, stored):
    page = open_editor()
    page.get_by_role("link", name="Someone is away").click()
    page.get_by_label("Person").select_option(label="Ana")
    page.get_by_label("First day away").fill(str(day(9)))
    page.get_by_role("button", name="Find a repair").click()
    expect(page.get_by_text("this repair changes 2 days")).to_be_visible()
    expect(page.locator("#grid .moved")).to_have_count(3)
    assert_accessible(page)
    page.get_by_role("button", name="Accept").click()
    assert [line[7:] for line in stored(page)] == ["OOOWWWW", "WWWOWWO", "WWWWOOW"]

    cell(page, "Cy", 0).click()
    page.get_by_role("button", name="Who could come in?").click()
    expect(page.get_by_role("dialog")).to_contain_text("Ana with Sun 7 Jan off instead")
    assert_accessible(page)
    page.get_by_role("button", name="Call in Ana").click()
    assert stored(page)[0][:7] == "WOWWWWO"


def test_two_editors_at_once(open_editor, stored, errors):
    first, second = open_editor(), open_editor()
    cell(first, "Ana", 2).click()
    stored(first)
    cell(second, "Bo", 0).click()
    expect(second.get_by_role("alert")).to_contain_text("Somebody has changed this roster")
    assert "409" in errors.pop()  # The browser's own note of the status.
    expect(second.locator("#grid .theirs")).to_have_count(1)
    assert [line[:3] for line in grid(second).values()] == ["OOO", "WWO", "WWW"]
    second.get_by_role("button", name="Make my edit again").click()
    assert [line[:3] for line in stored(second)] == ["OOO", "OWO", "WWW"]


def test_a_failed_save_and_an_expired_login_can_be_retried(open_editor, stored, demo, errors):
    page = open_editor()
    page.context.set_offline(True)
    cell(page, "Ana", 2).click()
    expect(page.get_by_role("alert")).to_contain_text("could not take it", use_inner_text=True)
    assert "DISCONNECTED" in errors.pop()
    cell(page, "Ana", 3).click()
    page.context.set_offline(False)
    page.context.clear_cookies(name="sessionid")
    page.get_by_role("button", name="Try again").click()
    expect(page.get_by_role("alert")).to_contain_text("login has expired", use_inner_text=True)
    sign_in(page.context.new_page(), demo)
    page.get_by_role("button", name="Try again").click()
    assert stored(page)[0][:5] == "OOOOW"


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_the_pages_are_accessible(open_editor, stored, demo, scheme):
    page = open_editor(color_scheme=scheme)
    cell(page, "Ana", 2).click()
    stored(page)
    assert_accessible(page)
    of_teams = ("teams/1/", "teams/1/demand/", "teams/3/planner/", "teams/3/report/")
    for path in ("", "rosters/1/", "rosters/1/print/", "workers/1/", *of_teams):
        page.goto(f"{demo.url}/{path}")
        assert_accessible(page)


def test_the_status_line_follows_the_undo_button(open_editor, stored):
    page = open_editor()
    cell(page, "Ana", 2).click()
    expect(page.locator("#cell-note")).to_contain_text("Pinned")
    page.get_by_role("button", name="Undo").click()
    expect(page.locator("#cell-note")).to_have_text("Ana, Wed 3 Jan: Work")


def test_a_short_day_has_a_button_for_stand_ins_and_submitting_it_asks_first(
    open_editor, demo, roster
):
    page, questions = open_editor(), []
    page.on("dialog", lambda dialog: (questions.append(dialog.message), dialog.dismiss()))
    cell(page, "Bo", 4).click()
    page.get_by_role("button", name="Submit for approval").click()  # Before the edit is saved.
    page.locator(".toolbar").get_by_role("button", name="Who could come in?").click()
    expect(page.get_by_role("dialog")).to_contain_text("Who could come in on Fri 5 Jan?")
    page.get_by_role("button", name="Sat 6 Jan").click()
    expect(page.get_by_role("dialog")).to_contain_text("Who could come in on Sat 6 Jan?")
    press(page, "Escape")
    assert ["has 2 breaches" in question for question in questions] == [True]
    assert demo.api(f"rosters/{roster}")["status"] == "draft"
    press(page, "Control+z")
    page.get_by_role("button", name="Submit for approval").click()
    expect(page.locator("h1")).to_contain_text("Waiting for approval")
    assert len(questions) == 1

"""Who is at work, and on leave, as each view of a published roster has it."""

import csv
import io
import re
from datetime import timedelta

from django.test import Client
from icalendar import Calendar
from openpyxl import load_workbook

LETTERS = {"Work": "W", "Off": "O", "Leave": "L", "n/e": "O"}


def on_page(page):
    """Each name's days as W, O or L, and the numbers at work."""

    def letter(classes):
        return "L" if "leave" in classes else "O" if classes & {"off", "absent"} else "W"

    days = {}
    for name, row in re.findall(r'<tr data-worker.*?title="(.*?)"(.*?)</tr>', page):
        cells = [set(classes.split()) for classes in re.findall(r'<td class="(.*?)"', row)]
        days[name] = "".join(letter(each) for each in cells if not each & {"before", "total"})
    cover = re.search(r'<tr data-class="">.*?</tr>', page)[0]
    return days, [*map(int, re.findall(r"<b>(\d+)</b>", cover))]


def exported(response):
    if "csv" in response["Content-Type"]:
        return [*csv.reader(io.StringIO(response.content.decode("utf-8-sig")))]
    return [*load_workbook(io.BytesIO(response.content)).active.values]


def in_grid_export(response):
    rows = {row[0]: row[1:] for row in exported(response)[1:]}
    letters = LETTERS | {"Work/Leave": "W", "Leave/Work": "W"}  # Half a day is a day at work.
    days = {n: "".join(map(letters.get, row)) for n, row in rows.items() if row[0] in letters}
    return days, [*map(int, rows["At work: everyone"])]


def in_payroll(response):
    days = {}
    for name, _number, _email, _day, status, *_more in exported(response)[1:]:
        days[name] = days.get(name, "") + LETTERS[status]
    return days, counted(days)


def counted(days):
    return [column.count("W") for column in zip(*days.values(), strict=True)]


def staff_views(browser, roster, endings=("csv", "xlsx")):
    url = f"/rosters/{roster.pk}/"
    views = {
        "grid": on_page(browser.get(url).text),
        "print": on_page(browser.get(f"{url}print/").text),
    }
    for ending in endings:
        views[f"grid.{ending}"] = in_grid_export(browser.get(f"{url}grid.{ending}"))
        views[f"days.{ending}"] = in_payroll(browser.get(f"{url}days.{ending}"))
    return views


def in_api(browser, roster):
    lines = browser.get(f"/api/v1/rosters/{roster.pk}/").json()["lines"]
    return {line["worker"]: line["days"] for line in lines}


def days_off_on_phone(browser, user):
    """By the API, which must agree with the calendar feed."""
    days, feed = browser.get("/api/v1/me/days-off/").json()["days"], []
    for event in Calendar.from_ical(Client().get(f"/calendar/{user.feed_key}.ics").content).events:
        feed += [str(event.start + timedelta(n)) for n in range((event.end - event.start).days)]
    assert sorted(feed) == days
    return days

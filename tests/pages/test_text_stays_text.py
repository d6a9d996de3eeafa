"""Markup, a formula and a line break, in every text field."""

import csv
import io
import re

import pytest
from django.apps import apps
from django.db import models
from django.test import Client
from icalendar import Calendar
from openpyxl import load_workbook

from rosters.domain.cover.arranging import enter_sick_call
from rosters.domain.leave import requests
from rosters.domain.notifications.outbox import send_due_mail
from rosters.domain.organisation.invitations import invite
from rosters.domain.organisation.tokens import issue_token
from rosters.domain.workflow import approval, swaps
from rosters.models import (
    Invitation,
    Request,
    Roster,
    Swap,
    Upload,
)
from tests.support.routes import RULES, filled, routes
from tests.support.world import day

EVIL = '=1+1<x-y a="">\'\r\nBcc: b@example.com'
TYPED = {"name", "note", "answer", "staff_number"}


@pytest.fixture
def scene(world, settings):
    """Each field is filled before anything is published, sent or recorded."""
    settings.SENDS_MAIL, by = True, world.owner
    ana, bo = world.worker("Ana", ["senior"]), world.worker("Bo")
    world.login_for(ana), world.login_for(bo)
    world.demand([2] * 7, "senior")
    holiday = world.company.holidays.create(date=day(1), name="Holiday")
    upload = Upload.objects.create(team=world.team, user=by, content=b"Name,<x-y>\n<x-y>,a")
    issue_token(user=by)
    for model in apps.get_app_config("rosters").get_models():
        for field in model._meta.fields:
            if (
                isinstance(field, models.CharField)
                and field.name in TYPED
                and not field.primary_key
            ):
                for pk in model.objects.values_list("pk", flat=True):
                    model.objects.filter(pk=pk).update(**{field.name: f"{EVIL}{pk}"})
    for thing in (world.company, world.team, by, world.scheduler, world.manager, ana, bo):
        thing.refresh_from_db()
    roster = world.roster(lines={ana: "WWWWWOO", bo: "WWWOOWW"})
    seen = {"roster": roster, "revision": 0, "comment": EVIL}
    approval.submit(**seen, by=world.scheduler)
    approval.reject(**seen, by=world.manager)
    approval.submit(**seen, by=world.scheduler)
    approval.approve(**seen, by=world.manager)
    declined, leave = (
        requests.ask(
            request=Request(worker=ana, first_day=day(n), last_day=day(n), note=EVIL), by=ana.user
        )
        for n in (0, 1)
    )
    requests.decide(request=declined, approved=False, answer=EVIL, by=by)
    swap = Swap.objects.create(
        team=world.team, worker=bo, colleague=ana, wanted=day(5), given=day(3)
    )
    swaps.notify(world.team, [ana], swaps.texts.swap_offered, swap)
    world.change(world.company, allowance=25)
    ana.adjustments.create(date=day(0), days=1, reason=EVIL)
    ana.former_contracts.create(last_day=day(-9))
    sickness = world.company.leave_types.get(is_sickness=True)
    sick = Request(worker=bo, leave_type=sickness, first_day=day(0), last_day=day(6), note=EVIL)
    enter_sick_call(absence=sick, by=by)
    roster = Roster.objects.get(status="published")
    world.team.outside_cover.create(date=day(6), name=EVIL)
    invite(
        invitation=Invitation(company=world.company, email="n@example.com", is_manager=True), by=by
    )
    draft = Roster.objects.get(
        pk=world.api().post(f"/api/v1/rosters/{roster.pk}/revise/").json()["id"]
    )
    world.edit(draft, (ana, 0, {"off": True}))
    rotation = world.rotation("WWWWWWW -------", first_day=None)
    world.change(rotation, name=ana.name[:60])
    return {
        **{"rotation": rotation, "cycle": rotation.cycles.get()},
        **{"company": world.company, "team": world.team, "rules": world.rules, "holiday": holiday},
        **{"worker": ana, "class": ana.classes.get(), "request": leave, "swap": swap},
        **{"roster": draft, "job": world.plan(draft), "member": by.memberships.get()},
        **{"leave_type": sickness, "upload": upload, "published": roster},
        "shift": world.shift(ana.name[:40], "07:00", "15:00", code="<x-y"),
    }


def test_markup_in_names_stays_text(world):
    evil = '<img src=x onerror="1">%(x)s'
    world.change(world.team, name=evil)
    world.change(world.company, name=evil)
    ana = world.worker(evil, [evil])
    world.demand([1] * 7, evil)
    world.request(ana, 0)
    roster = world.roster(lines={ana: "WOOWWWW"})
    world.plan(roster)
    team = f"/teams/{world.team.pk}/"
    pages = [
        "/",
        team,
        f"/workers/{ana.pk}/",
        f"/rosters/{roster.pk}/",
        f"/companies/{world.company.pk}/",
    ]
    for url in pages + [f"{team}{tab}/" for tab in ("people", "demand", "requests", "priorities")]:
        page = world.browser().get(url).text
        assert "&lt;img src=x" in page, url
        assert "<img src=x" not in page, url


def test_in_every_page(world, scene):
    paths, shown = dict(routes()), 0
    absence = f"/requests/{Request.objects.get(is_absence=True).pk}/cover/"
    urls = ["/", f"/rosters/{scene['published'].pk}/", absence] + [
        filled(paths[name], scene[kind].pk)
        for name, (kind, readers, _) in RULES.items()
        if readers and not name.startswith("api:")
    ]
    for user in (world.owner, scene["worker"].user):
        browser = world.browser(user)
        for answer in (
            browser.get(url, {"month": "2091-01", "week": day(0), "on": day(0)}, follow=True)
            for url in urls
        ):
            assert "\n" not in "".join(answer.headers.values())
            if answer["Content-Type"].startswith("text/html"):
                assert "<x-y" not in answer.text, answer.request["PATH_INFO"]
                assert not re.search(
                    r"<script(?![^>]*(src=|application/json))| style=", answer.text
                )
                shown += "&lt;x-y" in answer.text
    assert shown > len(urls)


def test_in_mail_and_the_feed(world, scene, mailoutbox):
    send_due_mail()
    assert len(mailoutbox) > 8
    for mail in mailoutbox:
        message = mail.message()
        assert (message["Bcc"], message.get_content_type(), len(mail.recipients())) == (
            None,
            "text/plain",
            1,
        )
    feed = Client().get(f"/calendar/{scene['worker'].user.feed_key}.ics").content
    assert b"\nBcc" not in feed
    assert "<x-y" in Calendar.from_ical(feed).events[0]["description"]


def test_in_exports(world, scene):
    team, roster = f"/teams/{world.team.pk}", f"/rosters/{scene['roster'].pk}"
    for path in (
        *(f"{team}/{what}" for what in ("staff", "demand", "templates/roster", "templates/demand")),
        *(f"{roster}/{what}" for what in ("grid", "days")),
    ):
        text = world.browser().get(f"{path}.csv").content.decode("utf-8-sig")
        starts = {cell[:2] for row in csv.reader(io.StringIO(text, newline="")) for cell in row}
        assert ("'=" in starts, "=1" in starts) == (True, False), path
        sheet = load_workbook(io.BytesIO(world.browser().get(f"{path}.xlsx").content)).active
        assert {c.data_type for row in sheet for c in row if str(c.value).startswith("=")} == {"s"}

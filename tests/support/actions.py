"""Steps that tests of several subjects take."""

import re

from rosters.domain.drafts.versions import revise
from rosters.domain.leave import requests
from rosters.domain.solving import repairs
from rosters.models import Request
from tests.support.world import day


def move(world, leave, first, last):
    body = {"first_day": day(first), "last_day": day(last)}
    assert world.api().patch(f"/api/v1/requests/{leave.pk}/", body).status_code == 200


def ask_for_leave(world, worker, first, last):
    leave = Request(worker=worker, first_day=day(first), last_day=day(last), note="Rome")
    return requests.ask(request=leave, by=worker.user)


def mended(world, roster):
    job = world.run(repairs.start_repair(roster=roster, by=world.owner))
    return repairs.accept_repair(job=job, by=world.owner)


def with_an_extra_saturday(world, published):
    draft = revise(roster=published, by=world.owner)
    world.edit(draft, (world.ana, 5, {"extra": True}))
    return world.publish(draft)


def charged(leave):
    leave.refresh_from_db()
    return [offset for offset in range(14) if str(day(offset)) in leave.charged]


def change_worker(world, worker, **fields):
    assert world.api().patch(f"/api/v1/workers/{worker.pk}/", fields).status_code == 200


def ask_by_api(world, asker, first, last, **fields):
    body = {"first_day": day(first), "last_day": day(last)} | fields
    return world.api(asker.user).post("/api/v1/requests/", body)


def link_in(text):
    return re.search(r"http://127.0.0.1:8000(/[^\s\"]+)", text)[1]


def invitation_link(world, **form):
    url = f"/companies/{world.company.pk}/invite/"
    return link_in(world.browser(world.owner).post(url, form).text)


def away(world, roster, worker, first, last=None, **options):
    days = {"first_day": day(first), "last_day": day(first if last is None else last)}
    job = repairs.report_absence(roster=roster, worker=worker, by=world.owner, **days, **options)
    return world.run(job)


def repaired(world, *absence, **options):
    return repairs.accept_repair(job=away(world, *absence, **options), by=world.owner)

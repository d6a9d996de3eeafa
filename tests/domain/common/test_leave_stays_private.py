"""A colleague never learns a type of leave or a balance. Every route is tried."""

import re

import pytest
from django.test import Client

from rosters.domain.cover.open_shifts import offer_open_shift
from rosters.domain.notifications.outbox import send_due_mail
from rosters.models import Mail, Notice, Roster
from tests.support.leave import act_on, book
from tests.support.routes import filled, routes
from tests.support.world import day

TYPE, NOTE, BALANCE = "Treatment", "Kidney", r"\b(91|92|90)\.(25|75)\b"
# The company's types are no secret: everybody chooses among them to ask for leave.
LIST_OF_TYPES = rf'<option value="\d+">{TYPE}</option>|"name":"{TYPE}"'
QUERY = dict.fromkeys(("wanted", "from", "on", "week", "day", "first"), day(0))
QUERY |= {"to": day(13), "last": day(13), "month": "2091-01"}


@pytest.fixture
def secrets(world, trio, settings, set_today):
    """Ana has leave of every sort, and one of its days is offered to Bo."""
    settings.SENDS_MAIL, ana = True, world.ana
    set_today(0)
    world.change(ana, allowance=91.25)
    ana.adjustments.create(date=day(0), days=1, reason=NOTE)
    world.company.leave_types.create(name=TYPE, is_sickness=True)
    book(world, ana, day(7), half="am", note=NOTE)
    act_on(world, book(world, ana, day(20), of=TYPE, note=NOTE, user=ana.user), "approve")
    book(world, ana, day(21), of=TYPE, note=NOTE, user=ana.user)
    body = {"worker": ana.pk, "leave_type": world.leave_type(TYPE).pk, "note": NOTE}
    world.browser().post(f"/teams/{world.team.pk}/away/", body | {"first_day": day(3)})
    return offer_open_shift(leave=ana.requests.get(is_absence=True), day=day(3), by=world.owner)


def leaks(text):
    return re.findall(f"{TYPE}|{NOTE}|{BALANCE}", re.sub(LIST_OF_TYPES, "", text))


def seen_by(browser, ids):
    """Each route that shows them a secret, with any of these ids in its address."""
    urls = {filled(path, pk): name for name, path in routes() for pk in ids if "docs" not in name}
    urls = {url: name for url, name in urls.items() if name != "api:schema"}
    answers = ((name, browser.get(url, QUERY)) for url, name in urls.items())
    return {name for name, answer in answers if leaks(answer.content.decode(errors="ignore"))}


def test_through_no_page_and_no_route_of_the_api(world, secrets):
    ana, roster = world.ana, Roster.objects.get(status="published")
    ids = {ana.pk, world.bo.pk, world.team.pk, roster.pk, secrets.pk, secrets.absence_id}
    ids |= {ana.adjustments.get().pk, world.company.pk}
    assert "Take it" in world.browser(world.bo.user).get(f"/me/{world.bo.pk}/").text
    assert seen_by(world.browser(world.bo.user), ids) == set()
    # So the search does find what there is to find.
    assert {"my-balance", "my-requests", "api:worker-allowance"} <= seen_by(
        world.browser(ana.user), [ana.pk]
    )


def test_nor_does_an_open_shift_say_who_is_away(world, secrets):
    shown = world.api(world.bo.user).get(f"/api/v1/open-shifts/{secrets.pk}/").json()
    assert shown.keys() == {"id", "team", "date", "shift", "state", "taken_by"}
    assert "Ana" not in world.browser(world.bo.user).get(f"/me/{world.bo.pk}/").text


def test_no_mail_notice_feed_or_print_has_a_type_whoever_it_is_for(world, secrets, mailoutbox):
    world.api(world.bo.user).post(f"/api/v1/open-shifts/{secrets.pk}/accept/")
    texts = [*Mail.objects.values_list("subject", "body"), *Notice.objects.values_list()]
    send_due_mail()
    assert len(mailoutbox) > 8
    for worker in (world.ana, world.bo):
        texts.append(Client().get(f"/calendar/{worker.user.feed_key}.ics").content)
    roster = Roster.objects.get(status="published")
    for page in ("print/", "by-shift/", "grid.csv"):
        texts.append(world.browser().get(f"/rosters/{roster.pk}/{page}").text)
    assert leaks(str(texts)) == []
    assert "sick" not in str(texts).lower().replace("/away/", "")


def test_a_refusal_reads_the_same_whatever_the_type(world, secrets):
    browser, paths = world.browser(world.bo.user), [p for _, p in routes() if "/requests/<" in p]
    for path in paths:
        answers = [browser.post(filled(path, leave.pk)) for leave in world.ana.requests.all()]
        texts = {re.sub(r'value="\w{64}"', "", answer.text) for answer in answers}
        assert (len(texts), answers[0].status_code >= 403) == (1, True), path

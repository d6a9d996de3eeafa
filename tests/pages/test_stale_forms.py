"""A form or a decision that was opened before somebody else's change."""

import pytest
from django.urls import reverse

from rosters.domain.common.errors import ConflictError
from rosters.domain.leave import requests
from rosters.domain.organisation import staff
from rosters.domain.solving import planning
from rosters.models import Demand, Request, Worker
from tests.support.forms import form_in
from tests.support.world import day


def asked(world, first, last):
    ana = world.worker(user=world.employee)
    leave = Request(worker=ana, first_day=day(first), last_day=day(last))
    return requests.ask(request=leave, by=world.employee)


@pytest.mark.parametrize("slip", [{}, {"email": "no address"}], ids=["valid", "with a slip"])
def test_a_stale_form_comes_back_with_both_peoples_changes(world, slip):
    ana, senior, keys = world.worker(), world.skill("senior"), world.skill("keys")
    browser, url = world.browser(), f"/workers/{ana.pk}/"
    opened = form_in(browser.get(url))
    world.api().patch(f"/api/v1{url}", {"days_off": 3, "classes": [senior.pk]})
    refusal = browser.post(url, opened | {"name": "Ana Pop", "classes": [keys.pk]} | slip)
    assert (refusal.status_code, Worker.objects.get().name) == (409, "Ana")
    assert "“Days off a week” is now “3”." in refusal.text
    assert browser.post(url, form_in(refusal) | {"email": ""}).status_code == 302
    ana.refresh_from_db()
    assert (ana.name, ana.days_off, {*ana.classes.all()}) == ("Ana Pop", 3, {senior, keys})


def test_where_both_changed_a_field_the_user_sees_the_two_values(world):
    browser, url = world.browser(), f"/workers/{world.worker().pk}/"
    opened = form_in(browser.get(url))
    world.api().patch(f"/api/v1{url}", {"days_off": 3})
    refusal = browser.post(url, opened | {"days_off": 4})
    assert "is now “3”, but your entry is kept" in refusal.text
    assert form_in(refusal)["days_off"] == ["4"]


def test_a_slip_alone_does_not_make_a_form_stale(world):
    browser, url = world.browser(), f"/workers/{world.worker().pk}/"
    again = browser.post(url, form_in(browser.get(url)) | {"name": "Bo", "email": "no address"})
    assert again.status_code == 200
    assert browser.post(url, form_in(again) | {"email": ""}).status_code == 302
    assert Worker.objects.get().name == "Bo"


def test_the_weeks_demand_keeps_a_cell_that_another_has_added(world):
    browser, url = world.browser(), f"/teams/{world.team.pk}/demand/"
    opened = form_in(browser.get(url))
    world.api().post("/api/v1/demand/", {"team": world.team.pk, "weekday": 6, "most": 0})
    refusal = browser.post(url, opened | {"least-all-0": 2})
    assert refusal.status_code == 409
    browser.post(url, form_in(refusal))
    cells = Demand.objects.order_by("weekday").values_list("weekday", "least", "most")
    assert [*cells] == [(0, 2, None), (6, 0, 0)]


def test_leave_that_has_grown_is_shown_again_and_not_approved(world):
    leave, manager = asked(world, 0, 0), world.browser(world.manager)
    opened = form_in(manager.get(url := f"/requests/{leave.pk}/"))
    world.api(world.employee).patch(f"/api/v1{url}", {"last_day": day(60)})
    refusal = manager.post(url, opened | {"approved": "yes", "answer": "Enjoy"})
    leave.refresh_from_db()
    assert (refusal.status_code, leave.state, "Fri 2 Mar" in refusal.text) == (409, "pending", True)
    manager.post(url, form_in(refusal) | {"approved": "yes"})
    leave.refresh_from_db()
    assert (leave.state, leave.answer, len(leave.charged)) == ("approved", "Enjoy", 45)


def test_a_function_refuses_a_decision_on_days_that_have_changed(world):
    leave = asked(world, 0, 0)
    world.api(world.employee).patch(f"/api/v1/requests/{leave.pk}/", {"last_day": day(60)})
    with pytest.raises(ConflictError):
        requests.decide(request=leave, approved=True, charged=[day(0)], by=world.manager)


def test_a_function_writes_only_what_its_caller_changed(world):
    leave = asked(world, 0, 1)
    ana = Worker.objects.get()
    world.api(world.manager).post(f"/api/v1/requests/{leave.pk}/approve/")
    world.api().patch(f"/api/v1/workers/{ana.pk}/", {"days_off": 3})
    leave.note, ana.name = "By train", "Ana Pop"
    requests.enter_request(request=leave, by=world.scheduler)
    staff.save_worker(worker=ana, classes=None, by=world.scheduler)
    assert Request.objects.values_list("state", "note").get() == ("approved", "By train")
    assert Worker.objects.values_list("name", "days_off").get() == ("Ana Pop", 3)


def test_a_removed_row_is_not_brought_back(world):
    senior = world.skill("senior")
    world.api().delete(f"/api/v1/skill-classes/{senior.pk}/")
    with pytest.raises(ConflictError):
        staff.save_shared(shared=senior, by=world.owner)
    assert not world.company.skill_classes.exists()


def test_a_refused_approval_keeps_its_comment(world):
    roster = world.roster(lines={world.worker(): "WWWWWOO"})
    world.act(roster, "submit")
    manager, url = world.browser(world.manager), f"/rosters/{roster.pk}/approve/"
    opened = form_in(manager.get(f"/rosters/{roster.pk}/"), url)
    world.worker("Bo")
    refusal = manager.post(url, opened | {"comment": "Well <done>"})
    assert (refusal.status_code, form_in(refusal, url)["comment"]) == (409, ["Well <done>"])
    assert manager.post(url, form_in(refusal, url)).status_code == 302
    assert world.team.rosters.get().status == "published"


@pytest.mark.parametrize(("who", "status"), [("Ana", 409), ("Bo", 302)])
def test_an_import_does_only_what_its_preview_showed(world, who, status):
    people, browser = {name: world.worker(name) for name in ("Ana", "Bo")}, world.browser()
    pasted = {"pasted": f"Name,From,To\nAna,{day(0)},{day(4)}"}
    url = browser.post(f"/teams/{world.team.pk}/sheets/", pasted).url
    opened = form_in(browser.get(url))
    world.request(people[who], 0, 1)
    answer = browser.post(url, opened | {"confirm": ""})
    assert (answer.status_code, Request.objects.count()) == (status, 1 if status == 409 else 2)


def test_a_program_that_sends_back_what_it_read_is_never_refused(world):
    api, url = world.api(), f"/api/v1/workers/{world.worker().pk}/"
    read = api.get(url).json()
    assert [api.put(url, read | {"name": name}).status_code for name in "XY"] == [200, 200]
    assert api.get(url).json() == read | {"name": "Y"}


def test_adding_dates_replaces_only_the_demand_that_the_page_listed(world):
    browser, page = world.browser(), reverse("demand", args=[world.team.pk])
    url = reverse("add-date-demand", args=[world.team.pk])
    opened = form_in(browser.get(page), url) | {"first": day(0), "last": day(4), "least": 3}
    closed = Demand.objects.create(team=world.team, date=day(2), most=0)
    refusal = browser.post(url, opened)
    assert (refusal.status_code, Demand.objects.get().most) == (409, 0)
    assert browser.post(url, form_in(refusal, url)).status_code == 302
    assert Demand.objects.get(pk=closed.pk).least == 3


@pytest.mark.parametrize("what", ["decision", "entry"])
def test_a_write_that_was_rolled_back_can_be_sent_again(world, monkeypatch, what):
    leave, browser = asked(world, 0, 1), world.browser(world.owner)
    world.demand([1] * 5)
    world.publish(world.roster(lines={leave.worker: "WWWWWOO"}))
    url, typed = {
        "decision": (reverse("decide-request", args=[leave.pk]), {"approved": "True"}),
        "entry": (
            reverse("requests", args=[world.team.pk]),
            {"worker": leave.worker_id, "first_day": day(3), "last_day": day(3)},
        ),
    }[what]
    with monkeypatch.context() as full_queue:
        full_queue.setattr(planning, "MOST_WAITING", 0)
        refusal = browser.post(url, form_in(browser.get(url)) | typed)
    assert not Request.objects.filter(state="approved").exists()
    assert browser.post(url, form_in(refusal) | typed).status_code == 302


def test_a_row_without_its_id_is_saved_as_a_copy(world):
    ana = world.worker()
    ana.pk, ana.name = None, "Bo"
    staff.save_worker(worker=ana, classes=None, by=world.owner)
    assert [each.name for each in Worker.objects.all()] == ["Ana", "Bo"]

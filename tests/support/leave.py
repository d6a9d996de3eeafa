"""Leave on real dates, through the API."""

from datetime import date

from rosters.domain.companies import save_company
from rosters.models import Request


def set_rules(world, **rules):
    for name, value in rules.items():
        setattr(world.company, name, value)
    save_company(company=world.company, by=world.owner)


def post_leave(world, worker, first, last=None, *, of="", user=None, **fields):
    body = {"worker": worker.pk, "first_day": first, "last_day": last or first} | fields
    body |= {"leave_type": world.leave_type(of).pk} if of else {}
    return world.api(user).post("/api/v1/requests/", body)


def book(world, worker, first, last=None, **fields):
    answer = post_leave(world, worker, first, last, **fields)
    assert answer.status_code == 201, answer.text
    return Request.objects.get(pk=answer.json()["id"])


def allowance(world, worker, on):
    return world.api().get(f"/api/v1/workers/{worker.pk}/allowance/", {"on": on}).json()


def act_on(world, leave, action, user=None, **body):
    return world.api(user).post(f"/api/v1/requests/{leave.pk}/{action}/", body)


def spans_of(worker, state="approved"):
    """The day of the month on which each of their requests begins and ends."""
    return [(each.first_day.day, each.last_day.day) for each in worker.requests.filter(state=state)]


def january(day):
    return date(2091, 1, day)

"""Days are dates, and today is the company's."""

from datetime import UTC, date, datetime

import pytest
from django.utils import timezone

from rosters.models import Request
from tests.support.world import day, solver_worker


@pytest.mark.parametrize("zone", ["America/Los_Angeles", "Pacific/Auckland"])
@pytest.mark.parametrize("when", ["2027-03-14", "2027-11-07"])
def test_dates_do_not_drift_with_the_clock(world, settings, zone, when):
    settings.TIME_ZONE = "Asia/Tokyo"
    world.change(world.company, time_zone=zone)
    ana, client, api = world.worker(first_day=when), world.browser(), world.api()
    entry = {"worker": ana.pk, "kind": "leave", "first_day": when}
    client.post(f"/teams/{world.team.pk}/requests/", entry)
    url = f"/api/v1/requests/{Request.objects.get().pk}/"
    for _ in range(3):
        form = client.get(f"/workers/{ana.pk}/").context["form"]
        assert f'value="{when}"' in str(form["first_day"])
        values = {field.name: field.value() or "" for field in form if field.value()}
        assert client.post(f"/workers/{ana.pk}/", values).status_code == 302
        stored = api.put(url, api.get(url).json()).json()
        assert (stored["first_day"], stored["last_day"]) == (when, when)
    offset = (date.fromisoformat(when) - day(0)).days - 6
    assert solver_worker(world.roster(start=offset), ana).must_off[-1] == 6


@pytest.mark.parametrize(("zone", "today"), [("America/Los_Angeles", 13), ("Pacific/Auckland", 14)])
def test_today_is_the_companys(world, monkeypatch, zone, today):
    monkeypatch.setattr(timezone, "now", lambda: datetime(2027, 3, 14, 7, tzinfo=UTC))
    world.change(world.company, time_zone=zone)
    assert world.company.today() == date(2027, 3, today)

"""The demand page."""

import pytest

from rosters.models import Demand
from tests.support.world import day


def test_the_demand_table(world):
    senior, client = world.skill("senior"), world.browser()
    url = f"/teams/{world.team.pk}/demand/"
    world.demand([9] * 7)
    Demand.objects.create(team=world.team, date=day(0), least=5)
    table = {"least-all-0": 3, "ideal-all-0": 4, "most-all-6": 0, f"everyone-{senior.pk}-2": "on"}
    page = client.post(url, table | {"most-all-0": 2}).text
    assert "Everyone, Monday: “At least” cannot be more" in page
    assert Demand.objects.count() == 8
    client.post(url, table)
    assert set(Demand.objects.values_list("weekday", "least", "ideal", "most", "everyone")) == {
        (0, 3, 4, None, False),
        (6, 0, None, 0, False),
        (2, 0, None, None, True),
        (None, 5, None, None, False),
    }


def test_dates_that_differ(world):
    client, url = world.browser(), f"/teams/{world.team.pk}/demand/dates/"
    client.post(url, {"first": day(0), "last": day(2), "least": 4})
    client.post(url, {"first": day(1), "least": 0, "most": 0})
    assert list(Demand.objects.order_by("date").values_list("least", flat=True)) == [4, 0, 4]
    assert (
        "or more than a year"
        in client.post(url, {"first": day(2), "last": day(0), "least": 1}).text
    )
    assert "cannot be more than" in client.post(url, {"first": day(2), "least": 2, "most": 1}).text


@pytest.mark.parametrize(
    ("least", "most", "verdict"),
    [
        ([3, 2, 2, 2, 2, 2, 2], {}, "covered. Working days a week: 15 needed, 15 in the contracts"),
        ([3, 3, 2, 2, 2, 2, 2], {}, "too few people. Working days a week: 16 needed, 15 in"),
        ([0, 0, 0, 0, 0, 0, 3], {}, "too few people. Working days on Sunday: 3 needed, 2 in"),
        ([1] * 7, dict.fromkeys(range(7), 2), "too many people. Working days a week: at most 14"),
    ],
)
def test_the_demand_page_says_at_once_whether_contracts_cover_it(world, least, most, verdict):
    world.workers(2)
    world.worker(always_off=[6])
    table = {f"least-all-{weekday}": number for weekday, number in enumerate(least)}
    table |= {f"most-all-{weekday}": number for weekday, number in most.items()}
    assert verdict in world.browser().post(f"/teams/{world.team.pk}/demand/preview/", table).text
    assert not Demand.objects.exists()


def test_the_demand_page_says_how_many_people_are_needed(world):
    world.demand([17, 13, 15, 19, 14, 16, 11])
    page = world.browser().get(f"/teams/{world.team.pk}/demand/").text
    assert "<b>21</b> to cover the week" in page
    assert "days off together, you would need <b>23</b>" in page


def test_exact_demand_is_typed_once(world):
    client, url = world.browser(), f"/teams/{world.team.pk}/demand/"
    table = {"least-all-0": 3, "least-all-1": 2, "closed-all-6": "on"}
    client.post(url, table | {"exact": "on"})
    assert [*Demand.objects.values_list("least", "most")] == [(3, 3), (2, 2), (0, 0)]
    shown = client.get(url).context["form"]
    assert (shown["exact"].value(), shown["most-all-0"].value()) == (True, None)
    client.post(url, table)
    assert [*Demand.objects.values_list("most", flat=True)] == [None, None, 0]


def test_a_date_can_be_closed(world):
    world.browser().post(
        f"/teams/{world.team.pk}/demand/dates/", {"first": day(2), "least": 3, "closed": "on"}
    )
    assert [*Demand.objects.values_list("date", "least", "most")] == [(day(2), 0, 0)]

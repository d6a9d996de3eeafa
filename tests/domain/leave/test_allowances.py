"""What a year's allowance is, and what is left of it."""

from datetime import date
from decimal import Decimal

import pytest

from rosters.models import Demand, Request
from tests.support.actions import change_worker
from tests.support.effects import changing_nothing
from tests.support.leave import act_on, allowance, book, january, post_leave, set_rules
from tests.support.sheets import load
from tests.support.world import day

MONDAY_TO_FRIDAY = {"always_off": [5, 6]}


@pytest.mark.parametrize(
    ("days", "month", "employed", "entitled"),
    [
        (28, 1, {"first_day": date(2019, 6, 1)}, 16.5),
        (Decimal("16.8"), 4, {"first_day": date(2019, 11, 23)}, 7),
        (28, 1, {"last_day": date(2019, 6, 1)}, 11.7),
        (28, 1, {"last_day": date(2020, 6, 1)}, 11.8),
        (Decimal("16.8"), 1, {"first_day": date(2019, 1, 1)}, 16.8),
        (Decimal("16.8"), 1, {"first_day": date(2019, 1, 2)}, 16.8),  # Never more than a year's.
        (28, 1, {"first_day": date(2019, 3, 1), "last_day": date(2019, 3, 31)}, 2.4),
    ],
)
def test_joiners_and_leavers_get_the_share_of_gov_uk(world, days, month, employed, entitled):
    set_rules(world, leave_year_month=month)
    ana = world.worker(allowance=days, **employed)
    assert allowance(world, ana, max(employed.values()))["entitled"] == entitled


@pytest.mark.parametrize(
    ("way", "entitled"), [("months", 14), ("half_days", 15.5), ("exact", 15.34)]
)
def test_a_company_can_round_a_share_in_another_way(world, way, entitled):
    set_rules(world, allowance=28, part_year=way)
    ana = world.worker(first_day=date(2019, 6, 15))
    assert allowance(world, ana, "2019-07-01")["entitled"] == entitled
    assert allowance(world, ana, "2018-07-01")["entitled"] == 0


@pytest.mark.parametrize(
    ("contract", "entitled"),
    [({"days_off": 4}, 16.8), ({"days_off": 1}, 28), ({"days_off": 4, "allowance": 20}, 20)],
)
def test_a_part_timer_has_a_share_of_the_companys_days(world, contract, entitled):
    set_rules(world, allowance=28)
    assert allowance(world, world.worker(**contract), day(0))["entitled"] == entitled


def test_a_contract_in_hours_has_the_share_of_its_shifts(ward):
    set_rules(ward, allowance=30)
    workers = [ward.worker(str(hours), hours_per_week=hours) for hours in (22.5, 0)]
    assert [allowance(ward, each, day(0))["entitled"] for each in workers] == [18, 0]


def test_the_answer_has_json_numbers_and_the_days_that_make_it_up(world):
    set_rules(world, leave_year_month=4, leave_year_day=6)
    ana = world.worker(user=world.employee)
    change_worker(world, ana, allowance=25)
    leave, half = book(world, ana, day(0), day(1)), book(world, ana, day(2), half="pm")
    book(world, ana, day(3), of="Sickness"), book(world, ana, day(4), of="Unpaid leave")
    book(world, ana, day(7), user=world.employee)
    balance = allowance(world, ana, day(0))
    assert (balance["first_day"], balance["last_day"]) == ("2090-04-06", "2091-04-05")
    numbers = [balance[name] for name in ("entitled", "carried", "used", "waiting", "left")]
    assert numbers == [25, 0, 2.5, 1, 22.5]
    rows = [(row["request"], row["days"]) for row in balance["days"]]
    assert rows == [(leave.pk, 1), (leave.pk, 1), (half.pk, 0.5)]
    assert world.api().get(f"/api/v1/workers/{ana.pk}/").json()["allowance"] == 25


def test_leave_over_the_years_end_is_charged_by_date(world):
    ana = world.worker(allowance=30, **MONDAY_TO_FRIDAY)
    for closed in (date(2011, 12, 26), date(2012, 1, 6)):
        Demand.objects.create(team=world.team, date=closed, most=0)
    assert len(book(world, ana, "2011-12-26", "2012-01-15").charged) == 13
    assert [allowance(world, ana, on)["used"] for on in ("2011-12-31", "2012-01-01")] == [4, 9]


def test_unused_days_are_carried_up_to_the_cap_and_by_default_not_at_all(world):
    ana = world.worker(allowance=15)
    assert allowance(world, ana, day(0))["left"] == 15
    set_rules(world, most_carried=10, carried_since=date(2090, 1, 1))
    assert [allowance(world, ana, on)["left"] for on in ("2090-06-01", day(0))] == [15, 25]


def test_nothing_is_carried_from_before_leave_was_kept_here_or_from_a_debt(world, set_today):
    set_today(0)
    set_rules(world, allowance=3, most_carried=10)
    ana, joiner = world.worker(), world.worker("Bo", first_day=date(2092, 1, 1))
    assert [allowance(world, ana, on)["carried"] for on in (day(0), "2092-01-01")] == [0, 3]
    book(world, ana, day(0), day(4), note="Agreed")
    assert [allowance(world, each, "2092-01-01")["carried"] for each in (ana, joiner)] == [0, 0]


@pytest.fixture
def with_five_carried(world):
    """Into 2091, until 31 March."""
    set_rules(world, most_carried=5, carried_for_months=3, carried_since=date(2090, 1, 1))
    return world.worker(allowance=30)


def test_carried_days_that_are_not_taken_in_time_lapse(world, with_five_carried):
    book(world, with_five_carried, day(0), day(2))
    before, after = (allowance(world, with_five_carried, on) for on in ("2091-03-31", "2091-04-01"))
    assert (before["carried_until"], before["lapsed"], before["left"]) == ("2091-03-31", 0, 32)
    assert (after["carried"], after["lapsed"], after["left"]) == (5, 2, 30)


def test_carried_days_are_used_first_whatever_the_order_of_booking(world, with_five_carried):
    ana = with_five_carried
    assert len(book(world, ana, "2091-04-02", "2091-05-11").charged) == 30
    assert post_leave(world, ana, "2091-06-04").status_code == 400  # They will have lapsed by then.
    assert len(book(world, ana, "2091-02-05", "2091-02-09").charged) == 5
    assert [allowance(world, ana, on)["left"] for on in (day(0), "2091-12-31")] == [0, 0]


def test_using_days_that_next_year_counts_on_needs_a_reason(world):
    set_rules(world, most_carried=5, carried_since=date(2090, 1, 1))
    book(world, ana := world.worker(allowance=3), day(0), day(4))
    assert "for 2091, by 1 day." in post_leave(world, ana, "2090-06-05", "2090-06-06").text


def test_going_over_needs_a_reason_from_whoever_grants_it(world):
    ana, api = world.worker(allowance=4, user=world.employee), world.api()
    body = {"worker": ana.pk, "first_day": day(0), "last_day": day(4)}
    with changing_nothing():
        refusal = api.post("/api/v1/requests/", body).json()
    assert "over the allowance for 2091, by 1 day" in refusal["errors"]["note"][0]
    asked = book(world, ana, day(0), day(4), user=world.employee, note="Rome")
    assert [*act_on(world, asked, "approve").json()["errors"]] == ["answer"]
    assert act_on(world, asked, "approve", answer="From next year").status_code == 200
    assert allowance(world, ana, day(0))["left"] == -1
    assert post_leave(world, ana, day(7), of="Unpaid leave").status_code == 201


def test_so_does_every_other_way_to_charge_more(world):
    ana = world.worker(allowance=2)
    leave, unpaid = book(world, ana, day(3), day(5)), book(world, ana, day(7), of="Unpaid leave")
    three, annual = [day(3), day(4), day(5)], world.leave_type("Annual leave").pk
    refusals = [
        act_on(world, leave, "charge", charged=three),
        world.api().patch(f"/api/v1/requests/{leave.pk}/", {"first_day": day(2)}),
        world.api().patch(f"/api/v1/requests/{unpaid.pk}/", {"leave_type": annual}),
    ]
    assert [each.status_code for each in refusals] == [400] * 3
    assert act_on(world, leave, "charge", charged=three, answer="Agreed").status_code == 200
    assert act_on(world, leave, "charge", charged=three[:2]).status_code == 200


def test_with_no_allowance_there_is_no_balance_and_no_limit(world):
    ana = world.worker(user=world.employee)
    book(world, ana, day(0), day(62))
    balance = allowance(world, ana, day(0))
    assert (balance["entitled"], balance["left"], balance["used"]) == (None, None, 45)
    assert "Balances" not in world.browser().get(f"/teams/{world.team.pk}/requests/").text
    assert "left in" not in world.browser(world.employee).get(f"/me/{ana.pk}/requests/").text


def test_an_adjustment_needs_a_reason_and_counts_in_its_year(world):
    ana, api = world.worker(allowance=20, user=world.manager), world.api()
    body = {"worker": ana.pk, "date": january(9), "days": -1.5, "reason": "Sold"}
    with changing_nothing():
        for wrong in ({"reason": " "}, {"days": 0}, {"days": 400}):
            assert api.post("/api/v1/adjustments/", body | wrong).status_code == 400
    assert world.api(world.manager).post("/api/v1/adjustments/", body).status_code == 403
    made = api.post("/api/v1/adjustments/", body).json()
    assert [allowance(world, ana, on)["entitled"] for on in (day(0), day(-1))] == [18.5, 20]
    api.delete(f"/api/v1/adjustments/{made['id']}/")
    assert allowance(world, ana, day(0))["left"] == 20


def test_every_company_starts_with_three_types_and_leave_is_annual_by_default(world):
    types = world.api(world.employee).get("/api/v1/leave-types/").json()["results"]
    flags = [(each["uses_allowance"], each["is_sickness"]) for each in types]
    assert flags == [(True, False), (False, True), (False, False)]
    assert book(world, world.worker(), day(0)).leave_type_id == types[0]["id"]


def test_a_type_is_only_for_leave_of_its_own_company(world):
    ana, theirs = world.worker(), world.other_company.leave_types.first()
    world.other_company.memberships.create(user=world.scheduler, is_scheduler=True)
    assert post_leave(world, ana, day(0), leave_type=theirs.pk).status_code == 400
    for fields in ({"of": "Sickness"}, {"half": "am"}):
        assert post_leave(world, ana, day(0), kind="wish_off", **fields).status_code == 400
    assert not Request.objects.exists()


def test_a_type_in_use_stays_and_keeps_its_nature(world):
    book(world, world.worker(), day(0), of="Sickness")
    api, url = world.api(), "/api/v1/leave-types/{}/".format
    annual, sickness, unpaid = (url(each.pk) for each in world.company.leave_types.all())
    assert [api.delete(each).status_code for each in (annual, sickness, unpaid)] == [400, 400, 204]
    assert api.patch(sickness, {"is_sickness": False}).status_code == 400
    assert api.patch(sickness, {"name": "Ill"}).status_code == 200


def test_an_import_that_goes_over_warns_and_goes_ahead(world):
    ana, _bo = world.worker(allowance=3), world.worker("Bo", allowance=5)
    batch = load(world, f"Name,From,To\nAna,{day(0)},{day(4)}\nBo,{day(0)},{day(4)}")
    assert batch.warnings == [
        "This takes these people over their allowance: Ana by 2 days in 2091."
    ]
    assert allowance(world, ana, day(0))["left"] == -2

"""Leave, sickness, cover, rosters, contracts and closed days, changed in any order."""

from collections import Counter
from itertools import count, product

import pytest
from django.db import transaction
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    rule,
    run_state_machine_as_test,
)

from rosters.domain.calendars.lines import LineText, save_lines
from rosters.domain.evaluation.loading import inputs_of
from rosters.domain.leave.charging import ChargeCalculator
from rosters.models import Demand, Event, Holiday, Job, OpenShift, Request, Roster, Worker
from rosters.models.demand import HOLIDAY
from tests.support.effects import stored
from tests.support.roster_views import counted, days_off_on_phone, in_api, staff_views
from tests.support.world import day

DAYS, PICK = st.integers(0, 13), st.integers(0, 99)
LENGTHS = st.integers(0, 7)
TYPES = st.sampled_from(["Annual leave", "Annual leave", "Sickness", "Unpaid leave"])
HALVES = st.sampled_from([None, None, None, "am", "pm"])
COVER = ("colleague", "open shift", "outside")
ALLOWANCE = 10


class Leave(RuleBasedStateMachine):
    """Each step is a call of the API. It may be refused, but never fails."""

    def __init__(self, world, taken):
        super().__init__()
        self.transaction = transaction.atomic()
        self.transaction.__enter__()
        self.world, self.taken, self.names, self.phones = world, taken, count(), {}
        self.owner, self.manager = world.browser(world.owner), world.browser(world.manager)
        self.uncharged = {}  # The days that an approver has left out, by request.
        self.last_viewed, self.changes = None, 0
        Demand.objects.create(team=world.team, weekday=HOLIDAY, most=0)
        world.demand([1] * 5)
        for _ in range(3):
            self.join(-1)
        self.grant(0, 2, 6, "Annual leave", None)
        self.ask(1, 1, 3, "Annual leave", None)

    def teardown(self):
        transaction.set_rollback(True)
        self.transaction.__exit__(None, None, None)

    def call(self, step, method, path, body=None, client=None):
        send = getattr(client or self.owner, method)
        answer = send(f"/api/v1/{path}/", body or {}, content_type="application/json")
        assert answer.status_code in (200, 201, 202, 204, 400, 409), answer.text
        self.taken[step] += answer.status_code < 300
        return answer.json() if answer.status_code in (200, 201, 202) else None

    @rule(first=DAYS)
    def join(self, first):
        if Worker.objects.count() < 4:
            worker = self.world.worker(f"Worker {next(self.names)}", allowance=ALLOWANCE)
            self.phones[worker.pk] = self.world.browser(self.world.login_for(worker))
            self.call("join", "patch", f"workers/{worker.pk}", {"first_day": day(first)})

    @initialize(turn=st.integers(0, 9), which=PICK, how=st.sampled_from(COVER))
    def as_a_rule_start_with_a_roster_and_a_sick_call(self, turn, which, how):
        if turn < 7:
            self.publish(0, turn)
            self.cover(which, how)

    @rule(who=PICK, last=st.none() | DAYS)
    def leave_the_company(self, who, last):
        body = {"last_day": None if last is None else day(last)}
        self.call("leave", "patch", f"workers/{pick(Worker, who).pk}", body)

    @rule(
        who=PICK,
        days_off=st.integers(1, 4),
        always_off=st.sets(st.integers(0, 6), max_size=1),
        since=st.none() | DAYS.map(day),
    )
    def change_contract(self, who, days_off, always_off, since):
        body = {"days_off": days_off, "always_off": [*always_off], "contract_from": since}
        self.call("contract", "patch", f"workers/{pick(Worker, who).pk}", body)

    @rule(who=PICK, days=st.sampled_from([-1, 0.5, 2]))
    def adjust(self, who, days):
        body = {"worker": pick(Worker, who).pk, "date": day(0), "days": days, "reason": "Agreed"}
        self.call("adjust", "post", "adjustments", body)

    @rule(when=DAYS, how=st.sampled_from(["date", "weekday", "holiday"]))
    def close(self, when, how):
        if how == "holiday":
            self.call("close", "post", "holidays", {"name": "Feast", "date": day(when)})
        else:
            body = {how: day(when) if how == "date" else 5 + when % 2, "most": 0}
            self.call("close", "post", "demand", body | {"team": self.world.team.pk})

    @rule(which=PICK)
    def reopen(self, which):
        if cell := pick(Demand.objects.filter(most=0).exclude(weekday=HOLIDAY), which):
            self.call("reopen", "delete", f"demand/{cell.pk}")

    @rule(who=PICK, first=DAYS, more=LENGTHS, of=TYPES, half=HALVES)
    def ask(self, who, first, more, of, half):
        body = span(first, more, leave_type=self.world.leave_type(of).pk, half=half)
        self.call("ask", "post", "requests", body, self.phones[pick(Worker, who).pk])

    @rule(who=PICK, first=DAYS, more=LENGTHS, of=TYPES, half=HALVES)
    def grant(self, who, first, more, of, half):
        body = span(first, more, leave_type=self.world.leave_type(of).pk, half=half, note="Agreed")
        self.call("grant", "post", "requests", body | {"worker": pick(Worker, who).pk})

    @rule(which=PICK, first=LENGTHS, more=st.integers(0, 3))
    def fall_sick_on_leave(self, which, first, more):
        if leave := pick(open_leave(), which):
            start = (leave.dates[first % len(leave.dates)] - day(0)).days
            body = span(start, more, leave_type=self.world.leave_type("Sickness").pk)
            self.call("sick", "post", "requests", body | {"worker": leave.worker_id})

    @rule(which=PICK, publish=st.booleans())
    def approve(self, which, publish):
        if leave := pick(Request.objects.filter(state="pending"), which):
            body = {"answer": "Agreed", "publish": publish}
            granted = self.call("approve", "post", f"requests/{leave.pk}/approve", body)
            assert granted is None or granted["charged"] == leave.charged

    @rule(which=PICK, offsets=st.sets(LENGTHS))
    def choose_days(self, which, offsets):
        if leave := pick(Request.objects.filter(state="approved"), which):
            days = [when for offset, when in enumerate(leave.dates) if offset in offsets]
            body = {"charged": days, "answer": "Agreed"}
            self.call("choose", "post", f"requests/{leave.pk}/charge", body)
            left_out = set(leave.charged) - set(map(str, days))
            self.uncharged[leave.pk] = set() if leave.is_sickness else left_out

    @rule(which=PICK, days=st.integers(1, 3))
    def shorten(self, which, days):
        if leave := pick(open_leave(), which):
            last = leave.dates[max(len(leave.dates) - days - 1, 0)]
            self.call("shorten", "patch", f"requests/{leave.pk}", {"last_day": last})

    @rule(which=PICK)
    def withdraw(self, which):
        if leave := pick(open_leave(), which):
            self.call("withdraw", "delete", f"requests/{leave.pk}")

    @rule(which=PICK, offset=LENGTHS)
    def withdraw_a_day(self, which, offset):
        if leave := pick(open_leave(), which):
            when = leave.dates[offset % len(leave.dates)]
            body = {"first_day": when, "last_day": when, "publish": which % 2}
            self.call("part", "post", f"requests/{leave.pk}/withdraw", body)

    @rule(which=PICK, how=st.sampled_from(COVER))
    def cover(self, which, how):
        """All who work on some weekday fall sick, so that it needs cover."""
        if not (roster := pick(published(), which)):
            return
        when, sickness = roster.dates[which % 5], self.world.leave_type("Sickness").pk
        for line in roster.lines.all():
            if line.days[which % 5] == "W":
                body = {"worker": line.worker_id, "first_day": when, "leave_type": sickness}
                self.manager.post(f"/teams/{roster.team_id}/away/", body)
        for leave in Request.objects.filter(state="approved", first_day=when):
            for gap in self.call("gaps", "get", f"requests/{leave.pk}/cover")["gaps"][:1]:
                self.fill(leave, gap, how)

    def fill(self, leave, gap, how):
        body = {"request": leave.pk, "date": gap["date"]}
        if how == "outside":
            self.call(how, "post", "outside-cover", body | {"name": "Agency"})
        elif gap["ways"] and how == "colleague":
            way = {name: gap["ways"][0][name] for name in ("worker", "extra", "instead")}
            assert self.call(how, "post", f"requests/{leave.pk}/cover", way | {"date": gap["date"]})
        elif offer := self.call("offer", "post", "open-shifts", body):
            phone = self.phones[OpenShift.objects.get(pk=offer["id"]).offered_to.first().pk]
            assert self.call(how, "post", f"open-shifts/{offer['id']}/accept", client=phone)

    @rule(week=st.integers(0, 1), turn=st.integers(0, 6))
    def publish(self, week, turn):
        body = {"team": self.world.team.pk, "start": day(7 * week), "weeks": 1, "blank": True}
        if created := self.call("draft", "post", "rosters", body):
            roster, days = Roster.objects.get(pk=created["id"]), {}
            for number, person in enumerate(inputs_of(roster).people):
                pattern = ("WWWWWOO" * 3)[turn + 2 * number :][:7]
                days[person.id] = person.stored(person.with_fixed_days(pattern))
            save_lines(roster, {pk: LineText(line, "." * 7) for pk, line in days.items()})
            self.approve_roster("publish", roster.pk)

    @rule(which=PICK, who=PICK, first=st.integers(0, 6))
    def report_absence(self, which, who, first):
        if roster := pick(published(), which):
            body = span((roster.start - day(0)).days + first, 1, worker=pick(Worker, who).pk)
            self.call("absence", "post", f"rosters/{roster.pk}/absence", body)

    @rule(which=PICK)
    def repair(self, which):
        roster = pick(published(), which)
        if roster and (job := self.call("search", "post", f"rosters/{roster.pk}/repair")):
            self.world.run(Job.objects.get(pk=job["id"]))
            if self.call("accept", "post", f"jobs/{job['id']}/accept"):
                self.approve_roster("repair", job["roster"])

    def approve_roster(self, step, pk):
        body = {"revision": Roster.objects.get(pk=pk).revision, "comment": "It will do."}
        self.call("submit", "post", f"rosters/{pk}/submit", body)
        self.call(step, "post", f"rosters/{pk}/approve", body, self.manager)

    @invariant()
    def only_days_that_could_be_worked_are_charged_and_each_once(self):
        closed, seen = closed_days(), Counter()
        for leave in open_leave():
            first, last = leave.worker.first_day, leave.worker.last_day or day(99)
            allowed = {str(when) for when in leave.dates if first <= when <= last} - closed
            assert set(leave.charged) <= allowed - self.uncharged.get(leave.pk, set())
            if leave.state == "approved" or not leave.is_sickness:  # That may wait on leave.
                halves = [leave.half] if leave.half else ["am", "pm"]
                seen.update(product([leave.worker_id], leave.charged, halves))
            if leave.state == "pending":
                due = ChargeCalculator([leave]).days_to_charge(leave)
                assert leave.charged == [*map(str, due)]
        assert max(seen.values(), default=1) == 1

    @invariant()
    def all_views_agree_and_each_balance_equals_its_rows(self):
        if (rows := stored()) == self.last_viewed:  # The step was refused, or had nothing to do.
            return
        self.last_viewed = rows
        workers = Worker.objects.select_related("user").in_bulk()
        for worker in workers.values():
            self.check_balance(worker)
        self.changes += 1
        # The views cost ten times what a step does, and a fault in one lasts for several steps.
        for roster in published() if self.changes % 3 == 0 else ():
            lines, expected = in_api(self.owner, roster), {}
            for pk, line in lines.items():
                expected[workers[pk].name] = self.checked_line(workers[pk], roster, line)
            outside = Counter(roster.team.outside_cover.values_list("date", flat=True))
            cover = [n + outside[d] for n, d in zip(counted(expected), roster.dates, strict=True)]
            for name, (days, counts) in staff_views(self.owner, roster, ["csv"]).items():
                assert days == expected, name
                assert counts == cover or name == "days.csv", name

    def check_balance(self, worker):
        url = f"/api/v1/workers/{worker.pk}/allowance/"
        balance = self.owner.get(url, {"on": day(0)}).json()
        granted = worker.requests.filter(state="approved")
        annual = granted.filter(leave_type__name="Annual leave")
        rows = [(when, 0.5 if each.half else 1) for each in annual for when in each.charged]
        assert sorted((row["date"], row["days"]) for row in balance["days"]) == sorted(rows)
        assert balance["used"] == sum(days for _when, days in rows)
        assert balance["adjusted"] == sum(each.days for each in worker.adjustments.all())
        assert balance["left"] == pytest.approx(balance["entitled"] - balance["used"])
        # Every change to what is charged is in the history.
        events = Event.objects.filter(subject_type="request", subject__startswith=worker.name)
        told = sum(event.details.get("days", 0) for event in events)
        assert told == sum(each.days_charged for each in granted)

    def checked_line(self, worker, roster, line):
        """The API's line with the days charged as L, once it agrees with the phone."""
        off, letters = days_off_on_phone(self.phones[worker.pk], worker.user), ""
        granted = worker.requests.filter(state="approved")
        stored = roster.lines.get(worker=worker).days
        for when, letter, as_published in zip(roster.dates, line, stored, strict=True):
            halves = {leave.half for leave in granted if when in leave.dates}
            away = "" in halves or len(halves) == 2
            assert (letter == "W") == (as_published == "W" and not away)
            employed = worker.first_day <= when <= (worker.last_day or when)
            if as_published != "-" and employed:
                assert (str(when) in off) == (letter == "O")
            assert not (away and not employed and str(when) in off)
            is_charged = away and any(str(when) in leave.charged for leave in granted)
            letters += "L" if is_charged and as_published != "-" else letter
        return letters


def pick(rows, number):
    rows = list(getattr(rows, "objects", rows).order_by("pk"))
    return rows[number % len(rows)] if rows else None


def span(first, more, **fields):
    return {"first_day": day(first), "last_day": day(first + more)} | fields


def open_leave():
    return Request.objects.filter(state__in=["pending", "approved"]).select_related("worker")


def closed_days():
    """Worked out here by itself: every cell with a limit in this test closes its day."""
    closing = Demand.objects.filter(most=0)
    named = {*closing.values_list("date", flat=True), *Holiday.objects.dates("date", "day")}
    weekdays = set(closing.values_list("weekday", flat=True))
    return {str(d) for d in map(day, range(28)) if d in named or d.weekday() in weekdays}


@pytest.mark.slow
def test_in_any_order_no_day_is_charged_wrongly_and_all_views_agree(world):
    taken = Counter()
    options = settings(max_examples=9, stateful_step_count=20, phases=[Phase.generate])
    run_state_machine_as_test(lambda: Leave(world, taken), settings=options)
    assert [step for step, times in taken.items() if not times] == []
    assert {"approve", "shorten", "publish", "repair", "contract", "close", "leave"} <= {*taken}
    assert {"sick", "part", "adjust", *COVER} <= {*taken}


def published():
    return Roster.objects.filter(status="published")

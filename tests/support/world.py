"""Short ways to set the scene."""

from datetime import date, time, timedelta

from django.test import Client
from rest_framework.test import APIClient

from rosters.domain.calendars.lines import whole_days
from rosters.domain.companies import create_company
from rosters.domain.drafts import rosters
from rosters.domain.evaluation.loading import inputs_of
from rosters.domain.evaluation.review import review_of
from rosters.domain.leave import requests
from rosters.domain.organisation import staff
from rosters.domain.organisation.shifts import save_shift
from rosters.domain.organisation.tokens import issue_token
from rosters.domain.rotations.cycles import save_cycle
from rosters.domain.rotations.designing import design_rotation, run_design
from rosters.domain.rotations.places import place_the_rest
from rosters.domain.rotations.rotations import save_rotation
from rosters.domain.solving import planning, runner
from rosters.domain.workflow import approval
from rosters.models import (
    Company,
    Cycle,
    Demand,
    Line,
    Membership,
    Request,
    Rotation,
    Shift,
    Team,
    User,
    Worker,
)

MONDAY = date(2091, 1, 1)  # Far ahead, so that no day of a test's roster is ever in the past.


def day(offset):
    return MONDAY + timedelta(offset)


class World:
    def __init__(self):
        self.owner = User.objects.create_user("owner@example.com", "a long password")
        self.company = create_company(company=Company(name="Acme"), owner=self.owner)
        self.team = Team.objects.create(company=self.company, name="Ward")
        self.rules = self.company.rule_sets.first()
        self.scheduler = self.member("scheduler", is_scheduler=True)
        self.manager = self.member("manager", is_manager=True)
        self.employee = self.member("employee", is_employee=True)
        self.outsider = User.objects.create_user("outsider@example.com")
        self.other_company = create_company(company=Company(name="Other"), owner=self.outsider)

    def member(self, name, teams=None, **roles):
        user = User.objects.create_user(f"{name}@example.com", name=name.title())
        membership = Membership.objects.create(
            user=user, company=self.company, all_teams=teams is None, **roles
        )
        membership.teams.set(teams or [])
        return user

    def browser(self, user=None):
        client = Client()
        client.force_login(user or self.scheduler)
        return client

    def api(self, user=None):
        client = APIClient(
            headers={"Authorization": f"Token {issue_token(user=user or self.scheduler)}"}
        )
        client.default_format = "json"
        return client

    def edit(self, roster, *cells, user=None):
        """Each cell is a worker, a day and its fields."""
        roster.refresh_from_db()
        cells = [{"worker": w.pk, "date": day(offset), **fields} for w, offset, fields in cells]
        body = {"revision": roster.revision, "cells": cells}
        return self.api(user).patch(f"/api/v1/rosters/{roster.pk}/cells/", body)

    def act(self, roster, action, user=None, **body):
        roster.refresh_from_db()
        body = {"revision": roster.revision} | body
        return self.api(user).post(f"/api/v1/rosters/{roster.pk}/{action}/", body)

    def change(self, thing, **fields):
        for field, value in fields.items():
            setattr(thing, field, value)
        thing.save()

    def keep_old_priorities(self):
        """As the upgrade leaves a team of release 1."""
        self.change(self.team, **dict.fromkeys(Team.NEWER_PRIORITIES, 0))
        return self.team

    def skill(self, name):
        return staff.class_named(team=self.team, name=name, by=self.owner)

    def worker(self, name="Ana", classes=(), **fields):
        worker = Worker(**{"team": self.team, "name": name} | fields)
        return staff.save_worker(worker=worker, classes=[*map(self.skill, classes)], by=self.owner)

    def shift(self, name, start, end, break_minutes=0, **fields):
        times = {"start": time.fromisoformat(start), "end": time.fromisoformat(end)}
        fields = {"team": self.team, "name": name, "break_minutes": break_minutes} | times | fields
        return save_shift(shift=Shift(**fields), by=self.owner)

    def workers(self, count, **fields):
        return [self.worker(f"Worker {number:02}", **fields) for number in range(count)]

    def demand(self, least, skill=None, **fields):
        """`least` runs from Monday to Sunday."""
        skill = skill and self.skill(skill)
        for weekday, number in enumerate(least):
            Demand.objects.create(
                team=self.team, skill_class=skill, weekday=weekday, least=number, **fields
            )

    def leave_type(self, name):
        return self.company.leave_types.get(name=name)

    def request(self, worker, first, last=None, kind="leave", of="", **fields):
        """`of` names a type of leave."""
        last = first if last is None else last
        fields |= {"first_day": day(first), "last_day": day(last)}
        entry = Request(worker=worker, kind=kind, **fields)
        entry.leave_type = self.leave_type(of) if of else None
        return requests.enter_request(request=entry, by=self.owner)

    def roster(self, start=0, weeks=1, lines=None, pins=None, **options):
        """With `days`, it has that many in place of `weeks`."""
        length = (
            {"end": day(start + options.pop("days") - 1)} if "days" in options else {"weeks": weeks}
        )
        roster = rosters.create_roster(
            team=self.team, start=day(start), by=self.owner, **length, **options
        )
        for worker, days in (lines or {}).items():
            pinned = (pins or {}).get(worker, ())
            marks = "".join("P" if offset in pinned else "." for offset in range(len(days)))
            letters = {"days": whole_days(days), "shifts": days * (days != whole_days(days))}
            Line.objects.create(roster=roster, worker=worker, pins=marks, **letters)
        return roster

    def rotation(self, pattern="", *, anchor=0, first_day=0, **cycle):
        """Its one cycle has the whole team, dealt round its crews in the order of their names."""
        rotation = save_rotation(
            rotation=Rotation(team=self.team, anchor=day(anchor)), by=self.owner
        )
        saved = save_cycle(cycle=Cycle(rotation=rotation), pattern=pattern, by=self.owner, **cycle)
        place_the_rest(cycle=saved, by=self.owner)
        rotation.first_day = None if first_day is None else day(first_day)
        return save_rotation(rotation=rotation, by=self.owner)

    def designed(self, **options):
        """Run the search in this process."""
        rotation = design_rotation(team=self.team, start=MONDAY, by=self.owner, **options)
        run_design(rotation.jobs.get().pk)
        rotation.refresh_from_db()
        return rotation

    def publish(self, roster):
        roster.refresh_from_db()
        seen = {"roster": roster, "revision": roster.revision}
        approval.submit(**seen, by=self.scheduler)
        return approval.approve(**seen, comment="It will do.", by=self.manager)

    def login_for(self, worker):
        user = self.member(worker.name.lower().replace(" ", ""), is_employee=True)
        self.change(worker, user=user)
        return user

    def plan(self, roster, **options):
        """Run the job in this process. The tests in `tests/browser` use a real worker."""
        job = planning.start_plan(roster=roster, by=self.owner, **{"time_limit": 3} | options)
        return self.run(job)

    def run(self, job):
        runner.run_job(job.pk)
        job.refresh_from_db()
        job.roster.refresh_from_db()
        return job

    def planned(self, **period):
        job = self.plan(self.roster(**period))
        assert job.applied, job.result or job.error
        return job.roster


def lines(roster):
    return {line.worker: line.shifts or line.days for line in Line.objects.filter(roster=roster)}


def pins(roster):
    return {line.worker: line.pins for line in Line.objects.filter(roster=roster)}


def breaches(roster):
    roster.refresh_from_db()
    return [(breach.rule, breach.days) for breach in review_of(roster).breaches]


def solver_worker(roster, worker):
    return next(each for each in inputs_of(roster).problem.workers if each.id == str(worker.pk))

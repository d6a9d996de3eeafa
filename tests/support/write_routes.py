"""For each route that changes something: a request that works, and the row that it rests on."""

from dataclasses import dataclass, field
from datetime import timedelta
from functools import cached_property
from io import BytesIO

from django.test import Client
from django.urls import reverse

from rosters.domain.calendars.lines import lines_of
from rosters.domain.cover.arranging import call_in
from rosters.domain.cover.open_shifts import offer_open_shift
from rosters.domain.drafts import versions
from rosters.domain.evaluation.loading import inputs_of
from rosters.domain.leave import requests
from rosters.domain.organisation import members
from rosters.domain.organisation.invitations import invite
from rosters.domain.organisation.tokens import issue_token
from rosters.domain.solving import planning, repairs
from rosters.domain.solving.import_comparison import start_comparison
from rosters.domain.solving.trade_offs import start_trade_off
from rosters.domain.workflow import approval, swaps
from rosters.domain.workflow.request_entry import withdraw_and_repair
from rosters.models import CallIn, Demand, Invitation, Job, Request, RuleSet, Swap, Team, Upload
from tests.support.world import day


class Scene:
    """Rows that are made when a case first asks for them."""

    def __init__(self, world):
        self.world, self.company, self.team = world, world.company, world.team

    def __getattr__(self, name):
        return getattr(self.world, name)

    @cached_property
    def ana(self):
        return self.world.worker("Ana", user=self.world.employee)

    @cached_property
    def bo(self):
        return self.world.worker("Bo", user=self.world.member("bo", is_employee=True))

    @cached_property
    def unlinked(self):
        return self.world.worker("Cy")

    @cached_property
    def spare_team(self):
        return Team.objects.create(company=self.company, name="Desk")

    @cached_property
    def senior(self):
        return self.world.skill("senior")

    @cached_property
    def spare_rules(self):
        return RuleSet.objects.create(company=self.company, name="Spare")

    @cached_property
    def early(self):
        return self.world.shift("Early", "07:00", "15:00")

    @cached_property
    def holiday(self):
        return self.company.holidays.create(date=day(40), name="Founding day")

    @cached_property
    def cell(self):
        return Demand.objects.create(team=self.team, date=day(40), least=1)

    @cached_property
    def weekday_cell(self):
        return Demand.objects.create(team=self.team, weekday=0, least=1)

    @cached_property
    def membership(self):
        return self.manager.memberships.get()

    @cached_property
    def former(self):
        user = self.world.member("gone", is_manager=True)
        members.remove_member(member=user.memberships.get(), by=self.owner)
        return user

    @cached_property
    def link(self):
        return invite(invitation=Invitation(company=self.company, is_manager=True), by=self.owner)

    @cached_property
    def invitation(self):
        return self.link and Invitation.objects.get()

    @cached_property
    def token(self):
        return issue_token(user=self.owner) and self.owner.api_tokens.first()

    @cached_property
    def notice(self):
        return self.owner.notices.create(company=self.company, subject="News", path="/")

    @cached_property
    def upload(self):
        return Upload.objects.create(team=self.team, user=self.owner, content=b"Name\nDee")

    @cached_property
    def leave(self):
        return self.world.request(self.ana, 21, 22)

    @cached_property
    def asked(self):
        leave = Request(worker=self.ana, first_day=day(28), last_day=day(29))
        return requests.ask(request=leave, by=self.employee)

    @cached_property
    def draft(self):
        return self.world.roster(lines={self.ana: "WWWWWOO", self.bo: "OWWWWWO"})

    @cached_property
    def edited(self):
        self.world.edit(self.draft, (self.ana, 0, {"pinned": True}), user=self.owner)
        return self.draft

    @cached_property
    def undone(self):
        self.world.act(self.edited, "undo", self.owner)
        return self.draft

    @cached_property
    def own_draft(self):
        self.world.change(self.company, second_person=False)
        return self.draft

    @cached_property
    def submitted(self):
        return approval.submit(roster=self.draft, revision=0, by=self.scheduler)

    @cached_property
    def published(self):
        return self.world.publish(self.draft)

    @cached_property
    def superseded(self):
        self.world.publish(versions.revise(roster=self.published, by=self.owner))
        return self.published

    @cached_property
    def queued(self):
        return planning.start_plan(roster=self.draft, by=self.owner)

    @cached_property
    def running(self):
        self.world.change(self.queued, state=Job.State.RUNNING)
        return self.queued

    @cached_property
    def proposal(self):
        return self._answered(repairs.start_repair(roster=self.draft, by=self.owner))

    @cached_property
    def imported(self):
        return self._answered(
            start_comparison(self.draft, lines_of(self.draft), by=self.owner)
        ).roster

    @cached_property
    def compared(self):
        job = self._answered(start_trade_off(roster=self.draft, by=self.owner))
        result = job.result | {"score": 0, "bound": 0}
        self.world.change(job, result=result | {"variants": {"balanced": result}})
        return job

    @cached_property
    def old_team(self):
        return self.world.keep_old_priorities()

    @cached_property
    def swap_body(self):
        assert self.published
        return {"colleague": self.bo.pk, "wanted": day(0), "given": day(5), "length": 1}

    @cached_property
    def swap(self):
        days = {name: self.swap_body[name] for name in ("wanted", "given")}
        offer = Swap(worker=self.ana, colleague=self.bo, **days)
        return swaps.offer_swap(swap=offer, by=self.employee)

    @cached_property
    def agreed(self):
        return swaps.answer_swap(swap=self.swap, agreed=True, by=self.bo.user)

    @cached_property
    def unpaid(self):
        return self.world.leave_type("Unpaid leave")

    @cached_property
    def with_allowance(self):
        self.world.change(self.ana, allowance=20)
        return self.ana

    @cached_property
    def adjustment(self):
        return self.with_allowance.adjustments.create(date=day(0), days=1, reason="Service")

    @cached_property
    def with_two_contracts(self):
        self.ana.former_contracts.create(last_day=day(6), days_off=3)
        return self.ana

    @cached_property
    def asked_back(self):
        self.world.change(self.leave, withdraw_from=day(21), withdraw_to=day(21))
        return self.leave

    @cached_property
    def sick(self):
        """On a Monday that only Ana works, and that Bo could."""
        assert self.weekday_cell
        assert self.published
        return self.world.request(self.ana, 0, of="Sickness", is_absence=True)

    @cached_property
    def open_shift(self):
        return offer_open_shift(leave=self.sick, day=day(0), by=self.owner)

    @cached_property
    def needless_call(self):
        call_in(leave=self.sick, day=day(0), worker=self.bo, extra=True, by=self.owner)
        withdraw_and_repair(request=self.sick, publish=True, by=self.owner)
        return CallIn.objects.get()

    @cached_property
    def outside(self):
        return self.team.outside_cover.create(date=day(0), name="Agency")

    @cached_property
    def revision_proposal(self):
        return self._answered(repairs.start_repair(roster=self.published, by=self.owner))

    @cached_property
    def revised(self):
        return self.revision_proposal.roster

    @property
    def colleague(self):
        return self.bo.user

    def seen(self, **more):
        self.draft.refresh_from_db()
        return {"revision": self.draft.revision} | more

    def _answered(self, job):
        """With a result as the solver would give it, since these tests are not about that."""
        lines = {str(self.ana.pk): "WWWWOOW", str(self.bo.pk): "OWWWWWO"}
        result = {"status": "optimal", "lines": lines, "reasons": [], "stages": []}
        self.world.change(job, state=Job.State.DONE, result=result)
        return job


@dataclass
class Case:
    row: str  # The scene's name for the row in the address, or for the one that the case needs.
    body: object = field(default_factory=dict)  # Or a function of the scene.
    user: str = "owner"
    page: str = ""  # The route of the page that holds the form, and after a colon its row.
    rests_on: str = ""  # The row that the page shows, if it is not the one in the address.

    shows: dict = field(
        default_factory=dict
    )  # Another's change to it, if the page has only a part.

    def prepared(self, scene, method, route):
        """Returns a function that makes the request, with any further fields or headers."""
        row = getattr(scene, self.row)
        body = self.body(scene) if callable(self.body) else self.body
        user = self.user and getattr(scene, self.user)
        url = address(scene, route, row)
        if route.startswith("api:"):
            send = getattr(scene.api(user), method.lower())
            kind = "multipart" if "file" in body else "json"
            return lambda **headers: send(url, body, format=kind, headers=headers)
        client = scene.browser(user) if user else Client()
        if route == "change-roster":
            return lambda: client.post(url, body, "application/json")
        return lambda **fields: client.post(url, fields | body)


def address(scene, route, row):
    if route == "join":
        return scene.link
    if route == "erase-former":
        return reverse(route, args=[scene.company.pk, row.pk])
    has_id = not (route in NO_ID or route.endswith("-list"))
    return reverse(route, args=[row.pk] if has_id else [])


def one_day(offset, **more):
    return {"first_day": day(offset), "last_day": day(offset)} | more


def absence(scene):
    return one_day(1, worker=scene.ana.pk)


def of_ana(scene):
    return {"worker": scene.ana.pk, "date": day(0)}


def gap(scene):
    return {"request": scene.sick.pk, "date": day(0)}


def cells(scene):
    return scene.seen(cells=[{"worker": scene.ana.pk, "date": day(0), "off": True}])


def editor_command(scene):
    return cells(scene) | {"action": "edit", "digest": inputs_of(scene.draft).digest}


def contract(scene):
    return {"days_off": 3, "rule_set": scene.rules.pk, "team": scene.team.pk}


def table_row(scene):
    fields = {"name": "Ana Maria", "days_off": 2, "rule_set_id": scene.rules.pk}
    return {f"{column}-{scene.ana.pk}": value for column, value in fields.items()}


def staff_list(scene):
    (file := BytesIO(b"Name\nDee")).name = "staff.csv"
    return {"file": file}


NO_ID = {"account", "tokens", "notices-seen", "api:me-reset-calendar"}
NAME = {"name": "New name"}
SHIFT = NAME | {"start": "21:30", "end": "07:30", "break_minutes": 30}
RULES = NAME | {"min_days_off": 0, "min_work_run": 1, "min_off_run": 1}
PRIORITIES = NAME | dict.fromkeys(("long_breaks", "wishes", "fair_weekends", "even_cover"), 1)
LOGIN = {"name": "Nina", "email": "nina@example.com", "password": "a long password"}
LEAVE_RULES = {"allowance": 25, "leave_year_day": 1, "leave_year_month": 4, "part_year": "uk"}
ADJUSTMENT = {"days": 2, "reason": "Long service"}
MONDAY = {"day": day(0)}
FUTURE = {"start": day(7) + timedelta(weeks=9), "weeks": 1}

PAGES = {
    "join": Case("invitation", LOGIN, user=""),
    "account": Case("owner", NAME, page="account"),
    "tokens": Case("owner", NAME),
    "revoke-token": Case("token"),
    "notices-seen": Case("notice", lambda s: {"up_to": s.notice.pk}),
    "reset-feed": Case("ana", user="employee"),
    "edit-company": Case(
        "company", NAME | {"time_zone": "UTC", "week_start": 0}, page="edit-company"
    ),
    "add-team": Case("company", NAME),
    "add-class": Case("company", NAME),
    "class": Case("senior", NAME, page="class"),
    "delete-class": Case("senior", page="class"),
    "add-rule-set": Case("company", RULES),
    "rule-set": Case("spare_rules", RULES, page="rule-set"),
    "delete-rule-set": Case("spare_rules", page="rule-set"),
    "add-holiday": Case("company", NAME | {"date": day(3)}),
    "holiday": Case("holiday", NAME | {"date": day(3)}, page="holiday"),
    "delete-holiday": Case("holiday", page="holiday"),
    "invite": Case("company", {"is_manager": "on"}),
    "invite-team": Case("team", lambda s: {"for": s.unlinked.pk}),
    "cancel-invitation": Case("invitation"),
    "member": Case("membership", {"is_owner": "on"}, page="member"),
    "remove-member": Case("membership", page="member"),
    "password-link": Case("membership", page="member"),
    "erase-member": Case("membership", page="member"),
    "erase-former": Case("former"),
    "erase-worker": Case("ana", page="worker"),
    "team": Case("team", lambda s: FUTURE | {"for": s.ana.pk}),
    "priorities": Case("team", PRIORITIES, page="priorities"),
    "default-priorities": Case("old_team", page="team"),
    "delete-team": Case("spare_team", page="priorities"),
    "add-workers": Case("team", lambda s: contract(s) | {"names": "Dee"}),
    "worker": Case("ana", lambda s: contract(s) | NAME, page="worker"),
    "archive-worker": Case("ana", page="worker"),
    "people-table": Case(
        "team", table_row, page="people-table", rests_on="ana", shows={"days_off": 3}
    ),
    "shifts": Case("team", {"key": "two"}),
    "add-shift": Case("team", SHIFT),
    "usual-rest": Case("team"),
    "shift": Case("early", SHIFT, page="shift"),
    "remove-shift": Case("early", page="shift"),
    "demand": Case("team", {"least-all-1": 2}, page="demand", rests_on="weekday_cell"),
    "add-date-demand": Case("team", {"first": day(3), "least": 1}),
    "delete-demand": Case("cell", page="demand:team"),
    "sheets": Case("team", {"pasted": "Name\nDee"}),
    "import": Case("upload", {"confirm": ""}),
    "rematch": Case("imported"),
    "requests": Case("team", lambda s: absence(s) | {"kind": "leave"}),
    "my-requests": Case("ana", one_day(3, kind="leave"), user="employee"),
    "decide-request": Case("asked", {"approved": "yes"}, page="decide-request"),
    "charged": Case("leave", {"charged": [day(21)]}, page="charged"),
    "withdraw-request": Case("leave", page="requests:team"),
    "change-request": Case("leave", one_day(21), page="change-request"),
    "decide-withdrawal": Case("asked_back", {"approved": "yes"}, page="decide-withdrawal"),
    "leave-rules": Case("company", LEAVE_RULES, page="leave-rules"),
    "add-leave-type": Case("company", NAME),
    "leave-type": Case("unpaid", NAME, page="leave-type"),
    "delete-leave-type": Case("unpaid", page="leave-type"),
    "take-back-contract": Case("with_two_contracts", page="worker"),
    "balance": Case("with_allowance", ADJUSTMENT),
    "delete-adjustment": Case("adjustment"),
    "sick-call": Case("team", lambda s: s.published and absence(s)),
    "cover": Case("sick", {"last_day": day(1)}, page="cover"),
    "call-in": Case("sick", lambda s: MONDAY | {"worker": s.bo.pk, "extra": "on"}, page="cover"),
    "call-off": Case("needless_call"),
    "offer-shift": Case("sick", MONDAY, page="cover"),
    "outside-cover": Case("sick", MONDAY | NAME, page="cover"),
    "repair-leave": Case("sick"),
    "take-shift": Case("open_shift", user="colleague"),
    "withdraw-shift": Case("open_shift"),
    "delete-outside-cover": Case("outside"),
    "publish-repair": Case("revision_proposal", page="roster:revised"),
    "my-swap": Case("ana", lambda s: s.swap_body, user="employee"),
    "answer-swap": Case("swap", {"agree": ""}, user="colleague", page="my-requests:bo"),
    "decide-swap": Case("agreed", {"approved": "yes"}, page="decide-swap"),
    "plan": Case("draft"),
    "trade-off": Case("draft"),
    "take-trade-off": Case("compared", {"way": "balanced"}, page="trade-off:draft"),
    "change-roster": Case("draft", editor_command),
    "delete-roster": Case("draft", page="roster"),
    "submit": Case("draft", Scene.seen, page="roster"),
    "publish": Case("own_draft", Scene.seen, page="roster"),
    "take-back": Case("submitted", Scene.seen, page="roster"),
    "approve": Case("submitted", Scene.seen, page="roster"),
    "reject": Case("submitted", lambda s: s.seen(comment="No."), page="roster"),
    "revise": Case("published"),
    "restore": Case("superseded"),
    "absence": Case("published", absence),
    "repair": Case("published"),
    "accept-repair": Case("proposal", page="roster:draft"),
    "dismiss-job": Case("proposal", page="roster:draft"),
    "end-job": Case("queued"),
}
# Each has a list to post to, and a row to change, replace and, but for a team, delete.
RESOURCES = {
    "team": ("team", NAME),
    "worker": ("ana", lambda s: NAME | {"team": s.team.pk}),
    "skill-class": ("senior", NAME),
    "rule-set": ("spare_rules", NAME),
    "holiday": ("holiday", NAME | {"date": day(3)}),
    "demand": ("cell", lambda s: {"team": s.team.pk, "date": day(3)}),
    "request": ("leave", absence),
    "leave-type": ("unpaid", NAME),
    "shift": ("early", lambda s: SHIFT | {"team": s.team.pk}),
}
ACTIONS = {
    "me-reset-calendar": Case("owner"),
    "team-import-sheet": Case("team", staff_list),
    "request-approve": Case("asked"),
    "request-decline": Case("asked"),
    "request-charge": Case("leave", {"charged": [day(21)]}),
    "request-withdraw": Case("leave", one_day(21)),
    "request-keep": Case("asked_back"),
    "request-cover": Case("sick", lambda s: {"date": day(0), "worker": s.bo.pk, "extra": True}),
    "adjustment-list": Case("with_allowance", lambda s: ADJUSTMENT | of_ana(s)),
    "open-shift-list": Case("sick", gap),
    "open-shift-accept": Case("open_shift", user="colleague"),
    "outside-cover-list": Case("sick", lambda s: gap(s) | NAME),
    "job-publish": Case("revision_proposal"),
    "swap-list": Case("ana", lambda s: s.swap_body, user="employee"),
    "swap-agree": Case("swap", user="colleague"),
    "swap-approve": Case("agreed"),
    "swap-decline": Case("agreed"),
    "roster-list": Case("team", lambda s: FUTURE | {"team": s.team.pk}),
    "roster-plan": Case("draft"),
    "roster-compare": Case("draft"),
    "roster-undo": Case("edited", Scene.seen),
    "roster-redo": Case("undone", Scene.seen),
    "roster-repair": Case("published"),
    "roster-absence": Case("published", absence),
    "roster-submit": Case("draft", Scene.seen),
    "roster-take-back": Case("submitted", Scene.seen),
    "roster-approve": Case("submitted", Scene.seen),
    "roster-reject": Case("submitted", Scene.seen),
    "roster-revise": Case("published"),
    "roster-restore": Case("superseded"),
    "job-cancel": Case("queued"),
    "job-stop": Case("running"),
    "job-accept": Case("proposal"),
    "job-discard": Case("proposal"),
}
CASES = {
    **{("POST", route): case for route, case in PAGES.items()},
    **{("POST", f"api:{route}"): case for route, case in ACTIONS.items()},
    **{("POST", f"api:{name}-list"): Case(*case) for name, case in RESOURCES.items()},
    **{
        (method, f"api:{name}-detail"): Case(*case)
        for name, case in RESOURCES.items()
        for method in ("PATCH", "PUT", "DELETE")
        if (method, name) != ("DELETE", "team")
    },
    ("DELETE", "api:swap-detail"): Case("swap", user="employee"),
    ("DELETE", "api:adjustment-detail"): Case("adjustment"),
    ("DELETE", "api:open-shift-detail"): Case("open_shift"),
    ("DELETE", "api:outside-cover-detail"): Case("outside"),
    ("DELETE", "api:roster-detail"): Case("draft"),
    ("PATCH", "api:roster-cells"): Case("draft", cells),
}

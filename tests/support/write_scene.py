"""The rows that the cases of `write_routes` act on."""

from functools import cached_property

from rosters.domain.calendars.lines import lines_of
from rosters.domain.cover.arranging import call_in
from rosters.domain.cover.open_shifts import offer_open_shift
from rosters.domain.drafts import versions
from rosters.domain.leave import requests
from rosters.domain.organisation import members
from rosters.domain.organisation.invitations import invite
from rosters.domain.organisation.tokens import issue_token
from rosters.domain.rotations.designing import design_rotation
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

    @cached_property
    def rotation(self):
        return self.ana and self.world.rotation("WWWWW-- --WWWWW", first_day=None)

    @cached_property
    def cycle(self):
        return self.rotation.cycles.get()

    @cached_property
    def empty_rotation(self):
        return self.ana and self.team.rotations.create(name="Empty", anchor=day(0))

    @cached_property
    def being_designed(self):
        rotation = self.ana and design_rotation(team=self.team, by=self.owner)
        self.world.change(rotation.jobs.get(), state=Job.State.RUNNING)
        return rotation

    @cached_property
    def repeating(self):
        return self.world.roster(repeating=True, lines={self.ana: "WWWWWOO"})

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

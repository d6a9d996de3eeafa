"""Compare: asking for it, reading it, and taking one of its plans."""

from datetime import date

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from rosters.display.planning.jobs import progress_of
from rosters.display.planning.reasons import Explanation
from rosters.display.planning.trade_offs import TradeOff
from rosters.display.roster.grid import Grid
from rosters.domain.calendars.lines import read_lines
from rosters.domain.common.access import may
from rosters.domain.organisation.priorities import WITH_OWN_WAY
from rosters.domain.solving import trade_offs
from rosters.domain.solving.results import inputs_of_job
from rosters.models import Role
from rosters.views.base import SignedIn, attempt, team_page
from rosters.views.jobs import job_for
from rosters.views.rosters import roster_for


def compare(request: SignedIn, pk: int) -> HttpResponse:
    if request.method == "POST":
        roster = roster_for(request, pk, Role.SCHEDULER)
        job = attempt(request, lambda: trade_offs.start_trade_off(roster=roster, by=request.user))
        return redirect("trade-off" if job else "roster", pk)
    roster = roster_for(request, pk)
    job = trade_offs.latest_trade_off(roster)
    context: dict[str, object] = {"roster": roster, "job": job}
    if job and job.is_active:
        context["progress"] = progress_of(job)
    elif job and job.result:
        trade_off = TradeOff(job, read_lines(roster))
        explanation = Explanation(roster, inputs_of_job(job), job.past)
        context |= {
            "trade_off": trade_off,
            "grids": [(each.way, Grid(each.review, date.min)) for each in trade_off.ways],
            "reasons": explanation.conflicts(job.result["reasons"]),
            "outdated": trade_offs.why_not_to_take(job, roster),
            "can_change_rules": may(request.user, roster.team.company, Role.SCHEDULER),
        }
    return team_page(request, "roster/trade_off", roster.team, **context)


@require_POST
def take(request: SignedIn, pk: int) -> HttpResponse:
    job, way = job_for(request, pk), request.POST.get("way", "")
    trade_offs.accept_trade_off(job=job, way=way, by=request.user)
    message = _("The plan is in the draft, and the team’s priorities are now: %s.")
    messages.success(request, message % WITH_OWN_WAY[way].name)
    return redirect("roster", job.roster_id)

"""A company's settings, skill classes and rule sets."""

from datetime import timedelta
from functools import partial
from typing import Any, cast

from django.contrib import messages
from django.db.models import Count
from django.forms import ModelForm
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from rosters.domain.calendars.holidays import differs_by_region, holidays_between
from rosters.domain.common.access import may, require
from rosters.domain.companies import save_company
from rosters.domain.organisation import staff
from rosters.domain.organisation.rule_presets import PRESETS
from rosters.forms.base import succeeds
from rosters.forms.companies import CompanyForm, HolidayForm, RuleSetForm, SkillClassForm
from rosters.forms.leave import LeaveRulesForm, LeaveTypeForm
from rosters.forms.staff import NewTeamForm
from rosters.models import Company, Holiday, LeaveType, Role, RuleSet, SkillClass, Team
from rosters.views.base import SignedIn, attempt, posted

Shared = type[staff.Shared]
FORMS: dict[Shared, tuple[type[ModelForm[Any]], str]] = {
    SkillClass: (SkillClassForm, "company/skill_class"),
    RuleSet: (RuleSetForm, "company/rule_set"),
    Holiday: (HolidayForm, "company/holiday"),
    LeaveType: (LeaveTypeForm, "company/leave_type"),
}


def company_for(request: SignedIn, pk: int, role: Role) -> Company:
    company = get_object_or_404(Company, pk=pk, memberships__user=request.user)
    require(request.user, company, role)
    return company


def settings(request: SignedIn, pk: int) -> HttpResponse:
    company = company_for(request, pk, Role.SCHEDULER)
    today = company.today()
    own = dict(company.holidays.filter(date__gte=today).values_list("date", "pk"))
    coming = holidays_between(company, today, max([today + timedelta(365), *own]))
    context = {
        "holidays": [(day, name, own.get(day)) for day, name in coming.items()],
        "lacks_region": differs_by_region(company.holiday_region, today.year),
        "company": company,
        "leave_year": company.leave_year(today),
        "has_shifts": company.has_shifts(),
        "is_owner": may(request.user, company, Role.OWNER),
        "classes": company.skill_classes.annotate(people=Count("workers")).order_by("name_key"),
        "rule_sets": company.rule_sets.annotate(people=Count("workers")).order_by("pk"),
    }
    return render(request, "rosters/company/settings.html", context)


def edit(request: SignedIn, pk: int) -> HttpResponse:
    return _company_form(request, pk, CompanyForm, "edit")


def edit_leave_rules(request: SignedIn, pk: int) -> HttpResponse:
    return _company_form(request, pk, LeaveRulesForm, "leave_rules")


def _company_form(
    request: SignedIn, pk: int, form_class: type[ModelForm[Company]], template: str
) -> HttpResponse:
    company = company_for(request, pk, Role.OWNER)
    form = form_class(posted(request), instance=company)
    if succeeds(form, partial(save_company, company=company, by=request.user)):
        messages.success(request, _("Saved."))
        return redirect("company", pk)
    context = {"form": form, "company": company}
    return render(request, f"rosters/company/{template}.html", context)


def add_team(request: SignedIn, pk: int) -> HttpResponse:
    team = Team(company=company_for(request, pk, Role.SCHEDULER))
    form = NewTeamForm(posted(request), instance=team)
    if succeeds(form, partial(staff.save_team, team=team, by=request.user)):
        return redirect("add-workers", team.pk)
    return render(request, "rosters/company/add_team.html", {"form": form})


def add_shared(request: SignedIn, pk: int, model: Shared) -> HttpResponse:
    return _shared_form(request, model(company=company_for(request, pk, Role.SCHEDULER)))


def edit_shared(request: SignedIn, pk: int, model: Shared) -> HttpResponse:
    return _shared_form(request, _shared(request, pk, model))


@require_POST
def delete_shared(request: SignedIn, pk: int, model: Shared) -> HttpResponse:
    shared = _shared(request, pk, model)
    attempt(request, partial(staff.delete_shared, shared=shared, by=request.user), _("Removed."))
    return redirect("company", shared.company_id)


def _shared(request: SignedIn, pk: int, model: Shared) -> staff.Shared:
    shared = cast("staff.Shared", get_object_or_404(model, pk=pk))
    require(request.user, shared.company, Role.SCHEDULER)
    return shared


def _shared_form(request: SignedIn, shared: staff.Shared) -> HttpResponse:
    form_class, template = FORMS[type(shared)]
    preset = PRESETS.get(request.GET.get("preset", ""))
    form = form_class(posted(request), instance=shared, initial=preset._asdict() if preset else {})
    if succeeds(form, partial(staff.save_shared, shared=shared, by=request.user)):
        messages.success(request, _("Saved."))
        return redirect("company", shared.company_id)
    context = {"form": form, "company": shared.company, "presets": PRESETS, "preset": preset}
    return render(request, f"rosters/{template}.html", context)

from django.urls import URLPattern, path

from rosters.models import RuleSet, SkillClass
from rosters.views import (
    accounts,
    companies,
    demand,
    editor,
    health,
    home,
    jobs,
    repairs,
    requests,
    rosters,
    teams,
    workers,
)


def _shared(model: companies.Shared, plural: str, name: str) -> list[URLPattern]:
    extra = {"model": model}
    return [
        path(f"companies/<int:pk>/{plural}/new/", companies.add_shared, extra, name=f"add-{name}"),
        path(f"{plural}/<int:pk>/", companies.edit_shared, extra, name=name),
        path(f"{plural}/<int:pk>/delete/", companies.delete_shared, extra, name=f"delete-{name}"),
    ]


urlpatterns = [
    path("", home.home, name="home"),
    path("healthz", health.healthz, name="healthz"),
    path("setup/<str:token>/", accounts.setup, name="setup"),
    path("companies/<int:pk>/", companies.settings, name="company"),
    path("companies/<int:pk>/edit/", companies.edit, name="edit-company"),
    path("companies/<int:pk>/teams/new/", companies.add_team, name="add-team"),
    *_shared(SkillClass, "skill-classes", "class"),
    *_shared(RuleSet, "rule-sets", "rule-set"),
    path("teams/<int:pk>/", teams.rosters, name="team"),
    path("teams/<int:pk>/priorities/", teams.priorities, name="priorities"),
    path("teams/<int:pk>/people/", workers.people, name="people"),
    path("teams/<int:pk>/people/new/", workers.add, name="add-workers"),
    path("workers/<int:pk>/", workers.edit, name="worker"),
    path("workers/<int:pk>/archive/", workers.archive, name="archive-worker"),
    path("teams/<int:pk>/demand/", demand.week, name="demand"),
    path("teams/<int:pk>/demand/preview/", demand.preview, name="preview-demand"),
    path("teams/<int:pk>/demand/dates/", demand.add_dates, name="add-date-demand"),
    path("demand/<int:pk>/delete/", demand.delete, name="delete-demand"),
    path("teams/<int:pk>/requests/", requests.listing, name="requests"),
    path("requests/<int:pk>/withdraw/", requests.withdraw, name="withdraw-request"),
    path("rosters/<int:pk>/", rosters.show, name="roster"),
    path("rosters/<int:pk>/plan/", rosters.plan, name="plan"),
    path("rosters/<int:pk>/delete/", rosters.delete, name="delete-roster"),
    path("rosters/<int:pk>/print/", rosters.print_layout, name="print"),
    path("rosters/<int:pk>/change/", editor.change, name="change-roster"),
    path("rosters/<int:pk>/days/<int:day>/", editor.who_could_come_in, name="stand-ins"),
    path("rosters/<int:pk>/absence/", repairs.absence, name="absence"),
    path("rosters/<int:pk>/repair/", repairs.start, name="repair"),
    path("jobs/<int:pk>/accept/", repairs.accept, name="accept-repair"),
    path("jobs/<int:pk>/dismiss/", repairs.dismiss, name="dismiss-job"),
    path("jobs/<int:pk>/", jobs.progress, name="job"),
    path("jobs/<int:pk>/end/", jobs.end, name="end-job"),
]

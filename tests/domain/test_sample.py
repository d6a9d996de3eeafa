"""The sample company."""

from django.core.management import call_command
from django.test import Client
from django_scopes import scopes_disabled

from rosters.domain import sample
from rosters.domain.drafts.rosters import create_roster, next_start
from rosters.domain.evaluation.review import review_of
from rosters.domain.solving import runner
from rosters.domain.solving.planning import start_plan
from rosters.models import Team, User


def test_the_sample_company(db, settings):
    settings.DEMO = True
    call_command("load_sample")
    scheduler, employee = (User.objects.get(email__startswith=name) for name in ("sch", "emp"))
    assert scheduler.check_password(sample.PASSWORD)
    with scopes_disabled():
        ward, _ = Team.objects.all()
        assert 20 <= ward.workers.count() <= 40
        assert employee.workers.get().team == ward
        for team in Team.objects.all():
            roster = create_roster(team=team, start=next_start(team), weeks=4, by=scheduler)
            runner.run_job(start_plan(roster=roster, by=scheduler, time_limit=3).pk)
            review = review_of(roster)
            assert review.breaches == []
            assert review.long_break_percent >= 85
    client = Client()
    client.force_login(employee)
    assert "My days off" in client.get("/", follow=True).text

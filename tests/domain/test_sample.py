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
        support, _, ward = Team.objects.all()
        assert 20 <= support.workers.count() <= 40
        assert employee.workers.get().team == support
        assert (support.current_shifts(), len(ward.current_shifts())) == ([], 3)
        for team in Team.objects.all():
            roster = create_roster(team=team, start=next_start(team), weeks=4, by=scheduler)
            runner.run_job(start_plan(roster=roster, by=scheduler, time_limit=3).pk)
            review = review_of(roster)
            assert review.breaches == []
            assert review.long_break_percent >= (70 if team == ward else 85)
    client = Client()
    client.force_login(employee)
    assert "My days off" in client.get("/", follow=True).text
    client.force_login(User.objects.get(email="nurse@example.com"))
    assert "Coming shifts" in client.get("/", follow=True).text


def test_a_sample_company_from_before_the_ward_is_still_known_as_one(db):
    earlier = [email for email in sample.LOGINS if email != "nurse@example.com"]
    for email in earlier:
        assert not sample.is_installed()
        User.objects.create_user(email)
    assert sample.is_installed()
    assert sample.logins() == earlier

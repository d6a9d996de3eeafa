"""A company's settings, skill classes and rule sets."""

import pytest

from rosters.models import (
    Demand,
    RuleSet,
    SkillClass,
    Team,
)
from tests.support.world import solver_worker


def test_what_is_in_use_cannot_be_removed(world):
    world.worker()
    world.demand([1], "senior")
    client, senior = world.browser(), SkillClass.objects.get()
    assert (
        "Ward has demand for senior"
        in client.post(f"/skill-classes/{senior.pk}/delete/", follow=True).text
    )
    assert (
        "Ana has the rest rules"
        in client.post(f"/rule-sets/{world.rules.pk}/delete/", follow=True).text
    )
    Demand.objects.all().delete()
    client.post(f"/skill-classes/{senior.pk}/delete/")
    assert not SkillClass.objects.exists()


def test_settings_forms_save_and_refuse(world):
    client = world.browser(world.owner)
    rules = {
        "name": "Young",
        "min_days_off": 2,
        "max_work_run": 5,
        "min_work_run": 1,
        "min_off_run": 2,
    }
    url = f"/companies/{world.company.pk}/rule-sets/new/"
    assert "already a rule set" in client.post(url, rules | {"name": "standard"}).text
    assert "more than the most" in client.post(url, rules | {"min_work_run": 6}).text
    client.post(url, rules)
    assert RuleSet.objects.get(name="Young").min_off_run == 2
    priorities = {
        "name": "Ward",
        "long_breaks": 3,
        "wishes": 0,
        "fair_weekends": 1,
        "even_cover": 2,
    }
    client.post(f"/teams/{world.team.pk}/priorities/", priorities)
    assert Team.objects.values(*priorities).get() == priorities


@pytest.mark.parametrize(
    ("choice", "saved"),
    [
        ({"holiday_region": "GB"}, ""),
        ({"holiday_region": "GB", "no_region": "on"}, "GB"),
        ({"holiday_region": "GB-ENG"}, "GB-ENG"),
        ({"holiday_region": "RO"}, "RO"),
    ],
)
def test_the_form_asks_for_the_region_where_holidays_differ(world, choice, saved):
    form = {"name": "Acme", "time_zone": "UTC", "week_start": 0} | choice
    page = world.browser(world.owner).post(f"/companies/{world.company.pk}/edit/", form).text
    world.company.refresh_from_db()
    assert (world.company.holiday_region, "Choose your region" in page) == (saved, not saved)


def test_a_preset_fills_the_form_and_its_least_days_off_hold(world):
    page = world.browser().get(f"/companies/{world.company.pk}/rule-sets/new/?preset=moldova")
    assert (page.context["form"]["min_off_run"].value(), "not legal advice" in page.text) == (
        2,
        True,
    )
    world.change(world.rules, min_days_off=2, averaged=True)
    body = {"team": world.team.pk, "name": "Bo", "days_off": 1}
    assert "too few days off" in world.api().post("/api/v1/workers/", body).text
    ana = world.worker()
    assert solver_worker(world.roster(weeks=2), ana).days_off_by_week == [[2, 3], [2, 3]]

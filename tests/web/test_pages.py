import pytest
from django.core.management import call_command
from django.db import connection, transaction
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django_scopes import scopes_disabled

from rosters.domain import sample
from rosters.domain.companies import setup_token
from rosters.domain.drafts.rosters import create_roster, next_start
from rosters.domain.evaluation.review import review_of
from rosters.domain.solving import runner
from rosters.domain.solving.planning import start_plan
from rosters.forms.companies import SetupForm
from rosters.models import Company, Demand, RuleSet, SkillClass, Team, User, Worker
from tests.web.world import day

SETUP = {
    "owner_name": "Olga",
    "email": "Olga@Example.com",
    "password": "a long password",
    "name": "Shop",
    "time_zone": "Europe/Chisinau",
    "week_start": 6,
    "weekend_days": [4, 5],
}


def test_the_setup_link_works_once(db):
    client, link = Client(), f"/setup/{setup_token()}/"
    assert "not set up yet" in client.get("/").text
    assert client.post("/setup/guess/", SETUP).status_code == 404
    assert "next to each other" in client.post(link, SETUP | {"weekend_days": [0, 3]}).text
    assert "too short" in client.post(link, SETUP | {"password": "x"}).text
    assert "Your first roster" in client.post(link, SETUP, follow=True).text
    assert Client().post(link, SETUP | {"email": "late@example.com"}).status_code == 404
    assert (User.objects.get().email, Company.objects.get().weekend_days) == (
        "olga@example.com",
        [4, 5],
    )


def test_signing_in_and_no_signing_up(world):
    client, login = Client(), {"login": "OWNER@example.com", "password": "a long password"}
    client.post("/accounts/signup/", {"email": "new@example.com", "password1": "a long password"})
    assert not User.objects.filter(email="new@example.com").exists()
    assert "not correct" in client.post("/accounts/login/", login | {"password": "no"}).text
    assert "Acme" in client.post("/accounts/login/", login, follow=True).text


def test_a_new_company_starts_with_a_weekend():
    assert SetupForm()["weekend_days"].value() == [5, 6]


def test_healthz(db):
    assert Client().get("/healthz").json() == {"status": "ok"}


def test_no_migration_is_missing(db):
    call_command("makemigrations", check=True, dry_run=True, verbosity=0)


def test_adding_several_people_is_all_or_nothing(world):
    client, url = world.browser(), f"/teams/{world.team.pk}/people/new/"
    world.skill("Senior")
    form = {"days_off": 3, "rule_set": world.rules.pk, "new_classes": "senior, first aid"}
    page = client.post(url, form | {"names": "Ana\n\nOmar\nana"}).text
    assert "Line 4: ana is there already" in page
    assert "Omar" in page
    assert not Worker.objects.exists()
    client.post(url, form | {"names": " Ana\tRusu \r\nOmar"})
    held = [
        (w.name, w.days_off, [c.name for c in w.classes.order_by("pk")])
        for w in Worker.objects.all()
    ]
    assert held == [(name, 3, ["Senior", "first aid"]) for name in ("Ana Rusu", "Omar")]


def test_the_demand_table(world):
    senior, client = world.skill("senior"), world.browser()
    url = f"/teams/{world.team.pk}/demand/"
    world.demand([9] * 7)
    Demand.objects.create(team=world.team, date=day(0), least=5)
    table = {"least-all-0": 3, "ideal-all-0": 4, "most-all-6": 0, f"everyone-{senior.pk}-2": "on"}
    page = client.post(url, table | {"most-all-0": 2}).text
    assert "Everyone, Monday: The numbers must rise" in page
    assert Demand.objects.count() == 8
    client.post(url, table)
    assert set(Demand.objects.values_list("weekday", "least", "ideal", "most", "everyone")) == {
        (0, 3, 4, None, False),
        (6, 0, None, 0, False),
        (2, 0, None, None, True),
        (None, 5, None, None, False),
    }


def test_dates_that_differ(world):
    client, url = world.browser(), f"/teams/{world.team.pk}/demand/dates/"
    client.post(url, {"first": day(0), "last": day(2), "least": 4})
    client.post(url, {"first": day(1), "least": 0, "most": 0})
    assert list(Demand.objects.order_by("date").values_list("least", flat=True)) == [4, 0, 4]
    assert "within a year" in client.post(url, {"first": day(2), "last": day(0), "least": 1}).text
    assert "must rise" in client.post(url, {"first": day(2), "least": 2, "most": 1}).text


@pytest.mark.parametrize(
    ("least", "most", "verdict"),
    [
        ([3, 2, 2, 2, 2, 2, 2], {}, "covered. Working days a week: 15 needed, 15 in the contracts"),
        ([3, 3, 2, 2, 2, 2, 2], {}, "too few people. Working days a week: 16 needed, 15 in"),
        ([0, 0, 0, 0, 0, 0, 3], {}, "too few people. Working days on Sunday: 3 needed, 2 in"),
        ([1] * 7, dict.fromkeys(range(7), 2), "too many people. Working days a week: at most 14"),
    ],
)
def test_the_demand_page_says_at_once_whether_contracts_cover_it(world, least, most, verdict):
    world.workers(2)
    world.worker(always_off=[6])
    table = {f"least-all-{weekday}": number for weekday, number in enumerate(least)}
    table |= {f"most-all-{weekday}": number for weekday, number in most.items()}
    assert verdict in world.browser().post(f"/teams/{world.team.pk}/demand/preview/", table).text
    assert not Demand.objects.exists()


def test_the_demand_page_says_how_many_people_are_needed(world):
    world.demand([17, 13, 15, 19, 14, 16, 11])
    page = world.browser().get(f"/teams/{world.team.pk}/demand/").text
    assert "<b>21</b> to cover the week" in page
    assert "days off together, you would need <b>23</b>" in page


def test_what_is_in_use_cannot_be_removed(world):
    world.worker()
    world.demand([1], "senior")
    client, senior = world.browser(), SkillClass.objects.get()
    assert (
        "Ward has demand for senior"
        in client.post(f"/skill-classes/{senior.pk}/delete/", follow=True).text
    )
    assert (
        "Ana works under" in client.post(f"/rule-sets/{world.rules.pk}/delete/", follow=True).text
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


def test_markup_in_names_stays_text(world):
    evil = '<img src=x onerror="1">%(x)s'
    world.change(world.team, name=evil)
    world.change(world.company, name=evil)
    ana = world.worker(evil, [evil])
    world.demand([1] * 7, evil)
    world.request(ana, 0)
    roster = world.roster(lines={ana: "WOOWWWW"})
    world.plan(roster)
    team = f"/teams/{world.team.pk}/"
    pages = [
        "/",
        team,
        f"/workers/{ana.pk}/",
        f"/rosters/{roster.pk}/",
        f"/companies/{world.company.pk}/",
    ]
    for url in pages + [f"{team}{tab}/" for tab in ("people", "demand", "requests", "priorities")]:
        page = world.browser().get(url).text
        assert "&lt;img src=x" in page, url
        assert "<img src=x" not in page, url


@pytest.mark.parametrize(
    "page", ["/rosters/{roster}/", "/teams/{team}/people/", "/teams/{team}/demand/"]
)
def test_queries_do_not_grow_with_the_team(world, page):
    counts, client = [], world.browser()
    world.demand([1] * 7, "senior")
    for start in (0, 70):
        for worker in world.workers(3, classes=["senior"]):
            world.request(worker, start)
        roster = world.roster(start, lines=dict.fromkeys(world.team.workers.all(), "OOOWWWW"))
        with CaptureQueriesContext(connection) as queries:
            assert client.get(page.format(roster=roster.pk, team=world.team.pk)).status_code == 200
        counts.append(len(queries))
    assert counts[0] == counts[1]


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


def test_exact_demand_is_typed_once(world):
    client, url = world.browser(), f"/teams/{world.team.pk}/demand/"
    table = {"least-all-0": 3, "least-all-1": 2, "closed-all-6": "on"}
    client.post(url, table | {"exact": "on"})
    assert [*Demand.objects.values_list("least", "most")] == [(3, 3), (2, 2), (0, 0)]
    shown = client.get(url).context["form"]
    assert (shown["exact"].value(), shown["most-all-0"].value()) == (True, None)
    client.post(url, table)
    assert [*Demand.objects.values_list("most", flat=True)] == [None, None, 0]


def test_a_team_that_was_only_tried_can_be_removed(world):
    ana, client = world.worker(), world.browser(world.owner)
    world.request(ana, 9)
    world.demand([1] * 7)
    roster, url = world.roster(blank=True), f"/teams/{world.team.pk}/delete/"
    with transaction.atomic():
        world.publish(roster)
        assert "Published rosters" in client.post(url, follow=True).text
        transaction.set_rollback(True)
    assert client.post(url).url == "/"
    assert (Team.objects.count(), Worker.objects.count()) == (0, 0)
    assert not world.company.events.filter(subject__contains="Ana").exists()


def test_a_teams_pages_lead_back_to_a_roster_that_could_not_be_planned(world):
    world.worker()
    world.demand([2] * 7)
    roster, url = world.plan(world.roster()).roster, f"/teams/{world.team.pk}/demand/"
    assert (
        f'could not be planned. <a href="/rosters/{roster.pk}/">' in world.browser().get(url).text
    )
    Demand.objects.all().delete()
    world.plan(roster)
    assert "could not be planned" not in world.browser().get(url).text


def test_a_date_can_be_closed(world):
    world.browser().post(
        f"/teams/{world.team.pk}/demand/dates/", {"first": day(2), "least": 3, "closed": "on"}
    )
    assert [*Demand.objects.values_list("date", "least", "most")] == [(day(2), 0, 0)]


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

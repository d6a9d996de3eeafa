"""A team's own pages."""

from django.db import transaction

from rosters.models import Demand, Team, Worker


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


def test_a_team_that_was_only_tried_can_be_removed(world):
    ana, client = world.worker(), world.browser(world.owner)
    world.request(ana, 9)
    world.demand([1] * 7)
    roster, url = world.roster(blank=True), f"/teams/{world.team.pk}/delete/"
    with transaction.atomic():
        world.publish(roster)
        assert "it has published rosters" in client.post(url, follow=True).text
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

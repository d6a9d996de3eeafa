"""Invitations, logins and roles."""

from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone

from rosters.models import Invitation, Mail, Membership, Team, User
from tests.support.actions import invitation_link, link_in
from tests.support.effects import changing_nothing

NEW = {"name": "Nina", "email": "Nina@example.com", "password": "a long password"}


def test_an_invitation_gives_its_roles_and_works_once(world):
    worker, client = world.worker(), Client()
    link = invitation_link(world, worker=worker.pk, is_manager="on", teams=[world.team.pk])
    assert client.post(link, NEW, follow=True).status_code == 200
    member = Membership.objects.get(user__email="nina@example.com")
    assert (member.roles, member.all_teams) == (["manager", "employee"], False)
    assert client.get(f"/me/{worker.pk}/").status_code == 200
    assert Client().post(link, NEW | {"email": "other@example.com"}).status_code == 404


def test_an_invitation_expires(world):
    link = invitation_link(world, is_manager="on")
    Invitation.objects.update(expires=timezone.now() - timedelta(seconds=1))
    assert Client().get(link).status_code == 404
    with changing_nothing():
        assert Client().post(link, NEW).status_code == 404


def test_an_invitation_cannot_take_over_a_login(world):
    link = invitation_link(world, email=world.outsider.email, is_scheduler="on")
    Client().post(link, NEW)
    world.browser(world.employee).post(link)
    assert not User.objects.get(pk=world.outsider.pk).has_usable_password()
    world.browser(world.outsider).post(link)
    page = world.browser(world.outsider).get("/").text
    assert ("<h1>Acme" in page, "<h1>Other" in page) == (True, True)
    member = Membership.objects.get(user=world.outsider, company=world.company)
    refusal = world.browser(world.owner).post(f"/logins/{member.pk}/password-link/", follow=True)
    assert "also used in another company" in refusal.text


def test_another_companys_ids_in_a_form_are_refused(world):
    team = Team.objects.create(company=world.other_company, name="Theirs")
    Membership.objects.create(user=world.owner, company=world.other_company, is_owner=True)
    worker, ours = world.worker(team=team), world.roster(lines={world.worker(): "WWWWWOO"})
    theirs = team.rosters.create(start=ours.start, end=ours.end, weeks=1)
    theirs.lines.create(worker=worker, days="WWWWWOO", pins=".......")
    for url, form in (
        (f"/companies/{world.company.pk}/invite/", {"worker": worker.pk}),
        (f"/companies/{world.company.pk}/invite/", {"is_manager": "on", "teams": [team.pk]}),
        (f"/logins/{world.manager.memberships.get().pk}/", {"worker": worker.pk}),
        (f"/teams/{world.team.pk}/requests/", {"worker": worker.pk}),
        (f"/teams/{world.team.pk}/", {"begin": "copy", "copy_of": theirs.pk}),
        (f"/rosters/{ours.pk}/absence/", {"worker": worker.pk}),
    ):
        assert "Select a valid choice" in world.browser(world.owner).post(url, form).text, url
    days = {"first_day": ours.start, "last_day": ours.start}
    for url, body in (
        (
            "rosters/",
            {"team": world.team.pk, "start": ours.start, "weeks": 1, "copy_of": theirs.pk},
        ),
        (f"rosters/{ours.pk}/absence/", {"worker": worker.pk} | days),
    ):
        assert world.api(world.owner).post(f"/api/v1/{url}", body).status_code == 400, url


def test_removing_somebody_ends_their_login_tokens_and_calendar(world):
    user = world.login_for(world.worker())
    browser, api = world.browser(user), world.api(user)
    feed = api.get("/api/v1/me/").json()["calendar_url"]
    world.browser(world.owner).post(f"/logins/{user.memberships.get().pk}/remove/")
    Client().post(invitation_link(world, email=user.email, is_manager="on"), NEW)
    assert User.objects.get(pk=user.pk).is_active
    answers = browser.get("/account/"), api.get("/api/v1/me/"), Client().get(feed)
    assert [answer.status_code for answer in answers] == [302, 401, 404]


@pytest.mark.parametrize(("path", "form"), [("remove/", {}), ("", {"is_manager": "on"})])
def test_the_last_owner_stays(world, path, form):
    url = f"/logins/{world.owner.memberships.get().pk}/{path}"
    assert "last owner" in world.browser(world.owner).post(url, form, follow=True).text
    assert world.owner.memberships.get().is_owner


def test_with_no_mail_an_owner_hands_over_a_password_link(world):
    url = f"/logins/{world.manager.memberships.get().pk}/password-link/"
    link = link_in(world.browser(world.owner).post(url).text)
    assert "password1" in Client().get(link, follow=True).text
    assert not Mail.objects.exists()


@pytest.mark.parametrize("also_an_employee", [False, True])
def test_an_invitation_for_a_team_that_is_removed_opens_no_other(world, also_an_employee):
    desk, client = Team.objects.create(company=world.company, name="Desk"), Client()
    worker = {"worker": world.worker().pk} if also_an_employee else {}
    link = invitation_link(world, is_manager="on", teams=[desk.pk], **worker)
    world.browser(world.owner).post(f"/teams/{desk.pk}/delete/")
    assert client.post(link, NEW).status_code == (302 if also_an_employee else 404)
    assert client.get(f"/teams/{world.team.pk}/").status_code == (403 if also_an_employee else 302)
    joined = Membership.objects.filter(user__email__iexact=NEW["email"])
    assert [(m.all_teams, m.teams.count()) for m in joined] == [(False, 0)] * also_an_employee


def test_saving_a_login_whose_team_is_removed_opens_no_other(world):
    desk, owner = (
        Team.objects.create(company=world.company, name="Desk"),
        world.browser(world.owner),
    )
    user = world.member("desk", [desk], is_manager=True)
    owner.post(f"/teams/{desk.pk}/delete/")
    for form, status in (({}, 403), ({"all_teams": "on"}, 200)):
        owner.post(f"/logins/{user.memberships.get().pk}/", {"is_manager": "on"} | form)
        assert world.browser(user).get(f"/teams/{world.team.pk}/").status_code == status
        assert user.memberships.get().all_teams == ("all_teams" in form)

"""API tokens."""

from django.test import Client
from rest_framework.test import APIClient

from rosters.domain.organisation.tokens import issue_token
from rosters.models import ApiToken
from tests.support.routes import API


def test_tokens_and_logins(world):
    token = issue_token(user=world.scheduler)
    assert token not in str(ApiToken.objects.values())

    def status(header):
        return APIClient(headers={"Authorization": header}).get(f"{API}/teams/").status_code

    assert [status(each) for each in (f"Token {token}", "Token wrong", "")] == [200, 401, 401]
    assert world.browser().get(f"{API}/teams/").status_code == 200
    world.change(world.scheduler, is_active=False)
    assert status(f"Token {token}") == 401


def test_a_user_creates_and_revokes_a_token_that_is_not_stored(world):
    browser = world.browser()
    token = browser.post("/account/tokens/", {"name": "Payroll"}).context["new"]
    program, stored = Client(headers={"Authorization": f"Token {token}"}), ApiToken.objects.get()
    assert (program.get("/api/v1/me/").status_code, token in str(vars(stored))) == (200, False)
    browser.post(f"/account/tokens/{stored.pk}/revoke/")
    assert program.get("/api/v1/me/").status_code == 401

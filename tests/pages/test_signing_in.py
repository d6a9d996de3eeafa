"""Passwords, second factors and single sign-on."""

import json
from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Thread
from urllib.parse import parse_qs, urlsplit

import pytest
import requests
from allauth.mfa.totp.internal import auth as totp
from django.contrib.auth import get_user
from django.test import Client

from config.cli import main, tokens
from rosters.domain.notifications.outbox import send_due_mail
from rosters.domain.organisation.members import reset_link
from rosters.models import User
from tests.support.actions import link_in

OWNER = {"login": "owner@example.com", "password": "a long password"}


@pytest.fixture
def provider(settings):
    """An OpenID provider on loopback, which vouches for whatever is put in `claims`."""
    claims = {"sub": "1"}

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            ends = {f"{name}_endpoint": url for name in ("authorization", "token", "userinfo")}
            self.send_response(200)
            self.send_header("Content-Type", "application/json")
            self.end_headers()
            self.wfile.write(json.dumps(ends | claims | {"access_token": "x"}).encode())

        do_POST = do_GET  # noqa: N815

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        url = f"http://127.0.0.1:{server.server_port}"
        app = {
            "provider_id": "sso",
            "name": "SSO",
            "client_id": "c",
            "settings": {"server_url": url},
        }
        settings.SOCIALACCOUNT_PROVIDERS = {"openid_connect": {"APPS": [app]}}
        Thread(target=server.serve_forever).start()
        yield claims
        server.shutdown()


def single_sign_on(client, **form):
    state = parse_qs(urlsplit(client.post("/accounts/oidc/sso/login/", form).url).query)["state"]
    return client.get("/accounts/oidc/sso/login/callback/", {"code": "x", "state": state})


def test_signing_in_and_no_signing_up(world):
    client, login = Client(), {"login": "OWNER@example.com", "password": "a long password"}
    client.post("/accounts/signup/", {"email": "new@example.com", "password1": "a long password"})
    assert not User.objects.filter(email="new@example.com").exists()
    assert "not correct" in client.post("/accounts/login/", login | {"password": "no"}).text
    assert "Acme" in client.post("/accounts/login/", login, follow=True).text


def test_guessing_passwords_is_limited_whatever_the_host_header(world):
    for port in range(5):
        Client().post("/accounts/login/", OWNER | {"password": "?"}, HTTP_HOST=f"localhost:{port}")
    assert "Too many failed" in Client().post("/accounts/login/", OWNER).text


def test_colleagues_slips_do_not_lock_out_the_office(world):
    for number in range(12):
        Client().post("/accounts/login/", {"login": f"p{number}@example.com", "password": "?"})
    assert (client := Client()).post("/accounts/login/", OWNER).status_code == 302
    assert get_user(client) == world.owner


def test_a_second_factor(world):
    secret, client = totp.generate_totp_secret(), Client()
    totp.TOTP.activate(world.owner, secret)
    step = client.post("/accounts/login/", OWNER).url
    assert client.get("/account/").status_code == 302
    assert get_user(client).is_anonymous
    code = totp.hotp_value(secret, next(totp.yield_hotp_counters_from_time()))
    client = Client()
    client.post("/accounts/login/", OWNER)
    client.post(step, {"code": totp.format_hotp_value(code)})
    assert client.get("/account/").status_code == 200
    assert get_user(client) == world.owner


@pytest.mark.parametrize(
    ("who", "verified", "status"),
    [("manager", True, 200), ("manager", False, 302), ("new", True, 302)],
)
def test_openid_connect_opens_only_a_login_that_exists(world, provider, who, verified, status):
    provider |= {"email": f"{who}@example.com", "email_verified": verified}
    client = Client()
    assert "Sign in with SSO" in client.get("/accounts/login/").text
    single_sign_on(client)
    assert client.get("/account/").status_code == status


def test_single_sign_on_ends_the_old_password_and_tokens(world, provider):
    provider |= {"email": "owner@example.com", "email_verified": True}
    api, client = world.api(world.owner), Client()
    single_sign_on(client)
    assert api.get("/api/v1/me/").status_code == 401
    client.post("/accounts/password/set/", dict.fromkeys(("password1", "password2"), "a new one!"))
    assert not User.objects.get(pk=world.owner.pk).has_usable_password()
    api = world.api(world.owner)
    single_sign_on(Client())
    assert api.get("/api/v1/me/").status_code == 200


def test_another_identity_cannot_be_connected_to_a_login(world, provider):
    provider |= {"email": "somebody@example.org", "email_verified": True}
    client = Client()
    client.post("/accounts/login/", OWNER)
    assert single_sign_on(client, process="connect").status_code == 401
    assert not world.owner.socialaccount_set.exists()


def test_a_provider_that_is_down_says_so(db, provider, monkeypatch):
    def refuse(*_, **__):
        raise requests.ConnectionError

    monkeypatch.setattr(requests.Session, "send", refuse)
    assert "does not answer" in Client().post("/accounts/oidc/sso/login/").text


def test_a_password_reset_ends_the_logins_tokens(world):
    api, client = world.api(world.owner), Client()
    form = client.get(reset_link(world.owner)).url
    client.post(form, dict.fromkeys(("password1", "password2"), "another password"))
    assert api.get("/api/v1/me/").status_code == 401
    world.owner.refresh_from_db()
    assert world.owner.check_password("another password")
    assert not world.owner.api_tokens.exists()


def test_an_operator_can_remove_a_lost_second_factor(world, monkeypatch):
    monkeypatch.setattr(tokens, "start_django", lambda: None)
    totp.TOTP.activate(world.owner, totp.generate_totp_secret())
    for flags, factors in (([], 1), (["--remove-second-factor"], 0)):
        assert main(["password", world.owner.email, *flags]) == 0
        assert world.owner.authenticator_set.count() == factors


def test_a_reset_mail_names_the_site_and_not_the_host_header(world, settings, mailoutbox):
    settings.SENDS_MAIL, settings.ALLOWED_HOSTS, client = True, ["*"], Client()
    client.post("/accounts/password/reset/", {"email": world.owner.email}, HTTP_HOST="evil.test")
    send_due_mail()
    assert "evil" not in mailoutbox[0].body + mailoutbox[0].subject
    form = client.get(link_in(mailoutbox[0].body)).url
    client.post(form, dict.fromkeys(("password1", "password2"), "another password"))
    assert User.objects.get(pk=world.owner.pk).check_password("another password")


@pytest.mark.parametrize("claim", [{}, {"email_verified": False}], ids=["omitted", "false"])
def test_an_email_that_is_not_verified_needs_a_trusted_domain(world, provider, settings, claim):
    provider |= {"email": "manager@example.com"} | claim
    assert "has verified manager@example.com" in single_sign_on(Client()).text
    [app] = settings.SOCIALACCOUNT_PROVIDERS["openid_connect"]["APPS"]
    for domain, status in (("example.org", 302), ("example.com", 200)):
        app["settings"]["verified_email"] = [domain]
        single_sign_on(client := Client())
        assert client.get("/account/").status_code == status

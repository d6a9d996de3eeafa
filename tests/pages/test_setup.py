"""A new installation."""

from django.test import Client

from rosters.domain.companies import setup_token
from rosters.forms.companies import SetupForm
from rosters.models import Company, User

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


def test_a_new_company_starts_with_a_weekend():
    assert SetupForm()["weekend_days"].value() == [5, 6]


def test_healthz(db):
    assert Client().get("/healthz").json() == {"status": "ok"}

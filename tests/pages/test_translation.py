"""Romanian, and dates in the user's own way."""

import gettext
import re
import shutil
import subprocess
import sys

import pytest
from django.utils import translation

from benchmarks.stack import ROOT, environment
from rosters.models import Notice, Worker
from tests.support.outside import program

CATALOGUE = "locale/ro/LC_MESSAGES/django"


@pytest.mark.slow
def test_every_marked_string_is_translated_and_compiled(tmp_path):
    program("xgettext")
    for name in ("config", "rosters", "templates"):
        shutil.copytree(ROOT / name, tmp_path / name, ignore=shutil.ignore_patterns("__pycache__"))
    command = [
        sys.executable,
        "-m",
        "django",
        "makemessages",
        "--all",
        "--settings=config.settings",
    ]
    subprocess.run(command, cwd=tmp_path, env=environment(tmp_path / "data"), check=True)
    copy = tmp_path / "rosters"
    checked = ["msgfmt", "--check", "--statistics", "-o", "fresh.mo", f"{CATALOGUE}.po"]
    report = subprocess.run(checked, cwd=copy, capture_output=True, text=True, check=True)
    assert re.fullmatch(r"\d+ translated messages.\n", report.stderr)
    with (copy / "fresh.mo").open("rb") as fresh, (copy / f"{CATALOGUE}.mo").open("rb") as shipped:
        catalogues = [
            gettext.GNUTranslations(file)._catalog | {"": ""} for file in (fresh, shipped)
        ]
    assert catalogues[0] == catalogues[1]


def test_no_template_has_words_that_are_not_marked():
    blocks = r"{% block width %}.*?endblock %}|{% blocktranslate.*?endblocktranslate %}"
    tags = "(?s)" + blocks + r"|{%.*?%}|{{.*?}}|{#.*?#}|<(kbd|code)>.*?</\1>"
    found = set()
    for template in (ROOT / "templates").rglob("*.html"):
        text = re.sub(r"(?s)<[^>]*>", " ", re.sub(tags, " ", template.read_text()))
        found |= set(re.findall(r"[A-Za-z]{2,}", text))
    assert {"Restday"} <= found <= {"Restday", "API", "JSON", "CSV", "Excel"}


def test_pages_follow_the_browser_and_notices_their_reader(world):
    ana = world.worker()
    world.change(user := world.login_for(ana), language="ro")
    roster = world.publish(world.roster(lines={ana: "WWWWWOO"}))
    notice = Notice.objects.get(user=user)
    assert (notice.subject[:18], notice.text) == ("Zilele tale libere", "Sâm 6 Ian – Dum 7 Ian")
    assert "Zilele mele libere" in world.browser(user).get("/", follow=True).text
    url = f"/rosters/{roster.pk}/"
    assert "Publicat" in world.browser().get(url, headers={"Accept-Language": "ro"}).text
    assert "Mon 1 Jan" in world.browser().get(url, headers={"Accept-Language": "en-GB"}).text


@pytest.mark.parametrize(
    ("accepted", "chosen", "is_month_first"),
    [
        ("en-US,en;q=0.9", "", True),
        ("en-CA", "", True),
        ("es-US", "", True),
        ("en-GB,en-US;q=0.9", "", False),
        ("de-DE,de;q=0.9,en-US;q=0.8", "", False),
        ("zh-Hans-CN", "", False),
        ("en", "", False),
        ("x-../", "", False),
        ("en-US", "en", False),
        ("en-GB", "en-us", True),
    ],
)
def test_dates_follow_the_region_unless_the_user_chooses(
    world, published, accepted, chosen, is_month_first
):
    world.change(world.scheduler, language=chosen)
    page = world.browser().get(f"/rosters/{published.pk}/", headers={"Accept-Language": accepted})
    month_first, day_first = (
        ("Jan 1 – Jan 7, 2091", "Mon Jan 1"),
        ("1 Jan – 7 Jan 2091", "Mon 1 Jan"),
    )
    assert [text in page.text for text in month_first] == [is_month_first] * 2
    assert [text in page.text for text in day_first] == [not is_month_first] * 2


def test_a_notice_has_the_dates_of_the_browser_that_its_reader_signed_in_with(world, client):
    world.change(ana := world.worker(), user=(user := world.owner))
    login = {"login": user.email, "password": "a long password"}
    client.post("/accounts/login/", login, headers={"Accept-Language": "en-CA"})
    translation.deactivate()
    world.publish(world.roster(lines={Worker.objects.get(pk=ana.pk): "WWWWWOO"}))
    assert user.notices.latest("pk").text == "Sat Jan 6 – Sun Jan 7"

"""The manual in the product."""

import re

from django.contrib.staticfiles import finders

from rosters.display.site.manual import TOPIC_OF, TOPICS, manual
from rosters.display.site.tabs import TAB_OF
from tests.support.routes import RULES

# Downloads, parts of pages and redirects.
NO_PAGES = {
    *("export-team", "export-roster", "template", "worker-data"),
    *("job", "rotation-progress", "stand-ins", "current-roster"),
}


def exists(topic):
    page, _mark, section = topic.partition("#")
    return page in manual() and (not section or f'id="{section}"' in manual()[page].html)


def test_every_page_has_a_topic_that_exists():
    pages = {name for name, (_kind, readers, _writers) in RULES.items() if readers}
    assert {name for name in pages if not name.startswith("api:")} - NO_PAGES - {*TOPIC_OF} == set()
    assert [topic for topic in TOPICS if not exists(topic)] == []
    assert TAB_OF.keys() <= RULES.keys()


def test_every_link_and_picture_in_it_leads_somewhere():
    for page in manual().values():
        for link in re.findall(r'<a href="(?!https:)(.*?)"', page.html):
            topic = (
                page.name + link if link[0] == "#" else link.removeprefix("/help/").replace("/", "")
            )
            assert exists(topic), (page.name, link)
        for picture in re.findall(r'<img src="(.*?)"', page.html):
            assert finders.find(picture.removeprefix("/static/")), (page.name, picture)


def test_a_page_links_to_its_own_help_which_needs_no_login(world, client):
    page = world.browser().get(f"/teams/{world.team.pk}/planner/").text
    assert 'href="/help/leave/#the-year-planner"' in page
    assert '<h2 id="the-year-planner">' in client.get("/help/leave/").text
    assert client.get("/help/nothing/").status_code == 404

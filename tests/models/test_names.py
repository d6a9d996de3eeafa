"""Names sort, match and clash in the same way on both databases."""

import pytest

NAMES = ["Álvaro", "Ana", "Ana Maria", "Anabel", "de Vries", "Łukasz", "Ștefan", "Zoe"]


def test_names_are_in_the_order_of_the_alphabet(world):
    for name in sorted(NAMES):
        world.worker(name, [name])
    assert [worker.name for worker in world.team.workers.all()] == NAMES
    assert [skill.name for skill in world.company.skill_classes.all()] == NAMES
    page = world.browser().get(f"/rosters/{world.roster(blank=True).pk}/").context["board"].grid
    assert ([row.person.name for row in page.review.rows], page.classes()) == (NAMES, NAMES)


@pytest.mark.parametrize(
    "query", [{"name": "ștefan"}, {"name": "STEF"}, {"email": "s@țară.example"}]
)
def test_a_search_ignores_the_case_of_any_letter(world, query):
    world.worker("Zoe")
    worker = world.worker("Before", email="s@ȚARĂ.example")
    world.api().patch(f"/api/v1/workers/{worker.pk}/", {"name": "Ștefan"})
    found = world.api().get("/api/v1/workers/", query).json()["results"]
    assert [each["name"] for each in found] == ["Ștefan"]


@pytest.mark.parametrize("route", ["skill-classes", "teams", "rule-sets"])
def test_names_that_differ_only_in_case_clash(world, route):
    names = ["Îngrijitor", "îngrijitor", "I\u0302NGRIJITOR", "Ingrijitor"]
    statuses = [world.api().post(f"/api/v1/{route}/", {"name": n}).status_code for n in names]
    assert statuses == [201, 400, 400, 201]
    listed = [row["name"] for row in world.api().get(f"/api/v1/{route}/").json()["results"]]
    assert [name for name in names if name in listed] == ["Îngrijitor", "Ingrijitor"]

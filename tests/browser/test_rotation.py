"""A desk, from designing its rotation to two published periods."""

from playwright.sync_api import expect

from tests.browser.pages import assert_accessible, cell, grid, join_team, sign_in
from tests.support.world import day

NAMES = ["Ana", "Bo", "Cy", "Dee", "Eli", "Flo"]
NEEDED = [5, 4, 4, 4, 4, 2, 2]


def plan_and_publish(page, manager, demo, team, start):
    page.goto(f"{demo.url}/teams/{team}/")
    page.get_by_label("First day").fill(str(day(start)))
    page.get_by_role("spinbutton", name="Weeks").fill("4")
    page.get_by_role("button", name="Plan", exact=True).click()
    expect(page.locator("#grid")).to_be_visible()
    planned, differing = grid(page), page.locator(".tiles .pattern b").inner_text()
    page.get_by_role("button", name="Submit for approval").click()
    expect(page.get_by_text("Waiting for approval").first).to_be_visible()
    manager.goto(page.url)
    manager.get_by_role("button", name="Approve and publish").click()
    expect(manager.locator("h1")).to_contain_text("Published")
    return planned, int(differing)


def test_from_design_to_two_published_periods_with_leave_in_the_second(new_page, demo):
    team = demo.api("teams", {"name": "Help desk"})["id"]
    people = {name: demo.api("workers", {"team": team, "name": name})["id"] for name in NAMES}
    for weekday, least in enumerate(NEEDED):
        demo.api("demand", {"team": team, "weekday": weekday, "least": least})
    page, manager = sign_in(new_page(), demo), sign_in(new_page(), demo, "manager")
    page.goto(f"{demo.url}/teams/{team}/")
    page.get_by_role("link", name="Design a rotation").click()
    page.get_by_label("First day").fill(str(day(0)))
    page.get_by_role("button", name="Design a rotation").click()
    expect(page.get_by_text("best possible rotation")).to_be_visible(timeout=120_000)
    assert_accessible(page)
    weeks = [*grid(page).values()]
    pattern = {name: ("".join(weeks) * 3)[7 * crew :] for crew, name in enumerate(NAMES)}

    cell(page, NAMES[0], weeks[0].index("O")).click()
    expect(page.locator("[data-part=cycles]")).to_contain_text("5.2")
    page.keyboard.press("Control+z")
    expect(page.locator("[data-part=cycles]")).not_to_contain_text("5.2")
    page.get_by_label("Use it from").fill(str(day(0)))
    page.get_by_role("button", name="Use this rotation").click()
    expect(page.get_by_text("The rotation is in use")).to_be_visible()

    first, differing = plan_and_publish(page, manager, demo, team, 0)
    assert (first, differing) == ({name: days[:28] for name, days in pattern.items()}, 0)

    [phone] = join_team(new_page, demo, team, 1)
    phone.goto(f"{phone.url.partition('?')[0]}?month=2091-02")
    expect(phone.locator(f"td[data-date='{day(35)}']")).to_contain_text("Provisional")
    assert_accessible(phone)

    away = next(name for name in NAMES if pattern[name][35] == "W")
    demo.api(
        "requests", {"worker": people[away], "first_day": str(day(35)), "last_day": str(day(35))}
    )
    second, differing = plan_and_publish(page, manager, demo, team, 28)
    on_monday = sum(days[35] == "W" for days in pattern.values())
    assert second[away][7] == "O"
    assert sum(days[7] == "W" for days in second.values()) >= NEEDED[0]
    unlike = sum(
        a != b for name in NAMES for a, b in zip(second[name], pattern[name][28:], strict=False)
    )
    assert (unlike, differing) == ((3, 2) if on_monday == NEEDED[0] else (1, 0))
    phone.reload()
    expect(phone.locator(f"td[data-date='{day(35)}']")).not_to_contain_text("Provisional")

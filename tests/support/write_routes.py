"""For each route that changes something: a request that works, and the row that it rests on."""

from dataclasses import dataclass, field
from datetime import timedelta
from io import BytesIO

from django.test import Client
from django.urls import reverse

from rosters.domain.evaluation.loading import inputs_of
from tests.support.world import day
from tests.support.write_scene import Scene


@dataclass
class Case:
    row: str  # The scene's name for the row in the address, or for the one that the case needs.
    body: object = field(default_factory=dict)  # Or a function of the scene.
    user: str = "owner"
    page: str = ""  # The route of the page that holds the form, and after a colon its row.
    rests_on: str = ""  # The row that the page shows, if it is not the one in the address.

    shows: dict = field(
        default_factory=dict
    )  # Another's change to it, if the page has only a part.

    def prepared(self, scene, method, route):
        """Returns a function that makes the request, with any further fields or headers."""
        row = getattr(scene, self.row)
        body = self.body(scene) if callable(self.body) else self.body
        user = self.user and getattr(scene, self.user)
        url = address(scene, route, row)
        if route.startswith("api:"):
            send = getattr(scene.api(user), method.lower())
            kind = "multipart" if "file" in body else "json"
            return lambda **headers: send(url, body, format=kind, headers=headers)
        client = scene.browser(user) if user else Client()
        if route in ("change-roster", "change-rotation"):
            return lambda: client.post(url, body, "application/json")
        return lambda **fields: client.post(url, fields | body)


def address(scene, route, row):
    if route == "join":
        return scene.link
    if route == "erase-former":
        return reverse(route, args=[scene.company.pk, row.pk])
    has_id = not (route in NO_ID or route.endswith("-list"))
    return reverse(route, args=[row.pk] if has_id else [])


def one_day(offset, **more):
    return {"first_day": day(offset), "last_day": day(offset)} | more


def absence(scene):
    return one_day(1, worker=scene.ana.pk)


def of_ana(scene):
    return {"worker": scene.ana.pk, "date": day(0)}


def gap(scene):
    return {"request": scene.sick.pk, "date": day(0)}


def cells(scene):
    return scene.seen(cells=[{"worker": scene.ana.pk, "date": day(0), "off": True}])


def editor_command(scene):
    return cells(scene) | {"action": "edit", "digest": inputs_of(scene.draft).digest}


def rotation_command(scene):
    cell = {"worker": 1, "date": day(0), "off": True}
    return {"action": "edit", "revision": scene.rotation.revision, "digest": "", "cells": [cell]}


def in_second_crew(scene):
    return {"revision": scene.rotation.revision, f"worker-{scene.ana.pk}": f"{scene.cycle.pk}:1"}


def contract(scene):
    return {"days_off": 3, "rule_set": scene.rules.pk, "team": scene.team.pk}


def table_row(scene):
    fields = {"name": "Ana Maria", "days_off": 2, "rule_set_id": scene.rules.pk}
    return {f"{column}-{scene.ana.pk}": value for column, value in fields.items()}


def staff_list(scene):
    (file := BytesIO(b"Name\nDee")).name = "staff.csv"
    return {"file": file}


NO_ID = {"account", "tokens", "notices-seen", "api:me-reset-calendar", "api:rotation-design"}
NAME = {"name": "New name"}
SHIFT = NAME | {"start": "21:30", "end": "07:30", "break_minutes": 30}
RULES = NAME | {"min_days_off": 0, "min_work_run": 1, "min_off_run": 1}
PRIORITIES = NAME | dict.fromkeys(("long_breaks", "wishes", "fair_weekends", "even_cover"), 1)
LOGIN = {"name": "Nina", "email": "nina@example.com", "password": "a long password"}
LEAVE_RULES = {"allowance": 25, "leave_year_day": 1, "leave_year_month": 4, "part_year": "uk"}
ADJUSTMENT = {"days": 2, "reason": "Long service"}
PATTERN = {"pattern": "WWWW----", "crews": 2, "step": 4}
MONDAY = {"day": day(0)}
FUTURE = {"start": day(7) + timedelta(weeks=9), "weeks": 1}

PAGES = {
    "join": Case("invitation", LOGIN, user=""),
    "account": Case("owner", NAME, page="account"),
    "tokens": Case("owner", NAME),
    "revoke-token": Case("token"),
    "notices-seen": Case("notice", lambda s: {"up_to": s.notice.pk}),
    "reset-feed": Case("ana", user="employee"),
    "edit-company": Case(
        "company", NAME | {"time_zone": "UTC", "week_start": 0}, page="edit-company"
    ),
    "add-team": Case("company", NAME),
    "add-class": Case("company", NAME),
    "class": Case("senior", NAME, page="class"),
    "delete-class": Case("senior", page="class"),
    "add-rule-set": Case("company", RULES),
    "rule-set": Case("spare_rules", RULES, page="rule-set"),
    "delete-rule-set": Case("spare_rules", page="rule-set"),
    "add-holiday": Case("company", NAME | {"date": day(3)}),
    "holiday": Case("holiday", NAME | {"date": day(3)}, page="holiday"),
    "delete-holiday": Case("holiday", page="holiday"),
    "invite": Case("company", {"is_manager": "on"}),
    "invite-team": Case("team", lambda s: {"for": s.unlinked.pk}),
    "cancel-invitation": Case("invitation"),
    "member": Case("membership", {"is_owner": "on"}, page="member"),
    "remove-member": Case("membership", page="member"),
    "password-link": Case("membership", page="member"),
    "erase-member": Case("membership", page="member"),
    "erase-former": Case("former"),
    "erase-worker": Case("ana", page="worker"),
    "team": Case("team", lambda s: FUTURE | {"for": s.ana.pk}),
    "priorities": Case("team", PRIORITIES, page="priorities"),
    "default-priorities": Case("old_team", page="team"),
    "delete-team": Case("spare_team", page="priorities"),
    "add-workers": Case("team", lambda s: contract(s) | {"names": "Dee"}),
    "worker": Case("ana", lambda s: contract(s) | NAME, page="worker"),
    "archive-worker": Case("ana", page="worker"),
    "people-table": Case(
        "team", table_row, page="people-table", rests_on="ana", shows={"days_off": 3}
    ),
    "shifts": Case("team", {"key": "two"}),
    "add-shift": Case("team", SHIFT),
    "usual-rest": Case("team"),
    "shift": Case("early", SHIFT, page="shift"),
    "remove-shift": Case("early", page="shift"),
    "demand": Case("team", {"least-all-1": 2}, page="demand", rests_on="weekday_cell"),
    "add-date-demand": Case("team", {"first": day(3), "least": 1}),
    "delete-demand": Case("cell", page="demand:team"),
    "sheets": Case("team", {"pasted": "Name\nDee"}),
    "import": Case("upload", {"confirm": ""}),
    "rematch": Case("imported"),
    "requests": Case("team", lambda s: absence(s) | {"kind": "leave"}),
    "my-requests": Case("ana", one_day(3, kind="leave"), user="employee"),
    "decide-request": Case("asked", {"approved": "yes"}, page="decide-request"),
    "charged": Case("leave", {"charged": [day(21)]}, page="charged"),
    "withdraw-request": Case("leave", page="requests:team"),
    "change-request": Case("leave", one_day(21), page="change-request"),
    "decide-withdrawal": Case("asked_back", {"approved": "yes"}, page="decide-withdrawal"),
    "leave-rules": Case("company", LEAVE_RULES, page="leave-rules"),
    "add-leave-type": Case("company", NAME),
    "leave-type": Case("unpaid", NAME, page="leave-type"),
    "delete-leave-type": Case("unpaid", page="leave-type"),
    "take-back-contract": Case("with_two_contracts", page="worker"),
    "balance": Case("with_allowance", ADJUSTMENT),
    "delete-adjustment": Case("adjustment"),
    "sick-call": Case("team", lambda s: s.published and absence(s)),
    "cover": Case("sick", {"last_day": day(1)}, page="cover"),
    "call-in": Case("sick", lambda s: MONDAY | {"worker": s.bo.pk, "extra": "on"}, page="cover"),
    "call-off": Case("needless_call"),
    "offer-shift": Case("sick", MONDAY, page="cover"),
    "outside-cover": Case("sick", MONDAY | NAME, page="cover"),
    "repair-leave": Case("sick"),
    "take-shift": Case("open_shift", user="colleague"),
    "withdraw-shift": Case("open_shift"),
    "delete-outside-cover": Case("outside"),
    "publish-repair": Case("revision_proposal", page="roster:revised"),
    "my-swap": Case("ana", lambda s: s.swap_body, user="employee"),
    "answer-swap": Case("swap", {"agree": ""}, user="colleague", page="my-requests:bo"),
    "decide-swap": Case("agreed", {"approved": "yes"}, page="decide-swap"),
    "plan": Case("draft"),
    "trade-off": Case("draft"),
    "take-trade-off": Case("compared", {"way": "balanced"}, page="trade-off:draft"),
    "change-roster": Case("draft", editor_command),
    "delete-roster": Case("draft", page="roster"),
    "submit": Case("draft", Scene.seen, page="roster"),
    "publish": Case("own_draft", Scene.seen, page="roster"),
    "take-back": Case("submitted", Scene.seen, page="roster"),
    "approve": Case("submitted", Scene.seen, page="roster"),
    "reject": Case("submitted", lambda s: s.seen(comment="No."), page="roster"),
    "revise": Case("published"),
    "restore": Case("superseded"),
    "absence": Case("published", absence),
    "repair": Case("published"),
    "accept-repair": Case("proposal", page="roster:draft"),
    "dismiss-job": Case("proposal", page="roster:draft"),
    "end-job": Case("queued"),
    "rotations": Case("team", lambda s: {"start": day(0), "for": s.ana.pk}),
    "add-rotation": Case("team", PATTERN | {"anchor": day(0)}),
    "rotate": Case("repeating"),
    "design-rotation": Case("empty_rotation"),
    "stop-rotation": Case("being_designed"),
    "edit-rotation": Case("rotation", NAME | {"anchor": day(1)}, page="edit-rotation"),
    "use-rotation": Case("rotation", {"first_day": day(0)}, page="rotation"),
    "delete-rotation": Case("rotation", page="edit-rotation"),
    "change-rotation": Case("rotation", rotation_command),
    "rotation-places": Case("rotation", in_second_crew),
    "add-rotation-cycle": Case("rotation", PATTERN),
    "rotation-cycle": Case("cycle", PATTERN, page="rotation-cycle"),
    "delete-rotation-cycle": Case("cycle", page="rotation-cycle"),
}
# Each has a list to post to, and a row to change, replace and, but for a team, delete.
RESOURCES = {
    "team": ("team", NAME),
    "worker": ("ana", lambda s: NAME | {"team": s.team.pk}),
    "skill-class": ("senior", NAME),
    "rule-set": ("spare_rules", NAME),
    "holiday": ("holiday", NAME | {"date": day(3)}),
    "demand": ("cell", lambda s: {"team": s.team.pk, "date": day(3)}),
    "request": ("leave", absence),
    "leave-type": ("unpaid", NAME),
    "shift": ("early", lambda s: SHIFT | {"team": s.team.pk}),
    "rotation": ("rotation", lambda s: NAME | {"team": s.team.pk, "anchor": day(0)}),
}
ACTIONS = {
    "me-reset-calendar": Case("owner"),
    "team-import-sheet": Case("team", staff_list),
    "request-approve": Case("asked"),
    "request-decline": Case("asked"),
    "request-charge": Case("leave", {"charged": [day(21)]}),
    "request-withdraw": Case("leave", one_day(21)),
    "request-keep": Case("asked_back"),
    "request-cover": Case("sick", lambda s: {"date": day(0), "worker": s.bo.pk, "extra": True}),
    "adjustment-list": Case("with_allowance", lambda s: ADJUSTMENT | of_ana(s)),
    "open-shift-list": Case("sick", gap),
    "open-shift-accept": Case("open_shift", user="colleague"),
    "outside-cover-list": Case("sick", lambda s: gap(s) | NAME),
    "job-publish": Case("revision_proposal"),
    "swap-list": Case("ana", lambda s: s.swap_body, user="employee"),
    "swap-agree": Case("swap", user="colleague"),
    "swap-approve": Case("agreed"),
    "swap-decline": Case("agreed"),
    "roster-list": Case("team", lambda s: FUTURE | {"team": s.team.pk}),
    "roster-plan": Case("draft"),
    "roster-compare": Case("draft"),
    "roster-undo": Case("edited", Scene.seen),
    "roster-redo": Case("undone", Scene.seen),
    "roster-repair": Case("published"),
    "roster-absence": Case("published", absence),
    "roster-submit": Case("draft", Scene.seen),
    "roster-take-back": Case("submitted", Scene.seen),
    "roster-approve": Case("submitted", Scene.seen),
    "roster-reject": Case("submitted", Scene.seen),
    "roster-revise": Case("published"),
    "roster-restore": Case("superseded"),
    "roster-rotate": Case("repeating"),
    "rotation-design": Case("ana", lambda s: {"team": s.team.pk}),
    "rotation-design-again": Case("empty_rotation"),
    "rotation-stop": Case("being_designed"),
    "rotation-places": Case(
        "rotation", lambda s: {"places": [{"worker": s.ana.pk, "cycle": None}]}
    ),
    "cycle-list": Case("rotation", lambda s: PATTERN | {"rotation": s.rotation.pk}),
    "job-cancel": Case("queued"),
    "job-stop": Case("running"),
    "job-accept": Case("proposal"),
    "job-discard": Case("proposal"),
}
CASES = {
    **{("POST", route): case for route, case in PAGES.items()},
    **{("POST", f"api:{route}"): case for route, case in ACTIONS.items()},
    **{("POST", f"api:{name}-list"): Case(*case) for name, case in RESOURCES.items()},
    **{
        (method, f"api:{name}-detail"): Case(*case)
        for name, case in RESOURCES.items()
        for method in ("PATCH", "PUT", "DELETE")
        if (method, name) != ("DELETE", "team")
    },
    ("DELETE", "api:swap-detail"): Case("swap", user="employee"),
    ("DELETE", "api:adjustment-detail"): Case("adjustment"),
    ("DELETE", "api:open-shift-detail"): Case("open_shift"),
    ("DELETE", "api:outside-cover-detail"): Case("outside"),
    ("DELETE", "api:roster-detail"): Case("draft"),
    ("PUT", "api:cycle-detail"): Case("cycle", PATTERN),
    ("DELETE", "api:cycle-detail"): Case("cycle"),
    ("PATCH", "api:roster-cells"): Case("draft", cells),
}

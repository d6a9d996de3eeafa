"""Every route, with who may read it and who may write to it."""

import re

from django.urls import URLResolver, get_resolver

API = "/api/v1"

SIGNED_IN = {
    *("owner", "scheduler", "manager", "employee", "colleague", "other_scheduler", "outsider")
}
STAFF, SCHEDULERS, OWNER = {"owner", "scheduler", "manager"}, {"owner", "scheduler"}, {"owner"}
MANAGERS, SELF, COLLEAGUE = {"owner", "manager"}, {"employee"}, {"colleague"}
COMPANY_STAFF = STAFF | {"other_scheduler"}  # That one is also a manager, of another team.


# Route: the object that its id names, who may read it, and who may write to it.
RULES = {
    "company": ("company", SCHEDULERS, None),
    "edit-company": ("company", OWNER, OWNER),
    "add-team": ("company", SCHEDULERS, SCHEDULERS),
    "add-class": ("company", SCHEDULERS, SCHEDULERS),
    "add-rule-set": ("company", SCHEDULERS, SCHEDULERS),
    "class": ("class", SCHEDULERS, SCHEDULERS),
    "delete-class": ("class", None, SCHEDULERS),
    "rule-set": ("rules", SCHEDULERS, SCHEDULERS),
    "delete-rule-set": ("rules", None, SCHEDULERS),
    "team": ("team", STAFF, SCHEDULERS),
    "priorities": ("team", SCHEDULERS, SCHEDULERS),
    "default-priorities": ("team", None, SCHEDULERS),
    "delete-team": ("team", None, OWNER),
    "publish": ("roster", None, set()),  # Each of them here has a second person.
    "people": ("team", STAFF, None),
    "people-table": ("team", SCHEDULERS, SCHEDULERS),
    "shifts": ("team", STAFF, SCHEDULERS),
    "add-shift": ("team", SCHEDULERS, SCHEDULERS),
    "usual-rest": ("team", None, SCHEDULERS),
    "shift": ("shift", SCHEDULERS, SCHEDULERS),
    "remove-shift": ("shift", None, SCHEDULERS),
    "roster-by-shift": ("roster", STAFF, None),
    "api:shift-detail": ("shift", STAFF, SCHEDULERS),
    "api:me-shifts": ("company", SIGNED_IN, None),
    "add-workers": ("team", SCHEDULERS, SCHEDULERS),
    "worker": ("worker", SCHEDULERS, SCHEDULERS),
    "archive-worker": ("worker", None, SCHEDULERS),
    "demand": ("team", STAFF, SCHEDULERS),
    "preview-demand": ("team", None, STAFF),
    "add-date-demand": ("team", None, SCHEDULERS),
    "delete-demand": ("demand", None, SCHEDULERS),
    "requests": ("team", STAFF, SCHEDULERS),
    "withdraw-request": ("request", None, SCHEDULERS | SELF),
    "decide-request": ("request", STAFF, STAFF),
    "charged": ("request", STAFF, STAFF),
    "decide-swap": ("swap", MANAGERS, MANAGERS),
    "answer-swap": ("swap", None, COLLEAGUE),
    "me": ("worker", SELF, None),
    "my-team": ("worker", SELF, None),
    "my-share": ("worker", SELF, None),
    "my-requests": ("worker", SELF, SELF),
    "my-swap": ("worker", SELF, SELF),
    "reset-feed": ("worker", None, SELF),
    "account": ("company", SIGNED_IN, SIGNED_IN),
    "tokens": ("company", SIGNED_IN, SIGNED_IN),
    "revoke-token": ("token", None, SELF),
    "notices-seen": ("company", None, SIGNED_IN),
    "members": ("company", OWNER, None),
    "invite": ("company", OWNER, OWNER),
    "invite-team": ("team", None, OWNER),
    "cancel-invitation": ("invitation", None, OWNER),
    "member": ("member", OWNER, OWNER),
    "remove-member": ("member", None, OWNER),
    "password-link": ("member", None, OWNER),
    "company-history": ("company", OWNER, None),
    "add-holiday": ("company", SCHEDULERS, SCHEDULERS),
    "holiday": ("holiday", SCHEDULERS, SCHEDULERS),
    "delete-holiday": ("holiday", None, SCHEDULERS),
    "sheets": ("team", STAFF, SCHEDULERS),
    "export-team": ("team", STAFF, None),
    "template": ("team", STAFF, None),
    "import": ("upload", {"scheduler"}, {"scheduler"}),
    "rematch": ("roster", STAFF, SCHEDULERS),
    "export-roster": ("roster", STAFF, None),
    "api:holiday-detail": ("holiday", COMPANY_STAFF, SCHEDULERS),
    "api:team-import-sheet": ("team", None, SCHEDULERS),
    "api:team-export": ("team", STAFF, None),
    "api:roster-export": ("roster", STAFF, None),
    "my-data": ("company", SIGNED_IN, None),
    "worker-data": ("worker", SCHEDULERS, None),
    "erase-worker": ("worker", None, OWNER),
    "erase-member": ("member", None, OWNER),
    "erase-former": ("company", None, OWNER),
    "history": ("team", STAFF, None),
    "submit": ("roster", None, SCHEDULERS),
    "take-back": ("roster", None, SCHEDULERS),
    "approve": ("roster", None, MANAGERS),
    "reject": ("roster", None, MANAGERS),
    "revise": ("roster", None, SCHEDULERS),
    "restore": ("roster", None, SCHEDULERS),
    "compare": ("roster", STAFF, None),
    "roster": ("roster", STAFF, None),
    "plan": ("roster", None, SCHEDULERS),
    "trade-off": ("roster", STAFF, SCHEDULERS),
    "take-trade-off": ("job", None, SCHEDULERS),
    "delete-roster": ("roster", None, SCHEDULERS),
    "print": ("roster", STAFF, None),
    "change-roster": ("roster", None, SCHEDULERS),
    "stand-ins": ("roster", SCHEDULERS, None),
    "absence": ("roster", SCHEDULERS, SCHEDULERS),
    "repair": ("roster", None, SCHEDULERS),
    "accept-repair": ("job", None, SCHEDULERS),
    "dismiss-job": ("job", None, SCHEDULERS),
    "job": ("job", STAFF, None),
    "end-job": ("job", None, SCHEDULERS),
    "api:team-detail": ("team", STAFF, SCHEDULERS),
    "api:worker-detail": ("worker", STAFF, SCHEDULERS),
    "api:skill-class-detail": ("class", COMPANY_STAFF, SCHEDULERS),
    "api:rule-set-detail": ("rules", COMPANY_STAFF, SCHEDULERS),
    "api:demand-detail": ("demand", STAFF, SCHEDULERS),
    "api:request-detail": ("request", STAFF | SELF, SCHEDULERS | SELF),
    "api:request-approve": ("request", None, STAFF),
    "api:request-charge": ("request", None, STAFF),
    "api:request-decline": ("request", None, STAFF),
    "api:swap-detail": ("swap", STAFF | SELF | COLLEAGUE, SELF | COLLEAGUE),
    "api:swap-agree": ("swap", None, COLLEAGUE),
    "api:swap-approve": ("swap", None, MANAGERS),
    "api:swap-decline": ("swap", None, COLLEAGUE),
    "api:me-list": ("company", SIGNED_IN, None),
    "api:me-days-off": ("company", SIGNED_IN, None),
    "api:me-swap-options": ("company", SIGNED_IN, None),
    "api:me-reset-calendar": ("company", None, SIGNED_IN),
    "api:roster-submit": ("roster", None, SCHEDULERS),
    "api:roster-take-back": ("roster", None, SCHEDULERS),
    "api:roster-approve": ("roster", None, MANAGERS),
    "api:roster-reject": ("roster", None, MANAGERS),
    "api:roster-revise": ("roster", None, SCHEDULERS),
    "api:roster-restore": ("roster", None, SCHEDULERS),
    "api:roster-detail": ("roster", STAFF, SCHEDULERS),
    "api:roster-problem": ("roster", STAFF, None),
    "api:roster-plan": ("roster", None, SCHEDULERS),
    "api:roster-compare": ("roster", None, SCHEDULERS),
    "api:job-comparison": ("job", STAFF, None),
    "api:roster-cells": ("roster", None, SCHEDULERS),
    "api:roster-undo": ("roster", None, SCHEDULERS),
    "api:roster-redo": ("roster", None, SCHEDULERS),
    "api:roster-repair": ("roster", None, SCHEDULERS),
    "api:roster-absence": ("roster", None, SCHEDULERS),
    "api:job-accept": ("job", None, SCHEDULERS),
    "api:job-discard": ("job", None, SCHEDULERS),
    "api:job-detail": ("job", STAFF, None),
    "api:job-cancel": ("job", None, SCHEDULERS),
    "api:job-stop": ("job", None, SCHEDULERS),
}
LISTS = {
    "api:team-list": ("team", STAFF),
    "api:worker-list": ("worker", STAFF),
    "api:skill-class-list": ("class", COMPANY_STAFF),
    "api:rule-set-list": ("rules", COMPANY_STAFF),
    "api:demand-list": ("demand", STAFF),
    "api:shift-list": ("shift", STAFF),
    "api:request-list": ("request", STAFF | SELF),
    "api:holiday-list": ("holiday", COMPANY_STAFF),
    "api:job-list": ("job", STAFF),
    "api:event-list": ("event", STAFF),
    "api:swap-list": ("swap", STAFF | SELF | COLLEAGUE),
    "api:roster-list": ("roster", STAFF),
}
TESTED_ELSEWHERE = {
    "home",
    "healthz",
    "setup",
    "join",
    "feed",
    "api:schema",
    "api:docs",
    "api:unknown",
}


def routes(patterns=None, prefix="/", namespace=""):
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        path = prefix + str(pattern.pattern)
        if isinstance(pattern, URLResolver):
            if path != "/accounts/":  # django-allauth's own.
                inner = f"{pattern.namespace}:" if pattern.namespace else namespace
                yield from routes(pattern.url_patterns, path, inner)
        elif not path.startswith("/accounts/"):
            yield namespace + pattern.name, path


def filled(path, pk):
    what = "grid" if path.startswith("/rosters") else "staff"
    path = path.replace("<slug:what>.<ending:ending>", f"{what}.csv")
    return re.sub("<[^>]+>", "1", re.sub("<int:(pk|other)>", str(pk), path))

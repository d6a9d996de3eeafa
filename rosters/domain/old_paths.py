"""Keeps the import paths of release 1 working, which had the whole domain in one folder.

An old path gives the very module that took its place. Nothing in Restday itself uses these paths.
"""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

PREFIX = "rosters.domain."

MOVED_MODULES = {
    "access": "common.access",
    "approval": "workflow.approval",
    "breaches": "evaluation.breach_text",
    "brief": "evaluation.inputs",
    "briefing": "evaluation.loading",
    "capacity": "organisation.capacity",
    "changes": "evaluation.diff",
    "charging": "leave.charging",
    "contracts": "evaluation.contracts",
    "daily_demand": "calendars.daily_demand",
    "dates": "common.dates",
    "days_off": "calendars.published_days",
    "demand": "organisation.demand",
    "doorbell": "common.dispatch",
    "editing": "drafts.editing",
    "entries": "workflow.request_entry",
    "errors": "common.errors",
    "events": "common.audit",
    "exports": "exchange.exports",
    "filling": "drafts.initial_lines",
    "holidays": "calendars.holidays",
    "importing": "exchange.importing",
    "importing.batch": "exchange.importing.batch",
    "importing.imports": "exchange.importing.imports",
    "importing.lists": "exchange.importing.lists",
    "importing.matching": "exchange.importing.matching",
    "importing.rosters": "exchange.importing.rosters",
    "invitations": "organisation.invitations",
    "jobs": "solving.job_queue",
    "joins": "evaluation.next_period",
    "leave_effect": "leave.cover_effect",
    "lines": "calendars.lines",
    "live": "evaluation.review_cache",
    "mail": "notifications.outbox",
    "members": "organisation.members",
    "mentions": "organisation.redaction",
    "neighbours": "calendars.neighbours",
    "news": "notifications.texts",
    "notices": "notifications.notify",
    "outdated": "solving.outdated_rosters",
    "past": "evaluation.elapsed_days",
    "planning": "solving.planning",
    "posing": "solving.problems",
    "presets": "organisation.rule_presets",
    "priorities": "evaluation.weights",
    "privacy": "organisation.privacy",
    "publishing": "workflow.publishing",
    "pulses": "common.heartbeats",
    "recharging": "leave.recalculation",
    "rematch": "solving.import_comparison",
    "repairs": "solving.repairs",
    "requests": "leave.requests",
    "results": "solving.results",
    "review": "evaluation.review",
    "rosters": "drafts.rosters",
    "running": "solving.runner",
    "searches": "solving.searches",
    "solver_process": "solving.solver_process",
    "staff": "organisation.staff",
    "stand_ins": "drafts.stand_ins",
    "steps": "drafts.undo",
    "swap_options": "workflow.swap_options",
    "swaps": "workflow.swaps",
    "tokens": "organisation.tokens",
    "trials": "evaluation.what_if",
    "versions": "drafts.versions",
    "weeks": "calendars.weeks",
}


class OldPathImporter(MetaPathFinder, Loader):
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        is_old = name.startswith(PREFIX) and name.removeprefix(PREFIX) in MOVED_MODULES
        return ModuleSpec(name, self) if is_old else None

    def exec_module(self, placeholder: ModuleType) -> None:
        old_path = placeholder.__name__.removeprefix(PREFIX)
        sys.modules[placeholder.__name__] = import_module(PREFIX + MOVED_MODULES[old_path])


def install() -> None:
    # First, or Python would load the modules of a moved package a second time, by their old names.
    sys.meta_path.insert(0, OldPathImporter())

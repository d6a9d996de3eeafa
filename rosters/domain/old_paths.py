"""Keeps the import paths of release 1 working, which had the whole domain in one folder.

An old path gives the very module that took its place, with its renamed functions and classes added
under their old names. Nothing in Restday itself uses these paths.
"""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from pkgutil import resolve_name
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
    "joins": "solving.problems",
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

# By old path: each name that has changed or moved since, and where it is now.
RENAMED = {
    "access": {"holders": "users_with_role"},
    "brief": {"Brief": "RosterInputs"},
    "briefing": {"brief_of": "inputs_of", "current_brief": "current_inputs"},
    "capacity": {
        "Balance": "WeeklyCapacity",
        "Misfit": "Mismatch",
        "weekly_balances": "weekly_capacities",
    },
    "charging": {"Worked": "WorkingDays"},
    "doorbell": {"ring": "wake_worker", "ring_after_commit": "wake_worker_after_commit"},
    "entries": {"put_in": "enter_and_repair", "take_out": "withdraw_and_repair"},
    "importing.lists": {
        "import_leave": "rosters.domain.exchange.importing.leave:import_leave",
        "put_worker": "plan_worker",
    },
    "joins": {"join_breaches": "solver.transforms:join_breaches"},
    "leave_effect": {"Count": "CoverCount"},
    "lines": {"put_lines": "save_lines"},
    "live": {"live_review": "cached_review"},
    "members": {"settle_roles": "apply_roles"},
    "notices": {"settle": "mark_decided", "tell": "notify"},
    "past": {"with_past_fixed": "solver.transforms:freeze_past"},
    "priorities": {"Weights": "PriorityWeights"},
    "pulses": {"SECONDS_BETWEEN": "HEARTBEAT_INTERVAL", "show_alive": "record_heartbeat"},
    "recharging": {
        "minding_calendar": "recalculating_for_calendar",
        "minding_closed_days": "recalculating_for_closed_days",
        "minding_contract": "recalculating_for_contracts",
        "recharge_by": "recalculate_from_copy",
        "recharge_team": "recalculate_for_team",
        "recharge_worker": "recalculate_for_worker",
    },
    "rematch": {"accept_rematch": "accept_comparison", "start_rematch": "start_comparison"},
    "requests": {
        name: f"rosters.domain.leave.clashes:{name}" for name in ("CLASHES", "LONGEST_REQUEST")
    },
    "results": {"brief_then": "inputs_of_job"},
    "searches": {
        name: f"rosters.domain.solving.solver_child:{name}"
        for name in ("READY", "STOP", "Crash", "serve")
    },
    "steps": {
        "Reversal": "UndoResult",
        "reverse_step": "undo_or_redo",
        "take_step": "save_undoable",
    },
    "trials": {"FURTHEST": "MOST_DAYS_APART", "does_harm": "adds_breach", "tried": "row_with_days"},
}


class OldPathImporter(MetaPathFinder, Loader):
    """Answers an import of an old path with the module that took its place."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        is_old = name.startswith(PREFIX) and name.removeprefix(PREFIX) in MOVED_MODULES
        return ModuleSpec(name, self) if is_old else None

    def exec_module(self, placeholder: ModuleType) -> None:
        old_path = placeholder.__name__.removeprefix(PREFIX)
        module = import_module(PREFIX + MOVED_MODULES[old_path])
        for old_name, new_name in RENAMED.get(old_path, {}).items():
            elsewhere = ":" in new_name
            value = resolve_name(new_name) if elsewhere else getattr(module, new_name)
            setattr(module, old_name, value)
        sys.modules[placeholder.__name__] = module


def install() -> None:
    # First, or Python would load the modules of a moved package a second time, by their old names.
    sys.meta_path.insert(0, OldPathImporter())

"""The manual as pages of the product, and which part of it helps with each page."""

import re
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from pathlib import Path

from django.conf import settings
from django.templatetags.static import static
from django.urls import reverse
from django.utils.safestring import SafeString, mark_safe
from django.utils.text import slugify
from markdown_it import MarkdownIt

FIRST_PAGE = "every-day"
# Those that users read, in this order. The others are for engineers, and are only linked to.
CONTENTS = (
    FIRST_PAGE,
    "schedulers",
    "shifts",
    "rotations",
    "leave",
    "managers",
    "employees",
    "sheets",
)
# A page or a section, and the routes that it explains.
TOPICS = {
    "every-day#the-home-page": "home team-day",
    "every-day#your-account": "account my-data account_change_password mfa_index",
    "every-day#signing-in": "account_login account_reset_password join",
    "schedulers#a-first-roster": "setup add-team people people-table add-workers demand",
    "schedulers#weeks-months-or-any-dates": "team",
    "schedulers#what-a-plan-keeps-to": "worker class add-class rule-set add-rule-set",
    "schedulers#priorities": "priorities",
    "schedulers#compare": "trade-off",
    "schedulers#editing": "roster",
    "schedulers#printing": "print roster-by-shift",
    "schedulers#repairs": "absence",
    "shifts#setting-up": "shifts shift add-shift",
    "rotations#make-one": "rotations add-rotation",
    "rotations#check-and-edit-it": "rotation rotation-cycle add-rotation-cycle",
    "rotations#use-it": "edit-rotation",
    "rotations#people": "rotation-places",
    "leave#types": "requests leave-type add-leave-type",
    "leave#which-days-count-as-leave": "charged",
    "leave#allowances": "balances balance leave-rules",
    "leave#deciding": "decide-request change-request decide-withdrawal",
    "leave#the-sick-call": "sick-call cover",
    "leave#the-year-planner": "planner",
    "leave#the-report": "report",
    "managers#rosters": "compare",
    "managers#leave-and-swaps": "decide-swap",
    "managers#settings": "company edit-company holiday add-holiday",
    "managers#logins": "members member invite",
    "managers#history": "history company-history",
    "employees": "me my-team my-share",
    "employees#requests-and-swaps": "my-requests my-balance my-swap",
    "sheets": "sheets",
    "sheets#questions-and-checks": "import",
    "sheets#an-imported-roster": "rematch",
    "api": "tokens",
}
TOPIC_OF = {route: topic for topic, routes in TOPICS.items() for route in routes.split()}


@dataclass(frozen=True)
class ManualPage:
    name: str
    title: str
    html: SafeString


def help_url(route: str) -> str:
    return _url_of(TOPIC_OF.get(route, FIRST_PAGE))


@cache
def manual() -> dict[str, ManualPage]:
    return {path.stem: _page(path) for path in settings.MANUAL_DIR.glob("*.md")}


def _url_of(topic: str) -> str:
    page, mark, section = topic.partition("#")
    return reverse("help", args=[page]) + mark + section


def _page(path: Path) -> ManualPage:
    text = path.read_text(encoding="utf-8")
    text = re.sub(r"(?<=\]\()([\w-]+)\.md", lambda link: _url_of(link[1]), text)
    text = re.sub(r'(?<=[("])images/([\w.-]+)', lambda image: static(f"manual/{image[1]}"), text)
    markdown = MarkdownIt().enable("table")
    tokens = markdown.parse(text)
    for token, following in pairwise(tokens):
        token.attrs.pop("style", None)  # The content security policy forbids it.
        if token.type == "heading_open":
            token.attrSet("id", slugify(following.content))
        elif token.type in ("table_open", "fence"):
            token.attrSet("tabindex", "0")  # It may scroll sideways.
    html = markdown.renderer.render(tokens, markdown.options, {})
    return ManualPage(path.stem, tokens[1].content, mark_safe(html))  # The text is our own.

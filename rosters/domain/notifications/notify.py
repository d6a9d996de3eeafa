"""Telling people: in the product, and by mail where that is set up."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import NamedTuple, ParamSpec

from django.conf import settings
from django.utils import translation

from rosters.domain.notifications.outbox import queue_mail
from rosters.models import Mail, Notice, Team, User, Worker

Facts = ParamSpec("Facts")

MOST_SHOWN = 20


class News(NamedTuple):
    """The words of one notice, and the page that it links to."""

    subject: str
    text: str
    path: str


def notify(
    team: Team,
    people: Iterable[User | Worker],
    news: Callable[Facts, News],
    *facts: Facts.args,
    **more: Facts.kwargs,
) -> None:
    """`news` is worded for each in their own language. A worker with no login gets only mail."""
    notify_each(team, [(person, partial(news, *facts, **more)) for person in people])


def notify_each(team: Team, letters: Iterable[tuple[User | Worker, Callable[[], News]]]) -> None:
    """The same, where each person has news of their own."""
    notices, mail = [], []
    for person, news in letters:
        user = person.user if isinstance(person, Worker) else person
        with translation.override((user and user.reads) or translation.get_language()):
            subject, text, path = news()
        if user:
            notices.append(
                Notice(company_id=team.company_id, user=user, subject=subject, text=text, path=path)
            )
        if address := (user or person).email:
            parts = [f"{subject}.", text, settings.SITE_URL + path if user else ""]
            mail.append(Mail(to=address, subject=subject, body="\n\n".join(filter(None, parts))))
    Notice.objects.bulk_create(notices)
    queue_mail(mail)


def mark_seen(*, user: User, up_to: int) -> None:
    user.notices.filter(pk__lte=up_to).update(seen=True)


def unseen_notices(user: User) -> list[Notice]:
    return list(user.notices.filter(seen=False)[:MOST_SHOWN])


def mark_decided(*paths: str) -> None:
    """Hide the notices that ask for the decision at these addresses, which has now been made."""
    Notice.objects.filter(path__in=paths, seen=False).update(seen=True)

"""The outbox. Mail is stored with the change that it tells of, and a Celery worker sends it."""

import logging
from collections.abc import Iterable
from contextlib import suppress
from datetime import timedelta
from smtplib import SMTPDataError, SMTPRecipientsRefused

from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from django.utils import timezone

from rosters.domain.common.dispatch import SEND_MAIL, wake_worker_after_commit
from rosters.models import Mail

logger = logging.getLogger(__name__)

FIRST_PAUSE = timedelta(seconds=45)  # Longer than one try can take. It doubles each time.
BATCH = 100  # The sweep shares this queue, so it must not wait long. It has the rest sent later.
MOST_ATTEMPTS = 12  # About a day.
ONE_MESSAGE = (SMTPRecipientsRefused, SMTPDataError, ValueError)  # Others may still get through.


def queue_mail(messages: Iterable[Mail]) -> None:
    if settings.SENDS_MAIL and Mail.objects.bulk_create(messages):
        wake_worker_after_commit(SEND_MAIL)


def mail_is_due() -> bool:
    return Mail.objects.filter(due__lte=timezone.now()).exists()


def send_due_mail() -> None:
    connection = get_connection()
    for mail in Mail.objects.filter(due__lte=timezone.now()).order_by("due")[:BATCH]:
        # Setting the next try first claims it, and also stands if this process dies.
        later = timezone.now() + FIRST_PAUSE * 2**mail.attempts
        unclaimed = Mail.objects.filter(pk=mail.pk, attempts=mail.attempts)
        if not unclaimed.update(attempts=mail.attempts + 1, due=later):
            continue
        try:
            connection.open()
            subject = " ".join(mail.subject.split())
            EmailMessage(subject, mail.body, to=[mail.to], connection=connection).send()
        except (OSError, ValueError) as error:
            logger.warning("Mail %s was not sent, at try %s: %s", mail.pk, mail.attempts + 1, error)
            if mail.attempts + 1 >= MOST_ATTEMPTS:
                mail.delete()
            if not isinstance(error, ONE_MESSAGE):
                break  # The server may be down, and each try would wait for it.
        else:
            mail.delete()
    with suppress(OSError):
        connection.close()

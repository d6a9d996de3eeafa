"""Sending mail, also when the server or an address refuses."""

from aiosmtpd.controller import Controller
from django.core.mail.backends.locmem import EmailBackend
from django.utils import timezone

from benchmarks.services import free_port
from rosters.domain.notifications.outbox import send_due_mail
from rosters.models import Mail
from tests.support.actions import invitation_link, link_in


def test_mail_is_tried_again_and_sent_once(world, settings, mailoutbox, monkeypatch):
    def refuse(*_):
        raise ConnectionRefusedError

    settings.SENDS_MAIL = True
    link = invitation_link(world, email="nina@example.com", is_manager="on")
    with monkeypatch.context() as outage:
        outage.setattr(EmailBackend, "send_messages", refuse)
        send_due_mail()
    send_due_mail()
    assert (mailoutbox, Mail.objects.get().attempts) == ([], 1)
    for _ in range(2):
        Mail.objects.update(due=timezone.now())
        send_due_mail()
    assert [(mail.to, link_in(mail.body)) for mail in mailoutbox] == [(["nina@example.com"], link)]


def test_a_refused_address_does_not_hold_up_the_other_mail(db, settings):
    class Inbox(list):
        async def handle_RCPT(self, server, session, envelope, address, options):  # noqa: N802
            if address.startswith("gone"):
                return "550 No such user"
            envelope.rcpt_tos.append(address)
            return "250 OK"

        async def handle_DATA(self, server, session, envelope):  # noqa: N802
            self.extend(envelope.rcpt_tos)
            return "250 OK"

    (smtp := Controller(inbox := Inbox(), "127.0.0.1", free_port())).start()
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", smtp.port
    for name in ("ana", "gone", "bo"):
        Mail.objects.create(to=f"{name}@example.com", subject="News", body="Text")
    send_due_mail()
    smtp.stop()
    assert (inbox, Mail.objects.get().to) == (
        ["ana@example.com", "bo@example.com"],
        "gone@example.com",
    )

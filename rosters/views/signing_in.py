"""How allauth signs people in, here."""

from typing import Any
from urllib.parse import urlsplit

from allauth.account.adapter import DefaultAccountAdapter
from allauth.account.signals import password_reset
from allauth.core.exceptions import ImmediateHttpResponse
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from allauth.socialaccount.models import SocialLogin
from allauth.socialaccount.providers.base import AuthProcess
from allauth.socialaccount.signals import social_account_added
from django.conf import settings
from django.contrib.auth.signals import user_logged_in
from django.core.exceptions import PermissionDenied
from django.dispatch import receiver
from django.http import HttpRequest
from django.shortcuts import render

from rosters.domain import sample
from rosters.domain.notifications.outbox import queue_mail
from rosters.domain.organisation.tokens import revoke_tokens
from rosters.models import Mail, User
from rosters.views.middleware import browser_language


class AccountAdapter(DefaultAccountAdapter):  # type: ignore[misc]
    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

    def authenticate(self, request: HttpRequest, **credentials: Any) -> Any:
        # The demo's data may be served or restored for real, and its password is no secret.
        if credentials.get("password") == sample.PASSWORD and not settings.DEMO:
            return None
        return super().authenticate(request, **credentials)

    def set_password(self, user: User, password: str) -> None:
        # allauth saves the whole row, which would bring back a login that was ended meanwhile.
        user.set_password(password)
        user.save(update_fields=["password"])

    def send_mail(self, template_prefix: str, email: str, context: dict[str, Any]) -> None:
        # The site is named by the settings: a request's Host header can say anything.
        site = {"name": "Restday", "domain": settings.SITE_URL}
        message = self.render_mail(template_prefix, email, context | {"current_site": site})
        queue_mail([Mail(to=email, subject=message.subject, body=message.body)])

    def format_email_subject(self, subject: str) -> str:
        return f"Restday: {subject}"

    def get_reset_password_from_key_url(self, key: str) -> str:
        return settings.SITE_URL + urlsplit(str(super().get_reset_password_from_key_url(key))).path

    def add_message(
        self, request: HttpRequest, level: int, template: str, *args: Any, **kwargs: Any
    ) -> None:
        if not template.endswith(("logged_in.txt", "logged_out.txt")):  # The page shows as much.
            super().add_message(request, level, template, *args, **kwargs)

    def _get_login_attempts_cache_key(self, request: HttpRequest, **credentials: str) -> str:
        # allauth's own key holds the Host header, so each port named there gave five more guesses.
        return credentials.get("email", "").lower()


class SingleSignOnAdapter(DefaultSocialAccountAdapter):  # type: ignore[misc]
    def pre_social_login(self, request: HttpRequest, sociallogin: SocialLogin) -> None:
        # Connecting compares no emails, and would be a way in that outlasts a new password.
        if sociallogin.state.get("process") == AuthProcess.CONNECT:
            raise PermissionDenied
        addresses = sociallogin.email_addresses
        if not (sociallogin.is_existing or any(address.verified for address in addresses)):
            context = {"email": addresses[0].email if addresses else ""}
            raise ImmediateHttpResponse(render(request, "socialaccount/refused.html", context))


@receiver(user_logged_in)
def remember_browser(request: HttpRequest | None, user: User, **_details: Any) -> None:
    if request and "Accept-Language" in request.headers:
        User.objects.filter(pk=user.pk).update(browser_language=browser_language(request))


# At both of these a login returns to its rightful holder, and allauth offers no other hook.
@receiver(password_reset)
def after_reset(user: User, **_details: Any) -> None:
    revoke_tokens(user=user)


@receiver(social_account_added)
def after_first_single_sign_on(sociallogin: SocialLogin, **_details: Any) -> None:
    revoke_tokens(user=sociallogin.user)

"""Logins, and their API tokens."""

import secrets
from typing import ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.models import PermissionsMixin
from django.db import models
from django.utils.translation import gettext_lazy as _

from rosters.models.tracking import Tracked


def new_feed_key() -> str:
    return secrets.token_urlsafe(24)


class UserManager(BaseUserManager["User"]):
    def create_user(self, email: str, password: str | None = None, *, name: str = "") -> "User":
        user = self.model(email=email.lower(), name=name)
        user.set_password(password)
        user.save()
        return user

    def create_superuser(self, email: str, password: str | None = None) -> "User":
        user = self.create_user(email, password)
        user.is_superuser = True
        user.save()
        return user


class User(Tracked, AbstractBaseUser, PermissionsMixin):
    """A login. What it may do comes from its memberships."""

    email = models.EmailField(_("email"), unique=True)
    name = models.CharField(_("name"), max_length=120, blank=True)
    is_active = models.BooleanField(default=True)
    language = models.CharField(max_length=8, blank=True)  # Blank follows the browser.
    browser_language = models.CharField(
        max_length=8, blank=True, default=""
    )  # At the last sign-in.
    # The secret part of their calendar's address. Kept as it is, since they need to see it again.
    feed_key = models.CharField(max_length=40, unique=True, default=new_feed_key)

    NOT_SHOWN = (
        "password",
        "last_login",
        "browser_language",
        "feed_key",
        "groups",
        "user_permissions",
    )
    USERNAME_FIELD = EMAIL_FIELD = "email"
    objects: ClassVar[UserManager] = UserManager()

    def __str__(self) -> str:
        return self.name or self.email

    @property
    def reads(self) -> str:
        """The language for mail and the like, which no browser asks for. It may be blank."""
        return self.language or self.browser_language


class ApiToken(models.Model):
    """Lets a program act as a user."""

    user = models.ForeignKey(User, models.CASCADE, related_name="api_tokens")
    name = models.CharField(_("what it is for"), max_length=60, blank=True)
    digest = models.CharField(max_length=64, unique=True)  # The token itself is never stored.
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"Token {self.pk} of {self.user}"

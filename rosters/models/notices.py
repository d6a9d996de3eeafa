"""Notices to users, and mail that waits to be sent."""

from typing import ClassVar

from django.db import models
from django.utils import timezone
from django_scopes import ScopedManager

from rosters.models.accounts import User
from rosters.models.companies import Company


class Notice(models.Model):
    """News for one user, shown in the product whether or not it is also mailed."""

    company = models.ForeignKey(Company, models.CASCADE, related_name="+")
    user = models.ForeignKey(User, models.CASCADE, related_name="notices")
    subject = models.TextField()
    text = models.TextField(blank=True)
    path = models.CharField(max_length=200, db_index=True)
    seen = models.BooleanField(default=False)
    created = models.DateTimeField(auto_now_add=True)

    objects: ClassVar[models.Manager["Notice"]] = ScopedManager(company="company")

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.subject


class Mail(models.Model):
    """A message that has yet to be sent. It may hold a secret link, so it goes once it is."""

    to = models.EmailField()
    subject = models.TextField()
    body = models.TextField()
    attempts = models.PositiveSmallIntegerField(default=0)
    due = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.subject

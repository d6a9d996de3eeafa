"""Sheets that wait to be imported."""

from typing import ClassVar

from django.db import models
from django_scopes import ScopedManager

from rosters.models.accounts import User
from rosters.models.teams import Team


class Upload(models.Model):
    """A sheet, between its preview and its import."""

    team = models.ForeignKey(Team, models.CASCADE, related_name="+")
    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    name = models.CharField(max_length=200)
    content = models.BinaryField()
    created = models.DateTimeField(auto_now_add=True)

    objects: ClassVar[models.Manager["Upload"]] = ScopedManager(company="team__company")

    def __str__(self) -> str:
        return self.name

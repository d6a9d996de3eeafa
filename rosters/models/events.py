"""The audit log."""

from typing import ClassVar

from django.db import models
from django.utils.translation import gettext_lazy as _
from django_scopes import ScopedManager
from django_stubs_ext import StrOrPromise

from rosters.models.accounts import User
from rosters.models.companies import Company
from rosters.models.rosters import Roster
from rosters.models.teams import Team


class Action(models.TextChoices):
    """What an event says was done."""

    ADDED = "added", _("added")
    CHANGED = "changed", _("changed")
    REMOVED = "removed", _("removed")
    ARCHIVED = "archived", _("archived")
    PLANNED = "planned", _("planned")
    EDITED = "edited", _("edited")
    REPAIRED = "repaired", _("repaired")
    SUBMITTED = "submitted", _("submitted")
    TAKEN_BACK = "taken_back", _("took back")
    SENT_BACK = "sent_back", _("sent back")
    PUBLISHED = "published", _("published")
    ASKED = "asked", _("asked for")
    AGREED = "agreed", _("agreed to")
    APPROVED = "approved", _("approved")
    DECLINED = "declined", _("declined")
    INVITED = "invited", _("invited")
    JOINED = "joined", _("joined")
    IMPORTED = "imported", _("imported")
    ERASED = "erased", _("erased")
    RECOUNTED = "recounted", _("recounted")
    ASKED_TO_WITHDRAW = "asked_to_withdraw", _("asked to withdraw")
    KEPT = "kept", _("refused to withdraw")
    OFFERED = "offered", _("offered")
    TOOK = "took", _("took")


class Cause(models.TextChoices):
    """Why granted leave was counted again."""

    CONTRACT = "contract", _("the contract changed")
    CALENDAR = "calendar", _("the working days or the holidays changed")
    ROSTER = "roster", _("a roster changed")
    ROTATION = "rotation", _("the rotation changed")
    OTHER_LEAVE = "other_leave", _("other leave in its week changed")
    SICKNESS = "sickness", _("sickness on its days was entered, changed or withdrawn")


# By the type of an event's subject, or by the part of it that changed.
TOPICS = {
    "adjustment": _("Allowance"),
    "company": _("Company"),
    "contract": _("Contract"),
    "demand": _("Demand"),
    "holiday": _("Holiday"),
    "leave rules": _("Rules for leave"),
    "leavetype": _("Type of leave"),
    "membership": _("Login"),
    "openshift": _("Open shift"),
    "outsidecover": _("Outside cover"),
    "password link": _("Password link"),
    "roster": _("Roster"),
    "rotation": _("Rotation"),
    "ruleset": _("Rest rules"),
    "shift": _("Shift"),
    "skillclass": _("Skill class"),
    "swap": _("Swap"),
    "team": _("Team"),
    "weekly demand": _("Demand"),
    "worker": _("Person"),
}


class Event(models.Model):
    """Who changed what, and when. Rows stay as long as their team; erasing blanks a name."""

    company = models.ForeignKey(Company, models.CASCADE, related_name="events")
    team = models.ForeignKey(Team, models.SET_NULL, null=True, related_name="events")
    roster = models.ForeignKey(Roster, models.SET_NULL, null=True, related_name="events")
    user = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    action = models.CharField(max_length=20, choices=Action)
    subject_type = models.CharField(max_length=20)
    subject_id = models.BigIntegerField()
    subject = models.CharField(max_length=300)  # As it read then.
    details = models.JSONField(default=dict)
    at = models.DateTimeField(auto_now_add=True)

    objects: ClassVar[models.Manager["Event"]] = ScopedManager(company="company")

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.user} {self.get_action_display()} {self.subject}"

    @property
    def topic(self) -> StrOrPromise:
        return TOPICS.get(self.details.get("part", self.subject_type), "")

    @property
    def cause(self) -> StrOrPromise:
        return Cause(self.details["cause"]).label if "cause" in self.details else ""

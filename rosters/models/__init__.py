"""What is stored."""

from rosters.models.accounts import ApiToken, User
from rosters.models.companies import Company, Membership, Role
from rosters.models.demand import Demand
from rosters.models.events import Action, Event
from rosters.models.jobs import Job
from rosters.models.requests import Request
from rosters.models.rosters import Line, Roster, Step
from rosters.models.staff import Priority, RuleSet, SkillClass, Team, Worker

__all__ = [
    "Action",
    "ApiToken",
    "Company",
    "Demand",
    "Event",
    "Job",
    "Line",
    "Membership",
    "Priority",
    "Request",
    "Role",
    "Roster",
    "RuleSet",
    "SkillClass",
    "Step",
    "Team",
    "User",
    "Worker",
]

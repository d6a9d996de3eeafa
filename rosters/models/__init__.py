"""What is stored, with its database constraints. What can be done with it is in `domain`."""

from rosters.models.accounts import ApiToken, User
from rosters.models.companies import Company, Holiday, Invitation, Membership, Role
from rosters.models.contracts import FormerContract
from rosters.models.cover import CallIn, OpenShift, OutsideCover
from rosters.models.demand import Demand
from rosters.models.events import Action, Event
from rosters.models.jobs import DesignJob, Job, Pulse
from rosters.models.leave import Adjustment, LeaveType
from rosters.models.notices import Mail, Notice
from rosters.models.requests import Request, Swap
from rosters.models.rosters import Line, Roster, Step
from rosters.models.rotations import Cycle, Placement, Rotation
from rosters.models.rule_sets import RuleSet
from rosters.models.shifts import Shift
from rosters.models.staff import SkillClass, Worker
from rosters.models.teams import Priority, Team
from rosters.models.uploads import Upload

__all__ = [
    "Action",
    "Adjustment",
    "ApiToken",
    "CallIn",
    "Company",
    "Cycle",
    "Demand",
    "DesignJob",
    "Event",
    "FormerContract",
    "Holiday",
    "Invitation",
    "Job",
    "LeaveType",
    "Line",
    "Mail",
    "Membership",
    "Notice",
    "OpenShift",
    "OutsideCover",
    "Placement",
    "Priority",
    "Pulse",
    "Request",
    "Role",
    "Roster",
    "Rotation",
    "RuleSet",
    "Shift",
    "SkillClass",
    "Step",
    "Swap",
    "Team",
    "Upload",
    "User",
    "Worker",
]

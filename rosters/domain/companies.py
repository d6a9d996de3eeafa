"""Companies, and the first owner of a new installation."""

from functools import partial

from django.db import connection, transaction
from django.utils.crypto import constant_time_compare, salted_hmac
from django.utils.translation import gettext as _
from django_scopes import scope

from rosters.domain.common.access import require
from rosters.domain.common.audit import store
from rosters.domain.common.errors import ConflictError
from rosters.domain.common.writing import writes
from rosters.domain.leave.recalculation import recalculating_for_calendar
from rosters.models import Company, Membership, Role, User
from rosters.models.leave_rules import LeaveRules


def needs_setup() -> bool:
    return not Company.objects.exists()


def setup_token() -> str:
    return salted_hmac("restday.setup", "first owner", algorithm="sha256").hexdigest()[:32]


def opens_setup(token: str) -> bool:
    return constant_time_compare(token, setup_token()) and needs_setup()


@transaction.atomic
def set_up(*, company: Company, name: str, email: str, password: str) -> User:
    """Create the first company and its owner, who may have a login from `createsuperuser`."""
    if connection.vendor == "postgresql":  # There is no company to lock yet.
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(hashtext('restday set-up'))")
    if not needs_setup():
        raise ConflictError(_("This installation is already set up."))
    owner = User.objects.get_or_create(email=email.lower())[0]
    owner.name = name
    owner.set_password(password)
    owner.save_changes()
    create_company(company=company, owner=owner)
    return owner


@transaction.atomic
def add_company(*, company: Company, email: str) -> tuple[User, bool]:
    """For the operator. Returns the owner, and whether their login is new and lacks a password."""
    owner = User.objects.filter(email=email.lower()).first() or User(email=email.lower())
    if is_new := not (owner.pk and owner.is_active):
        owner.is_active = True
        owner.set_unusable_password()
        owner.full_clean()
        owner.save_changes()
    create_company(company=company, owner=owner)
    return owner, is_new


@transaction.atomic
def create_company(*, company: Company, owner: User) -> Company:
    store(company, place=company, by=owner)
    with scope(company=company):
        Membership.objects.create(user=owner, company=company, is_owner=True)
        rules = partial(company.rule_sets.create, short_part_time_runs=True)
        rules(name=_("Standard"))
        rules(name=_("Up to 7 days running"), max_work_run=7)
        # With 6 running, two-day breaks cannot get back to a weekend, and the same people lose.
        rules(name=_("Two-day breaks, averaged"), max_work_run=7, min_off_run=2, averaged=True)
        company.leave_types.create(name=_("Annual leave"), uses_allowance=True)
        company.leave_types.create(name=_("Sickness"), is_sickness=True)
        company.leave_types.create(name=_("Unpaid leave"))
    return company


@writes
def save_company(*, company: Company, by: User) -> Company:
    require(by, company, Role.OWNER)
    if company.most_carried and company.carried_since is None:
        company.carried_since = company.today()
    is_of_leave = {field.name for field in LeaveRules._meta.fields} & {*company.changed_fields()}
    with recalculating_for_calendar(company):
        return store(
            company, place=company, by=by, **{"part": "leave rules"} if is_of_leave else {}
        )

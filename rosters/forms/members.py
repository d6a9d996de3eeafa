"""Logins, roles, invitations and API tokens."""

from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth.password_validation import validate_password
from django.db.models import Q
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _
from django_scopes.forms import SafeModelChoiceField, SafeModelMultipleChoiceField

from rosters.forms.base import offer
from rosters.models import ApiToken, Invitation, Membership, Team, User, Worker

ROLES = ["is_scheduler", "is_manager", "is_owner", "teams"]


class WorkerField(forms.ModelChoiceField[Worker]):
    def label_from_instance(self, worker: Worker) -> str:
        return f"{worker} ({worker.team})"


class RolesForm(forms.ModelForm[Any]):
    worker = WorkerField(
        None,
        label=_("Employee: which person on a team they are"),
        required=False,
    )
    teams = forms.ModelMultipleChoiceField[Team](
        None,
        label=_("Scheduler or manager of these teams only"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("If none is ticked, the role covers every team."),
    )

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        company, user = self.instance.company, getattr(self.instance, "user", None)
        free = Q(user=None, archived_on=None) | Q(user__in=[user] if user else [])
        workers = Worker.objects.filter(free, team__company=company).select_related("team")
        offer(self, "worker", workers, none=_("Not on a team"))
        offer(self, "teams", company.teams.all())


class MemberForm(RolesForm):
    class Meta:
        model = Membership
        fields = ["worker", *ROLES, "all_teams"]
        field_classes = {"teams": SafeModelMultipleChoiceField}
        labels = {"all_teams": _("The role covers every team, including any added later")}

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if self.instance.all_teams:
            del self.fields["all_teams"]
        else:  # Their last team may have been removed, so lifting a limit takes a tick.
            self.fields["teams"].help_text = _("If none is ticked, the role covers no team.")

    def clean(self) -> None:
        super().clean()
        if self.cleaned_data.get("all_teams"):
            self.cleaned_data["teams"] = []


class InvitationForm(RolesForm):
    class Meta:
        model = Invitation
        fields = ["email", "worker", *ROLES]
        field_classes = {"teams": SafeModelMultipleChoiceField, "worker": SafeModelChoiceField}
        help_texts = {"email": _("Leave it empty for a link that anybody can use, once.")}


class NewPasswordField(forms.CharField):
    default_validators = [validate_password]
    widget = forms.PasswordInput({"autocomplete": "new-password"}, render_value=True)

    def __init__(self) -> None:
        label, help_text = _("Choose a password"), _("At least 8 characters.")
        super().__init__(strip=False, label=label, help_text=help_text)


class JoinForm(forms.Form):
    name = forms.CharField(label=_("Your name"), max_length=120)
    email = forms.EmailField(label=_("Your email"), max_length=254)
    password = NewPasswordField()

    def __init__(self, data: QueryDict | None, *, invitation: Invitation) -> None:
        name = invitation.worker.name if invitation.worker else ""
        super().__init__(data, initial={"name": name, "email": invitation.email})
        self.fields["email"].disabled = bool(invitation.email)


class AccountForm(forms.ModelForm[User]):
    language = forms.ChoiceField(
        label=_("Language and dates"),
        choices=lambda: [("", _("The same as the browser")), *settings.LANGUAGES],
        required=False,
    )

    class Meta:
        model = User
        fields = ["name", "language"]


class TokenForm(forms.ModelForm[ApiToken]):
    class Meta:
        model = ApiToken
        fields = ["name"]

import django.core.validators
import django.db.models.deletion
import django.db.models.functions.comparison
import django.db.models.functions.text
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import rosters.models.accounts
import rosters.models.companies
import rosters.models.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("auth", "0012_alter_user_first_name_max_length"),
    ]

    operations = [
        migrations.CreateModel(
            name="Company",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=120, verbose_name="company name")),
                (
                    "time_zone",
                    models.CharField(
                        choices=rosters.models.companies.time_zones,
                        default="UTC",
                        max_length=64,
                        verbose_name="time zone",
                    ),
                ),
                (
                    "week_start",
                    models.PositiveSmallIntegerField(
                        choices=[
                            (0, "Monday"),
                            (1, "Tuesday"),
                            (2, "Wednesday"),
                            (3, "Thursday"),
                            (4, "Friday"),
                            (5, "Saturday"),
                            (6, "Sunday"),
                        ],
                        default=0,
                        verbose_name="weeks start on",
                    ),
                ),
                (
                    "weekend_days",
                    models.JSONField(
                        blank=True,
                        default=rosters.models.companies.saturday_and_sunday,
                        validators=[rosters.models.companies.validate_weekend],
                        verbose_name="weekend",
                    ),
                ),
                (
                    "holiday_region",
                    models.CharField(
                        blank=True,
                        max_length=60,
                        validators=[rosters.models.companies.validate_region],
                        verbose_name="public holidays of",
                    ),
                ),
                (
                    "second_person",
                    models.BooleanField(
                        blank=True,
                        choices=[
                            (None, "Whenever there is one"),
                            (True, "Always"),
                            (False, "Never"),
                        ],
                        help_text="Then nobody approves their own roster, leave or swap.",
                        null=True,
                        verbose_name="approval needs a second person",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "companies",
                "ordering": ["name", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Mail",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("to", models.EmailField(max_length=254)),
                ("subject", models.TextField()),
                ("body", models.TextField()),
                ("attempts", models.PositiveSmallIntegerField(default=0)),
                ("due", models.DateTimeField(default=django.utils.timezone.now)),
            ],
        ),
        migrations.CreateModel(
            name="Pulse",
            fields=[
                ("name", models.CharField(max_length=20, primary_key=True, serialize=False)),
                ("seen", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="User",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("password", models.CharField(max_length=128, verbose_name="password")),
                (
                    "last_login",
                    models.DateTimeField(blank=True, null=True, verbose_name="last login"),
                ),
                (
                    "is_superuser",
                    models.BooleanField(
                        default=False,
                        help_text="Designates that this user has all permissions without explicitly assigning them.",
                        verbose_name="superuser status",
                    ),
                ),
                ("email", models.EmailField(max_length=254, unique=True, verbose_name="email")),
                ("name", models.CharField(blank=True, max_length=120, verbose_name="name")),
                ("is_active", models.BooleanField(default=True)),
                ("language", models.CharField(blank=True, max_length=8)),
                (
                    "feed_key",
                    models.CharField(
                        default=rosters.models.accounts.new_feed_key, max_length=40, unique=True
                    ),
                ),
                (
                    "groups",
                    models.ManyToManyField(
                        blank=True,
                        help_text="The groups this user belongs to. A user will get all permissions granted to each of their groups.",
                        related_name="user_set",
                        related_query_name="user",
                        to="auth.group",
                        verbose_name="groups",
                    ),
                ),
                (
                    "user_permissions",
                    models.ManyToManyField(
                        blank=True,
                        help_text="Specific permissions for this user.",
                        related_name="user_set",
                        related_query_name="user",
                        to="auth.permission",
                        verbose_name="user permissions",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="ApiToken",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "name",
                    models.CharField(blank=True, max_length=60, verbose_name="what it is for"),
                ),
                ("digest", models.CharField(max_length=64, unique=True)),
                ("created", models.DateTimeField(auto_now_add=True)),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="api_tokens",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Notice",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("subject", models.TextField()),
                ("text", models.TextField(blank=True)),
                ("path", models.CharField(db_index=True, max_length=200)),
                ("seen", models.BooleanField(default=False)),
                ("created", models.DateTimeField(auto_now_add=True)),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="rosters.company",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="notices",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="Roster",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "start",
                    models.DateField(
                        validators=[rosters.models.fields.validate_day], verbose_name="first day"
                    ),
                ),
                (
                    "weeks",
                    models.PositiveSmallIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(53),
                        ],
                        verbose_name="weeks",
                    ),
                ),
                ("end", models.DateField()),
                ("repeating", models.BooleanField(default=False)),
                ("is_history", models.BooleanField(default=False)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("draft", "Draft"),
                            ("submitted", "Waiting for approval"),
                            ("published", "Published"),
                            ("superseded", "Replaced"),
                        ],
                        default="draft",
                        max_length=12,
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1)),
                ("revision", models.PositiveIntegerField(default=0)),
                ("bound", models.BigIntegerField(blank=True, null=True)),
                ("planned_from", models.CharField(blank=True, max_length=64)),
                ("snapshot", models.JSONField(blank=True, null=True)),
                ("created", models.DateTimeField(auto_now_add=True)),
                (
                    "replaces",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="revisions",
                        to="rosters.roster",
                    ),
                ),
                (
                    "submitted_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-start", "-pk"],
            },
        ),
        migrations.CreateModel(
            name="RuleSet",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=60, verbose_name="name")),
                (
                    "min_days_off",
                    models.PositiveSmallIntegerField(
                        default=0,
                        help_text="No contract may give fewer, and no averaging or extra day goes below it.",
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(6),
                        ],
                        verbose_name="fewest days off in any week",
                    ),
                ),
                (
                    "max_work_run",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        default=6,
                        help_text="Leave empty for no limit.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(28),
                        ],
                        verbose_name="most days running",
                    ),
                ),
                (
                    "short_part_time_runs",
                    models.BooleanField(
                        default=False,
                        help_text="At most one day more than they work in a week. Without this, a three-day week tends to become six days on and eight off.",
                        verbose_name="shorter runs for part-timers",
                    ),
                ),
                (
                    "min_work_run",
                    models.PositiveSmallIntegerField(
                        default=1,
                        help_text="With 2, nobody comes in for a single day between two breaks.",
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(7),
                        ],
                        verbose_name="fewest days running",
                    ),
                ),
                (
                    "min_off_run",
                    models.PositiveSmallIntegerField(
                        default=1,
                        help_text="Restday keeps days off together wherever it can. 2 makes that a rule.",
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(7),
                        ],
                        verbose_name="shortest break, in days",
                    ),
                ),
                (
                    "max_weekends",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="On average over a roster, rounded up. Leave empty for no limit.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(4),
                        ],
                        verbose_name="most weekends worked in four",
                    ),
                ),
                (
                    "averaged",
                    models.BooleanField(
                        default=False,
                        help_text="A week may have one day off more or fewer, as long as the total is right.",
                        verbose_name="average days off over the roster",
                    ),
                ),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="rule_sets",
                        to="rosters.company",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="SkillClass",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "name",
                    models.CharField(
                        max_length=60,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[^,;|]*$",
                                "Lists of classes are split at , ; and |, so a name cannot hold them.",
                            )
                        ],
                        verbose_name="name",
                    ),
                ),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="skill_classes",
                        to="rosters.company",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "skill classes",
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="Step",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[("edit", "Edit"), ("plan", "Plan"), ("repair", "Repair")],
                        max_length=12,
                    ),
                ),
                ("before", models.JSONField()),
                ("after", models.JSONField()),
                ("undone", models.BooleanField(default=False)),
                (
                    "roster",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="steps",
                        to="rosters.roster",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Team",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=120, verbose_name="team name")),
                (
                    "long_breaks",
                    models.PositiveSmallIntegerField(
                        choices=[(1, "A little"), (2, "Matters"), (3, "Matters most")],
                        default=2,
                        help_text="Days off come together.",
                        verbose_name="long breaks",
                    ),
                ),
                (
                    "wishes",
                    models.PositiveSmallIntegerField(
                        choices=[
                            (0, "Ignore"),
                            (1, "A little"),
                            (2, "Matters"),
                            (3, "Matters most"),
                        ],
                        default=2,
                        help_text="People get the days they asked for.",
                        verbose_name="wishes",
                    ),
                ),
                (
                    "fair_weekends",
                    models.PositiveSmallIntegerField(
                        choices=[
                            (0, "Ignore"),
                            (1, "A little"),
                            (2, "Matters"),
                            (3, "Matters most"),
                        ],
                        default=2,
                        help_text="Whole weekends off, shared out evenly from one roster to the next.",
                        verbose_name="fair weekends",
                    ),
                ),
                (
                    "even_cover",
                    models.PositiveSmallIntegerField(
                        choices=[
                            (0, "Ignore"),
                            (1, "A little"),
                            (2, "Matters"),
                            (3, "Matters most"),
                        ],
                        default=2,
                        help_text="Each day stays near its ideal number, so spare people are spread out.",
                        verbose_name="even cover",
                    ),
                ),
                ("import_answers", models.JSONField(blank=True, default=dict)),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="teams",
                        to="rosters.company",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.AddField(
            model_name="roster",
            name="team",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="rosters",
                to="rosters.team",
            ),
        ),
        migrations.CreateModel(
            name="Membership",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "is_owner",
                    models.BooleanField(
                        default=False,
                        verbose_name="Owner: invites people, changes settings, and does all the rest",
                    ),
                ),
                (
                    "is_scheduler",
                    models.BooleanField(
                        default=False, verbose_name="Scheduler: enters data and plans"
                    ),
                ),
                (
                    "is_manager",
                    models.BooleanField(
                        default=False, verbose_name="Manager: approves rosters, leave and swaps"
                    ),
                ),
                ("is_employee", models.BooleanField(default=False)),
                ("all_teams", models.BooleanField(default=True)),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="memberships",
                        to="rosters.company",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="memberships",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                ("teams", models.ManyToManyField(blank=True, related_name="+", to="rosters.team")),
            ],
        ),
        migrations.CreateModel(
            name="Event",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "action",
                    models.CharField(
                        choices=[
                            ("added", "added"),
                            ("changed", "changed"),
                            ("removed", "removed"),
                            ("archived", "archived"),
                            ("planned", "planned"),
                            ("edited", "edited"),
                            ("repaired", "repaired"),
                            ("submitted", "submitted"),
                            ("taken_back", "took back"),
                            ("sent_back", "sent back"),
                            ("published", "published"),
                            ("asked", "asked for"),
                            ("agreed", "agreed to"),
                            ("approved", "approved"),
                            ("declined", "declined"),
                            ("invited", "invited"),
                            ("joined", "joined"),
                            ("imported", "imported"),
                            ("erased", "erased"),
                        ],
                        max_length=20,
                    ),
                ),
                ("subject_type", models.CharField(max_length=20)),
                ("subject_id", models.BigIntegerField()),
                ("subject", models.CharField(max_length=300)),
                ("details", models.JSONField(default=dict)),
                ("at", models.DateTimeField(auto_now_add=True)),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="events",
                        to="rosters.company",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "roster",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="events",
                        to="rosters.roster",
                    ),
                ),
                (
                    "team",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="events",
                        to="rosters.team",
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="Demand",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "weekday",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        choices=[
                            (0, "Monday"),
                            (1, "Tuesday"),
                            (2, "Wednesday"),
                            (3, "Thursday"),
                            (4, "Friday"),
                            (5, "Saturday"),
                            (6, "Sunday"),
                            (7, "Holiday"),
                        ],
                        null=True,
                    ),
                ),
                (
                    "date",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[rosters.models.fields.validate_day],
                        verbose_name="date",
                    ),
                ),
                (
                    "least",
                    models.PositiveIntegerField(
                        default=0,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(10000),
                        ],
                        verbose_name="at least",
                    ),
                ),
                (
                    "ideal",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(10000),
                        ],
                        verbose_name="ideal",
                    ),
                ),
                (
                    "most",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(10000),
                        ],
                        verbose_name="at most",
                    ),
                ),
                (
                    "everyone",
                    models.BooleanField(default=False, verbose_name="all of them must work"),
                ),
                (
                    "skill_class",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="demand",
                        to="rosters.skillclass",
                        verbose_name="who",
                    ),
                ),
                (
                    "team",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="demand",
                        to="rosters.team",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Upload",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("content", models.BinaryField()),
                ("created", models.DateTimeField(auto_now_add=True)),
                (
                    "team",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="rosters.team",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Worker",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=120, verbose_name="name")),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="email")),
                (
                    "staff_number",
                    models.CharField(blank=True, max_length=40, verbose_name="staff number"),
                ),
                (
                    "days_off",
                    models.PositiveSmallIntegerField(
                        default=2,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(6),
                        ],
                        verbose_name="days off a week",
                    ),
                ),
                (
                    "always_off",
                    models.JSONField(
                        blank=True,
                        default=list,
                        validators=[rosters.models.fields.validate_weekdays],
                        verbose_name="always off on",
                    ),
                ),
                (
                    "always_on",
                    models.JSONField(
                        blank=True,
                        default=list,
                        validators=[rosters.models.fields.validate_weekdays],
                        verbose_name="always works on",
                    ),
                ),
                (
                    "first_day",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[rosters.models.fields.validate_day],
                        verbose_name="first day",
                    ),
                ),
                (
                    "last_day",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[rosters.models.fields.validate_day],
                        verbose_name="last day",
                    ),
                ),
                ("archived_on", models.DateField(blank=True, null=True)),
                (
                    "classes",
                    models.ManyToManyField(
                        blank=True,
                        related_name="workers",
                        to="rosters.skillclass",
                        verbose_name="skill classes",
                    ),
                ),
                (
                    "rule_set",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="workers",
                        to="rosters.ruleset",
                        verbose_name="rest rules",
                    ),
                ),
                (
                    "team",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="workers",
                        to="rosters.team",
                        verbose_name="team",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="workers",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["name", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Swap",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("wanted", models.DateField(validators=[rosters.models.fields.validate_day])),
                ("given", models.DateField(validators=[rosters.models.fields.validate_day])),
                (
                    "length",
                    models.PositiveSmallIntegerField(
                        default=1,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(3),
                        ],
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("offered", "Waiting for the colleague"),
                            ("agreed", "Waiting for a manager"),
                            ("approved", "Approved"),
                            ("declined", "Declined"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        default="offered",
                        max_length=12,
                    ),
                ),
                ("answer", models.CharField(blank=True, max_length=200, verbose_name="answer")),
                ("created", models.DateTimeField(auto_now_add=True)),
                (
                    "team",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="swaps",
                        to="rosters.team",
                    ),
                ),
                (
                    "colleague",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="swaps_offered",
                        to="rosters.worker",
                    ),
                ),
                (
                    "worker",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="swaps",
                        to="rosters.worker",
                    ),
                ),
            ],
            options={
                "ordering": ["wanted", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Request",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("leave", "Leave"),
                            ("wish_off", "Wish to be off"),
                            ("wish_on", "Wish to work"),
                            ("must_work", "Must work"),
                            ("must_off", "Must be off"),
                        ],
                        default="leave",
                        max_length=12,
                        verbose_name="what",
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("pending", "Waiting"),
                            ("approved", "Approved"),
                            ("declined", "Declined"),
                            ("withdrawn", "Withdrawn"),
                        ],
                        default="pending",
                        max_length=12,
                    ),
                ),
                (
                    "first_day",
                    models.DateField(
                        validators=[rosters.models.fields.validate_day], verbose_name="first day"
                    ),
                ),
                (
                    "last_day",
                    models.DateField(
                        validators=[rosters.models.fields.validate_day], verbose_name="last day"
                    ),
                ),
                ("charged", models.JSONField(blank=True, default=list)),
                ("note", models.CharField(blank=True, max_length=200, verbose_name="note")),
                ("answer", models.CharField(blank=True, max_length=200, verbose_name="answer")),
                ("created", models.DateTimeField(auto_now_add=True)),
                (
                    "worker",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="requests",
                        to="rosters.worker",
                        verbose_name="Person",
                    ),
                ),
            ],
            options={
                "ordering": ["first_day", "pk"],
            },
        ),
        migrations.CreateModel(
            name="Line",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("days", models.CharField(max_length=371)),
                ("pins", models.CharField(max_length=371)),
                (
                    "roster",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="lines",
                        to="rosters.roster",
                    ),
                ),
                (
                    "worker",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="lines",
                        to="rosters.worker",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Invitation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "is_owner",
                    models.BooleanField(
                        default=False,
                        verbose_name="Owner: invites people, changes settings, and does all the rest",
                    ),
                ),
                (
                    "is_scheduler",
                    models.BooleanField(
                        default=False, verbose_name="Scheduler: enters data and plans"
                    ),
                ),
                (
                    "is_manager",
                    models.BooleanField(
                        default=False, verbose_name="Manager: approves rosters, leave and swaps"
                    ),
                ),
                ("is_employee", models.BooleanField(default=False)),
                ("all_teams", models.BooleanField(default=True)),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="email")),
                ("digest", models.CharField(max_length=64, unique=True)),
                ("expires", models.DateTimeField()),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="invitations",
                        to="rosters.company",
                    ),
                ),
                ("teams", models.ManyToManyField(blank=True, related_name="+", to="rosters.team")),
                (
                    "worker",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="invitations",
                        to="rosters.worker",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Holiday",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "date",
                    models.DateField(
                        validators=[rosters.models.fields.validate_day], verbose_name="date"
                    ),
                ),
                ("name", models.CharField(max_length=60, verbose_name="name")),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="holidays",
                        to="rosters.company",
                    ),
                ),
            ],
            options={
                "ordering": ["date"],
                "constraints": [
                    models.UniqueConstraint(
                        models.F("company"),
                        models.F("date"),
                        name="one_holiday_a_day",
                        violation_error_message="That day is one of your holidays already.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Job",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("plan", "Plan"),
                            ("closest", "Closest"),
                            ("repair", "Repair"),
                            ("rematch", "Rematch"),
                        ],
                        default="plan",
                        max_length=12,
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("queued", "Queued"),
                            ("running", "Running"),
                            ("done", "Done"),
                            ("failed", "Failed"),
                            ("cancelled", "Cancelled"),
                        ],
                        default="queued",
                        max_length=12,
                    ),
                ),
                ("method", models.CharField(default="tight", max_length=12)),
                ("time_limit", models.FloatField(default=10.0)),
                ("revision", models.PositiveIntegerField()),
                ("brief", models.JSONField()),
                ("problem", models.JSONField()),
                ("week_after", models.JSONField(null=True)),
                ("past", models.PositiveSmallIntegerField(default=0)),
                ("extra_day", models.BooleanField(default=False)),
                ("progress", models.JSONField(default=dict)),
                ("result", models.JSONField(null=True)),
                ("applied", models.BooleanField(default=False)),
                ("dismissed", models.BooleanField(default=False)),
                ("error", models.TextField(blank=True)),
                ("stop_asked", models.BooleanField(default=False)),
                ("attempts", models.PositiveSmallIntegerField(default=0)),
                ("created", models.DateTimeField(auto_now_add=True)),
                ("heartbeat", models.DateTimeField(default=django.utils.timezone.now)),
                ("finished", models.DateTimeField(null=True)),
                (
                    "started_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "absence",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="rosters.request",
                    ),
                ),
                (
                    "roster",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="jobs",
                        to="rosters.roster",
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
                "indexes": [models.Index(fields=["state"], name="rosters_job_state_d4ac6a_idx")],
                "constraints": [
                    models.UniqueConstraint(
                        models.F("roster"),
                        condition=models.Q(("state__in", ("queued", "running"))),
                        name="one_active_job",
                    )
                ],
            },
        ),
        migrations.AddConstraint(
            model_name="ruleset",
            constraint=models.UniqueConstraint(
                models.F("company"),
                django.db.models.functions.text.Lower("name"),
                name="rule_set_name_unique",
                violation_error_message="There is already a rule set with this name.",
            ),
        ),
        migrations.AddConstraint(
            model_name="ruleset",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("max_work_run__isnull", True),
                    ("min_work_run__lte", models.F("max_work_run")),
                    _connector="OR",
                ),
                name="runs_in_order",
                violation_error_message="The fewest days running is more than the most.",
            ),
        ),
        migrations.AddConstraint(
            model_name="skillclass",
            constraint=models.UniqueConstraint(
                models.F("company"),
                django.db.models.functions.text.Lower("name"),
                name="class_name_unique",
                violation_error_message="There is already a skill class with this name.",
            ),
        ),
        migrations.AddConstraint(
            model_name="team",
            constraint=models.UniqueConstraint(
                models.F("company"),
                django.db.models.functions.text.Lower("name"),
                name="team_name_unique",
                violation_error_message="There is already a team with this name.",
            ),
        ),
        migrations.AddIndex(
            model_name="roster",
            index=models.Index(fields=["team", "end"], name="rosters_ros_team_id_cbd979_idx"),
        ),
        migrations.AddConstraint(
            model_name="roster",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("weeks__range", (1, 53)),
                    models.Q(("repeating", False), ("weeks", 1), _connector="OR"),
                ),
                name="roster_length",
                violation_error_message="A roster has 1 to 53 weeks, and a repeating one has 1.",
            ),
        ),
        migrations.AddConstraint(
            model_name="roster",
            constraint=models.UniqueConstraint(
                models.F("team"),
                models.F("start"),
                condition=models.Q(("status", "published")),
                name="one_published_version",
            ),
        ),
        migrations.AddConstraint(
            model_name="membership",
            constraint=models.UniqueConstraint(
                models.F("user"), models.F("company"), name="one_membership"
            ),
        ),
        migrations.AddConstraint(
            model_name="demand",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("date__isnull", False), ("weekday__isnull", True)),
                    models.Q(("date__isnull", True), ("weekday__isnull", False)),
                    _connector="OR",
                ),
                name="weekday_or_date",
                violation_error_message="Give either a weekday or a date.",
            ),
        ),
        migrations.AddConstraint(
            model_name="demand",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(
                        ("least__isnull", True),
                        ("ideal__isnull", True),
                        ("least__lte", models.F("ideal")),
                        _connector="OR",
                    ),
                    models.Q(
                        ("ideal__isnull", True),
                        ("most__isnull", True),
                        ("ideal__lte", models.F("most")),
                        _connector="OR",
                    ),
                    models.Q(
                        ("least__isnull", True),
                        ("most__isnull", True),
                        ("least__lte", models.F("most")),
                        _connector="OR",
                    ),
                ),
                name="demand_in_order",
            ),
        ),
        migrations.AddConstraint(
            model_name="demand",
            constraint=models.UniqueConstraint(
                models.F("team"),
                django.db.models.functions.comparison.Coalesce(
                    "skill_class", 0, output_field=models.BigIntegerField()
                ),
                models.F("weekday"),
                name="one_demand_per_weekday",
                violation_error_message="That day already has demand for this class.",
            ),
        ),
        migrations.AddConstraint(
            model_name="demand",
            constraint=models.UniqueConstraint(
                models.F("team"),
                django.db.models.functions.comparison.Coalesce(
                    "skill_class", 0, output_field=models.BigIntegerField()
                ),
                models.F("date"),
                name="one_demand_per_date",
                violation_error_message="That day already has demand for this class.",
            ),
        ),
        migrations.AddConstraint(
            model_name="worker",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("first_day__isnull", True),
                    ("last_day__isnull", True),
                    ("first_day__lte", models.F("last_day")),
                    _connector="OR",
                ),
                name="employment_in_order",
                violation_error_message="The last day is before the first day.",
            ),
        ),
        migrations.AddConstraint(
            model_name="worker",
            constraint=models.CheckConstraint(
                condition=models.Q(("days_off__lte", 6)),
                name="works_some_day",
                violation_error_message="At most 6 days off a week.",
            ),
        ),
        migrations.AddConstraint(
            model_name="request",
            constraint=models.CheckConstraint(
                condition=models.Q(("first_day__lte", models.F("last_day"))),
                name="request_in_order",
                violation_error_message="The last day is before the first day.",
            ),
        ),
        migrations.AddConstraint(
            model_name="line",
            constraint=models.UniqueConstraint(
                models.F("roster"), models.F("worker"), name="one_line_each"
            ),
        ),
    ]

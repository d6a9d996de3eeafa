"""Every company gets its three types of leave, and the leave that it has becomes annual leave.

This is a migration by itself, since PostgreSQL cannot change rows and their table in one.
"""

from typing import Any

from django.db import migrations

TYPES = (
    {"name": "Annual leave", "uses_allowance": True},
    {"name": "Sickness", "is_sickness": True},
    {"name": "Unpaid leave"},
)


def add_types(apps: Any, schema_editor: Any) -> None:
    companies, types, requests = (
        apps.get_model("rosters", name)._base_manager.using(schema_editor.connection.alias)
        for name in ("Company", "LeaveType", "Request")
    )
    for company in companies.filter(leave_types=None).order_by("pk"):
        annual, *_others = (types.create(company=company, **fields) for fields in TYPES)
        requests.filter(kind="leave", worker__team__company=company).update(leave_type=annual)


class Migration(migrations.Migration):
    dependencies = [("rosters", "0007_leave_and_cover")]

    operations = [migrations.RunPython(add_types, migrations.RunPython.noop)]

from typing import Any

from django.db import migrations, models

from rosters.models.names import SEPARATOR, NameKeyField, name_key

NAMED = ("company", "ruleset", "skillclass", "team", "worker")
UNIQUE = {
    "ruleset": ("rule_set_name_unique", "There is already a rule set with this name."),
    "skillclass": ("class_name_unique", "There is already a skill class with this name."),
    "team": ("team_name_unique", "There is already a team with this name."),
}


def fill_keys(apps: Any, schema_editor: Any) -> None:
    """SQLite let in names that differ only in the case of an accented letter. They all stay."""
    for name in NAMED:
        table = apps.get_model("rosters", name)._base_manager.using(schema_editor.connection.alias)
        rows, taken = list(table.order_by("pk")), set()
        for row in rows:
            row.name_key = name_key(row.name)
            if name in UNIQUE:
                if (row.company_id, row.name_key) in taken:
                    row.name_key += f"{SEPARATOR}{row.pk}"
                taken.add((row.company_id, row.name_key))
        table.bulk_update(rows, ["name_key"], batch_size=200)


class Migration(migrations.Migration):
    dependencies = [("rosters", "0002_fixed_charge")]

    operations = [
        *(migrations.RemoveConstraint(model, name) for model, (name, _) in UNIQUE.items()),
        *(
            migrations.AddField(
                model, "name_key", NameKeyField(blank=True, default="", editable=False)
            )
            for model in NAMED
        ),
        migrations.RunPython(fill_keys, migrations.RunPython.noop),
        *(
            migrations.AddConstraint(
                model,
                models.UniqueConstraint(
                    "company", "name_key", name=name, violation_error_message=message
                ),
            )
            for model, (name, message) in UNIQUE.items()
        ),
        migrations.AlterModelOptions(
            "company", {"ordering": ["name_key", "pk"], "verbose_name_plural": "companies"}
        ),
        migrations.AlterModelOptions(
            "skillclass", {"ordering": ["name_key"], "verbose_name_plural": "skill classes"}
        ),
        migrations.AlterModelOptions("worker", {"ordering": ["name_key", "pk"]}),
    ]

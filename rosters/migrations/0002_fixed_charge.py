from django.db import migrations, models

import rosters.models.fields


class Migration(migrations.Migration):
    dependencies = [
        ("rosters", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="request",
            name="fixed_charge",
            field=models.BooleanField(default=False),
        ),
        migrations.AlterField(
            model_name="worker",
            name="archived_on",
            field=models.DateField(
                blank=True, null=True, validators=[rosters.models.fields.validate_day]
            ),
        ),
    ]

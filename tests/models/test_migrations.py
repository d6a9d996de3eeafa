"""The migrations match the models."""

from django.core.management import call_command


def test_no_migration_is_missing(db, capsys):
    call_command("makemigrations", dry_run=True, interactive=False)
    assert capsys.readouterr().out == "No changes detected\n"

"""Django's management commands. Those for users are in `config.cli`."""

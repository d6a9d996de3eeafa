"""Settings, URLs, the Celery app and the `restday` command."""

"""Refusals. Bad input raises Django's ValidationError, and a missing role PermissionDenied."""


class ConflictError(Exception):
    """The thing has moved on since the caller saw it. The message is for the user."""

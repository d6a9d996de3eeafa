"""All that can be done, grouped by subject. Pages, the API and tasks all come through here."""

from rosters.domain import old_paths

old_paths.install()

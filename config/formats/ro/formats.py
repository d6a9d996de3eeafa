"""Romanian has the day first too."""

from config.formats.en.formats import *  # noqa: F403

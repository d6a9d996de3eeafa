"""Keeping secrets out of the log."""

import logging
import re

SECRET_PATH = re.compile(r"(/(?:calendar|join|setup|password/reset/key)/)[\w-]{12,}")


class Formatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return SECRET_PATH.sub(r"\1…", super().format(record))

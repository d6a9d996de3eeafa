"""The product's settings, on data of their own."""

import atexit
import os
import shutil
import tempfile

os.environ["RESTDAY_DATA_DIR"] = tempfile.mkdtemp(prefix="restday-test-")
atexit.register(shutil.rmtree, os.environ["RESTDAY_DATA_DIR"], ignore_errors=True)
if os.environ.get("RESTDAY_TEST_DATABASE") == "postgres":
    from benchmarks.services import Postgres

    os.environ["DATABASE_URL"] = (_server := Postgres().__enter__()).url
    atexit.register(_server.__exit__)

from config.settings import *  # noqa: E402, F403
from config.settings import DATA_DIR, DATABASES  # noqa: E402

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # Or every test client would first list all the static files.
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # In a file: a database in memory has other locks, and some tests are about those.
    DATABASES["default"]["TEST"] = {"NAME": DATA_DIR / "test.sqlite3"}
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"

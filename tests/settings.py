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

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]

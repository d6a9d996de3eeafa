"""`restday backup` and `restday restore`."""

import argparse
import os
import shutil
import sys
import tempfile
import zlib
from pathlib import Path
from typing import Any
from zipfile import BadZipFile, ZipFile, is_zipfile

from config.cli.errors import CommandError
from config.cli.startup import start_django
from config.data import use_demo_folder

PIPE = Path("-")  # Under Compose, this needs no file that the container's user can reach.


def add_commands(commands: Any) -> None:
    backup = commands.add_parser("backup", help="write all stored data to a file, while running")
    backup.set_defaults(run=run_backup)
    restore = commands.add_parser("restore", help="load a backup into an empty installation")
    restore.add_argument(
        "--overwrite", "--force", action="store_true", help="replace what is there"
    )
    restore.set_defaults(run=run_restore)
    for parser in (backup, restore):
        parser.add_argument("file", type=Path, metavar="FILE", help="- is a pipe")
        parser.add_argument("--demo", action="store_true", help="use the data of `restday demo`")


def run_backup(arguments: argparse.Namespace) -> int:
    path: Path = arguments.file
    if path == PIPE and sys.stdout.isatty():
        raise CommandError("a backup is a zip file. Send it to a file: restday backup - > FILE")
    if path != PIPE and path.exists() and path.stat().st_size and not _is_backup(path):
        raise CommandError(f"{path} is there already, and is no backup. Choose another name.")
    if arguments.demo:
        use_demo_folder()
    start_django(migrate=False)
    from django.db import Error

    from config.backup import BackupError, write_backup

    try:
        # Moved into place whole, so that a failure leaves the backup before it.
        with tempfile.TemporaryDirectory(dir=None if path == PIPE else path.parent) as folder:
            draft = Path(folder) / "backup"
            draft.touch(0o600)
            with draft.open("wb") as file:
                write_backup(file)
                file.flush()
                os.fsync(file.fileno())
            if path == PIPE:
                with draft.open("rb") as whole:
                    shutil.copyfileobj(whole, sys.stdout.buffer)
                sys.stdout.flush()
                return 0
            draft.replace(path)
    except OSError as error:
        raise CommandError(f"cannot write {path}: {error.strerror}", status=1) from None
    except (BackupError, Error) as error:
        raise CommandError(f"no backup was made: {error}", status=1) from None
    print(f"Wrote {path}.")
    return 0


def run_restore(arguments: argparse.Namespace) -> int:
    if arguments.demo:
        use_demo_folder()
    start_django()
    from django.core.exceptions import ValidationError
    from django.db import Error

    from config.backup import BackupError, restore_backup
    from rosters.models import Company, User

    if (Company.objects.exists() or User.objects.exists()) and not arguments.overwrite:
        raise CommandError("this installation holds data. To replace all of it, add --overwrite.")
    try:
        with tempfile.TemporaryFile() as copy:  # A zip file is read from its end.
            if arguments.file == PIPE:
                shutil.copyfileobj(sys.stdin.buffer, copy)
            restore_backup(copy if arguments.file == PIPE else arguments.file)
    except OSError as error:
        raise CommandError(f"cannot read {arguments.file}: {error.strerror}") from None
    except (BadZipFile, KeyError, ValueError, ValidationError, zlib.error) as error:
        cause = f"{arguments.file} is no Restday backup, or is damaged ({error})"
        raise CommandError(f"nothing was changed: {cause}") from None
    except (BackupError, Error) as error:
        raise CommandError(f"nothing was changed: {error}") from None
    print(f"Restored {'the backup' if arguments.file == PIPE else arguments.file}.")
    return 0


def _is_backup(path: Path) -> bool:
    from config.backup import MANIFEST

    if not is_zipfile(path):
        return False
    with ZipFile(path) as archive:  # A workbook is a zip file too.
        return MANIFEST in archive.namelist()

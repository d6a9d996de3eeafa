"""The folder that holds the database, the embedded broker and the secret key."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path

from platformdirs import user_data_path

DEMO_FOLDER = "restday-demo"
LAST_ADDRESS = "address"  # A file. With it, other commands can link to the server.


def data_dir(default_name: str = "restday") -> Path:
    chosen = os.environ.get("RESTDAY_DATA_DIR")
    folder = Path(chosen).expanduser() if chosen else user_data_path(default_name, appauthor=False)
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder.resolve()


def use_demo_folder() -> None:
    os.environ["RESTDAY_DATA_DIR"] = str(data_dir(DEMO_FOLDER))


def find_solver_cache() -> None:
    """Numba keeps the compiled solver beside its source. A service user may not write there."""
    usual = os.environ.get("NUMBA_CACHE_DIR") or Path(__file__).parents[1] / "solver/__pycache__"
    if not _is_writable(Path(usual)):
        with suppress(OSError):  # The solver then compiles at each start.
            os.environ["NUMBA_CACHE_DIR"] = str(data_dir() / "solver-cache")


def _is_writable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True


def secret_key(folder: Path) -> str:
    path = folder / "secret_key"
    if not path.exists():
        # Linked into place whole, so two processes that start at once agree on one key.
        with tempfile.NamedTemporaryFile("w", dir=folder) as draft, suppress(FileExistsError):
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            path.hardlink_to(draft.name)
    return path.read_text().strip()

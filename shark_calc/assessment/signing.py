"""Telling what this user's own commands stored from what arrived with a folder.

The cache holds pickles, and loading a pickle can run any code. So each entry is signed with a
secret that stays outside every project, and one without a valid signature is never loaded.
"""

import hmac
import os
import secrets
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path

from filelock import FileLock
from platformdirs import user_state_path

SECRET_VARIABLE = "SHARK_CALC_CACHE_SECRET"
_SECRET_LENGTH = 64


def sign(text: str) -> str:
    secret = os.environ.get(SECRET_VARIABLE) or _users_secret()
    return hmac.new(secret.encode(), text.encode(), "sha256").hexdigest()


def is_signed(text: str, signature: str) -> bool:
    return hmac.compare_digest(sign(text).encode(), signature.encode())


def secret_file() -> Path:
    return user_state_path("shark-calc", appauthor=False) / "cache-secret"


@cache
def _users_secret() -> str:
    path = secret_file()
    try:
        return _read(path) or _create(path)
    except OSError as error:
        print(
            f"Warning: {path} cannot be written ({error.strerror}), so the next command will run "
            f"every analysis again. To avoid that, set {SECRET_VARIABLE} to a password of yours.",
            file=sys.stderr,
        )
        # Through the environment, this command's kernels and hooks share it.
        os.environ[SECRET_VARIABLE] = secrets.token_hex(_SECRET_LENGTH // 2)
        return os.environ[SECRET_VARIABLE]


def _read(path: Path) -> str | None:
    with suppress(FileNotFoundError, UnicodeError):
        secret = path.read_text(encoding="ascii")
        return secret if len(secret) == _SECRET_LENGTH else None
    return None


def _create(path: Path) -> str:
    path.parent.mkdir(parents=True, exist_ok=True)
    with FileLock(path.with_suffix(".lock")):
        if secret := _read(path):  # Another command was quicker.
            return secret
        secret = secrets.token_hex(_SECRET_LENGTH // 2)
        path.touch(mode=0o600)
        path.write_text(secret, encoding="ascii")
        return secret

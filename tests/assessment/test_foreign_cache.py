"""A folder from a colleague runs no code, whatever its `_results/` holds."""

import json
import os
import pickle
import subprocess
import sys
from pathlib import Path

import pytest

from shark_calc.assessment import signing
from shark_calc.assessment.cache import Cache, digest
from shark_calc.assessment.code_hash import PACKAGE
from shark_calc.assessment.update import update


class Touch:
    """Loading its pickle makes a file."""

    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return Path.touch, (self.path,)


@pytest.mark.parametrize("forgery", ["signed by another", "first release", "signature kept"])
def test_no_entry_of_another_user_is_loaded(catch_project, cli, monkeypatch, forgery):
    cli("check", catch_project, "--accept")
    results = (catch_project / "_results/results.csv").read_bytes()
    payload = pickle.dumps(Touch(catch_project / "ran"))
    entries = [path for path in (catch_project / "_results/cache").rglob("*") if path.is_file()]
    assert {"cache", "ledger", "probes"} == {path.parent.name for path in entries}
    for path in entries:
        if forgery == "signed by another":
            with monkeypatch.context() as patch:
                patch.setenv(signing.SECRET_VARIABLE, "a colleague's")
                Cache(path.parent).store(path.name, payload)
        else:
            signature = path.read_bytes()[:64] if forgery == "signature kept" else b""
            path.write_bytes(signature + digest(payload).encode() + payload)
    code, printed = cli("check", catch_project)
    assert (code, (catch_project / "ran").exists()) == (0, False), printed
    assert (catch_project / "_results/results.csv").read_bytes() == results


def test_an_entry_serves_only_under_its_own_key(tmp_path):
    Cache(tmp_path).store("a", pickle.dumps(1))
    (tmp_path / "b").write_bytes((tmp_path / "a").read_bytes())
    assert [Cache(tmp_path).load(key) for key in "ab"] == [1, None]


def test_an_edited_record_of_the_last_run_is_not_believed(catch_project):
    update(catch_project)
    path = catch_project / "_results/manifest.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | {"jobs": []}))
    assert not update(catch_project).results.empty


def test_workers_import_nothing_from_the_projects_folder(catch_project):
    for module in ("multiprocessing", "signal", "pickle"):
        (catch_project / f"{module}.py").write_text("open('ran', 'w')")
    environment = os.environ | {"PYTHONPATH": str(PACKAGE.parent), "SHARK_CALC_WORKERS": "2"}
    command = [sys.executable, "-P", "-m", "shark_calc", "run"]  # As the installed command starts.
    done = subprocess.run(command, cwd=catch_project, env=environment, capture_output=True)
    assert (done.returncode, (catch_project / "ran").exists()) == (0, False), done.stderr


@pytest.fixture
def new_user(tmp_path, monkeypatch):
    """Where this user's secret would be kept."""
    path = tmp_path / "home/secret"
    monkeypatch.setattr(signing, "secret_file", lambda: path)
    monkeypatch.setenv(signing.SECRET_VARIABLE, "")
    signing._users_secret.cache_clear()
    yield path
    signing._users_secret.cache_clear()


def test_the_secret_is_private_and_lasts(new_user):
    signature = signing.sign("entry")
    signing._users_secret.cache_clear()
    assert signing.is_signed("entry", signature)
    assert os.name != "posix" or new_user.stat().st_mode & 0o077 == 0


def test_a_user_without_a_home_can_still_run(new_user, catch_project, cli):
    new_user.parent.touch()
    code, printed = cli("run", catch_project)
    assert (code, printed.count(signing.SECRET_VARIABLE)) == (0, 1), printed
    assert os.environ[signing.SECRET_VARIABLE]  # So that a chapter's kernel trusts the cache.


def test_a_caches_paths_are_short(catch_project, cli):
    cli("check", catch_project, "--accept")
    paths = (catch_project / "_results").rglob("*")
    assert max(len(str(path.relative_to(catch_project))) for path in paths) < 50

"""The package as a user installs it, away from the checkout. Its libraries are this Python's."""

import os
import py_compile
import subprocess
import sys
from pathlib import Path
from zipfile import ZipFile

import pytest

ROOT = Path(__file__).resolve().parents[2]
PIP = (sys.executable, "-m", "pip")
OFFLINE = ("--quiet", "--no-deps", "--no-build-isolation", "--no-index")


def from_a_wheel(scratch):
    py_compile.compile(ROOT / "chapters/dusky/years.py")
    subprocess.run([*PIP, "wheel", *OFFLINE, "--wheel-dir", scratch, ROOT], check=True)
    wheel = next(scratch.glob("*.whl"))
    with ZipFile(wheel) as archive:
        assert not [name for name in archive.namelist() if "__pycache__" in name]
    return wheel


def from_git(_):
    if not (ROOT / ".git").exists():
        pytest.skip("this copy is not a git checkout")
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("source", [from_a_wheel, from_git])
def test_an_installed_copy_starts_and_renders_projects(source, tmp_path):
    site = tmp_path / "site"
    subprocess.run([*PIP, "install", *OFFLINE, "--target", site, source(tmp_path)], check=True)

    def python(*arguments):
        environment = os.environ | {"PYTHONPATH": str(site), "SHARK_CALC_WORKERS": "1"}
        done = subprocess.run(
            [sys.executable, *arguments], cwd=tmp_path, env=environment, capture_output=True
        )
        assert done.returncode == 0, done.stderr.decode()
        return done.stdout.decode()

    assert python("-c", "import shark_calc; print(shark_calc.__file__)").startswith(str(site))
    python("-m", "shark_calc", "new", "example", "--example", "dusky")
    python("-m", "shark_calc", "validate", "example")
    python("-m", "shark_calc.render.lint_prose", "example")  # Finds every chapter and section.
    assert (tmp_path / "example/data/baseline.csv").is_file()
    packed = site / "shark_calc/starter/dusky/chapters/dusky"
    assert (packed / "__pycache__").is_dir()  # pip compiles it.
    assert not list(tmp_path.glob("example/**/__pycache__"))
    own = "from chapters.dusky.conclusions import exceptions as f"
    released = "from shark_calc.exhibits.review.published import exceptions as f"
    for code, folder in ((own, tmp_path / "example/chapters/dusky"), (released, packed)):
        script = f"import sys; sys.path.insert(0, 'example'); {code}; print(f.__code__.co_filename)"
        assert (tmp_path / python("-c", script).strip()).parent == folder

    rows = "".join(f"{2000 + n},{100 + n},{20 - n - n % 2}\n" for n in range(10))
    (tmp_path / "data.csv").write_text(f"year,landings,trawl\n{rows}")
    files = ("--catch", "data.csv", "--catch-column", "landings")
    python("-m", "shark_calc", "new", "own", *files, "--index", "data.csv", "--series", "trawl")
    # The models are tested elsewhere; the catch alone is enough to need every packaged file.
    settings = tmp_path / "own/assessment.yml"
    settings.write_text(settings.read_text().partition("\nindices:")[0])
    python("-m", "shark_calc", "render", "own", "--engine", "embedded")
    assert (tmp_path / "own/_book/report.pdf").read_bytes().startswith(b"%PDF")

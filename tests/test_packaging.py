import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
FOLDERS = {"api": "", "grammar": "grammar", "repl": "repl", "rewriter": "rewriter",
           "strategies": "strategies"}  # fmt: skip
PIP = [sys.executable, "-m", "pip", "-q", "--disable-pip-version-check"]
OFFLINE = ["--no-deps", "--no-build-isolation", "--no-index"]


def run(*command, **options):
    return subprocess.run(command, check=True, capture_output=True, text=True, **options).stdout


@pytest.fixture
def checkout(tmp_path):
    copy = tmp_path / "checkout"
    for folder in FOLDERS:
        shutil.copytree(ROOT / folder, copy / folder, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, copy)
    return copy


def test_the_wheel_holds_every_file_and_runs_outside_the_checkout(checkout, tmp_path):
    site = tmp_path / "site"
    wanted = {
        site / "conslaw" / package / path.relative_to(checkout / folder)
        for folder, package in FOLDERS.items()
        for path in (checkout / folder).rglob("*.*")
    }
    run(*PIP, "wheel", *OFFLINE, "--wheel-dir", tmp_path, checkout)
    run(*PIP, "install", *OFFLINE, "--target", site, *tmp_path.glob("*.whl"))
    assert {path for path in wanted if not path.exists()} == set()
    (tmp_path / "strategies.py").write_text("raise SystemExit('shadowed')")
    program = "import conslaw; print(conslaw.__file__, conslaw.load('kdv').laws(rank=4)[0].density)"
    environment = {**os.environ, "PYTHONPATH": str(site)}
    place, density = run(sys.executable, "-c", program, cwd=tmp_path, env=environment).rsplit(
        " ", 1
    )
    assert Path(place).is_relative_to(site)
    assert density == "u^2\n"

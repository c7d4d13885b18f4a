import os

import pytest

PLUG_IN = '''
"""A strategy that logs each problem u_t = a*u*u_x + u_3x, and misbehaves for some values of a."""
import os, pathlib, signal, time
from conslaw.strategies.registry import strategy_named

FOLDER = pathlib.Path(__file__).parent


class Moody:
    name = "moody"

    def plan(self, problem):
        a = max(next(iter(problem.system.equations.values())).coefficients())
        print("chatter on standard output")
        with open(FOLDER / "started", "a") as log:
            print(a, file=log)
        if a == 3 and not (FOLDER / "held").exists():
            (FOLDER / "draft").write_text(f"{os.getpid()} {os.getppid()}")
            (FOLDER / "draft").rename(FOLDER / "held")
            time.sleep(600)
        if a == 101:
            os.kill(os.getpid(), signal.SIGKILL)
        if a == 102:
            raise KeyError("a slip")
        if a == 103:
            sum(range(10**15))
        return strategy_named("undetermined").plan(problem)
'''


@pytest.fixture
def moody(tmp_path, monkeypatch):
    """The working folder, in which a strategy "moody" is installed."""
    (tmp_path / "moody.py").write_text(PLUG_IN)
    record = tmp_path / "moody-1.dist-info"
    record.mkdir()
    (record / "METADATA").write_text("Metadata-Version: 2.1\nName: moody\nVersion: 1\n")
    (record / "entry_points.txt").write_text("[conslaw.strategies]\nmoody = moody:Moody\n")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    monkeypatch.chdir(tmp_path)
    return tmp_path

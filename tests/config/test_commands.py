import json
import signal
import socket
import subprocess
import sys
from pathlib import Path

import pytest
from django.conf import settings

from benchmarks.problems import generate
from config.cli import main
from tests.support.outside import ROOT
from tests.support.server import environment, restday, running, until

FINE = {"weeks": 1, "workers": [{"id": "a", "days_off": 2}]}
IMPOSSIBLE = FINE | {"demand": [{"min": [1] * 7}]}


@pytest.fixture
def files(tmp_path):
    def write(*problems):
        paths = [tmp_path / f"{number}.json" for number in range(len(problems))]
        for path, problem in zip(paths, problems, strict=True):
            path.write_text(json.dumps(problem))
        return [str(path) for path in paths]

    return write


def test_solve_prints_one_result_a_line_and_needs_no_database(files, tmp_path):
    done = restday("solve", *files(IMPOSSIBLE, FINE), data=tmp_path / "data")
    assert [json.loads(line)["status"] for line in done.stdout.splitlines()] == [
        "infeasible",
        "optimal",
    ]
    assert (done.returncode, done.stderr, (tmp_path / "data").exists()) == (1, "", False)


def test_solve_exits_0_when_every_file_has_a_roster(files, capsys):
    assert main(["solve", *files(FINE | {"cyclic": True}), "--method", "paper", "--seed", "3"]) == 0
    assert json.loads(capsys.readouterr().out)["pairs"] == 1


def test_solve_reads_every_file_before_it_starts(files, capsys):
    assert main(["solve", *files(FINE, FINE | {"weeks": 0})]) == 2
    out, err = capsys.readouterr()
    assert out == ""
    assert "1.json: weeks: input should be greater" in err


def test_solve_stops_at_the_gap(files, capsys):
    options = ["--gap", "0.05", "--threads", "1", "--time-limit", "3000"]
    assert main(["solve", *files(generate("team", 100, 8, seed=1)), *options]) == 0
    result = json.loads(capsys.readouterr().out)
    assert 0.95 * result["bound"] <= result["score"] < result["bound"]


@pytest.mark.parametrize(
    ("option", "value"), [("--gap", "5%"), ("--gap", "2"), ("--gap", "nan"), ("--threads", "0")]
)
def test_solve_names_a_bad_option(files, capsys, option, value):
    with pytest.raises(SystemExit, match="2"):
        main(["solve", *files(FINE), option, value])
    assert f"{option}: {value!r} is not a" in capsys.readouterr().err


def test_solve_names_a_missing_file(capsys):
    assert main(["solve", "nowhere.json"]) == 2
    assert "nowhere.json: No such file" in capsys.readouterr().err


def test_headcount(capsys):
    assert main(["headcount", "--demand", "17,13,15,19,14,16,11", "--together"]) == 0
    assert json.loads(capsys.readouterr().out)["workers"] == 23
    assert main(["headcount", "--demand", "1,2"]) == 2
    assert "has 2 values" in capsys.readouterr().err


def test_a_busy_port_gets_a_clear_message(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        done = restday("serve", "--port", port, data=tmp_path)
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert f"port {port} is already in use" in done.stderr


def test_manage_py_keeps_one_secret_key_with_the_data_and_debug_off(tmp_path):
    code = "from django.conf import settings as s; print(s.DEBUG, s.SECRET_KEY)"
    command = [sys.executable, "manage.py", "shell", "-v0", "-c", code]
    for _ in range(2):
        output = subprocess.check_output(command, env=environment(tmp_path), cwd=ROOT, text=True)
        assert output.split() == ["False", (tmp_path / "secret_key").read_text()]


def children(process):
    threads = Path(f"/proc/{process.pid}/task").glob("*/children")
    return [Path("/proc", pid) for thread in threads for pid in thread.read_text().split()]


def ended(process):
    try:
        return (process / "stat").read_text().rpartition(") ")[2].startswith("Z")
    except (FileNotFoundError, ProcessLookupError):
        return True


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_the_worker_and_the_web_processes_end_with_the_server(data_after, ending):
    with running("serve", data_after("web")) as server:
        started = children(server.process)
        assert len(started) == 1 + settings.WEB_PROCESSES
        server.process.send_signal(ending)
        assert server.process.wait(60) == (0 if ending == signal.SIGINT else -ending)
        assert until(lambda: all(map(ended, started)), "them to end")


def test_the_demo_plans_through_the_api_and_is_created_once(data_after):
    data = data_after("demo")
    with running("demo", data) as server:
        assert all(
            f"{role}@example.com" in server.output for role in ("scheduler", "manager", "employee")
        )
        assert server.call("/healthz") == {"status": "ok"}
        [token] = restday("token", "scheduler@example.com", data=data).stdout.splitlines()

        def api(path, body=None):
            return server.call(f"/api/v1/{path}/", body, token)

        team = api("teams")["results"][0]
        roster = api("rosters", {"team": team["id"], "start": team["next_start"], "weeks": 4})
        job = api(f"rosters/{roster['id']}/plan", {"time_limit": 3})
        until(lambda: api(f"jobs/{job['id']}")["state"] == "done", "the job")
        planned = api(f"rosters/{roster['id']}")
        assert (len(planned["lines"]), planned["breaches"]) == (24, [])
    with running("demo", data) as server:
        assert api(f"rosters/{roster['id']}") == planned
        assert len(api("teams")["results"]) == 3
    unknown = restday("token", "nobody@example.com", data=data)
    assert (unknown.returncode, unknown.stdout) == (2, "")


def test_a_password_link_leads_to_where_the_server_listens(demo):
    link = restday("password", "colleague@example.com", data=demo.data).stdout
    assert link.startswith(f"{demo.url}/accounts/")

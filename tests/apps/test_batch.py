"""Building many variants at once."""

import multiprocessing
import os
import re
import subprocess
import sys
import threading
import time

import pytest

from tests.support.comparing import contents
from tests.support.gear_variants import pair
from tests.support.programs import ENGINES, run
from tests.support.solving import variant_text
from tmmcalc.apps.batch import Job, run_jobs, select, shard_of
from tmmcalc.project import builder as project
from tmmcalc.project.options import Options

EMBEDDED = ("--engine", "embedded")


@pytest.fixture
def pairs(tmp_path):
    """A scheme with three quick variants, the second of which is faulty."""
    (tmp_path / "pair.toml").write_text(variant_text(table="pair.csv", **pair(["z", 40])))
    (tmp_path / "pair.csv").write_text("name,1,2,3\nz,14,2,16\n")
    return tmp_path / "pair.toml"


def names(*patterns, **options):
    return [entry.name for entry in select(patterns, **options)[0]]


def test_names_schemes_and_patterns(pairs, monkeypatch):
    assert names("variant2_*") == names("variant2") == [f"variant2_{number}" for number in range(1, 9)]
    assert names("variant1?_[12]", "variant10_1", "sixbar")[-3:] == ["variant19_1", "variant19_2", "sixbar"]
    assert len(names("sixbar", everything=True)) == 35 * 8 + 1
    monkeypatch.chdir(pairs.parent)
    assert names("*.toml") == names("pair_*") == ["pair_1", "pair_2", "pair_3"]
    assert "no variant matches" in str(select(["nothing*"])[1]["nothing*"])


def test_two_files_of_one_name_do_not_share_a_folder(pairs, tmp_path):
    (tmp_path / "other").mkdir()
    (twin := tmp_path / "other" / "pair_1.toml").write_text(variant_text(**pair([20, 40])))
    assert "has the same name" in str(select([str(pairs), str(twin)])[1][str(twin)])


def test_shards_share_out_every_variant_once():
    everything = names(everything=True)
    shards = [shard_of(everything, f"{number}/4") for number in (1, 2, 3, 4)]
    assert sorted(name for shard in shards for name in shard) == sorted(everything)
    assert max(map(len, shards)) - min(map(len, shards)) <= 1


@pytest.mark.parametrize("shard", ["0/2", "3/2", "2", "a/b"])
def test_a_bad_shard_is_refused(shard):
    assert "--shard" in run("build", "--all", "--shard", shard, status=2).stderr


def test_a_failure_is_named_and_only_changed_variants_are_built_again(pairs, tmp_path):
    def build(*more, status=0):
        return run("build", pairs.name, *EMBEDDED, *more, cwd=tmp_path, status=status).stdout.splitlines()[-1]

    assert build("--jobs", 2, status=1) == "2 built, 0 unchanged, 1 failed: pair_2"
    written = (tmp_path / "build" / "pair_1" / "note.pdf").stat().st_mtime_ns
    (tmp_path / "pair.csv").write_text("name,1,2,3\nz,14,15,17\n")
    assert build() == "2 built, 1 unchanged, 0 failed"
    assert (tmp_path / "build" / "pair_1" / "note.pdf").stat().st_mtime_ns == written
    assert build() == "0 built, 3 unchanged, 0 failed"
    (tmp_path / "build" / "pair_2" / "figures" / "frame-next.pdf").unlink()
    (tmp_path / "build" / "pair_3" / "note.pdf").write_bytes(b"damaged")
    assert build() == "2 built, 1 unchanged, 0 failed"
    assert build("--dxf", "--shard", "1/2") == "2 built, 0 unchanged, 0 failed"
    assert build("--force", "--shard", "1/2", "--dxf") == "2 built, 0 unchanged, 0 failed"


@pytest.mark.parametrize("engine", ENGINES)
def test_the_same_input_gives_the_same_bytes(tmp_path, engine):
    for jobs in (1, 2):
        options = ("--engine", engine, "--jobs", jobs, "--out", tmp_path / str(jobs), "--dxf")
        run("build", "variant13_3", "variant25_1", *options, env={**os.environ, "PYTHONHASHSEED": str(jobs)})
    first, second = contents(tmp_path / "1"), contents(tmp_path / "2")
    assert len(first) > 100
    assert [name for name in first.keys() | second.keys() if first.get(name) != second.get(name)] == []


def jobs_of(pairs):
    entries, _ = select([str(pairs.with_name(f"pair_{number}")) for number in (1, 3)])
    return [Job(entry, pairs.parent / "build", Options("embedded")) for entry in entries]


def test_a_fault_of_our_own_does_not_stop_the_rest(pairs, monkeypatch):
    build = project.build
    monkeypatch.setattr(project, "build", lambda *a, **k: 1 / 0 if k["name"] == "pair_1" else build(*a, **k))
    first, second = run_jobs(jobs_of(pairs), 1)
    assert "internal error: ZeroDivisionError" in str(first.error)
    assert "note.pdf" in second.written


def test_a_killed_worker_loses_no_variant(pairs):
    def kill_one_of_ours():
        while not (workers := multiprocessing.active_children()):
            time.sleep(0.01)
        workers[0].kill()

    (killer := threading.Thread(target=kill_one_of_ours, daemon=True)).start()
    outcomes = list(run_jobs(jobs_of(pairs), 2))
    killer.join()
    assert [(outcome.error, "note.pdf" in outcome.written) for outcome in outcomes] == [(None, True)] * 2


def test_a_job_whose_worker_is_killed_twice_fails_with_the_cure(pairs, monkeypatch):
    start = multiprocessing.context.SpawnProcess.start

    def start_and_kill(process):
        start(process)
        process.kill()

    monkeypatch.setattr(multiprocessing.context.SpawnProcess, "start", start_and_kill)
    outcomes = list(run_jobs(jobs_of(pairs), 2))
    assert ["was killed; check the free memory" in str(outcome.error) for outcome in outcomes] == [True] * 2
    assert not multiprocessing.active_children()


@pytest.mark.skipif(sys.platform == "win32", reason="it needs a pseudo-terminal")
def test_a_terminal_gets_a_progress_bar(pairs, tmp_path):
    reader, terminal = os.openpty()
    command = [sys.executable, "-m", "tmmcalc", "build", "pair_[13]", *EMBEDDED]
    environment = {**os.environ, "TERM": "xterm", "COLUMNS": "100"}
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.DEVNULL, stderr=terminal, env=environment):
        os.close(terminal)
        shown = b""
        while True:
            try:
                chunk = os.read(reader, 4096)
            except OSError:
                break
            if not chunk:
                break
            shown += chunk
    os.close(reader)
    assert re.search(r"Building.*0/2.*2/2", shown.decode(errors="replace"), re.DOTALL)


def test_an_unchanged_build_does_not_repeat_what_the_last_one_found_in_the_folder(write, tmp_path):
    variant = write("format = 1\n[gear_pair]\nmodule = 2\nteeth = [10, 30]\nshifts = [0, 0]\n")

    def warnings():
        return run("build", variant, *EMBEDDED, cwd=tmp_path).stderr

    assert "undercut" in warnings()
    (tmp_path / "build" / "variant" / "note.tex").write_text("mine")
    assert "kept" in warnings()
    repeated = warnings()
    assert ("undercut" in repeated, "kept" in repeated) == (True, False)

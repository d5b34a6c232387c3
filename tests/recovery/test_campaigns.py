"""Whole campaigns, through the command that users type."""

import base64
import csv
import errno
import os
import re
import shutil
import subprocess
import sys

import pytest

from campaign_runs import PATIENCE_S, TENSIOMD, tensiomd
from recovery import tiny
from tensiomd.results import SimulationResult

ODD_NAME = """é d'argon "$HOME" {x} `id` ../%j"""
ODD_FOLDER = """mon d'ossier é "$HOME" {y}"""
HEXANE = {"liquids": ["hexane"], "forcefields": ["trappe-ua"], "temperatures_K": [298.15]}
# Too long a step for a chain with rigid bonds.
BLOWS_UP = HEXANE | {"mdp": {"dt": 0.02}, "equilibration_ps": 1, "box": {"side_nm": 2.2, "thickness_nm": 2}}


def rows_of(out):
    with (out / "tensions.csv").open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream))


def without_gromacs():
    return os.environ | {"TENSIOMD_GMX": "no-such-gmx"}


def test_a_finished_folder_reruns_nothing_wherever_it_is_and_keeps_old_runs(tmp_path):
    home = tmp_path / ODD_FOLDER
    campaign, out = tiny.write_campaign(home, systems={ODD_NAME: tiny.ARGON}), home / "results/campaign"
    first = tensiomd("run", campaign.name, cwd=home)
    assert first.returncode == 0, first.stderr
    assert [row["system"] for row in rows_of(out)] == [ODD_NAME]

    # A plain copy gives files new dates, in no useful order.
    copy = tmp_path / "copy"
    shutil.copytree(out, copy, copy_function=shutil.copyfile)
    for folder in (out, copy):
        before = tiny.stamps(folder, "**/*")
        again = tensiomd("run", campaign, "--out", folder, env=without_gromacs())
        assert again.returncode == 0, again.stderr
        assert tiny.stamps(folder, "**/*") == before

    moved = copy.rename(tmp_path / "moved")
    (old,) = tiny.runs_of(moved)
    old_files = tiny.stamps(old.path, "**/*")
    tiny.write_campaign(home, systems={ODD_NAME: tiny.ARGON}, seed=2)
    changed = tensiomd("run", campaign, "--out", moved)
    assert changed.returncode == 0, changed.stderr
    (new,) = tiny.runs_of(moved)
    assert new != old
    assert tiny.restart_steps(new.log("produce").read_text()) == [0]
    assert tiny.stamps(old.path, "**/*") == old_files


def test_a_result_outlives_its_gromacs_files_whatever_the_goal(tmp_path):
    out = tmp_path / "out"

    def run_to(target, **options):
        campaign = tiny.write_campaign(tmp_path, target_error_mN_m=target, max_production_ns=5)
        finished = tensiomd("run", campaign, "--out", out, "--cores", 1, **options)
        assert finished.returncode == 0, finished.stderr
        return finished.stderr

    run_to(1.5)
    (run,) = tiny.runs_of(out)
    result, rows = run.result_file.read_bytes(), rows_of(out)

    (run.path / "produce.xtc").unlink()
    assert run_to(3, env=without_gromacs()) == ""
    assert run.result_file.read_bytes() == result

    for entry in run.path.iterdir():
        if entry not in (run.point_file, run.result_file):
            shutil.rmtree(entry) if entry.is_dir() else entry.unlink()
    assert run_to(3, env=without_gromacs()) == ""
    assert str(run.path) in run_to(0.01, env=without_gromacs())
    assert (run.result_file.read_bytes(), rows_of(out)) == (result, rows)
    assert "1 of 1 runs finished" in tensiomd("status", out).stdout


def test_plain_snakemake_runs_the_campaign_and_a_blow_up_stops_no_other_point(tmp_path):
    campaign, out = tiny.write_campaign(tmp_path, systems={"a": tiny.ARGON, "b": BLOWS_UP}), tmp_path / "out"
    command = [sys.executable, "-m", "snakemake", "--cores", "2", "--configfile", campaign]
    command += ["--config", f"out={out}"]

    def snakemake(*options):
        return subprocess.run([*command, *options], cwd=tiny.CHECKOUT, capture_output=True, text=True)

    dry = snakemake("-n")
    assert dry.returncode == 0, dry.stderr
    assert (dry.stdout + dry.stderr).count("rule produce:") == 2
    assert not (out / "runs").exists()

    real = snakemake()
    assert real.returncode == 1
    assert "These runs failed" in real.stderr
    sound, blown = tiny.runs_of(out)
    tiny.assert_complete(sound, 20)
    result = SimulationResult.read(blown.result_file)
    assert result.analysis.verdict == "failed"
    assert re.search("bl[eo]ws? up", result.analysis.evidence[0])
    assert "LINCS WARNING" in (blown.path / result.log).read_text()

    # What a killed Snakemake leaves: a lock, and a mark that a finished output is incomplete.
    (out / ".snakemake/locks").mkdir(exist_ok=True)
    (out / ".snakemake/locks/0.output.lock").write_text("done/report\n")
    marker = sound.marker("produce").relative_to(out).as_posix()
    (out / ".snakemake/incomplete" / base64.urlsafe_b64encode(marker.encode()).decode()).write_text("{}")
    finished, tries = tiny.stamps(sound.path, "**/*"), len(tiny.mdruns(blown, "equilibrate"))
    again = tensiomd("run", campaign, "--out", out)
    assert again.returncode == 1
    assert "Not finished" not in again.stderr
    assert [row["verdict"] == "failed" for row in rows_of(out)] == [False, True]
    assert len(tiny.mdruns(blown, "equilibrate")) == tries + 1
    assert tiny.stamps(sound.path, "**/*") == finished


def test_theory_and_experiment_need_no_gromacs(tmp_path):
    campaign = tiny.write_yaml(tmp_path / "c.yaml", {"methods": ["theory"], "systems": {"hexane": HEXANE}})
    finished = tensiomd("run", campaign, "--out", tmp_path / "out", env=without_gromacs())
    assert finished.returncode == 0, finished.stderr
    assert [row["method"] for row in rows_of(tmp_path / "out")] == ["theory"]


@pytest.fixture
def small_disk(tmp_path):
    disk = tmp_path / "disk"
    disk.mkdir()
    if subprocess.run(["mount", "-t", "tmpfs", "-o", "size=16m", "tmpfs", disk]).returncode:
        pytest.skip("mounting a small file system needs root")
    yield disk
    subprocess.run(["umount", "--lazy", disk], check=True)


def fill(file):
    with pytest.raises(OSError) as full, file.open("ab", buffering=0) as stream:
        while True:
            stream.write(bytes(2**16))
    assert full.value.errno == errno.ENOSPC


def test_a_full_disk_is_named_and_the_same_command_resumes(tmp_path, small_disk):
    out, site = small_disk / "out", tiny.write_yaml(tmp_path / "site.yaml", {"checkpoint_interval": "0.1 s"})
    arguments = ["run", tiny.write_campaign(tmp_path, max_production_ns=0.15), "--out", out, "--site", site]
    arguments += ["--cores", 1]
    with tiny.started(TENSIOMD, *arguments) as process:
        tiny.wait_for(lambda: tiny.production_checkpoint(out), process)
        # mdrun frees a little at each checkpoint, so the disk is topped up until it has stopped.
        tiny.wait_for(lambda: fill(small_disk / "ballast") or not tiny.group_of(process, "mdrun"))
        assert process.wait(PATIENCE_S) == 1
        assert process.stderr.read() == f"{out}: the disk is full. Make room, and the same command resumes.\n"
    still_full = tensiomd(*arguments)
    assert still_full.returncode
    assert "disk is full" in still_full.stderr or "No space left" in still_full.stderr
    assert "Traceback" not in still_full.stderr

    (small_disk / "ballast").unlink()
    resumed = tensiomd(*arguments)
    assert resumed.returncode == 0, resumed.stderr
    (run,) = tiny.runs_of(out)
    tiny.assert_complete(run, 150)
    assert tiny.restart_steps(run.log("produce").read_text())[-1] > 0

import shutil

import pytest

from campaign_runs import tensiomd
from recovery import tiny
from tensiomd.errors import InputError
from tensiomd_workflow.gromacs.locate import find_gromacs


def program_that_prints(file, text):
    file.write_text(f"#!/bin/sh\ncat <<'END'\n{text}\nEND\n")
    file.chmod(0o755)
    return str(file)


@pytest.mark.parametrize(
    ("printed", "words"),
    [
        ("GROMACS version:    2021.7", "2021.7, which is too old"),
        ("GROMACS version:    VERSION 5.1.4", "5.1.4, which is too old"),
        ("Illegal instruction", "does not run as GROMACS"),
    ],
)
def test_an_unusable_gromacs_is_told_what_to_install(tmp_path, monkeypatch, printed, words):
    monkeypatch.setenv("TENSIOMD_GMX", program_that_prints(tmp_path / "it's a gmx", printed))
    with pytest.raises(InputError, match=f"{words}.*conda install"):
        find_gromacs()


def test_a_missing_gromacs_stops_the_run_before_it_writes(tmp_path, monkeypatch):
    monkeypatch.setenv("TENSIOMD_GMX", "no 'gmx")
    refused = tensiomd("run", tiny.write_campaign(tmp_path), "--out", tmp_path / "out")
    assert refused.returncode == 2
    assert refused.stderr.count("\n") == 1
    assert "apt install gromacs" in refused.stderr
    assert not (tmp_path / "out").exists()


@pytest.mark.skipif(not (shutil.which("gmx") and shutil.which("gmx_mpi")), reason="needs both builds")
def test_the_two_kinds_of_mpi_are_told_apart(monkeypatch):
    kinds = {}
    # Without a helper daemon or a network.
    monkeypatch.setenv("OMPI_MCA_ess_singleton_isolated", "1")
    monkeypatch.setenv("OMPI_MCA_btl", "self")
    monkeypatch.setenv("OMPI_MCA_pml", "ob1")
    for name in ("gmx", "gmx_mpi"):
        monkeypatch.setenv("TENSIOMD_GMX", name)
        kinds[name] = find_gromacs().mpi, find_gromacs().thread_mpi
    assert kinds == {"gmx": (False, True), "gmx_mpi": (True, False)}

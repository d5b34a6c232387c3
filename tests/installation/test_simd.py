import pytest

from tensiomd_workflow.gromacs.locate import Gromacs
from tensiomd_workflow.installation.checks import check_gpu, check_simd
from tensiomd_workflow.installation.simd import best_simd

NEHALEM = {"sse2", "sse4_1"}
HASWELL = NEHALEM | {"avx", "avx2", "fma"}
ZEN4 = HASWELL | {"avx512f"}
GRAVITON3 = {"asimd", "sve"}


def built_for(simd, gpu=False, opencl=False):
    return Gromacs(command=("gmx",), version="2024.1", simd=simd, gpu=gpu, mpi=False, opencl=opencl)


@pytest.mark.parametrize(
    ("flags", "simd"),
    [
        (NEHALEM, "SSE4.1"),
        (HASWELL, "AVX2_256"),
        (ZEN4, "AVX_512"),
        (GRAVITON3, "ARM_NEON_ASIMD"),
        (set(), None),
    ],
)
def test_the_build_that_suits_a_processor(flags, simd):
    assert best_simd(flags) == simd


@pytest.mark.parametrize(
    ("simd", "flags", "state"),
    [
        ("SSE4.1", NEHALEM, "ok"),
        ("SSE4.1", ZEN4, "slow"),
        ("AVX2_256", ZEN4, "slow"),
        ("AVX2_128", HASWELL, "ok"),
        ("AVX_512", HASWELL, "problem"),
        ("None", GRAVITON3, "slow"),
        ("ARM_SVE", GRAVITON3, "ok"),
        ("IBM_VSX", set(), "ok"),
    ],
)
def test_a_build_against_its_processor(simd, flags, state):
    finding = check_simd(built_for(simd), flags)
    assert finding.state == state
    assert ("tensiomd build-gromacs" in finding.fix) == (state != "ok")


def test_the_advice_does_not_trade_a_gpu_for_simd():
    assert "-DGMX_GPU" in check_simd(built_for("SSE4.1", gpu=True), ZEN4).fix


def test_an_opencl_build_is_no_sign_of_cuda():
    from_conda = built_for("AVX2_256", gpu=True, opencl=True)
    assert check_simd(from_conda, ZEN4).fix.startswith("Run: tensiomd build-gromacs")
    assert "CUDA" not in check_simd(from_conda, ZEN4).fix


@pytest.mark.parametrize(
    ("gpu", "opencl", "has_nvidia", "states"),
    [
        (False, False, False, []),
        (False, False, True, ["slow"]),
        (True, True, True, ["slow"]),
        (True, True, False, ["ok"]),
        (True, False, True, ["ok"]),
    ],
)
def test_an_nvidia_gpu_needs_cuda(gpu, opencl, has_nvidia, states):
    findings = check_gpu(built_for("AVX2_256", gpu, opencl), has_nvidia)
    assert [finding.state for finding in findings] == states

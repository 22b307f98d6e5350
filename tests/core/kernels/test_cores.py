import os

import pytest

from fcm_core.kernels.cores import usable_cores

V1 = "5:cpuset:/elsewhere\n4:cpu,cpuacct:/docker/abc\n0::/\n"


def version_1(folder, quota):
    return {f"{folder}/cpu.cfs_quota_us": f"{quota}\n", f"{folder}/cpu.cfs_period_us": "100000\n"}


@pytest.mark.parametrize(
    ("groups", "files", "cores"),
    [
        ("0::/\n", {"cpu.max": "200000 100000\n"}, 2),
        ("0::/\n", {"cpu.max": "250000 100000\n"}, 3),
        ("0::/\n", {"cpu.max": "1000 100000\n"}, 1),
        ("0::/\n", {"cpu.max": "max 100000\n"}, 64),
        ("0::/\n", {"cpu.max": "9900000 100000\n"}, 64),
        ("0::/\n", {"cpu.max": ""}, 64),
        ("0::/pod/a:b\n", {"pod/cpu.max": "400000 100000", "pod/a:b/cpu.max": "max 100000"}, 4),
        ("0::/pod/a:b\n", {"pod/cpu.max": "400000 100000", "pod/a:b/cpu.max": "1 1"}, 1),
        (V1, version_1("cpu", 300_000), 3),  # inside the container, its own group is the top
        (V1, version_1("cpu", -1) | version_1("cpu/docker/abc", 150_000), 2),
        (V1, version_1("cpu", -1) | version_1("cpu/elsewhere", 100_000), 64),
        (None, {}, 64),
    ],
)
@pytest.mark.skipif(os.name == "nt", reason="a folder's name holds a colon")
def test_a_quota_bounds_the_cores_of_a_large_host(tmp_path, monkeypatch, groups, files, cores):
    monkeypatch.setattr(os, "sched_getaffinity", lambda process: range(64), raising=False)
    tree = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in (tree | ({"proc/self/cgroup": groups} if groups else {})).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert usable_cores(tmp_path) == cores

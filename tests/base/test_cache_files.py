import os
import subprocess
import sys

import numba
import pytest

from effage.base.jit import cache_folder, compilation


def doubled(x):
    return 2 * x


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize(
    "damage",
    [lambda _: b"", lambda data: data[: len(data) // 2], lambda data: data[:200] + b"\xff" * 8 + data[208:]],
    ids=["empty", "truncated", "garbled"],
)
def test_a_damaged_file_is_compiled_again_and_mended(own_cache, suffix, damage):
    assert compilation.kernel(doubled)(1) == 2
    (file,) = own_cache.rglob(f"*.{suffix}")
    file.write_bytes(damage(file.read_bytes()))
    for hits in (0, 1):
        function = compilation.kernel(doubled)
        assert (function(21), function.stats.cache_hits[numba.int64,]) == (42, hits)


def test_another_kind_of_processor_has_another_folder():
    script = "from effage.base.jit import cache_folder; print(cache_folder.path().name)"
    environment = {**os.environ, "NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}
    other = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True, text=True, check=True)
    assert other.stdout.startswith("kernels-")
    assert other.stdout.strip() != cache_folder.path().name


def test_a_folder_is_complete_until_a_source_file_is_installed_again(tmp_path, monkeypatch):
    source = tmp_path / "kernel.py"
    source.touch()
    monkeypatch.setattr(cache_folder, "path", lambda: tmp_path / "cache")
    monkeypatch.setattr(cache_folder, "_sources", lambda: [source])
    assert cache_folder.can_be_completed()
    cache_folder.mark_complete()
    assert not cache_folder.can_be_completed()
    os.utime(source, (1e9, 1e9))
    assert cache_folder.can_be_completed()


def test_nothing_is_worth_compiling_into_a_folder_that_cannot_be_made(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setattr(cache_folder, "path", lambda: tmp_path / "file" / "cache")
    cache_folder.mark_complete()
    assert not cache_folder.can_be_completed()

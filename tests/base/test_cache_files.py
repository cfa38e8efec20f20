import numba
import pytest

from effage.base.jit import compilation


def doubled(x):
    return 2 * x


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize(
    "damage",
    [lambda _: b"", lambda data: data[: len(data) // 2], lambda data: data[:200] + b"\xff" * 8 + data[208:]],
    ids=["empty", "truncated", "garbled"],
)
def test_a_damaged_file_is_compiled_again_and_mended(tmp_path, monkeypatch, suffix, damage):
    monkeypatch.setattr(compilation, "cache_folder", lambda: tmp_path)
    assert compilation.kernel(doubled)(1) == 2
    (file,) = tmp_path.rglob(f"*.{suffix}")
    file.write_bytes(damage(file.read_bytes()))
    for hits in (0, 1):
        function = compilation.kernel(doubled)
        assert (function(21), function.stats.cache_hits[numba.int64,]) == (42, hits)

import threading

import pytest

from effage.base.jit import cache_folder, dispatch, selection


@pytest.fixture
def own_cache(tmp_path, monkeypatch):
    """An empty cache, and a choice of compiler that no other test inherits."""
    monkeypatch.setattr(selection, "_given_up", threading.Event())
    monkeypatch.setattr(dispatch, "_addressed", {})
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    cache_folder.path_for.cache_clear()
    yield tmp_path / "cache"
    cache_folder.path_for.cache_clear()


@pytest.fixture
def stock(own_cache):
    selection._given_up.set()

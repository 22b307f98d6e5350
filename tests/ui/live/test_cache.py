import fcm_core
from fcm_ui.live import cache


def test_the_cache_is_bounded_in_bytes(monkeypatch):
    monkeypatch.setattr(cache, "_entries", type(cache._entries)(50_000, cache._entries.getsizeof))
    draws = []

    @cache.cached
    def draw(seed):
        draws.append(seed)
        return fcm_core.simulate(1, 0.5, 10_000, seed=seed)

    for seed in (1, 1, 2, 3, 4, 5, 6, 6, 1):
        draw(seed)
    assert draws == [1, 2, 3, 4, 5, 6, 1]

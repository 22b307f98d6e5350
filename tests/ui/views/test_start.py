import fcm_core

TEXT = "ABACABACABACABABACABAC"


def test_the_sentence_follows_both_sliders(visit):
    app, paid = visit("start"), {}
    for k in range(5):
        paid[k] = len(TEXT) * fcm_core.bitrate(TEXT, k, 0.5)
        assert f"**{paid[k]:.1f} bits**" in app.slide("Symbols to look back, k", k, held=True).text
    assert min(paid, key=paid.get) == 2 and "Guessing blindly costs 34.9" in app.text
    assert "infinitely many bits" in app.slide("Head start, α", 0).text

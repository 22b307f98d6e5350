"""Promise 1 for links: each page and parameter of a release still shows what it showed."""

from urllib.parse import parse_qsl

import pytest

from fcm_ui.live.setting import IN_LINKS, as_text

DEFAULTS = (
    "source=simulated&k=3&alpha=0.3&length=100000&alphabet_size=4&seed=1&max_order=10&pin=&lesson="
    "&step_on=text&text=ABRACADABRA ABRACADABRA&step_k=1&step_alpha=0.5&step=9&step_pin=&also_k="
    "&task=read&start=1&continue_k=0,2,5&continue_alpha=zero&continue_seed=1&curves=levelled"
    "&replicates=100&vary=none&vary_alpha=0.01,0.1,1&vary_k=2,5,8&study=recovery"
    "&study_lengths=1000,10000,100000&study_sequences=100&study_k=1,10&study_alpha=0,1"
    "&study_step=0.005&study_alphabet_size=4&study_seed=1&tab=accuracy&method=two_step&puzzle=1"
    "&puzzle_length=10000"
    # New in 1b09b02
    "&excess=off&model=table&model_k=fitted&model_alpha=fitted&context=&find=&sort=commonest"
    "&table_page=1&surprise=series&zoom=0&around=0&rank=1&against=rest&held_out=50&snippet="
    "&beyond=tree&tree_beta=0.5&mixture_off=&mixture_repeat=no&tree_branch=&study_cutoff=off&flips="
    # New in 8f44f83
    "&twist=none&amount=usual&table=sun,rain;0.9,0.1;0.5,0.5&editor=off&pin_twist=none"
    "&pin_amount=usual&pin_table=sun,rain;0.9,0.1;0.5,0.5&boxes=shuffles&rival=best&steps=10"
    # New in 75b0cc4
    "&present=off&lag=0&lag_of=1&sweep=length&watch=found&reach=&study_stop=0&all_methods=off"
)
SMALL = "study_lengths=200,400&study_sequences=6"
LESSONS = ("context", "alpha", "price", "pami", "false-peak", "likelihood", "genome", "prose")
LESSONS += ("cutoff", "random", "sources", "beyond", "memory", "chain")
LESSONS += ("inside-pami", "enough")
PAPER = (*(f"figure-{number}" for number in range(1, 9)), "table-1")
TABS = ("map", "confusion", "alpha", "bitrate", "calibration")
METHODS = ("grid", "bic", "aic", "evidence", "optimum", "ceiling")
# Each link, and words or numbers of its page that depend on its parameters.
LINKS = {
    "compare?k=2&alpha=0.05&length=5000&alphabet_size=3&seed=9&max_order=4": "0.4955",
    "compare?source=lambda&pin=simulated,2,0.5,1000,4,7": "T = 1,000, r = 4, seed 7",
    "compare?source=alice": "2.2198",
    "compare?source=rain": "1.2462",
    "compare?source=paste": "Paste a sequence",
    "compare?source=upload": "Upload a file",
    "step?text=ABABAA&step_k=0&step_alpha=1&step=3&step_pin=2,0.5": "1.119 bits",
    "step?step_on=sequence&step_k=2": "1.678 bits",
    "simulate?also_k=1,20&start=501": "Symbols 501 to",
    "simulate?task=continue&continue_k=3&continue_alpha=fitted&continue_seed=4": "DCABDADADCCACA",
    "likelihood?curves=mirror&also_k=7": "k = 7",
    "dependence?length=1000&replicates=7": "7 replicates",
    "dependence?length=1000&vary=alpha&vary_alpha=0.25,2": "α = 0.25",
    "dependence?length=1000&vary=k&vary_k=1,6": "k = 6",
    f"study?{SMALL}&study_k=2,3&study_alpha=0.5,2&study_step=0.5": "All 12 sequences",
    f"study?{SMALL}&study_alphabet_size=3&study_seed=2": "All 12 sequences",
    f"study?{SMALL}&study=features&study_k=1,2&study_step=1": "All 24 sequences",
    **{f"study?{SMALL}&tab={tab}": "All 12 sequences" for tab in TABS},
    **{f"study?{SMALL}&tab=map&method={name}": "All 12 sequences" for name in METHODS},
    "guess?puzzle=7&puzzle_length=2000": "of 2,000",
    "glossary": "Contente",
    **{f"start?lesson={name}": "Predict" for name in LESSONS},
    # New in 1b09b02
    "compare?source=careers": "0.5424",
    "dependence?length=1000&replicates=0&excess=on": "0.021098",
    "model?source=rain&model_k=2&model_alpha=0.25": "0.8127",
    "model?length=2000&context=ABC": "0.30041",
    "model?length=2000&find=DDA": "0.43261",
    "model?length=2000&sort=rarest": "0.55288",
    "model?length=2000&sort=alphabet": "0.86244",
    "model?length=2000&sort=surest": "0.98533",
    "model?length=2000&sort=least_sure": "0.36581",
    "model?length=2000&table_page=2": "0.58996",
    "model?source=careers&model=surprise&rank=3": "2.49, 0.15, 0.15",
    "model?source=careers&model=surprise&surprise=position&zoom=100&around=777": "[727",
    # With k and α given: that release took fitted ones from the held-out part too.
    "model?source=rain&model=other&model_k=2&model_alpha=1&held_out=30": "1.276",
    "model?length=2000&model=other&against=simulated&snippet=ABCDDCBA": "-3.98028",
    "model?source=rain&model=other&against=rain": "**1.215 on the other data**",
    "beyond?source=rain&tree_beta=0.25": "1.2465",
    "beyond?source=lambda&tree_branch=2,3": "1,057",
    "beyond?length=2000&beyond=mixture&mixture_off=3,4&mixture_repeat=yes": "1.1850",
    f"study?{SMALL}&study_cutoff=on&tab=confusion&method=cutoff": "**1** at T = 400",
    f"study?{SMALL}&study_cutoff=on": "66.7%",
    "coin?flips=HTHTHHTHTHTTHTHTHTHHTHTHTHTTHTHTHTHTHHTHTHT": "0.83773",
    # New in 8f44f83
    "overview?length=2000&k=2": "1.3255",
    "simulate?length=2000&twist=period&amount=5": "1.866 bits",
    "compare?length=2000&twist=dwell": "1.1628",
    "compare?source=table&length=2000&table=a,b;0.7,0.3;0.2,0.8&editor=on": "b (60.0%)",
    "compare?length=2000&pin=simulated,2,0.5,1000,4,7&pin_twist=lag&pin_amount=6": "symbol 6 back",
    "compare?length=2000&pin=table,2,0.5,1000,4,7&pin_table=a,b;0.7,0.3;0.2,0.8": "table of a, b",
    "dependence?source=rain&boxes=model&replicates=5": "k = 2, α = 2.88",
    "memory?length=3000&k=1&twist=period&amount=5&rival=lag": "by the symbol 40 back",
    "model?source=rain&model=ahead&steps=3": "dry (66.0%)",
    # New in 75b0cc4
    "sweep?sweep=k&length=300&max_order=3&watch=k": "choice of k goes from **1** to **3**",
    "sweep?sweep=alphabet_size&length=300&k=1&max_order=2&watch=alpha_error": "**0.29**",
    "dependence?length=1000&replicates=0&lag=2&lag_of=2&pin=simulated,2,0.5,1000,4,7": "“BB”, 73%",
    "model?source=rain&model=ahead&reach=heavy": "10.7 steps",
    f"study?{SMALL}&study_stop=5": "33.3% [6.1, 79.2]",
    f"study?{SMALL}&all_methods=on": "BIC 0.0%",
    "study?study=file": "a saved study",
    "compare?pin=simulated,2,0.5,1000,4,7;;simulated,1,0.5,500,3,2&pin_twist=none;;dwell": (
        "seed 2; each symbol lingers"
    ),
    "likelihood?length=2000&vary=alpha&vary_alpha=0.25,2": "α* = 0.214",
    "compare?length=2000&present=on": "1.2069",
    "memory?length=3000&k=1&twist=hidden&rival=misread": "1.4906",
    **{f"start?lesson={name}": "All lessons" for name in PAPER},
}


def test_the_defaults_that_a_link_leaves_out_are_the_same():
    released = dict(parse_qsl(DEFAULTS, keep_blank_values=True))
    assert {name: as_text(IN_LINKS[name].default) for name in released} == released
    assert {name for link in LINKS for name, _ in parse_qsl(link.partition("?")[2])} == {*released}


@pytest.mark.parametrize("link", LINKS)
def test_a_link_shows_its_view(visit, link):
    app = visit(link)
    assert not app.test.warning
    assert dict(app.test.query_params) == dict(parse_qsl(link.partition("?")[2]))
    charts = [figure.to_plotly_json() for figure in app.figures]
    labels = [widget.label for widget in (*app.test.radio, *app.test.button)]
    assert LINKS[link] in f"{app.text} {charts} {labels}"

import re
from collections import Counter

from fcm_ui.shell.screen_data import link
from fcm_ui.text import glossary
from fcm_ui.views.catalogue import PAGES

TERMS = [term for section in glossary.sections().values() for term in section]


def test_each_term_has_one_short_sentence_and_words_of_its_own():
    for term in TERMS:
        assert term.sentence.endswith(".") and not re.search(r"[.?!] ", term.sentence), term.name
        assert len(term.sentence.split()) <= 30, term.name
    forms = Counter(form for term in TERMS for form in term.forms)
    assert [form for form, count in forms.items() if count > 1] == []


def test_each_term_leads_to_a_page_and_a_lesson_that_exist(visit):
    assert {term.page for term in TERMS} <= PAGES.keys()
    sent = visit("coin").parts("screen")[0][1]["terms"]
    links = {term["name"]: term["link"][1] for term in sent}
    marked = [term for term in TERMS if term.forms]
    assert links == {t.name: f"/?lesson={t.lesson}" if t.lesson else f"/{t.page}" for t in marked}
    assert {"pami", "Lag"} <= links.keys() and not {"Symbol", "Model", "The paper"} & links.keys()


def test_a_link_gives_way_where_its_lesson_is_missing_or_its_page_is_open():
    lag = next(term for term in TERMS if term.name == "Lag")
    assert link(lag, PAGES["overview"], {}) == ["See it on Dependence", "/dependence"]
    assert link(lag, PAGES["dependence"], {})[1] == "/glossary"


def test_the_glossary_page_has_every_term(visit):
    text = visit("glossary").text
    assert [term.name for term in TERMS if f"**{term.name}.** {term.sentence}" not in text] == []

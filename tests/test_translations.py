from string import Formatter

from ossatura.base.i18n import catalogue, language, tr, with_local_decimals
from support import ROOT
from support.messages import untranslated, unused


def placeholders(message):
    return {name for _, name, _, _ in Formatter().parse(message) if name is not None}


def test_every_message_has_its_italian():
    assert untranslated(ROOT / "core", ROOT / "app") == []


def test_every_entry_of_the_catalogue_is_used():
    assert unused(ROOT / "core", ROOT / "app") == []


def test_a_translation_has_the_placeholders_of_its_message():
    assert [
        english for english, italian in catalogue("it").items() if placeholders(english) != placeholders(italian)
    ] == []


def test_braces_in_a_name_stay_text():
    with language("it"):
        assert tr("{thing} does not exist.", thing="{x}") == "{x} non esiste."


def test_italian_has_decimal_commas_but_not_in_clause_numbers():
    with language("it"):
        assert tr("{value:g} must be at least {limit:g}", value=0.5, limit=1.25) == "0,5 deve essere almeno 1,25"
        assert (
            with_local_decimals("max(1.5, 0.25)·2 §4.1 7.4.4.1 Tab. 7.2.I")
            == "max(1,5; 0,25)·2 §4.1 7.4.4.1 Tab. 7.2.I"
        )

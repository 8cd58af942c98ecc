"""Figures, dates and names in other languages."""

from datetime import date

import pytest

from mortaff.errors import InputError
from mortaff.reading.from_workbook import read_study
from mortaff.reading.workbooks.saved import open_workbook
from mortaff.sentences import Estimate, Sentence
from mortaff.study.settings import Settings
from mortaff.wording.numbers import Numbers
from tests.excel.analyst import write_bare_study
from tests.own_catalogues import install


def spaced(text):
    return " ".join(text.split())


@pytest.mark.parametrize(
    ("language", "count", "words"),
    [
        ("fr", 1_200_000, "1,2 million"),
        ("fr", 2_000_000, "2 millions"),
        ("es", 1_000_000, "1 millón"),
        ("es", 1_200_000, "1,2 millones"),
        ("pt", 1_200_000, "1,2 milhão"),
        ("ru", 1_200_000, "1,2 миллиона"),
        ("ru", 5_000_000, "5 миллионов"),
        ("ru", 21_000_000, "21 миллион"),
        ("ar", 3_000_000, "3 ملايين"),
        ("es", 999_600, "1 millón"),
        ("es", 48_213, "48.200"),
    ],
)
def test_million_agrees_with_its_figure(language, count, words):
    assert spaced(Numbers(Settings(language=language)).count_in_words(count)) == words


def test_a_word_in_brackets_follows_only_millions(tmp_path, monkeypatch):
    install(monkeypatch, tmp_path, "fr", 'msgid "{n:count} homes"\nmsgstr "{n:count} [de ]logements [sic]"')
    say = Numbers(Settings(language="fr")).say
    assert [
        spaced(say(Sentence("{n:count} homes", n=n))) for n in (48_200, 999_600, Estimate(990_000, 3e5))
    ] == [
        "48 200 logements [sic]",
        "1 million de logements [sic]",
        "1 million de logements [sic]",
    ]


def test_the_locale_writes_numbers_and_the_language_words():
    numbers = Numbers(Settings(language="es", locale="en_US", currency="BOB"))
    assert (numbers.number(12500.5, 1), numbers.date(date(2026, 3, 2))) == ("12,500.5", "2 de marzo de 2026")
    assert numbers.currency_name == "bolivianos (BOB)"
    english = Numbers(Settings(locale="fr_FR", currency="EUR"))
    assert (english.date(date(2026, 3, 2)), english.currency_name) == ("2 March 2026", "euros (EUR)")
    assert spaced(Numbers(Settings(language="fr")).share(0.125)) == "12,5 %"


@pytest.mark.parametrize("language", ["en", "es"])
def test_the_language_never_settles_how_a_number_is_read(tmp_path, language):
    (survey := tmp_path / "homes.csv").write_text("id;income;weight\na;12.500;1\nb;13.500;1\n")
    book = open_workbook(write_bare_study(tmp_path / "study.xlsx", language=language))
    with pytest.raises(InputError, match=r"could be 12\.5 or 12500"):
        read_study(book, households=survey)


@pytest.mark.parametrize(
    ("language", "name"),
    [("en", "Russian rubles"), ("fr", "roubles russes"), ("ru", "российский рубль"), ("ar", "روبل روسي")],
)
def test_a_currency_s_name_needs_no_count_before_it(language, name):
    assert Numbers(Settings(language=language, currency="RUB")).currency_name == f"{name} (RUB)"


@pytest.mark.parametrize(
    ("language", "locale", "written"),
    [("es", None, "1.100 M"), ("es", "es_MX", "1,100 M"), ("fr", None, "1,1 Md"), ("en", "es", "1,1 bn")],
)
def test_spanish_counts_thousands_of_millions(language, locale, written):
    assert spaced(Numbers(Settings(language=language, locale=locale)).short(1.1e9)) == written

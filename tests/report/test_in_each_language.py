"""The example and Bolivia in mortaff's own six languages: the same figures, and no English left."""

import html
import re
from dataclasses import replace

import pytest

from mortaff import run_workbook
from mortaff.files import bundled
from mortaff.model.market import Market
from mortaff.report import document, pdf
from mortaff.report.brief import write_brief
from tests.excel.study.test_journeys import mortaff
from tests.report.briefs import pages_of
from tests.study_editing import edit

TRANSLATED = ["fr", "es", "pt", "ru", "ar"]
# One language writes "year 1" or "the poorest 20%" where another has "the first year" or "fifth".
SPELT_OUT = {"0", "1", "2", "10", "20", "40"}
# Made up.
PROGRAMME = {
    "Criterion": ["Crédito de mercado", "Mi Primera Casa"],
    "Interest rate": [0.08, 0.08],
    "Term in years": [20, 20],
    "Highest loan-to-value": [0.9, 0.9],
    "Subsidy for": [None, "renters"],
    "Lump-sum grant": [None, "if(income <= 5000, 45000, 30000)"],
    "Rate cut": [None, 0.03],
    "Rate cut: years": [None, 7],
}
SETTINGS = {"Title": "Vivienda en Bolivia", "Currency": "BOB", "Outlook years": 1, "Purchase rate": 0.02}


@pytest.fixture(scope="module", params=["example", "bolivia"])
def results(request, tmp_path_factory):
    if request.param == "example":
        return run_workbook(bundled("workbooks") / "example.xlsx")
    study = tmp_path_factory.mktemp("bolivia") / "study.xlsx"
    mortaff("new", study, "--from", request.getfixturevalue("data") / "bolivia_households.sav")
    columns = {("households", "Dwelling value"): "s01a_05 * 200"}
    edit(study, confirm=True, columns=columns, products=PROGRAMME, settings=SETTINGS)
    return run_workbook(study)


def in_language(results, language):
    """With one locale for all, so that figures can be compared as text."""
    study = replace(results.study, settings=results.settings.changed(language=language, locale="en"))
    return replace(results, market=Market(study))


def page_of(results, folder):
    pages = []
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(document, "write_pdf", lambda page, path: pages.append(page))
        write_brief(results, folder / "brief.pdf")
    return pages[0]


def passages(page):
    """The text of each paragraph, heading and cell."""
    body = re.sub("[\u200e\u200f\u2060]", "", page.partition("</head>")[2])
    parts = (html.unescape(re.sub("<[^>]*>", " ", part)) for part in re.split("</(?:p|t[dh]|h[12])>", body))
    return [" ".join(part.split()) for part in parts]


def figures_in(text):
    return sorted(
        each for each in re.findall(r"\d+(?:[.,]\d+)*", text) if each not in SPELT_OUT or text == each
    )


def in_millions(text):
    """As Spanish counts them."""
    return re.sub(r"([\d.]+) bn", lambda found: f"{float(found[1]) * 1000:,.0f} m", text)


def runs_of_words(texts, length, own):
    for text in texts:
        words = [word for word in re.findall(r"[^\W\d_]{2,}", text.lower()) if word not in own]
        yield from zip(*(words[start:] for start in range(length)), strict=False)


@pytest.fixture(scope="module")
def english(results, tmp_path_factory):
    return passages(page_of(in_language(results, "en"), tmp_path_factory.mktemp("english")))


@pytest.mark.parametrize("language", TRANSLATED)
def test_a_brief_has_the_same_figures_and_no_english_but_the_user_s_own(results, english, language, tmp_path):
    translated = passages(page_of(in_language(results, language), tmp_path))
    # The note on the translation.
    del translated[-2]
    assert sum(len(figures_in(each)) for each in english) > 200
    pairs = zip(map(in_millions, english) if language == "es" else english, translated, strict=True)
    assert [pair for pair in pairs if figures_in(pair[0]) != figures_in(pair[1])] == []

    settings = results.settings
    names = [settings.title, settings.organisation, settings.data_source, settings.currency]
    names += [settings.breakdown_by, *settings.hedonic_on, *(each.name for each in results.products)]
    names += [*(results.breakdown.groups if results.breakdown else ()), "mortaff Blackley log R²"]
    own = re.findall(r"[^\W\d]+", " ".join(filter(None, names)).lower())
    # Languages in Latin letters share words with English, such as "total".
    length = 1 if language in ("ru", "ar") else 2
    assert set(runs_of_words(english, length, own)) & set(runs_of_words(translated, length, own)) == set()


@pytest.mark.parametrize("language", ["en", *TRANSLATED])
def test_page_one_is_one_page(results, language, tmp_path):
    front, *_ = page_of(in_language(results, language), tmp_path).partition("</section>")
    assert len(pages_of(pdf.write_pdf(front, tmp_path / "front.pdf"))) == 1

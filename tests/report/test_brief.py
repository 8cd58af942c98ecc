"""These read the text of the PDF."""

import re
from dataclasses import replace

import pandas as pd
import pytest
from PIL import Image
from pypdf import PdfReader

import mortaff
from mortaff.errors import InputError
from mortaff.files import bundled
from mortaff.report import browser, pdf
from mortaff.report.brief import compose, write_brief
from mortaff.report.charts import Line, line_chart
from mortaff.sentences import Sentence
from mortaff.version import VERSION
from mortaff.wording.page_one.findings import findings
from tests import worked_case
from tests.clean_survey import N, clean
from tests.report.briefs import brief_pages, households, loan, run, squeezed

pytestmark = pytest.mark.skipif(pdf.route() is None, reason="this machine has no way to make a PDF")

ANALYSES = ("How sure the figures are", "Breakdown by", "What if", "The best use of a budget")
NAMES = [
    "Льготная ипотека для молодых семей с государственной поддержкой",
    "قرض الإسكان المدعوم للأسر ذات الدخل المحدود",
    "<b>Grant</b> & {{ 7 * 7 }} </table>",
    "Unbroken" * 12,
    *(f"Ministry of Housing and Urban Development assisted purchase scheme, variant {n}" for n in range(8)),
]


def percent(share):
    return f"{share:.1%}" if 0 < share < 1 else f"{share:.0%}"


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    results = mortaff.run_workbook(bundled("workbooks") / "example.xlsx")
    return results, brief_pages(results, tmp_path_factory.mktemp("example"))


@pytest.mark.parametrize("method", ["published", "exact"])
def test_the_brief_of_the_worked_case_gives_its_known_figures(method, tmp_path):
    pages = brief_pages(mortaff.run(**worked_case.inputs(method=method)), tmp_path)
    rows = worked_case.table("expected").query("method == @method and case == 'trade_up'")
    known, text = rows.set_index(["product", "indicator"])["value"], " ".join(pages)
    assert 4 <= len(pages) <= 6
    for name in ("Market", "Grant", "Rate cut"):
        assert percent(known[name, "buyer_share"]) in pages[0]
    assert f"{known['Grant', 'budget_total'] / 1e6:.0f} m" in pages[0]
    assert "“Grant” would cost up to" in pages[0]
    assert "The sample is too small" in pages[0]
    for name in ("Market", "Grant", "Rate cut"):
        lending = f"{percent(known[name, 'loan_share'])} {known[name, 'loan_average']:,.0f}"
        buying = f"{name} {percent(known[name, 'buyer_share'])}"
        assert re.search(rf"{buying} [^A-Z]+ {lending} {percent(known[name, 'loan_ltv'])}", text)
        shares = [f"{each}_share" for each in ("median", "modest", "low", "buyer")]
        shares += [f"buyer_share_{kind}" for kind in ("children", "single", "other")]
        assert " ".join([name, *(percent(known[name, share]) for share in shares)]) in text
        loans = [known[name, f"buyer_loan_volume_q{n}"] for n in range(1, 6)]
        fifths = (each / sum(loans) for each in loans)
        assert " ".join([name, *map(percent, fifths), f"{known[name, 'buyer_loan_volume_gini']:.2f}"]) in text
    moves = (known["Grant", f"move_none_{after}"] for after in ("none", "low", "modest", "median"))
    assert " ".join(["None", *(f"{move / 1000:.1f}" if move else "0" for move in moves)]) in text
    assert f"{known['Grant', 'cost_per_new_buyer']:,.0f}" in text
    assert not any(title in text for title in (*ANALYSES, "MADE-UP"))
    assert f"mortaff {VERSION}" in pages[-1]


def test_page_one_of_the_example_stands_alone_and_every_page_is_marked_made_up(example):
    results, pages = example
    for words in (results.settings.title, results.settings.organisation, "Main risk", "is a projection"):
        assert words in pages[0]
    assert "The products compared" in pages[1]
    assert all("MADE-UPDATA" in page.replace(" ", "") for page in pages)


def test_the_analyses_add_at_most_four_pages(example, tmp_path):
    results, pages = example
    without = brief_pages(
        replace(
            results,
            margins=None,
            breakdown=None,
            what_if=None,
            design=None,
            outlook=None,
            price_response=None,
        ),
        tmp_path,
    )
    assert 4 <= len(without) <= 6
    assert len(pages) <= len(without) + 4
    assert all(title in " ".join(pages) for title in ANALYSES)


def test_the_example_gives_margins_on_figures_and_on_differences(example):
    results, pages = example
    row = results.table("margins").query("case == 'trade_up' and indicator == 'buyer_share'").iloc[1]
    own, of_difference = (196 * row[name] for name in ("standard_error", "difference_standard_error"))
    line = (
        f"{row['product']} {row['value']:.1%} ±{own:.1f} {100 * row['difference']:+.1f} ±{of_difference:.1f}"
    )
    assert line in " ".join(pages)


def test_the_example_gives_its_breakdown_what_if_design_and_valuation(example):
    results, pages = example
    text, winner = " ".join(pages), results.design.to_keep
    shares = results.table("breakdown").query("case == 'trade_up' and indicator == 'buyer_share'")
    for group, rows in shares.groupby("group"):
        assert re.search(rf"{group} \S+ \S+ \S+ {' '.join(map(percent, rows['value']))}", text)
    priced_out = results.what_if.one_way[2].scenarios[0.15].figures["priced_out"]
    assert f"A rise of 15% in all prices would price out {float(f'{priced_out:.3g}'):,.0f}" in text
    assert f"{winner.costs['published'] / 1e6:.0f} m {winner.costs['exact'] / 1e6:.0f} m" in text
    assert f"got one from it: {results.valuation.estimated:,}" in text


def test_the_us_survey_gives_a_brief_with_its_size_and_source(data, tmp_path):
    results = mortaff.run_workbook(bundled("workbooks") / "us-scf.xlsx", households=data / "scf2022.csv")
    pages = brief_pages(results, tmp_path)
    assert "131 million households" in pages[-1]
    assert "Survey of Consumer Finances" in pages[0]
    assert "Households used: 4,595" in pages[-1]


def test_twelve_long_names_in_three_scripts_keep_to_six_pages_with_nothing_cut_off(tmp_path):
    products = [loan(name, grant_amount=4000 * n) for n, name in enumerate(NAMES)]
    results = run(*products, locale="ru_RU", currency="RUB", title='Жильё "</style>" \\ и ипотека')
    pages = brief_pages(results, tmp_path)
    assert len(pages) <= 6
    assert "not yearly forecasts" in pages[0]
    assert all('Жильё "</style>" \\ и ипотека' in page for page in pages)
    letters = "".join(pages).replace(" ", "")
    assert all(name.replace(" ", "") in letters for name in NAMES if name != NAMES[1])
    # The last column of the first table is there for every product.
    assert len(re.findall(r"(40,0|75,0|100) % \1 %", pages[1].split("Who can buy what")[0])) == 12


def test_two_hundred_products_are_all_listed_once_and_the_rest_is_kept_short():
    brief = compose(run(*(loan(f"P{n}", grant_amount=100 * n) for n in range(200))))
    tables = [block for section in brief.sections for block in section.blocks if block.kind == "table"]
    assert [len(table.rows) for table in tables if len(table.rows) > 12] == [200, 199, 200]
    assert len(brief.table.rows) == 12
    assert "Further products, on the next pages: 188." in brief.comparisons


@pytest.mark.parametrize(
    ("survey", "case", "words"),
    [
        (households(0, 0, 50, savings=0), "trade_up", "not enough for any eligible household to buy"),
        (households(50, 0, 0), "trade_up", "all renters can buy"),
        (households(owner=True, dwelling_value=9000), "new_purchase", "has no renters"),
    ],
)
def test_a_study_at_an_extreme_gets_a_brief_with_no_empty_section(survey, case, words, tmp_path):
    analyses = {"what_if": True, "margins_of_error": True, "bootstrap_replicates": 20}
    budget = {"subsidy_budget": 1} if case == "trade_up" else {}
    results = run(loan(), loan("G", grant_rate=0.01), survey=survey, headline_case=case, **analyses | budget)
    pages = brief_pages(results, tmp_path)
    assert words in pages[0]
    assert not re.search(r"\bnan\b|\binf\b|Who moves", " ".join(pages))


def test_one_product_with_no_subsidy_has_no_word_on_subsidies_before_the_method(tmp_path):
    *pages, method = brief_pages(run(), tmp_path)
    assert "subsid" not in " ".join(pages).lower()
    assert "Target prices were set by the analyst" in method


def test_the_data_s_warnings_are_on_page_one(tmp_path):
    results = run(survey=households().drop(columns=["savings", "weight"]))
    assert len(results.warnings) >= 2
    page = brief_pages(results, tmp_path)[0]
    assert "cannot tell who has the cash" in page
    assert "The survey has no weights" in page


def test_households_left_out_are_counted_and_made_up_for(tmp_path):
    survey = households().astype({"income": float})
    survey.loc[:4, "income"] = float("nan")
    pages = brief_pages(run(survey=survey), tmp_path)
    assert "They stand for 10,000 households" in pages[-1]
    assert "5 of the 100 households read, or 5.0% by weight" in pages[-1]
    assert "scaled up to stand for them" in pages[-1]


def test_the_fullest_page_one_is_still_one_page(tmp_path):
    loans = [loan(name, max_ltv=0.7 + n / 50) for n, name in enumerate(NAMES[3:])]
    grants = [loan(name * 2, grant_rate=0.1 + n / 20) for n, name in enumerate(NAMES[:3])]
    long = "Ministry of Housing and Urban Development " * 3
    analyses = {"margins_of_error": True, "bootstrap_replicates": 20, "subsidy_budget": 1e5}
    texts = {"title": long, "organisation": long, "data_source": long, "currency": "constant 2020 crowns"}
    survey = households().drop(columns=["weight", "owner"])
    results = run(*loans, *grants, survey=survey, made_up_data=True, **analyses | texts)
    pages = brief_pages(results, tmp_path)
    assert all(words in pages[0] for words in ("home's price", "not yearly forecasts", "Read with care"))
    assert all(squeezed(warning) in pages[0] for warning in results.warnings)
    assert "The products compared" in pages[1]
    assert " ".join(pages).count("of households can buy, and") == 1


@pytest.mark.parametrize("without", [[], ["savings"]])
@pytest.mark.parametrize("route", ["library", "browser"])
def test_twelve_long_names_and_several_doubts_share_one_page(route, without, tmp_path, monkeypatch):
    if route == "browser":
        if not browser.browsers():
            pytest.skip("this machine has no browser")
        monkeypatch.setattr(pdf, "has_weasyprint", lambda: False)
    survey = clean(obligation=1.0).drop(columns="weight")
    survey = survey.assign(
        income=survey.income.mask(N % 4 == 3, 0) * 0.6, savings=(survey.savings / 4).mask(N % 7 == 0)
    )
    products = [
        loan(
            f"{NAMES[4]}{n}", grant_amount=2000 * n, grant_rate=0.02 * (n % 3), subsidy_income_limit=3000 + n
        )
        for n in range(12)
    ]
    results = run(*products, survey=survey.drop(columns=without), subsidy_budget=3e5, currency="ARS")
    said, pages = findings(results), brief_pages(results, tmp_path)
    assert len(said.warnings) >= 3
    assert all(squeezed(each) in pages[0] for each in (*said.warnings, said.assumptions[-1]))
    assert "The products compared" in pages[1]


def test_warnings_too_many_for_page_one_go_on_to_the_last_page(tmp_path):
    results = run(loan(), loan("Grant", grant_amount=10_000))
    long = "Warning {n}: " + "this one runs long, " * 14
    results.study.checks.absences.update({str(n): Sentence(long, n=str(n)) for n in range(45)})
    pages = brief_pages(results, tmp_path)
    assert "Further warnings about the data" in pages[0]
    assert "not yearly forecasts" in pages[0]
    assert all(" ".join(pages).count(f"Warning {n}:") == 1 for n in range(45))


def test_groups_with_their_own_prices_and_thin_groups_are_said_to_be_so(tmp_path):
    prices = pd.DataFrame({"price": [100_000, 400_000], "town": ["Big", "Small"]})
    survey = households(town=["Small"] * 5 + ["Big"] * 95)
    results = run(survey=survey, prices=prices, breakdown_by="town", prices_by_group=True)
    text = " ".join(brief_pages(results, tmp_path))
    assert "The prices here are the overall ones only" in text
    assert re.search(r"Small †500 †400,000 \S+ †0%", text)
    assert "Rests on under 30 sampled households" in text


def test_a_long_what_if_is_thinned_out_but_keeps_its_ends_and_today():
    results = run(what_if=True, what_if_rows="term_years", what_if_row_values=range(5, 30))
    panel = compose(results).sections[-2].blocks[1].blocks[0]
    terms = [row[0].text for row in panel.rows]
    assert len(terms) <= 7
    assert {"5", "20", "29"} <= set(terms)


def test_a_line_chart_places_its_points_between_round_ticks():
    chart = line_chart("", [Line("", [(0, 0), (5, 45), (10, float("nan"))])], x_label=str, y_label=str)
    assert chart.lines[0].points == [(0, 100), (100, 10)]
    assert chart.y_ticks[-1] == (0, "50.0")


@pytest.mark.parametrize("name", ["logo.png", "logo.jpg"])
def test_the_logo_is_on_page_one(name, tmp_path):
    Image.new("RGB", (300, 100), "navy").save(tmp_path / name)
    written = write_brief(run(logo_file=tmp_path / name), tmp_path / "brief.pdf")
    assert [each.image.size for each in PdfReader(written).pages[0].images] == [(300, 100)]


def test_a_logo_may_be_an_svg(tmp_path):
    svg = '<svg xmlns="http://www.w3.org/2000/svg" width="90" height="30"><text y="20">Emblem</text></svg>'
    (tmp_path / "logo.svg").write_text(svg, encoding="utf-8")
    assert "Emblem" in brief_pages(run(logo_file=tmp_path / "logo.svg"), tmp_path)[0]


@pytest.mark.parametrize(("name", "words"), [("absent.png", "no such file"), ("text.png", "cannot be read")])
def test_a_bad_logo_is_refused_by_its_setting(name, words, tmp_path):
    (tmp_path / "text.png").write_text("not a picture", encoding="utf-8")
    with pytest.raises(InputError, match=f"logo_file.*{words}"):
        write_brief(run(logo_file=tmp_path / name), tmp_path / "brief.pdf")

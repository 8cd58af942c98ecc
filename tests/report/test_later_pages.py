"""Made-up studies in which a careless sentence would be false. With `loan`, a low-priced home of 100,000
needs 20,000 in cash and an income of 1,000."""

import re

import numpy as np
import pandas as pd
import pytest

import mortaff
from mortaff.sheets.result_sheets import result_sheets
from tests.report.briefs import (
    PRICES,
    figures,
    households,
    loan,
    run,
    section,
    sheet,
    squeezed,
    with_owners,
)

GRANT = loan("Grant", grant_amount=10_000)


def test_new_buyers_who_all_own_a_home_are_not_called_new_owners():
    results = run(loan(), GRANT, survey=with_owners(households(40, 0, 0), 30))
    assert "no new owner: all its new buyers (3,000) own a home already" in section(results, "subsidy costs")
    assert figures(results, "Subsidy", "trade_up/movers") == [pytest.approx(3000)]


def test_the_cost_for_each_new_owner_is_the_whole_cost_over_renters_alone():
    survey = with_owners(households(40, 35, 0), 35)
    text = section(run(loan(), GRANT, loan("Small", grant_amount=5000), survey=survey), "subsidies cost")
    # 11,000 buyers draw 10,000 each.
    assert "“Grant” costs up to 110 m, and brings in 3,500 new owners, at 31,429 each" in text
    assert "50.0% of the whole, own a home already" in text
    assert "Grant 3,500 + 3,500" in text
    assert "Grant 3,500 31,429 3,500 15,714" in text


def test_the_renters_figure_stands_beside_the_share_that_can_buy():
    results = run(survey=with_owners(households(25, 75, 0), 100, savings=50_000))
    assert "62.5% of households can buy a home, and 25.0% of renters can" in section(results, "The product")


def test_a_product_that_fewer_can_buy_with_is_shown_with_the_base_still_on_offer():
    # It needs 5,000 in cash and an income of 2,375, which shuts out the 40 who are ready.
    survey = households(40, 0, 30)
    survey.loc[40:, ["income", "savings"]] = 3000, 6000
    other = loan("Other", max_ltv=0.95, term_years=10)
    results = run(loan(), other, survey=survey, margins_of_error=True, bootstrap_replicates=20)
    assert "“Other” alone 42.9% can buy, but with a choice of it or “Loan”, 100% can" in section(results)
    assert "Can buy with it or the base" in section(results, "How sure")
    assert "nobody loses" in sheet(results, "Affordability")["alone"][0].value


@pytest.mark.parametrize(
    ("least", "words"), [(None, "some loan, however small"), (5, "a loan of at least 5")]
)
def test_buyers_loans_lead_and_a_loan_of_next_to_nothing_is_called_small(least, words):
    survey = households(40, 60, 0)
    survey.loc[40:, "savings"] = 2
    results = run(loan(min_loan=least), survey=survey)
    text = section(results, "The product")
    assert text.index("100,000 on average, and 400 m in all") < text.index(
        f"100% of households can get {words}"
    )
    assert ("however small" in text) == ("any_size" in sheet(results, "Loans")) == (least is None)
    assert figures(results, "Loans", "trade_up/buyers_loans/share") == [pytest.approx(0.4)]


def owners_who_gain_from_a_rise():
    """Equity of 15,000 becomes 30,000 with prices 50% higher, when a home needs just that."""
    return with_owners(households(40, 0, 0), 60, income=5000, dwelling_value=30_000, mortgage_balance=15_000)


def test_a_price_rise_gives_both_flows_and_why():
    varied = {"what_if": True, "what_if_rows": "price_change", "what_if_row_values": [0, 0.5]}
    results = run(survey=owners_who_gain_from_a_rise(), **varied)
    for text in (section(results, "What if"), squeezed(sheet(results, "What if")["prices"][0].value)):
        assert "would price out 4,000 of today's buyers, and bring in 6,000" in text
        assert "Of renters, 0% could then buy, against 100% today" in text
        assert "owners' homes rise too" in text


def test_a_price_fall_gives_both_flows_and_why():
    survey = with_owners(households(0, 35, 0), 20, dwelling_value=60_000, mortgage_balance=35_000)
    text = section(run(survey=survey, what_if=True, what_if_rows="price_change", what_if_row_values=[-0.5]))
    assert "would bring in 3,500 who cannot buy today, and price out 2,000" in text
    assert "owners' homes fall too" in text


@pytest.mark.parametrize("more", [0, 3])
def test_deadweight_is_named_by_product_and_is_never_a_range(more):
    # The 4,000 who are ready draw both grants in vain, and only the larger brings in the 3,500.
    others = [loan(f"Other {n}", grant_amount=10_000 + n) for n in range(1, more + 1)]
    text = section(run(loan(), GRANT, loan("Small", grant_amount=1000), *others), "subsidies cost")
    assert "between" not in text
    if more:
        assert "lowest under “Grant” (53.3%) and highest under “Small” (100%)" in text
    else:
        assert re.search(
            "“Grant” costs [^“]+ 53.3% of the money is deadweight. “Small” [^“]+ 100% of the", text
        )


def test_a_higher_cost_by_the_other_method_stands_wherever_the_cost_does():
    # Each of 4,000 buyers borrows 120,000. The exact method takes its 5% from a price of 145,000 / 0.95.
    results = run(
        loan(),
        loan("Share", grant_rate=0.05),
        survey=households(40, 0, 0),
        what_if=True,
        what_if_product="Share",
    )
    words = r"would cost up to 30\.5 m and not 24 m if the law made it a share"
    assert re.search(words, section(results, "subsidy costs"))
    for name in ("Subsidy", "Distribution", "What if"):
        assert re.search(words, squeezed(sheet(results, name)["caution/costs"][0].value))
    assert "and not" not in section(run(loan(), GRANT), "subsidy costs")


@pytest.mark.parametrize("splitter", [False, True])
def test_splitters_appear_only_where_there_are_some_and_are_explained(splitter):
    survey = with_owners(households(splitter=False), 10, splitter=splitter)
    results = run(loan(), GRANT, survey=survey, headline_case="new_purchase", what_if=True)
    pages = [section(results)]
    for name in ("Loans", "Transitions", "What if"):
        pages.append(" ".join(str(cell.value) for cells in sheet(results, name).values() for cell in cells))
    for text in pages:
        assert ("splitter" in text.lower()) == ("Splitters are owners with a large" in text) == splitter


def test_a_figure_beside_a_margin_has_only_the_digits_that_it_supports():
    results = run(loan(), GRANT, margins_of_error=True, bootstrap_replicates=50)
    # 75 m over 3,500 is 21,429, and 100 households leave margins of thousands and of about ten points.
    assert re.search("at 21,000 each.* Grant 3,500 21,000", section(results, "subsidy costs"))
    assert "Loan 40% base" in section(results, "How sure")
    rows = sheet(results, "Margins")
    assert rows["trade_up/cost_per_new_owner"][2].number_format == '#,##0," k"'
    assert rows["trade_up/buyer_share"][1].number_format == "#,##0%"


def test_a_difference_that_shows_as_zero_has_no_sign():
    results = run(
        loan(), loan("Same", max_loan=99_999.9999999), margins_of_error=True, bootstrap_replicates=20
    )
    cell = sheet(results, "Margins")["trade_up/loan_volume/difference"][2]
    assert -1 < cell.value <= 0
    assert "-" not in cell.number_format
    assert not re.search(r"[−+]0\.0|\.\d{5}|\de-", section(results, "How sure"))
    assert "payment-to-income 33.3333%;" in section(results, "Terms")


def test_with_no_savings_each_section_says_so_first_and_draws_no_finding():
    cut = loan("Cut", interest_rate=0.02, rate_subsidy=0.02)
    results = run(loan(), GRANT, cut, survey=households().drop(columns="savings"), what_if=True)
    for title in ("products compared", "Who can buy what", "subsidies cost", "What if"):
        assert section(results, title).startswith("No savings The survey does not say")
    text = section(results)
    assert "75.0% of households have the income" in text
    assert not re.search("pays out nothing|brings in no|of households can buy|would price out", text)
    for name in ("Loans", "Affordability", "Barriers", "Subsidy", "Transitions", "What if"):
        assert "not findings" in sheet(results, name)["caution/savings"][0].value
    assumed = run(survey=households().drop(columns="savings"), unreported_savings=1e8)
    assert "No savings" not in section(assumed) + section(run())


def test_the_last_section_gives_formulas_and_the_rows_not_kept(tmp_path):
    survey = households(town=[1] * 90 + [2] * 10).drop(columns="savings")
    terms = {"interest_rate": 0, "term_years": 20, "max_ltv": 0.8}
    sheets = {
        "Households": survey,
        "Products": pd.DataFrame(terms.items(), columns=["criterion", "Loan"]),
        "Settings": pd.DataFrame({"keep_rows": "town = 1", **PRICES}.items(), columns=["setting", "value"]),
        "Columns": pd.DataFrame(
            [["households", "savings", "income * 12"]], columns=["Table", "Field", "From"]
        ),
    }
    with pd.ExcelWriter(tmp_path / "study.xlsx") as book:
        for name, table in sheets.items():
            table.to_excel(book, sheet_name=name, index=False)
    results = mortaff.run_workbook(tmp_path / "study.xlsx")
    text = section(results, "Terms, data")
    assert "The figures on savings are worked out as “income * 12”" in text
    assert "only the rows for which “town = 1” holds. The others (10)" in text


def test_the_last_section_counts_respondents_and_not_their_copies():
    text = section(run(survey=households(respondent=np.arange(100) // 5)), "Terms, data")
    assert "Households used: 20, in 100 rows" in text


def test_owners_left_out_hand_their_weight_to_owners():
    survey = with_owners(with_owners(households(), 10), 5, dwelling_value=np.nan)
    text = section(run(survey=survey), "Terms, data")
    assert "hand their weight on to the other owners" in text
    assert "scaled up" not in text
    assert "both cases" in text


def test_one_case_is_not_called_both():
    survey = with_owners(households(), 10).drop(columns="dwelling_value")
    results = run(survey=survey, headline_case="new_purchase")
    assert results.study.cases == ("new_purchase",)
    assert "both cases" not in section(results)


@pytest.mark.parametrize(("group", "counted"), [("renters", "owners"), ("all", "buyers")])
def test_the_designer_s_chart_counts_new_owners_where_only_renters_are_tried(group, counted):
    products = loan(), loan("Grant", grant_amount=10_000, subsidy_for=group)
    results = run(*products, survey=with_owners(households(), 20), subsidy_budget=1e8, design_product="Grant")
    assert f"New {counted} against budget" in section(results, "best use")


def test_a_row_of_margins_has_one_unit():
    """The small grant makes few owners at a cost for each that is far less sure."""
    survey = households(400, 350, 250)
    survey.loc[400:404, "savings"] = 19_500
    small = loan("Small", grant_amount=1000)
    results = run(loan(), GRANT, small, survey=survey, margins_of_error=True, bootstrap_replicates=50)
    assert results.margins.margin(("Small", "trade_up", "cost_per_new_owner")) > 20_000
    cells = sheet(results, "Margins")["trade_up/cost_per_new_owner"][2:]
    assert [each.number_format[-4:] for each in cells] == ['" k"'] * 2


@pytest.mark.parametrize(("survey", "series"), [(households(), 1), (with_owners(households(), 30), 2)])
def test_the_subsidy_s_charts_show_owners_who_move_only_where_there_are_some(survey, series):
    subsidy = next(
        each for each in result_sheets(run(loan(), GRANT, survey=survey)) if each.name == "Subsidy"
    )
    assert [len(chart.series) for row in subsidy.rows for chart in row.charts] == [series] * 2

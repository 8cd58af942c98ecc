"""What a cost leaves out, on made-up studies. With `loan`, a low-priced home of 100,000 needs 20,000 in cash
and an income of 1,000."""

import re
from math import isnan

import pandas as pd
import pytest

import mortaff
from mortaff.cli.findings import say_findings
from mortaff.files import bundled
from mortaff.report.brief import compose
from mortaff.sheets.result_sheets import result_sheets
from mortaff.wording.page_one.findings import findings
from tests.report.briefs import brief_pages, figures, households, loan, run, section, sentences, sheet

BASE = loan(interest_rate=0.06)
# At 6%, a loan of 80,000 takes 573 a month, and so an income of 1,720.
CUT = BASE.changed(name="Cut", rate_subsidy=0.06, rate_subsidy_years=2)
# 3,000 have the income only while the cut lasts, and 1,000 have it anyway.
STRETCHED = pd.concat(
    [households(30, 0, 0, income=1100, savings=20_000), households(10, 0, 0, income=9000, savings=20_000)],
    ignore_index=True,
)
# They lack 10,000 of the down payment.
SHORT_OF_CASH = households(0, 40, 0, income=9000)


def equity(rate):
    return BASE.changed(
        name="Equity",
        max_ltv="if(subsidised, 90%, 80%)",
        second_loan=20_000,
        second_loan_rate=rate,
        second_loan_years=10,
        second_loan_deferral=10,
        compounding=1,
    )


def all_words(results):
    cells = (cell.content for each in result_sheets(results) for row in each.rows for cell in row.cells)
    brief = compose(results)
    page = [*sentences(results), *brief.table.header, brief.table.note]
    return " ".join([*page, section(results), *(each for each in cells if isinstance(each, str))])


def test_a_short_cut_has_its_payment_shock_beside_every_cost(everywhere):
    results = run(
        BASE,
        CUT,
        survey=STRETCHED.assign(area=["North"] * 30 + ["South"] * 10),
        breakdown_by="area",
        margins_of_error=True,
        bootstrap_replicates=20,
    )
    words = "75% of recipients would face payments above the lender's limit for today's income once the rate"
    everywhere(results, words)
    assert words in findings(results).answer["Main risk"][0]
    table = compose(results).table
    assert table.rows[1][table.header.index("Cost, at most")].below == "75% over the limit later"
    assert words in section(results, "subsidy costs")
    for name in ("Summary", "Margins"):
        keys = list(sheet(results, name))
        assert keys.index("trade_up/payment_shock_share") - keys.index("trade_up/budget_total") in (1, 2)
        assert figures(results, name, "trade_up/payment_shock_share")[1] == pytest.approx(0.75)
    groups = results.table("breakdown").query("indicator == 'payment_shock_share' and case == 'trade_up'")
    assert dict(zip(groups.group, groups.value, strict=True)) == {"North": 1, "South": 0}
    assert figures(results, "Breakdown", "area/trade_up/payment_shock_share/North")[1] == 1


def test_a_cut_for_the_whole_term_has_no_word_of_a_shock(everywhere):
    results = run(BASE, CUT.changed(rate_subsidy_years=20), survey=STRETCHED)
    assert not re.search("limit later|lender's limit for", everywhere(results) + section(results))


def test_a_plain_subsidy_s_sheet_has_no_row_that_only_a_programme_can_fill():
    keys = sheet(run(BASE, CUT.changed(rate_subsidy_years=None), survey=STRETCHED), "Subsidy")
    assert "trade_up/already_able_share" in keys
    assert "trade_up/payment_shock_share" not in keys
    assert "trade_up/payment_shock_share" in sheet(run(BASE, CUT, survey=STRETCHED), "Subsidy")


def test_a_rare_shock_is_not_rounded_away():
    survey = STRETCHED.assign(weight=[1] * 30 + [10_000] * 10)
    assert "<1% over the limit later" in [
        cell.below for cell in compose(run(BASE, CUT, survey=survey)).table.rows[1]
    ]


def test_with_guessed_savings_the_shock_stands_beside_the_cost_of_its_own_guess():
    # Only a year's income makes a down payment, and then 9% on the loan takes more than they can pay.
    survey = households(40, 0, 0, income=1700).drop(columns="savings")
    results = run(BASE, CUT.changed(interest_rate=0.09, rate_subsidy=0.09), survey=survey)
    assert "100% of recipients would face payments above" in findings(results).answer["Main risk"][1]
    table = compose(results).table
    none, some, year = table.rows[1][table.header.index("Cost, at most")].text.split("\n")
    assert (none, some) == ("0", "0")
    assert year.endswith("(100% over the limit later)")


def test_with_guessed_savings_the_shock_is_a_main_risk_where_no_subsidy_leads():
    survey = households(40, 0, 0, income=1700).drop(columns="savings")
    cut = CUT.changed(interest_rate=0.09, rate_subsidy=0.09)
    said = findings(run(BASE, cut, cut.changed(name="Twin"), survey=survey)).answer
    assert "cannot choose" in said["The answer"][1]
    assert "100% of recipients would face payments above" in said["Main risk"][1]


def test_with_guessed_savings_and_an_outlook_the_shock_has_a_column_of_its_own():
    survey = households(40, 0, 0, income=1700).drop(columns="savings")
    cut = CUT.changed(interest_rate=0.09, rate_subsidy=0.09)
    table = compose(run(BASE, cut, survey=survey, outlook_years=1, purchase_rate=0.1)).table
    shock = table.header.index("Recipients over the payment limit later")
    assert table.rows[1][shock].text.split("\n") == ["–", "–", "100%"]
    assert "later" not in table.rows[1][shock - 1].text


def test_a_second_loan_repaid_at_once_says_what_falls_due_and_claims_no_test(everywhere):
    results = run(
        BASE, equity(0.03), CUT, survey=pd.concat([SHORT_OF_CASH, STRETCHED[:30]], ignore_index=True)
    )
    # 4,000 households owe 20,000 each, with ten years of 3%. The rest lack the income.
    everywhere(results, f"must repay {80 * 1.03**10:.0f} m at once", "Whether they can is not tested")
    assert re.search(r"Equity [\d.]+ m( [\d.]+%)? not tested 108 m", section(results, "subsidies cost"))


@pytest.mark.parametrize(
    ("rate", "words"), [(0.08, "a cost below zero only because"), (0.06, "no cost only")]
)
def test_a_budget_not_above_zero_is_explained_and_has_no_shares_or_rank(everywhere, rate, words):
    alone = run(BASE, equity(rate), survey=SHORT_OF_CASH)
    everywhere(alone, "4,000 more renters buy a home, at no cost on balance", words)
    answer = findings(alone).answer
    assert words in answer["Main risk"][0]
    assert "Who gains" not in answer
    assert "of the money" not in section(alone)
    assert all(isnan(alone.value("Equity", name)) for name in ("deadweight_share", "budget_gini"))
    beside = run(BASE, equity(rate), BASE.changed(name="Grant", grant_amount=10_000), survey=SHORT_OF_CASH)
    everywhere(beside, "“Grant” costs least per new owner", "ranks only the subsidies that show a cost")


def test_a_grant_that_falls_with_the_price_is_never_called_a_ceiling():
    # They could pay 125,000 alone. At 120,000 each would draw 9,000, and not the 1,000 that is counted.
    grant = loan("Grant", grant_amount="if(price <= 120000, 9000, 1000)")
    ceiling = r"(?i)costs? (are|is)( one-off)? ceiling|(cost|costs|for) up to|costs?,? at most"
    results = run(loan(), grant, grant.changed(name="Twin"), survey=households(40, 0, 0))
    assert results.value("Grant", "budget_total") == pytest.approx(4000 * 1000)
    assert "Other choices could cost more" in all_words(results)
    assert not re.search(ceiling, all_words(results))
    assert re.search(ceiling, all_words(run(loan(), grant.changed(grant_amount=1000))))


def test_buying_a_cheaper_home_to_qualify_is_said_and_priced(everywhere):
    limited = loan("Grant", grant_amount=10_000, subsidy_price_limit=110_000)
    results = run(loan(), limited, survey=households(40, 35, 0))
    everywhere(results, "in a cheaper home if need be to qualify")
    # The 4,000 who are ready could pay 125,000 with no grant.
    assert "Without those who buy a cheaper home Grant 75 m 35 m" in section(results, "subsidy costs")
    assert figures(results, "Subsidy", "trade_up/budget_no_trading_down") == [pytest.approx(35e6)]
    loose = run(loan(), limited.changed(subsidy_price_limit=500_000), survey=households(40, 35, 0))
    assert "cheaper home" not in everywhere(loose) + section(loose)


def test_a_study_that_needs_exact_says_so_and_has_no_other_method(capsys):
    share = loan("Share", grant_rate=0.1)
    other = "another way|set aside|published"
    assert re.search(other, all_words(run(loan(), share, subsidy_budget=4e7)))
    results = run(loan(), share, CUT, subsidy_budget=4e7, what_if=True, what_if_product="Share")
    say_findings(results)
    terminal = capsys.readouterr().out
    assert "worked out by the exact method" in terminal
    assert "worked out by the exact method" in sheet(results, "Summary")["method"][0].content
    assert "The exact method was used" in section(results, "Terms")
    # Checks says why the blank method became exact.
    assert not re.search(
        other, terminal + all_words(results).replace("published equations", "").replace("published ones", "")
    )
    assert not [name for table in results.tables() for name in table.frame if "published" in name]


def test_many_programmes_leave_page_one_before_its_type_gets_small(tmp_path):
    results = mortaff.run_workbook(bundled("workbooks") / "patterns.xlsx")
    assert len(compose(results).table.rows) < 12
    first, second, *_ = brief_pages(results, tmp_path)
    assert "Chart 1" in first
    assert "Other choices could cost more" in first
    assert "The products compared" in second[:80]


def test_an_outlook_does_not_hide_who_buys_a_cheaper_home(everywhere):
    """40 m of the 75 m goes to those who could pay 125,000."""
    limited = loan("Grant", grant_amount=10_000, subsidy_price_limit=110_000)
    options = {"survey": households(40, 35, 0), "outlook_years": 1, "purchase_rate": 0.1}
    everywhere(run(loan(), limited, **options), "53% of the cost is for households assumed to buy a cheaper")
    assert "cheaper" not in everywhere(run(loan(), limited.changed(subsidy_price_limit=500_000), **options))


def test_above_three_guesses_a_warning_says_which_it_is_of():
    ending = loan("Cut", interest_rate=0.06, rate_subsidy=0.06, rate_subsidy_years=5, grant_amount=30_000)
    survey = households(40, 0, 0).drop(columns="savings")
    results = run(loan(), ending, survey=survey, outlook_years=1, purchase_rate=0.1)
    assert sheet(results, "Outlook")["caution/later"][0].value.startswith("With no savings: Under “Cut”")

"""Made-up studies in which a careless sentence would be false. With `loan`, a low-priced home of 100,000
needs 20,000 in cash and an income of 1,000."""

import re
import subprocess
import sys

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mortaff
from mortaff.report.brief import compose
from mortaff.sheets.result_sheets import result_sheets
from mortaff.wording.page_one.findings import findings
from tests import clean_survey, worked_case
from tests.report.briefs import (
    figures,
    households,
    loan,
    run,
    section,
    sentences,
    sheet,
    squeezed,
    with_owners,
)

GRANT = loan("Grant", grant_amount=10_000)
MARGINS = {"margins_of_error": True, "bootstrap_replicates": 50}


def said(*products, **options):
    return squeezed(" ".join(sentences(run(*products, **options))))


def table(results):
    return {each.key: [one.value for one in each.values] for each in findings(results).overview.measures}


def test_new_buyers_who_all_own_a_home_are_not_new_owners(everywhere):
    results = run(loan(), GRANT, survey=with_owners(households(40, 0, 0), 30))
    everywhere(results, "makes no new owner: it costs up to 70 m, and all of its 3,000 new buyers own a home")


def test_owners_who_move_do_not_cheapen_a_new_owner(everywhere):
    results = run(loan(), GRANT, survey=with_owners(households(40, 35, 0), 35))
    everywhere(
        results, "3,500 more renters buy a home, at a total cost of up to 110 m, or 31,400 per new owner"
    )
    assert table(results)["movers"][1] == pytest.approx(3500)


def test_the_renters_share_stands_beside_that_of_all(everywhere):
    results = run(survey=with_owners(households(10, 30, 0), 60, savings=50_000))
    everywhere(results, "70.0% of households can afford to buy a home, and 25.0% of renters")


def test_the_designer_leaves_the_first_product_s_target_group(everywhere):
    # A grant for all would be paid to the 6,000 owners too, who can buy already.
    survey = with_owners(households(0, 40, 0), 60, savings=50_000, income=1200)
    results = run(loan(), survey=survey, subsidy_budget=4e7)
    everywhere(results, "for all renters, makes the most new owners", "within it: 4,000, for ")


def test_a_product_that_beats_the_design_is_the_answer(everywhere):
    # The design must keep to the first loan, which needs 10,000 more than they have. The other needs 1,000.
    easy = loan("Easy", max_ltv=0.89, grant_amount=1000)
    survey = pd.concat([households(0, 40, 0), households(0, 10, 0, income=1100)], ignore_index=True)
    results = run(loan(), easy.changed(term_years=30), survey=survey, subsidy_budget=1e7)
    assert results.design.proposal.design.gain == pytest.approx(1000)
    text = everywhere(results, "“Easy” does more than any other subsidy tried: 5,000 new owners")
    assert "makes the most" not in text
    assert not results.table("proposal")["best"].any()


def test_a_cost_has_the_higher_one_beside_it(everywhere):
    results = run(loan(), loan("Share", grant_rate=0.1), survey=households(40, 0, 0))
    own, other = results.value("Share", "budget_total"), results.other_budgets["Share"]
    assert other > 1.05 * own
    everywhere(results, f"(to be safe, set aside {other / 1e6:.3g} m)", "a share of the home's price")
    assert "up to" not in findings(results).answer["The answer"][0]
    assert "budget the higher cost" in compose(results).table.note


def test_a_higher_cost_has_its_own_count_of_owners_beside_it():
    """Of 5,100 who lack 5,000 of the cash, 100 lack income too, which only an exact grant makes up."""
    survey = households(0, 51, 0, savings=15_000, income=[2000] * 50 + [900])
    shown = table(run(loan(), loan("Share", grant_rate=0.15), survey=survey))
    assert (shown["new_owners"][1], shown["other_owners"][1]) == pytest.approx((5000, 5100))


def test_a_ranking_that_the_other_method_reverses_is_no_answer(everywhere):
    # They lack 4,000 of loan for want of income. The printed equations let a percentage grant add none.
    results = run(
        loan(), GRANT, loan("Share", grant_rate=0.05), survey=households(40, 0, 0, income=900, savings=24_000)
    )
    assert results.value("Share", "new_owners") == 0
    everywhere(results, "cannot choose between “Grant” and “Share”", "and make 4,000 new owners and not 0")


def test_a_design_just_above_one_down_payment_is_called_fragile(everywhere):
    results = run(survey=households(0, 40, 0), subsidy_budget=4e7)
    everywhere(results, "were homes 5% dearer, it would bring 0 new buyers and not 4,000")


def test_savings_made_from_income_are_the_main_risk(everywhere):
    results = clean_survey.run(clean_survey.clean(), [("savings", "income * 12")])
    assert "Savings are assumed, not reported" in findings(results).answer["Main risk"][0]
    everywhere(results, "Savings are assumed, not reported")


def test_a_second_loan_takes_nothing_from_those_who_have_the_first(everywhere):
    # It needs less cash and more income: alone, 2,000 fewer can buy with it.
    survey = pd.concat(
        [households(30, 0, 60, income=[1050] * 30 + [300] * 60), households(0, 10, 0, income=2000)]
    )
    results = run(loan(), loan("Insured", max_ltv=0.9, term_years=15), survey=survey.reset_index(drop=True))
    assert results.value("Insured", "buyer_share") == pytest.approx(0.1)
    assert "fewer" not in everywhere(results, "would raise the share that can buy from 30.0% to 40.0%")


def test_a_loan_too_small_to_buy_with_is_not_counted_as_lending(everywhere):
    # Only the 4,000 buyers count, who borrow 100,000 each.
    text = everywhere(run(), "could borrow 100,000 on average, and at most 400 m in all")
    assert "Can get a loan, however small" in text


def test_families_are_called_households_with_children(everywhere):
    results = run(loan(), GRANT.changed(subsidy_for="families"), survey=households(children=1))
    assert "all families" not in everywhere(results, "a grant of 10,000 for households with children")


def test_the_answer_says_who_gets_the_money():
    text = said(loan(), GRANT)
    # All 7,500 buyers draw 10,000, and 4,000 of them could buy already. The poorest 2,500 cannot buy.
    assert "3,500 more renters buy a home, at a total cost of up to 75 m, or 21,400 per new owner" in text
    assert "gets 0% of that money, and the next fifth 20%. Across all incomes, 53%" in text
    assert "ceilings, not yearly forecasts" in text


def test_page_one_gives_the_loan_s_terms_and_no_word_of_the_workbook(everywhere):
    results = run(loan(interest_rate=0.01), loan("Share", interest_rate=0.01, grant_rate=0.1))
    everywhere(results, "1% over 20 years, with 20% down")
    assert not re.search("splitter|published|method|step up|deadweight", " ".join(sentences(results)), re.I)


def test_a_gain_is_against_the_same_product_without_its_subsidy():
    text = said(loan(), loan("Easy", max_ltv=0.95, grant_amount=100))
    assert "“Easy” lets nobody buy who could not before, though it costs up to 750,000" in text
    assert "measured against its own loan terms, not against “Loan”" in text
    assert "own loan terms" not in said(loan(), GRANT)


def test_when_nobody_can_buy():
    text = said(loan(), GRANT, survey=households(0, 0, 50))
    assert "“Grant” is not enough for any eligible household to buy" in text
    assert "of that money" not in text


def test_a_tiny_share_is_not_called_none_nor_a_near_whole_all():
    assert "<0.1% of renters" in said(survey=households(1, 49, 0, weight=[0.01] + [100] * 49))
    assert ">99.9% of renters" in said(survey=households(49, 1, 0, weight=[100] * 49 + [0.01]))


def test_the_cheaper_subsidy_for_each_new_owner_is_named():
    assert said(loan(), loan("Large", grant_amount=14_000), GRANT).startswith("“Grant” costs least per new")


def test_subsidies_that_tie_are_not_ranked():
    text = said(loan(), GRANT, GRANT.changed(name="Twin"))
    assert "cannot choose between “Grant” and “Twin”: each makes a new owner for the same cost" in text


@pytest.mark.parametrize("margins", [{}, MARGINS])
def test_a_lead_that_may_be_chance_is_no_answer(margins):
    # The grants go to different halves, in which 20 and 22 of 50 are new owners.
    halves = [
        households(30, 20, 0, children=1, subsidy_eligible=False),
        households(28, 22, 0, children=0, subsidy_eligible=True),
    ]
    products = (
        loan(),
        GRANT.changed(subsidy_for="families"),
        GRANT.changed(name="Other", subsidy_for="flagged"),
    )
    few, many = (pd.concat(halves * times, ignore_index=True) for times in (1, 200))
    assert "too close to rank" in said(*products, survey=few, **margins)
    assert "“Other” costs least per new owner" in said(*products, survey=many, **margins)


def test_a_gain_from_few_sampled_households_is_flagged():
    assert "too few surveyed households to trust: 3." in said(loan(), GRANT, survey=households(40, 3, 25))


def test_a_case_with_no_households_says_only_that():
    owners = households(owner=True, dwelling_value=50_000)
    assert said(loan(), GRANT, survey=owners, headline_case="new_purchase") == (
        "The survey has no renters, so there are no figures for them."
    )


def test_with_prices_by_group_the_overall_price_is_not_quoted():
    prices = pd.DataFrame({"price": [100_000, 400_000], "town": ["A", "B"]})
    survey = households(town=["A", "B"] * 50)
    text = said(survey=survey, prices=prices, breakdown_by="town", prices_by_group=True)
    assert "20.0% of renters can afford" in text
    assert "100,000" not in text.replace("borrow 100,000", "")


def test_both_of_the_worked_case_s_budgets_are_given():
    text = squeezed(" ".join(sentences(mortaff.run(**worked_case.inputs()))))
    budgets = worked_case.table("expected").query(
        "product == 'Grant' and case == 'trade_up' and indicator == 'budget_total'"
    )
    published, exact = (budgets.set_index("method")["value"][each] / 1e6 for each in ("published", "exact"))
    assert f"“Grant” would cost up to {exact:.0f} m and not {published:.0f} m" in text
    assert "if counted" not in said(loan(), GRANT)


def unsaved(*incomes):
    return pd.DataFrame(
        {"income": [each for each in incomes for _ in range(40)], "weight": 100, "owner": False}
    )


def test_with_no_savings_the_income_leads_and_each_guess_has_its_figures(everywhere):
    # Three months are 12,000 and 3,600. A year is 48,000 and 14,400.
    results = run(loan(), GRANT, survey=unsaved(4000, 1200, 300, 300))
    everywhere(results, "50.0% of renters have the income", "cannot tell who has the cash")
    assert [share.value for _, share in findings(results).standing.bars] == pytest.approx([0, 0, 0.25])
    figures = table(results)
    for months, buyers, owners, cost in (
        (0, [0, 0], 0, 0),
        (3, [0, 0.25], 4000, 4e7),
        (12, [0.25, 0.5], 4000, 8e7),
    ):
        assert figures[f"buyer_share/{months}"] == pytest.approx(buyers)
        assert figures[f"new_owners/{months}"][1] == pytest.approx(owners)
        assert figures[f"budget_total/{months}"][1] == pytest.approx(cost)
    exported = results.table("savings").query("product == 'Grant'")
    assert list(exported["budget_total"]) == pytest.approx([0, 4e7, 8e7])
    assert results.value("Grant", "buyer_share") == 0


def test_no_subsidy_is_the_best_unless_it_is_so_under_each_guess(everywhere):
    large = loan("Large", grant_amount=20_000)
    results = run(loan(), GRANT, large, survey=unsaved(4000, 1200))
    text = everywhere(
        results,
        "which subsidy is best depends on it",
        "With no savings, “Large” is the best value: 8,000 new owners, for up to 160 m",
        "With a year's income saved, “Grant” is the best value",
    )
    assert "costs least" not in text
    sure = run(loan(), large, loan("Larger", grant_amount=30_000), survey=unsaved(1200))
    everywhere(sure, "“Large” costs least per new owner under all three guesses")


def test_a_design_that_fits_the_budget_only_with_no_savings_is_not_the_best():
    # With 3 months saved, 4,000 more households would draw it.
    results = run(survey=unsaved(1200, 980), subsidy_budget=8e7)
    assert not results.design.proposal.is_best
    assert "but costs up to 160 m under the other guesses" in squeezed(" ".join(sentences(results)))


def test_summary_links_to_every_other_result_sheet():
    summary, *others = result_sheets(run(loan(), GRANT))
    assert [cell.link for row in summary.rows for cell in row.cells if cell.link] == [
        each.name for each in others
    ]


@given(
    counts=st.tuples(*[st.integers(0, 3)] * 3).filter(any),
    grants=st.lists(st.sampled_from([0, 1, 10_000, 200_000]), min_size=1, max_size=6),
    limit=st.sampled_from([None, 0, 1300]),
    without=st.sets(st.sampled_from(["savings", "owner"])),
    budget=st.sampled_from([None, None, 1, 3e6]),
)
def test_no_study_leaves_a_blank_in_a_sentence(counts, grants, limit, without, budget):
    products = [loan(f"P{n}", grant_amount=each, subsidy_income_limit=limit) for n, each in enumerate(grants)]
    results = run(*products, survey=households(*counts).drop(columns=list(without)), subsidy_budget=budget)
    for sentence in sentences(results):
        assert re.fullmatch(r"[A-Z“<>\d].*\.", sentence)
        assert not re.search(r"–|\bnan\b|\binf\b|  ", sentence)


def test_the_findings_load_nothing_that_only_a_pdf_needs():
    loaded = "{'weasyprint', 'jinja2', 'PIL'} & set(sys.modules)"
    code = f"import sys, mortaff.wording.page_one.findings; print({loaded})"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_a_subsidy_that_brings_in_next_to_nobody_is_clearly_the_worse_value():
    survey = households(400, 350, 250)
    survey.loc[400, "savings"] = 19_500
    text = said(loan(), GRANT, loan("Token", grant_amount=1000), survey=survey, **MARGINS)
    assert "“Grant” costs least per new owner" in text


def test_with_guessed_savings_a_poorest_fifth_that_gets_nothing_is_not_hidden(everywhere):
    survey = households(40, 40, 20).drop(columns="savings")
    results = run(loan(), loan("Grant", grant_amount=25_000), survey=survey)
    everywhere(results, "the poorest fifth of households gets 0% of the money, and the next fifth gets 25%.")
    assert "fewest new owners" not in everywhere(results)


def test_the_ends_of_two_ranges_are_not_left_to_be_paired_wrongly(everywhere):
    """With a year's income saved, all draw the grant and none needs it."""
    survey = households(60, 0, 0, income=[1500] * 40 + [1100] * 20).drop(columns="savings")
    results = run(loan(max_ltv=0.9), loan("Grant", max_ltv=0.9, grant_amount=10_000), survey=survey)
    everywhere(results, "as more of those paid could then have bought anyway. Find out")


def test_money_for_those_who_only_reach_a_dearer_home_does_not_pass_for_money_well_spent(everywhere):
    """All can buy already, and the grant lifts each to a modest home: there is no deadweight."""
    survey = households(40, 0, 0, income=3000, savings=30_000)
    results = run(loan(), GRANT, survey=survey)
    assert results.value("Grant", "deadweight_share") == 0
    everywhere(results, "100% goes to those who could buy anyway")


def test_a_survey_with_no_name_gives_its_size():
    assert compose(run()).subtitle == "Data: 100 surveyed households."
    assert "Data: 100 surveyed households." in sheet(run(), "Summary")["subtitle"][0].content
    assert compose(run(data_source="Census")).subtitle == "Data: Census."


def test_the_designed_subsidy_that_the_answer_names_is_in_summary_and_among_the_fifths():
    """Half of 4,000 households lack 5,000, and all have one income."""
    survey = households(0, 40, 0, savings=[15_000] * 20 + [10_000] * 20)
    results = run(loan(), GRANT, survey=survey, subsidy_budget=13e6, method="exact")
    assert figures(results, "Summary", "overview")[-1] == "Designed subsidy"
    assert figures(results, "Summary", "overview/budget_total")[-1] == 10e6
    # The charts are of the study's two products, with no empty slot.
    charts = [chart for row in result_sheets(results)[0].rows for chart in row.charts]
    assert {each.y.last_column for chart in charts for each in chart.series} == {2}
    fifths = next(each for each in compose(results).sections if "Who gets" in each.title).blocks[-1]
    name, *shares, _ = fifths.rows[-1]
    assert name == "Designed subsidy"
    assert [(each.text, each.thin) for each in shares] == [("20.0%", True)] * 5


@pytest.mark.parametrize(("grant", "is_said"), [(90_000, True), (25_000, False)])
def test_more_buyers_than_have_the_income_are_explained(grant, is_said):
    results = run(loan(), loan("Grant", grant_amount=grant), survey=households().drop(columns="savings"))
    assert ("More can buy where savings" in section(results, "products compared")) == is_said


def test_the_table_of_costs_says_which_method_its_other_columns_follow():
    said = section(run(loan(), loan("Share", grant_rate=0.15)), "subsidy costs")
    assert "All other columns follow the method of the total." in said


@pytest.mark.parametrize(("income", "is_said"), [(900, True), (4000, False)])
def test_page_one_explains_more_buyers_than_have_the_income(everywhere, income, is_said):
    """900 a month carries a loan of 72,000, which is enough only beside the grant."""
    results = run(loan(), loan("Grant", grant_amount=30_000), survey=unsaved(income))
    assert ("Where more can buy than “have the income”" in everywhere(results)) == is_said


def test_the_whole_market_s_loans_do_not_pass_for_a_subsidy_s_own():
    for products, is_said in (([loan(), GRANT], True), ([loan()], False)):
        results = run(*products)
        sheets = [each for each in result_sheets(results) if each.name in ("Loans", "Distribution")]
        texts = [section(results, title) for title in ("The product", "Who gets")]
        texts += [str([cell.content for row in each.rows for cell in row.cells]) for each in sheets]
        assert ["whole market" in each for each in texts] == [is_said] * 4


def test_a_cost_with_a_higher_one_under_it_is_not_headed_at_most():
    def heading(subsidy):
        measures = findings(run(loan(), subsidy)).overview.measures
        return next(str(each.label) for each in measures if each.key == "budget_total")

    assert (heading(GRANT), heading(loan("Share", grant_rate=0.15))) == ("Cost, at most", "Cost")


def test_the_income_test_of_renters_alone_is_not_called_that_of_households(everywhere):
    survey = with_owners(households(), 40).drop(columns="savings")
    assert "Renters with the income" in everywhere(run(survey=survey, headline_case="new_purchase"))
    assert "Renters with the income" not in everywhere(run(survey=survey))


@pytest.mark.parametrize("name", ["Summary", "Affordability", "Margins", "Breakdown"])
def test_a_sheet_says_why_fewer_have_the_income_with_a_percentage_grant(name):
    """1,050 a month carries a loan of 84,000: enough for 80% of the price, and not for 95%."""
    survey = households(income=1050, town=["A", "B"] * 50)
    results = run(loan(), loan("Share", grant_rate=0.15), survey=survey, breakdown_by="town", **MARGINS)
    assert results.value("Share", "enough_income_share") < results.value("Loan", "enough_income_share")
    assert "nobody loses" in sheet(results, name)["income_test"][0].value


def test_the_designer_s_sheet_says_that_unrounded_terms_do_better():
    """Half lack 5,050, which the budget just covers. Rounded, a grant of 5,000 serves the rest."""
    survey = households(0, 40, 0, savings=[15_000] * 20 + [14_950] * 20)
    rows = sheet(run(loan(), survey=survey, subsidy_budget=2.03e7, method="exact"), "Designer")
    assert any("unrounded ones do better" in str(cells[0].value) for cells in rows.values() if cells)
    assert rows["rounded"][1].value == "Designed lump-sum grant"

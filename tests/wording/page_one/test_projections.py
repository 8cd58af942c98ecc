"""With `loan`, 4,000 households can buy. A grant of 10,000 lets in 3,500 more, and is paid to all 7,500."""

import re

import pandas as pd
import pytest

import mortaff
from mortaff.report.brief import compose
from mortaff.sheets.result_sheets import result_sheets
from mortaff.wording.page_one.findings import findings
from tests.report.briefs import (
    brief_pages,
    figures,
    households,
    loan,
    run,
    section,
    sentences,
    sheet,
    with_owners,
)

GRANT = loan("Grant", grant_amount=10_000)
TENTH = {"outlook_years": 3, "purchase_rate": 0.1}
# All borrow 100,000 over 20 years, and the cut takes all the interest: 6,000 on the first year's balance.
CUT = loan("Cut", interest_rate=0.06, rate_subsidy=0.06, max_loan=100_000, discount_rate=0.05)
ALIKE = households(40, 0, 0, savings=30_000)


def page_one(results):
    return {each.key: [one.value for one in each.values] for each in findings(results).overview.measures}


def test_each_cost_stands_under_the_time_that_it_covers(everywhere):
    results = run(loan(), GRANT, **TENTH)
    said = everywhere(results, "These sums are no ceiling: they assume 10% of possible buyers")
    assert "not yearly forecasts" not in said
    everywhere(results, "a grant of 10,000 for all households. If open for 3 years, “Grant” pays 7.5 m in")
    assert re.search("commits 22.5 m in all, for 1,[01]00 new owners", said)
    assert "that money" not in said
    assert "stay fixed" not in said
    shown = page_one(results)
    assert [shown[key][1] for key in ("budget_total", "first_outlay", "committed", "owners_in_all")] == (
        pytest.approx([75e6, 7.5e6, 22.5e6, 1050])
    )
    assert compose(results).table.groups[1:] == [
        ("If all who could buy did so today", 3),
        ("Budget, if open 3 years", 3),
    ]
    assert figures(results, "Summary", "overview/first_outlay")[1] == 7.5e6


def test_a_lone_subsidy_s_answer_is_its_budget_and_not_the_one_off_cost():
    answer = " ".join(findings(run(loan(), GRANT, **TENTH)).answer["The answer"])
    assert "22.5\xa0m" in answer
    assert "75\xa0m" not in answer


def test_with_no_savings_a_lone_subsidy_s_answer_is_its_budget_too(everywhere):
    """4,000 draw 10,000 once they have 3 months' income, and need it until they have a year's."""
    results = run(loan(), GRANT, survey=households(40, 0, 0, income=4000).drop(columns="savings"), **TENTH)
    said = everywhere(results, "pays 0 to 4 m in year 1 and commits 0 to 12 m in all, for 0 to 1,200 new")
    assert "buy today" not in said


def test_a_ranking_s_one_off_cost_is_followed_at_once_by_what_it_assumes(everywhere):
    results = run(loan(), GRANT, loan("Large", grant_amount=14_000), **TENTH)
    everywhere(results, "up to 75 m. These figures assume all possible buyers buy today.", "If open for 3")


def test_a_budget_that_may_be_too_low_does_not_replace_the_safe_cost():
    results = run(loan(), loan("Share", grant_rate=0.15), **TENTH)
    assert "to be safe, set aside" in findings(results).answer["The answer"][0]


def test_with_neither_page_one_says_what_is_left_out(everywhere):
    everywhere(run(loan(), GRANT), "It does not spread the cost over years, or allow for a rise")


def test_page_one_does_not_grow():
    def words(**settings):
        return len(" ".join(sentences(run(loan(), GRANT, CUT, **settings))).split())

    assert words(**TENTH, supply_elasticity=1) <= words()


def test_a_rate_cut_looks_cheap_and_is_owed_for_long():
    """400 buy a year, and month k costs 500 × (1 − (k − 1) / 240) for each."""
    results = run(loan(), CUT, survey=ALIKE, method="exact", **TENTH)
    said = section(results, "The budget by year")
    assert re.search("“Cut” looks cheap in year 1, at 2.3[45] m, but is owed until year 22", said)
    assert re.search("It pays 6.6[78] m in its dearest year, year 3, and 72.3 m in all", said)
    assert page_one(results)["peak_outlay"][1] == pytest.approx(400 * 500 * (36 - 630 / 240))
    assert figures(results, "Outlook", "outlay/1") == pytest.approx([400 * 500 * (12 - 66 / 240)])
    assert "outlay/22" in sheet(results, "Outlook")
    assert "outlay/23" not in sheet(results, "Outlook")


def test_a_grant_is_not_said_to_look_cheap():
    said = section(run(loan(), GRANT, **TENTH), "The budget by year")
    assert "“Grant” pays 7.5 m in year 1, at most that in each later year, and 22.5 m in all." in said
    assert "cheap" not in said


def test_the_years_in_which_people_are_turned_away(everywhere):
    """Prices up by 5% in year 2 shut out the 3,500, and 4 m then serves the rest."""
    results = run(loan(), GRANT, **TENTH, yearly_budget=5e6, price_trend=0.05)
    said = section(results, "The budget by year")
    assert "The yearly limit turns away 250 of the 1,600 who would claim, in year 1." in said
    assert "those who would claim fall from 750 a year to 400" in said
    everywhere(results, "claims beyond 5 m a year are refused")
    everywhere(results, "stay fixed while incomes and prices move, so claims fall from 750 a year to 400.")


def test_a_limit_that_never_binds_is_not_on_page_one(everywhere):
    results = run(loan(), GRANT, **TENTH, yearly_budget=7.5e6)
    assert "refused" not in everywhere(results)
    assert "The yearly limit turns nobody away." in section(results, "The budget by year")


def test_a_second_loan_is_cash_out_and_back(everywhere):
    lent = loan("Lent", second_loan=10_000, second_loan_years=5, second_loan_deferral=5, discount_rate=0.05)
    results = run(loan(), lent, survey=ALIKE, outlook_years=1, purchase_rate=0.1)
    said = section(results, "The budget by year")
    assert "“Lent” pays 4 m, all in year 1. By year 5 it gets 4 m back, so that it commits 883,000." in said
    everywhere(results, "are what is paid less what is repaid")


def test_the_designed_subsidy_has_a_budget_in_the_brief_and_not_in_the_tables():
    results = run(loan(), GRANT, survey=households(0, 40, 0), subsidy_budget=4e7, **TENTH)
    shown = page_one(results)
    assert shown["first_outlay"][-1] == pytest.approx(0.1 * shown["budget_total"][-1])
    assert "“Designed subsidy” pays" in section(results, "The budget by year")
    assert set(results.table("outlook")["product"]) == {"Grant"}


def test_one_sentence_on_prices(everywhere):
    """Each P is five times the cash, so 125,000 becomes 130,000: with fixed supply, prices rise by 4%."""
    small = loan("Grant", grant_amount=1000)
    results = run(loan(), small, survey=households(40, 0, 0), method="exact", supply_elasticity=0)
    said = everywhere(
        results,
        "“Grant” would in time raise prices by 4.0%. Other figures ignore this rise, whose size assumes 1%",
    )
    assert "If a subsidy raises prices" not in said
    assert "long-run sketch on the analyst's own assumption" in section(results, "If prices respond")


def test_a_rise_that_prices_out_more_than_it_brings_in(everywhere):
    marginal = households(30, 0, 0, savings=20_100, children=0)
    survey = pd.concat([households(40, 1, 0, children=1), marginal], ignore_index=True)
    families = loan("Grant", grant_amount=10_000, subsidy_for="families")
    results = run(loan(), families, survey=survey, supply_elasticity=0)
    everywhere(results, "price out more of those who own no home than it brings in")
    assert figures(results, "Price response", "priced_out/0.0") == [3000]


def test_the_rise_is_said_to_be_of_those_served(everywhere):
    everywhere(run(loan(), GRANT, supply_elasticity=1, take_up=0.5), "“Grant” with 50% claiming would")
    everywhere(run(loan(), GRANT, supply_elasticity=1, **TENTH), "“Grant” at year 1's pace would")


def test_owners_bidding_is_said_to_be_left_out():
    results = run(loan(), GRANT, survey=with_owners(households(30, 0, 0), 10), supply_elasticity=1)
    assert "Owners who sell get 25% of its money, and their bidding is left out" in section(
        results, "If prices"
    )
    assert figures(results, "Price response", "served/sellers") == [0.25]


def test_no_demand_today_has_its_reason(everywhere):
    results = run(loan(), GRANT, survey=households(0, 40, 0), supply_elasticity=1)
    everywhere(results, "How prices would respond cannot be told: no first-time buyer can buy today.")
    assert "there is no answer" in section(results, "If prices respond")
    assert "there is no answer" in sheet(results, "Price response")["finding/Grant"][0].value


def test_an_old_survey_says_by_how_much_it_was_moved(everywhere):
    everywhere(run(income_change=0.15), "incomes and any savings are assumed to have changed by +15%.")
    everywhere(run(income_change=-0.15), "changed by −15%.")
    owners = with_owners(households(), 40, dwelling_value=100_000)
    results = mortaff.run(owners, [loan()], mortaff.Settings(income_change=0.15))
    everywhere(results, "changed by +15%, but home prices not at all")


def test_settings_that_do_nothing_are_warned_of():
    assert any(
        "until Outlook years is filled in: Purchase rate" in each for each in run(purchase_rate=0.1).warnings
    )
    assert any("No product has a subsidy" in each for each in run(**TENTH).warnings)
    assert not any(
        "Take-up" in each for each in run(loan(), GRANT, take_up=0.5, supply_elasticity=1).warnings
    )


@pytest.mark.parametrize(
    ("settings", "name"),
    [({"outlook_years": 3, "purchase_rate": 0.0006}, "small_percentage"), ({"income_change": 20}, "units")],
)
def test_a_share_typed_a_hundred_times_off_is_doubted(settings, name):
    assert name in set(run(loan(), GRANT, **settings).doubts.iloc[:, 0])


@pytest.mark.parametrize("has_savings", [True, False])
@pytest.mark.parametrize("count", [2, 12])
def test_page_one_stays_one_page(tmp_path, has_savings, count):
    products = [
        loan(),
        *(CUT.changed(name=f"A rate cut with a long name, number {each}") for each in range(1, count)),
    ]
    survey = with_owners(households(), 40, savings=9000)
    survey = survey if has_savings else survey.drop(columns="savings")
    pages = brief_pages(run(*products, survey=survey, supply_elasticity=1, **TENTH), tmp_path)
    assert "are no ceiling" in pages[0]
    assert "Committed" in pages[0]


def test_the_answers_choice_does_not_pass_for_the_best_over_the_years(everywhere):
    """All at once, 13 m pays for 5,000 each to half. A tenth a year, it pays for 10,000 each to all."""
    survey = households(0, 40, 0, savings=[15_000] * 20 + [10_000] * 20)
    results = run(loan(), GRANT, survey=survey, **TENTH, subsidy_budget=13e6, method="exact")
    everywhere(
        results,
        "a grant of 5,000 for all households, sized so that 13 m would suffice even if all bought today",
        "it would bring in 100% fewer households",
        "“Designed subsidy” for value for money (600 new owners for 3 m)",
        "“Grant” to help more households (1,200 new owners for 12 m)",
        "In year 1, “Designed subsidy” pays 1 m and “Grant” 4 m.",
        # At 105,000 the down payment is 21,000, which only half reach with 10,000.
        "“Grant” is less sensitive.",
        "Under “Grant”, those fifths get 20% and 20%, and those who could buy anyway 0%.",
    )
    designer = section(results, "The best use")
    assert "“Grant” would bring 2,000 new buyers and not 4,000" in designer
    assert re.search("all who could buy do so today.*“Grant” to help more", designer)
    assert "a programme" not in everywhere(run(loan(), GRANT, survey=survey, **TENTH, subsidy_budget=11e6))


def test_a_cut_that_outlasts_the_programme_gives_its_cash_and_not_its_present_value(everywhere):
    """1,200 loans, on each of which the cut pays 500 × 241 / 2."""
    results = run(loan(), CUT, survey=ALIKE, method="exact", **TENTH)
    everywhere(results, "and 72.3 m in all by year 22", "the treasury would pay")
    assert page_one(results)["outlay"][1] == pytest.approx(1200 * 500 * 241 / 2)
    assert "the treasury would pay" not in everywhere(run(loan(), GRANT, **TENTH))


def test_a_cut_that_ends_before_its_loans_says_why():
    def said(**settings):
        insured = CUT.changed(insurance_rate=0.01)
        return section(run(loan(), insured, survey=ALIKE, **TENTH, **settings), "The budget by year")

    assert "counts insurance as repayment" in said()
    assert "owed until year 22" not in said()
    assert "counts insurance as repayment" not in said(method="exact")


def test_of_two_choices_the_one_that_bids_up_prices_does_not_pass_for_the_safer(everywhere):
    survey = households(20, 40, 0, savings=[25_000] * 20 + [15_000] * 20 + [10_000] * 20)
    results = run(
        loan(), GRANT, survey=survey, **TENTH, subsidy_budget=2e7, method="exact", supply_elasticity=2
    )
    everywhere(
        results, "“Grant” is less sensitive, but itself raises prices more", "Other figures ignore this"
    )


def test_a_graver_risk_does_not_hide_that_the_rise_takes_new_owners():
    def risks(**settings):
        return findings(run(loan(), GRANT, survey=households(40, 20, 25), **settings)).answer["Main risk"]

    thin, rise = risks(supply_elasticity=1)
    assert "too few surveyed households" in thin
    assert rise.endswith("so expect fewer new owners than shown.")
    assert risks() == [thin]
    assert len(findings(run(loan(), GRANT, supply_elasticity=1)).answer["Main risk"]) == 1


def test_a_fall_in_new_owners_is_not_overstated_where_a_queue_would_take_the_money(everywhere):
    """Year 1 would commit 7.5 m."""
    everywhere(run(loan(), GRANT, **TENTH, supply_elasticity=1, yearly_budget=5e6), "offset part of the fall")
    assert "part of the fall" not in everywhere(
        run(loan(), GRANT, **TENTH, supply_elasticity=1, yearly_budget=8e6)
    )


def test_the_three_guesses_charts_of_cash_share_one_scale_from_zero():
    """The grant pays 4 m with 3 months' income saved, and 8 m with a year's."""
    survey = households(80, 0, 0, income=[4000] * 40 + [1200] * 40).drop(columns="savings")
    outlook = next(
        each for each in result_sheets(run(loan(), GRANT, survey=survey, **TENTH)) if each.name == "Outlook"
    )
    assert [chart.y_range for row in outlook.rows for chart in row.charts] == [(0, 8e6)] * 3

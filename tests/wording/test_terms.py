"""Programmes' terms in words: in short on page one, and in full at the end of the brief."""

import pandas as pd
import pytest

from mortaff.report.brief import compose
from tests.report.briefs import households, loan, run, section, sheet, squeezed

SCHEDULES = pd.DataFrame(
    [
        *[("Grant", 500, 30_000), ("Grant", 1300, 12_000), ("Grant", 5000, 4000), ("Grant", None, 1000)],
        *[("Rate", 1300, 0.02), ("Rate", None, 0.03), ("Duty", 50_000, 0), ("Duty", None, 0.04)],
        *[("Limit", "North", 150_000), ("Limit", None, 110_000), ("Unused", None, 77)],
    ],
    columns=["schedule", "key", "value"],
)


def studied(**terms):
    base = loan(interest_rate=0.05)
    survey = households(region=["North", "South"] * 50)
    return run(base, base.changed(name="Scheme", **terms), survey=survey, schedules=SCHEDULES)


@pytest.mark.parametrize(
    ("terms", "words"),
    [
        # Nobody earns over 5,000, so nobody would get 1,000.
        ({"grant_amount": 'steps("Grant", income)'}, "a grant of 4,000 to 30,000 (by income)"),
        # The limit shuts out those who would get 4,000.
        (
            {"grant_amount": 'steps("Grant", income)', "subsidy_income_limit": 1300},
            "a grant of 12,000 to 30,000 (by income) for households earning up to 1,300 a month",
        ),
        ({"grant_amount": "min(30000, 10% * price)"}, "a grant of 10% of the price (capped at 30,000)"),
        ({"grant_amount": 'marginal("Duty", price)'}, "a grant of a varying amount (by price)"),
        ({"rate_subsidy": "max(interest_rate - 3%, 0)"}, "a cut in the rate to 3% for"),
        ({"rate_subsidy": "max(interest_rate - 7%, 0)"}, "a cut in the rate to 5% for"),
        ({"rate_subsidy": 'interest_rate - steps("Rate", income)'}, "a reduced rate of 2% to 3% (by income)"),
        ({"rate_subsidy": "interest_rate / 2"}, "2.5 points off the rate for"),
        (
            {"rate_subsidy": 0.04, "rate_subsidy_years": 1, "rate_subsidy_loan_limit": 50_000},
            "a cut in the rate to 1% for 1 year on the first 50,000",
        ),
        (
            {"grant_amount": 5000, "subsidy_price_limit": 'lookup("Limit", region)'},
            "on homes up to a limit of 110,000 to 150,000 (by region)",
        ),
        (
            {"grant_amount": 5000, "subsidy_for": "not (owner or income > 1300)"},
            "for households with no home of their own and monthly income up to 1,300",
        ),
        (
            {"second_loan": 9000, "second_loan_years": 10, "second_loan_deferral": 3},
            "a second loan of 9,000, interest-free over 10 years with nothing to pay for 3 years",
        ),
        # A deferral is shortened to fit its loan.
        (
            {"second_loan": "20% * price", "second_loan_rate": 0.02, "second_loan_deferral": 30},
            "a second loan of 20% of the price, at 2% and repaid at once after 20 years",
        ),
        (
            {"guarantee_cost": 0.02, "max_ltv": "if(subsidised, 95%, 80%)"},
            "The same loan, plus a state guarantee and 5% down",
        ),
        (
            {"guarantee_cost": 0.02, "max_ltv": "if(subsidised, 95%, 70%)"},
            "5% over 20 years, with 30% down, plus a state guarantee and 5% down",
        ),
        ({"max_ltv": "if(price <= 120000, 95%, 90%)"}, "with 5% to 10% down (by price)"),
    ],
)
def test_page_one_gives_a_formula_s_range_and_what_it_goes_by(everywhere, terms, words):
    everywhere(studied(**terms), words)


@pytest.mark.parametrize(("without", "is_other"), [("80%", False), ("70%", True)])
def test_a_loan_that_differs_only_with_the_subsidy_is_measured_against_the_base(without, is_other):
    brief = compose(studied(guarantee_cost=0.02, max_ltv=f"if(subsidised, 95%, {without})"))
    assert ("against its own loan terms" in " ".join(brief.comparisons)) == is_other


@pytest.mark.parametrize(
    ("terms", "words"),
    [
        (
            {"grant_amount": "if(price <= 120000, 9000, if(children >= 2, 6000, 0))"},
            "9,000 with the price up to 120,000, otherwise 6,000 with children at least 2, otherwise 0",
        ),
        ({"stress_rate": "max(2%, 8% - interest_rate)"}, "the higher of 2% and (8% less the interest rate)"),
        ({"grant_amount": "(income + 100) * 2"}, "(monthly income plus 100) × 2"),
        ({"rate_subsidy": "max(interest_rate - 3%, 0)"}, "Rate cut to 3%"),
        ({"rate_subsidy": 0.03, "rate_subsidy_years": 7}, "Points off the interest rate: 3; for 7 years"),
        (
            {"rate_subsidy": "if(price <= 120000, 3%, 2.5%)"},
            "Points off the interest rate: 3 with the price up to 120,000, otherwise 2.5",
        ),
        ({"rate_subsidy": "0.5 * interest_rate"}, "Taken off the interest rate: 50% of the interest rate"),
        ({"compounding": 1}, "Interest compounded once a year"),
        ({"grant_amount": 5000, "subsidy_price_limit": 120_000}, "price limit 120,000"),
    ],
)
def test_the_last_section_gives_each_term_whole(terms, words):
    assert words in section(studied(**terms), "Terms")


def test_the_schedules_that_are_read_are_small_tables_in_their_own_units():
    results = studied(
        rate_subsidy='steps("Rate", income)',
        other_costs='marginal("Duty", price)',
        subsidy_price_limit='lookup("Limit", region)',
    )
    text = section(results, "Terms")
    assert "Rate Monthly income Value Up to 1,300 2% Above that 3%" in text
    assert "Duty Price Value Slice up to 50,000 0% Above that 4%" in text
    assert "Limit Region Value North 150,000 All others 110,000" in text
    assert "Unused" not in text
    lines = [squeezed(str(cells[0].content)) for cells in sheet(results, "Terms").values() if cells]
    assert "Rate, by monthly income. Up to 1,300: 2%; Above that: 3%." in lines

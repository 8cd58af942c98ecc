from dataclasses import replace

import pytest

import mortaff
from mortaff.model.market import Market
from mortaff.results.analyses.what_if import what_if
from mortaff.sheets.result_sheets import result_sheets
from tests.report.briefs import brief_pages
from tests.results.analyses.formula_studies import product, run


def sheet_text(results, name):
    sheet = next(each for each in result_sheets(results) if each.name == name)
    return " ".join(str(cell.value) for row in sheet.rows for cell in row.cells)


@pytest.mark.parametrize(
    ("name", "varied", "values"),
    [
        ("Household", "max_ltv", [0.7, 0.95]),
        ("Household", "second_loan", [0, 4000]),
        ("Price", "interest_rate", [0.03, 0.15]),
        ("Price", "price_change", [-0.2, 0.3]),
        ("Criteria", "rate_subsidy_years", [1, 20]),
        ("Criteria", "subsidy_price_limit", [20_000, 30_000]),
        ("Guarantee", "guarantee_cost", [0.01, 0.05]),
    ],
)
def test_each_line_is_what_a_run_of_its_own_gives(name, varied, values):
    table = run(name, method="exact", what_if=True, what_if_rows=varied, what_if_row_values=values).table(
        "what_if"
    )
    budgets = set()
    for value in values:
        change = {varied: value}
        alone = (
            run(name, **change) if varied == "price_change" else run(product(name, **change), method="exact")
        )
        figures = table[table.input_value == value].set_index("indicator").value
        # These compare with the product as it is today.
        for indicator, figure in figures.drop(["priced_out", "brought_in", "buyer_share_with_base"]).items():
            assert figure == pytest.approx(alone.value(name, indicator), nan_ok=True)
        budgets.add(figures["budget_total"])
    assert len(budgets) == 2


def test_a_shorter_cut_shows_its_payment_shock_beside_its_lower_cost():
    short = product("Short", rate_subsidy=0.06, rate_subsidy_years=2)
    results = run(short, what_if=True, what_if_rows="rate_subsidy_years", what_if_row_values=[1, 20])
    shocks = results.table("what_if").query("indicator == 'payment_shock_share'").value.tolist()
    assert shocks[0] > shocks[1] == 0
    assert "payments above the lender's limit" in sheet_text(results, "What if")


def test_a_rare_criterion_is_varied_under_exact_and_refused_under_published():
    varied = {"what_if_rows": "second_loan", "what_if_row_values": [500]}
    assert run("Household", what_if=True, **varied).settings.method == "exact"
    # As after --vary, which comes once the study is read.
    study = run("Household").study
    with pytest.raises(mortaff.InputError, match="only under the exact method"):
        what_if(Market(replace(study, settings=study.settings.changed(**varied))))


def test_default_tables_skip_a_formula_and_say_so(tmp_path):
    results = run("Household", what_if=True)
    assert set(results.table("what_if").input) == {"max_ltv", "price_change"}
    words = "Interest rate: not varied, since it is a formula"
    assert words in sheet_text(results, "What if")
    assert words in " ".join(brief_pages(results, tmp_path))


def test_a_default_step_at_which_a_formula_fails_has_no_figure_and_is_named():
    results = run(product("Fixed", rate_subsidy="interest_rate - 7.5%"), what_if=True)
    assert results.table("what_if").query("input == 'interest_rate'").input_value.min() == 0.08
    assert "Interest rate: no figures at 6% and 7%" in sheet_text(results, "What if")


@pytest.mark.parametrize(
    ("varied", "values", "place", "reason"),
    [
        ("term_years", [10], 'term_years of "Household"', "This is a formula"),
        ("term_years", [], 'term_years of "Household"', "This is a formula"),
    ],
)
def test_what_cannot_be_varied_is_refused_and_the_study_still_runs(varied, values, place, reason):
    results = run("Household", what_if=True, what_if_rows=varied, what_if_row_values=values)
    assert results.indicators.equals(run("Household").indicators)
    with pytest.raises(mortaff.InputError, match=f"{place}.*{reason}"):
        results.table("what_if")
    assert any(reason in each for each in results.warnings)
    assert reason in sheet_text(results, "What if")
    assert results.table("not_run").analysis.tolist() == ["what_if"]


def test_a_typed_value_at_which_a_formula_fails_is_refused_at_that_formula(tmp_path):
    fixed = product("Fixed", rate_subsidy="interest_rate - 7.5%")
    results = run(fixed, what_if=True, what_if_rows="interest_rate", what_if_row_values=[0.05, 0.1])
    with pytest.raises(
        mortaff.InputError, match='rate_subsidy of "Fixed": Interest rate of 5% cannot be tried'
    ):
        results.table("what_if")
    assert "The what-if tables were not made" in " ".join(brief_pages(results, tmp_path))

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mortaff
from mortaff.report.brief import compose
from mortaff.sheets.result_sheets import result_sheets
from tests.clean_survey import CLEAN, LOAN, PRICES, N, clean, copies, figures, persons, run
from tests.report.briefs import sentences
from tests.sheets_in_memory import refused, said, study


def test_rows_that_are_not_kept_are_no_part_of_the_population_and_may_hold_anything():
    others = pd.DataFrame(
        {"id": [1, 2, 999], "income": ["vacant", None, 5.0], "weight": 500.0, "result": [2, 3, None]}
    )
    results = run(pd.concat([others, clean(result=1)]), keep_rows="result = 1")
    assert figures(results) == pytest.approx(CLEAN)
    assert results.study.checks.accounts[0][:2] == ("Outside the population, by keep_rows", 3)
    assert results.warnings == []
    assert results.study.households.sheet_row[0] == 5


def test_a_fault_in_a_kept_row_is_placed_in_the_file_as_it_is():
    survey = {"income": ["x", 5.0, "y"], "wave": [1, 2, 2]}
    (problem,) = refused(study, survey, settings={"keep_rows": "wave = 2"}).problems
    assert problem.cell == "A4"


@pytest.mark.parametrize(
    ("formula", "words"),
    [("wave = 9", "No row passes"), ("wav = 1", 'Did you mean "wave"'), ("wave", "not yes or no")],
)
def test_a_faulty_keep_rows_is_refused(formula, words):
    assert words in str(
        refused(study, {"income": [4.0, 5.0], "wave": [1, 2]}, settings={"keep_rows": formula})
    )


def test_members_follow_their_wave_and_those_of_dropped_rows_are_no_strays():
    waves = pd.concat([clean(wave=1, income=1.0), clean(wave=2), clean(wave=3, id=N + 1000)])
    members = waves[["id", "wave"]].assign(age=40)
    results = run(waves, keep_rows="wave = 2", sheets={"Members": members})
    assert figures(results) == pytest.approx(CLEAN)
    assert set(results.study.households.size) == {1}
    results = run(
        waves[waves.wave > 1],
        keep_rows="wave = 2",
        sheets={"Members": members.query("wave > 1")[["id", "age"]]},
    )
    assert results.warnings == []


def test_keep_rows_may_use_an_extra_file_or_the_members(tmp_path):
    pd.DataFrame({"id": N[::-1] + 1, "urban": N[::-1] % 2}).to_csv(
        extra := tmp_path / "extra.csv", index=False
    )
    members = pd.DataFrame({"id": N + 1, "age": 20 + N % 3})
    kept = run(
        clean(),
        keep_rows="urban = 1 and count(age > 20) > 0",
        extra_files=str(extra),
        sheets={"Members": members},
    )
    assert list(kept.study.households.id) == [n + 1 for n in N if n % 2 and n % 3]
    assert list(kept.study.households.members.age) == [20 + n % 3 for n in N if n % 2 and n % 3]


@pytest.mark.parametrize("shape", ["repeated", "head only", "shuffled"])
def test_persons_give_the_clean_figures(shape):
    people = persons(clean())
    if shape == "head only":
        people.loc[people.person > 1, ["income", "savings", "owner", "weight"]] = np.nan
    people = people.sample(frac=1, random_state=1) if shape == "shuffled" else people
    results = run(people, [("id", "hh")], rows_are="persons")
    assert figures(results) == pytest.approx(CLEAN)
    assert results.study.households.size.sum() == len(people)
    assert results.warnings == []


PEOPLE = {
    "hh": [1, 1, 1, 2, 2, 3, 4],
    "age": [40, 38, 9, 70, 66, 30, 50],
    "kin": ["head", "spouse", "child", "spouse", "head", "head", "head"],
    "wage": [100, 50, None, None, 20, None, 99],
    "income": [7, 7, 7, 8, 8, 9, 9],
}


def of_people(field, formula, missing=None):
    columns = [("", "id", "hh"), ("", field, formula, missing)]
    return study(PEOPLE, columns=columns, settings={"rows_are": "persons"}).households


@pytest.mark.parametrize(
    ("formula", "values"),
    [
        ("sum(wage)", [150, 20, None, None]),
        ("sum(wage, age > 39)", [100, 20, 0, None]),
        ("sum(wage * 2) + income", [307, 48, None, None]),
        ("count(age < 18)", [1, 0, 0, 0]),
        ("count(wage > 60)", [1, 0, None, None]),
        ('first(age, kin = "head")', [40, 66, 30, 50]),
        ('first(kin, age > 60) = "spouse"', [None, 1, None, None]),
        ("first(wage)", [100, 20, None, None]),
    ],
)
def test_sums_over_members_skip_blanks_and_missing_codes(formula, values):
    worked = of_people("max_payment", formula, 99.0).max_payment
    assert [None if np.isnan(each) else each for each in worked] == values


def test_the_persons_are_the_members_table_too():
    households = of_people("savings", "0")
    assert (households.size.tolist(), households.children.tolist()) == ([3, 2, 1, 1], [1, 0, 0, 0])
    assert households.members.age.tolist() == PEOPLE["age"]


def test_a_column_that_differs_within_a_household_is_refused_with_the_way_out():
    (problem,) = refused(of_people, "savings", "wage").problems
    assert problem.cell == "D3"
    assert all(
        words in problem.message
        for words in ("50 differs from 100 in row 2", "sum(wage)", "first(wage, test)")
    )


@pytest.mark.parametrize(
    ("columns", "words"), [([], "Persons need the id"), ([("", "id", "age")], "age numbers the persons")]
)
def test_persons_need_the_id_of_their_household(columns, words):
    assert words in str(refused(study, PEOPLE, columns=columns, settings={"rows_are": "persons"}))


def test_incomes_can_be_summed_over_a_members_file_with_no_ages():
    members = pd.concat([clean()[["id"]].assign(pay=clean().income * part) for part in (0.25, 0.75)])
    results = run(clean().drop(columns="income"), [("income", "sum(pay)")], sheets={"Members": members})
    assert figures(results) == pytest.approx(CLEAN)


def test_sample_sizes_count_distinct_respondents():
    results = run(
        copies(clean()), [("respondent", "family")], margins_of_error="yes", bootstrap_replicates=20
    )
    assert results.warnings == []
    assert "300 clusters" in results.margins.method
    details = results.details.query("case == 'trade_up'").assign(family=np.repeat(N, 5))
    for name, rows in {"households": details, "low_demand": details.query("bracket == 'low'")}.items():
        assert results.figure(results.products[0], name).sampled == rows.family.nunique()
    few = run(copies(clean()[:29]), [("respondent", "family")])
    assert few.figure(few.products[0], "buyer_share").thin


def test_a_two_part_id_joins_every_table(tmp_path):
    survey = clean(area=N // 20 + 1, number=N % 20 + 1).drop(columns="id")
    parts = survey[["area", "number"]]
    survey[["area", "number", "savings"]][::-1].astype(float).to_csv(extra := tmp_path / "s.csv", index=False)
    results = run(
        survey.drop(columns="savings"),
        [("id", "area, number")],
        extra_files=str(extra),
        sheets={"Members": parts.assign(age=30)},
    )
    assert figures(results) == pytest.approx(CLEAN)
    assert results.warnings == []
    assert mortaff.explain(results, "1/11").value[0] == survey.income[10]


def test_the_parts_of_an_id_do_not_run_together():
    survey = {"income": [1.0] * 4, "a": ["1", "11", "1/2", "1"], "b": ["11", "1", "3", "2/3"]}
    assert study(survey, columns=[("", "id", "a, b")]).households.id.is_unique


BANDS = [["schedule", "key", "value"], ["From", 1, 0], [None, 2, 1000], ["To", 1, 1000], [None, 2, 5000]]
BETWEEN = 'between(lookup("From", q12), lookup("To", q12))'


@given(st.permutations(range(6)))
def test_a_band_is_spread_evenly_whatever_the_order_of_the_rows(order):
    def incomes(rows):
        survey = {"id": [row + 1.0 for row in rows], "q12": [1.0 if row < 4 else 2.0 for row in rows]}
        households = study(survey, columns=[("", "income", BETWEEN)], Schedules=BANDS).households
        return dict(zip(households.id, households.income, strict=True))

    assert incomes(order) == incomes(range(6))
    assert sorted(incomes(order).values()) == [125, 375, 625, 875, 2000, 4000]


def test_the_brief_says_that_bands_were_spread():
    results = run(clean(q12=1 + N % 2), [("income", BETWEEN)], sheets={"Schedules": BANDS})
    assert said(sentences(results), "income come in bands, and were spread evenly")


DECILES = pd.DataFrame(
    {
        "decile": [f"D{n}" for n in range(10)],
        "low": np.arange(10) * 1000.0,
        "high": np.arange(1, 11) * 1000.0,
        "weight": 500.0,
    }
)


def run_groups(table=DECILES, **settings):
    columns = [("income", "between(low, high)"), ("savings", "1000000")]
    return run(
        table, columns, rows_are="groups", products=[{"interest_rate": 0.0, "max_loan": 1.0}], **settings
    )


def test_a_published_table_is_split_and_has_no_sample():
    results = run_groups(margins_of_error="yes")
    assert figures(results) == pytest.approx(
        {"households": 5000, "median_income": 5000, "owners": 0, "buyer_share": 1}
    )
    assert np.sort(results.study.households.income) == pytest.approx(np.arange(2.5, 10_000, 5))
    assert results.margins is None
    assert not any(each.sampled > 0 for key, each in results.figures.items() if "price" not in key[2])
    assert (results.study.checks.rows_read, len(results.doubts)) == (10, 0)
    assert said(sentences(results), "published table, not a sample")


@pytest.mark.parametrize("label", ["Total", "All households", None])
def test_a_published_tables_total_is_refused(label):
    total = pd.DataFrame({"decile": [label], "weight": [5000.0]})
    assert "Households!B12" in str(refused(run_groups, pd.concat([DECILES, total])))


def total_of(frame, **cells):
    return pd.DataFrame([frame[["income", "savings", "weight"]].sum().to_dict() | cells])


@pytest.mark.parametrize("at", [0, 150, 300])
@pytest.mark.parametrize(
    "cells", [{}, {"income": 4490.0}, {"weight": None, "savings": None}, {"id": "Total"}]
)
def test_a_row_of_totals_is_refused_wherever_it_stands(at, cells):
    survey = clean() if "id" in cells else clean().drop(columns="id")
    (problem,) = refused(run, pd.concat([survey[:at], total_of(survey, **cells), survey[at:]])).problems
    assert (problem.cell[1:], "totals" in problem.message) == (str(at + 2), True)


@pytest.mark.parametrize("above", [False, True])
def test_subtotals_are_refused_above_or_below_their_rows(above):
    parts = [clean().drop(columns="id")[start : start + 100] for start in (0, 100, 200)]
    survey = pd.concat(
        each for part in parts for each in ([total_of(part), part] if above else [part, total_of(part)])
    )
    assert "totals" in str(refused(run, survey))


def test_a_total_among_prices_is_refused_and_one_that_keep_rows_drops_is_not():
    prices = pd.DataFrame({"price": [*(N + 1000.0), (N + 1000.0).sum()]})
    assert "Prices!A302" in str(refused(run, clean(), sheets={"Prices": prices}))
    assert figures(run(pd.concat([total_of(clean(), id=0), clean()]), keep_rows="id > 0")) == pytest.approx(
        CLEAN
    )


def test_a_sum_that_comes_about_by_chance_is_a_household():
    assert len(study({"income": [100.0, 200.0, 300.0], "weight": [1.0, 2.0, 3.0]}).households) == 3
    assert len(study({"income": [100.0] * 8 + [800.0] + [150.0] * 9}).households) == 18


def test_owners_with_no_value_hand_their_weight_to_the_other_owners():
    survey = clean(dwelling_value=clean().dwelling_value.mask(N % 2 == 0))
    replicates = {f"R{n}": 10.0 + (n == N % 7) * 5 for n in range(4)}
    settings = {"margins_of_error": "yes", "replicate_weights": "R0..R3", "replicate_factor": 1.0}
    results, whole = run(survey.assign(**replicates), **settings), run(clean(**replicates), **settings)
    assert figures(results)["owners"] == pytest.approx(0.6)
    key = "Loan", "new_purchase", "households"
    assert results.figures[key].value == pytest.approx(1200)
    assert results.margins.standard_errors[key] == pytest.approx(whole.margins.standard_errors[key])


def test_owners_whose_homes_cannot_be_estimated_hand_their_weight_to_the_other_owners():
    survey = clean(dwelling_value=np.nan, rooms=np.where(N % 2, 1.0 + N % 7, np.nan))
    sales = pd.DataFrame({"rooms": 1.0 + N % 7, "price": 50_000.0 * (1 + N % 7) + N})
    results = run(survey, hedonic_on="rooms", sheets={"Prices": sales})
    assert figures(results)["owners"] == pytest.approx(0.6)
    assert list(results.doubts.name) == ["estimated_values"]


def test_a_survey_with_no_dwelling_values_runs_new_purchases_alone():
    survey = clean().drop(columns="dwelling_value")
    assert "Type new_purchase in" in str(refused(run, survey))
    analyses = {
        "margins_of_error": "yes",
        "bootstrap_replicates": 20,
        "what_if": "yes",
        "subsidy_budget": 1e6,
    }
    results = run(
        survey,
        products=[{}, {"grant_amount": 5000.0}],
        headline_case="new_purchase",
        breakdown_by="owner",
        **analyses,
    )
    assert results.value("Loan", "buyer_share") == pytest.approx(0.75)
    assert {*results.indicators.case, *results.details.case} == {"new_purchase"}
    assert said(sentences(results), "no home values")
    assert not any("trade_up" in row.key for sheet in result_sheets(results) for row in sheet.rows)
    assert compose(results).sections
    with pytest.raises(mortaff.InputError, match="Choose a renter"):
        mortaff.explain(results, 1)
    with pytest.raises(mortaff.InputError, match="no prices"):
        mortaff.run(survey, [mortaff.Product(**LOAN)], mortaff.Settings(headline_case="new_purchase"))


def test_the_planner_reads_the_same_rows():
    from mortaff.planner.project import STUDY_OF_1978

    people = persons(clean()).rename(columns={"hh": "id"}).assign(result=1)
    settings = mortaff.Settings(rows_are="persons", keep_rows="result = 1", **PRICES)
    bands = mortaff.plan(STUDY_OF_1978, settings, people).table("households")
    assert (bands.households.sum(), bands.sampled_households.sum()) == pytest.approx((3000, 300))

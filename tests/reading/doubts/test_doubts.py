"""Each doubt on a damaged survey, with the right figures once it is mended; and surveys that raise none."""

import re

import numpy as np
import pandas as pd
import pyreadstat
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mortaff
from mortaff.files import bundled
from mortaff.reading.doubts.catalogue import SEEN_AS
from mortaff.report.brief import compose
from mortaff.sheets.result_sheets import result_sheets
from mortaff.study.settings import Settings
from mortaff.wording.doubts import verdict
from tests.clean_survey import CLEAN, LOAN, PRICES, N, clean, copies, figures, persons, run
from tests.report.briefs import sentences
from tests.sheets_in_memory import refused, said
from tools.made_up import made_up_households

QUARTER = N % 4 == 3
ZEROS = clean(income=clean().income.mask(QUARTER, 0))
MARGINS = {"margins_of_error": "yes", "bootstrap_replicates": 20}
FACTORS = {f"R{n}": np.random.default_rng(n).choice([0.5, 1.5], 300) for n in range(1, 21)}
WEIGHTS = {name: factor * 10 for name, factor in FACTORS.items()}
REPLICATES = MARGINS | {"replicate_weights": "R1..R20", "replicate_factor": 0.2}
NO_PRICES = dict.fromkeys(PRICES)


def the_doubt(results, name):
    """The only one. Its reader's wording needs no workbook."""
    assert list(results.doubts.name) == [name]
    doubt = results.doubts.iloc[0]
    workbook_words = [
        "column",
        "sheet",
        "setting",
        "cell",
        "!",
        *(each for each in Settings.inputs() if "_" in each),
    ]
    assert not any(word in doubt.for_reader.lower() for word in workbook_words)
    assert re.search(r"\w+![A-Z]+\d|a new row of", doubt.for_analyst)
    return doubt


def labelled(frame, labels, folder):
    pyreadstat.write_sav(frame, path := folder / "survey.sav", variable_value_labels=labels)
    return path


def test_persons():
    doubt = the_doubt(run(persons(clean())), "repeated_rows")
    assert "type persons in" in doubt.for_analyst
    assert " hh in" in doubt.for_analyst
    assert doubt.other_value == pytest.approx(0.9)


def test_persons_whose_incomes_are_their_own_or_whose_households_are_numbered_within_areas():
    people = persons(clean())
    the_doubt(run(people.assign(income=people.income * people.person / 2)), "repeated_rows")
    numbered = people.assign(area=people.hh // 20, hh=people.hh % 20)
    assert "a comma and hh" in the_doubt(run(numbered), "repeated_rows").for_analyst


@pytest.mark.parametrize("stacked", [False, True])
def test_imputed_copies(stacked):
    survey = copies(clean())
    survey = survey.iloc[np.argsort(survey.index % 5, kind="stable")] if stacked else survey
    assert "type family in" in the_doubt(run(survey), "repeated_rows").for_analyst


def test_zero_incomes():
    doubt = the_doubt(run(ZEROS), "zero_incomes")
    assert (
        doubt.for_reader
        == "25.0% of households report no income. If those are refusals, 89.8% can buy and not 76.7%."
    )
    mended = figures(run(ZEROS, [("income", "income", 0.0)]))
    assert (mended["median_income"], mended["buyer_share"]) == pytest.approx((4480, 0.898), abs=5e-4)


@pytest.mark.parametrize(("stored", "name"), [(0.0, "zero_incomes"), (np.nan, "left_out")])
def test_a_second_weight_is_named_and_another_income_is_not(stored, name):
    survey = clean(
        income=clean().income.mask(QUARTER, stored), yearly=ZEROS.income * 12, income_weight=~QUARTER * 40 / 3
    )
    assert "The column income_weight is zero on just" in the_doubt(run(survey), name).for_analyst
    mended = run(survey, [("weight", "income_weight")])
    assert (figures(mended)["median_income"], mended.warnings) == (4480, [])


@pytest.mark.parametrize(
    "formula", ["ifblank(wages, 0) + ifblank(pension, 0)", "wages + ifblank(pension, 0)"]
)
def test_rows_with_no_interview(formula):
    answered = clean(result=1, wages=clean().income.mask(N == 7), pension=clean().income.where(N == 7))
    survey = pd.concat(
        [
            answered.drop(columns="income"),
            pd.DataFrame({"id": N[:100] + 301, "weight": 10.0, "result": 2 + N[:100] % 2}),
        ]
    )
    results = run(survey, [("income", formula)])
    assert "type result = 1 in" in the_doubt(results, "not_interviewed").for_analyst
    assert not said(results.warnings, "ifblank")
    mended = figures(run(survey, [("income", formula)], keep_rows="result = 1"))
    assert (mended["households"], mended["owners"]) == pytest.approx((3000, 0.6), abs=2e-3)


def test_refused_savings():
    doubt = the_doubt(run(clean(savings=clean().savings.mask(np.isin(N % 5, (0, 4))))), "defaults")
    assert (doubt.value, doubt.other_value) == pytest.approx((0.75, 0.917), abs=5e-4)


def test_blank_weights_count_by_rows():
    assert "25.0%" in the_doubt(run(clean(weight=np.where(QUARTER, np.nan, 10))), "left_out").for_reader


def test_a_blank_mortgage_is_none_unless_it_was_refused():
    payment = np.where(N % 5 == 0, 300.0, np.nan)
    survey = clean(mortgage_payment=payment, mortgage_balance=payment * 100)
    assert run(survey).warnings == []
    the_doubt(run(survey.assign(mortgage_balance=np.where(N % 10, np.nan, 3e4))), "defaults")
    coded = survey.assign(mortgage_payment=np.where(N % 5 == 1, 9998, payment))
    the_doubt(run(coded, [("mortgage_payment", "mortgage_payment", 9998.0)]), "defaults")


def test_one_blank_in_a_sum():
    survey = clean(bonus=np.where(QUARTER, np.nan, 0))
    doubts = run(survey, [("income", "income + bonus")]).doubts.set_index("name")
    assert "write ifblank(bonus, 0) in Columns!C2" in doubts.for_analyst["partly_blank"]


def test_a_code_as_a_price():
    survey = clean(dwelling_value=clean().dwelling_value.mask(QUARTER & (N % 5 < 3), 98))
    assert "mark 98 as missing" in the_doubt(run(survey, **NO_PRICES), "code_as_amount").for_analyst
    assert run(survey, [("dwelling_value", "", 98.0)], **NO_PRICES).value(
        "Loan", "low_price"
    ) == pytest.approx(121_000)


@pytest.mark.parametrize("code", [98, 999, 9_999_997, 88_888_888])
def test_a_code_among_prices(code):
    prices = pd.DataFrame({"price": np.where(N % 20, 100_000.0 + 500 * N, code)})
    assert (
        "Table prices"
        in the_doubt(run(clean(), sheets={"Prices": prices}, **NO_PRICES), "code_as_amount").for_analyst
    )


@pytest.mark.parametrize("missing", [9998.0, "Refused"])
def test_a_labelled_refusal(missing, tmp_path):
    labels = {"income": {9998: "Refused", 9999: "Don't know", 7480: "7,480 or more"}, "savings": {0: "None"}}
    path = labelled(clean(income=clean().income.mask(QUARTER, 9998)), labels, tmp_path)
    assert '9998 ("Refused")' in the_doubt(run(path), "code_as_amount").for_analyst
    mended = run(path, [("income", "income", f"{missing}, 9999")])
    assert (figures(mended)["median_income"], list(mended.doubts.name)) == (4480, ["left_out"])
    assert run(path, [("income", "if(income = 9998, 4000, income)")]).warnings == []


def test_bands_come_with_their_formula_and_rows(tmp_path):
    labels = {"income": {1: "Up to 2000", 2: "2,001 to 4,000", 3: "4 001 - 6 000", 4: "Over 6000"}}
    survey = clean(income=np.ceil(clean().income / 2000))
    said = the_doubt(run(labelled(survey, labels, tmp_path)), "bands").for_analyst
    assert 'between(lookup("From", income), lookup("To", income))' in said
    assert "From: 1 → 0, 2 → 2001, 3 → 4001, 4 → 6000. To: 1 → 2000, 2 → 4000, 3 → 6000, 4 → ?" in said
    the_doubt(run(survey), "bands")


@pytest.mark.parametrize(
    "row",
    [
        ("owner", "owner in (1, 7)"),
        ("owner", 'owner = 1 or kind = "b"'),
        ("income", "income", "Refused"),
        ("savings", "savings", -9.0),
    ],
)
def test_an_entry_that_matches_no_row(row):
    assert "Columns!" in the_doubt(run(clean(kind="a"), [row]), "no_match").for_analyst


def test_an_unused_design_gives_the_margin_with_it():
    survey = clean(psu=clean().income.rank() // 10, strata=1 + clean().income.rank() // 10 % 2)
    doubt = the_doubt(run(survey, **MARGINS), "unused_design")
    mended = run(survey, [("cluster", "psu"), ("stratum", "strata")], **MARGINS)
    assert doubt.other_value == pytest.approx(mended.margins.margin(("Loan", "trade_up", "buyer_share")))
    assert mended.warnings == run(survey).warnings == []
    named = {f"repwt{name[1:]}": weight for name, weight in WEIGHTS.items()}
    assert "Type repwt* in" in the_doubt(run(clean(**named), **MARGINS), "unused_design").for_analyst


def test_replicate_factors_give_the_errors_of_the_weights_that_they_make():
    assert "type factors in" in the_doubt(run(clean(**FACTORS), **REPLICATES), "replicate_scale").for_analyst
    as_factors, as_weights = (
        run(clean(**FACTORS), replicates_are="factors", **REPLICATES),
        run(clean(**WEIGHTS), **REPLICATES),
    )
    pd.testing.assert_frame_equal(as_factors.indicators, as_weights.indicators)
    assert as_factors.warnings == as_weights.warnings == []


@pytest.mark.parametrize(
    ("name", "survey", "options"),
    [
        ("replicate_scale", clean(**WEIGHTS, ROOMS=9.0), REPLICATES | {"replicate_weights": "R*"}),
        ("replicate_scale", clean(**WEIGHTS), REPLICATES | {"replicates_are": "factors"}),
        ("replicate_scale", clean(**WEIGHTS, weight=1000.0), REPLICATES),
        ("replicate_factor", clean(**WEIGHTS), REPLICATES | {"replicate_factor": 4.0}),
        ("published_table", clean()[:10], {"columns": [("income", "between(income, income + 500)")]}),
        ("population", clean(weight=4e7), {}),
        ("population", clean(weight=1e6), {}),
        ("population", clean(), {"population": 10_300.0}),
        ("large_grant", clean(), {"products": [{}, {"grant_amount": 250_000.0}]}),
        ("small_percentage", clean(), {"products": [{"interest_rate": 0.0009}]}),
        ("income_limit", clean(), {"products": [{"grant_amount": 1.0, "subsidy_income_limit": 48_000.0}]}),
        ("token_savings", clean(), {"unreported_savings": 5000.0}),
        ("units", clean(income=clean().income * 12), {}),
        ("units", clean(income=clean().income / 1000 + 0.0001), {}),
        ("worthless_homes", clean(dwelling_value=clean().dwelling_value * ~QUARTER), {}),
        ("unused_column", clean(obligation=N * 1.0), {}),
        ("similar_groups", clean(region=np.where(QUARTER, "Süd", "Sud")), {"breakdown_by": "region"}),
        ("unmatched_rows", clean(), {"sheets": {"Members": pd.DataFrame({"id": N + 100, "age": 30})}}),
        (
            "code_as_quantity",
            clean(region=1.0 + N % 5),
            {
                "hedonic_on": "region",
                "sheets": {"Prices": pd.DataFrame({"region": 1.0 + N % 5, "price": 1e5 + N})},
            },
        ),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_other_doubts_are_raised_and_can_be_confirmed(name, survey, options):
    the_doubt(run(survey, **options), name)
    confirmed = run(survey, confirmed=name, **options)
    assert (confirmed.warnings, list(confirmed.doubts.confirmed)) == ([], [True])


def test_a_cheap_loan_is_costed_as_the_rate_cut_that_it_is():
    doubt = the_doubt(run(clean(), products=[{}, {"interest_rate": 0.06}]), "cheap_loan")
    assert "type 9% in Products!C2" in doubt.for_analyst
    as_cut = run(clean(), products=[{}, {"rate_subsidy": 0.03}])
    assert doubt.other_value == pytest.approx(as_cut.value("Second", "budget_total"))
    assert run(clean(), products=[{}, {"interest_rate": 0.061}]).warnings == []


def test_a_decimal_mark_that_rests_on_an_unused_column(tmp_path):
    clean(weight="10.250", assets="1,2").astype(
        {"income": int, "savings": int, "owner": int, "dwelling_value": "Int64"}
    ).to_csv(path := tmp_path / "survey.csv", index=False)
    assert '"10.250" was read as 10,250 and not 10.25' in the_doubt(run(path), "decimal_mark").for_analyst


def test_an_encoding_guessed_from_a_few_words_shows_them_only_where_they_are_used(tmp_path):
    clean(region=np.where(QUARTER, "Győr", "Pest")).to_csv(
        path := tmp_path / "survey.csv", index=False, encoding="cp1250"
    )
    results = run(path, breakdown_by="region")
    assert next(iter(results.breakdown.groups)) in the_doubt(results, "encoding").for_analyst
    assert run(path).warnings == run(path, breakdown_by="region", encoding="windows-1250").warnings == []


@pytest.mark.parametrize(
    ("survey", "options"),
    [
        (clean(), {}),
        (clean(dwelling=N // 2, number=1 + N % 2), {}),
        (
            clean(income=np.where(N % 10, clean().income, 9999), savings=np.minimum(clean().savings, 99_999)),
            {},
        ),
        (clean(income=clean().income // 500 * 500).sort_values("income").eval("yearly = income * 12"), {}),
        (clean(income=1000.0 * (2 + N * 7 % 11 // 4)).eval("band = income / 1000"), {}),
        (clean(weight=1.0), {"population": 2e6}),
        (clean(weight=1e6), {"population": 2e6}),
        (clean(), {"population": 15_000.0}),
        (clean(income=clean().income.mask(N < 15, 0)), {}),
    ],
    ids=[
        "clean",
        "shared dwellings",
        "top codes",
        "sorted",
        "midpoints",
        "mean 1",
        "millionths",
        "one of five",
        "5% zeros",
    ],
)
def test_a_sound_survey_raises_none(survey, options):
    assert run(survey, **options).warnings == []


@settings(max_examples=15)
@given(st.integers(500, 3000), st.integers(0, 2**32))
def test_random_sound_surveys_raise_none(count, seed):
    results = mortaff.run(made_up_households(count, seed), [mortaff.Product(**LOAN)])
    assert results.doubts.empty


def test_the_example_raises_none():
    from mortaff.reading.from_workbook import read_study
    from mortaff.reading.workbooks.saved import open_workbook
    from mortaff.results.check import check_study

    assert check_study(read_study(open_workbook(bundled("workbooks") / "example.xlsx"))).study.doubts == ()


def texts(sheet):
    return [str(cell.value) for row in sheet.rows for cell in row.cells]


def test_a_doubt_shows_everywhere_until_it_is_confirmed():
    results = run(ZEROS, confirmed=None)
    sheets, brief = {sheet.name: texts(sheet) for sheet in result_sheets(results)}, compose(results)
    assert said(
        sheets["Checks"],
        "89.8% can buy and not 76.7%. If all is right as it is, add zero_incomes to Settings!B5",
    )
    assert said(sheets["Summary"], "89.8% can buy and not 76.7%")
    assert said(brief.warnings, "25.0% of households report no income")
    assert "but 1 doubt is open" in verdict(results.study)
    assert "doubts" in [table.name for table in results.tables()]

    results = run(ZEROS, confirmed="Zero incomes")
    sheets, brief = {sheet.name: texts(sheet) for sheet in result_sheets(results)}, compose(results)
    assert said(sheets["Checks"], "Confirmed (zero_incomes)")
    assert not said([*sheets["Summary"], *brief.warnings], "no income")
    assert said([getattr(block, "text", "") for block in brief.sections[-1].blocks], "report no income")
    assert verdict(results.study) == "No errors found."
    assert figures(results)["households"] == CLEAN["households"]


def test_an_unknown_name_under_confirmed_is_refused():
    assert 'Did you mean "zero_incomes"' in str(refused(run, ZEROS, confirmed="zero_income"))
    assert all(SEEN_AS.values())


@pytest.mark.parametrize(
    ("row", "words"),
    [
        (
            ("savings", "income * 12"),
            "Savings are assumed, not reported: 12 times each household's monthly income.",
        ),
        (("savings", "5000"), "savings is assumed, not reported: 5,000 for every household"),
        (("dwelling_value", "rent * 150"), "150 times the rent"),
        (("dwelling_value", "q7 * 150"), "home values are assumed, not reported: 150 times another answer"),
        (("mortgage_balance", "pv(6%, 20, q7 / 10)"), "worked out from payments"),
        (("good_credit", "yes"), "credit history, every household is assumed to answer yes"),
    ],
)
def test_page_one_names_what_was_assumed_and_how(row, words):
    assert said(sentences(run(clean(rent=900.0 + N, q7=900.0 + N), [row])), words)


def test_a_change_of_units_is_no_assumption():
    survey = clean(thousands=clean().dwelling_value / 1000, yearly=clean().income * 12)
    results = run(survey, [("dwelling_value", "thousands * 1000"), ("income", "yearly / 12")])
    assert results.study.checks.assumed == []

import numpy as np
import pandas as pd
import pytest

from mortaff.cells import CellError
from mortaff.reading.from_frames import study_from_frames
from mortaff.study.product import Product
from mortaff.study.settings import Settings
from tests.sheets_in_memory import refused, rows, said, study, use_of

MARKET = Product(name="Market", interest_rate=0.1, term_years=20, max_ltv=0.8)
TWO = {"income": [1000.0, 2000.0]}


def test_blanks_are_left_out_or_take_their_default_and_are_counted():
    read = study(
        {
            "income": [None, 0, -5, 9, 9, 9, 9],
            "weight": [10, 1, 2, None, 30, 3, 40],
            "owner": ["no", None, "no", "no", "yes", "yes", "no"],
            "dwelling_value": [None, None, None, None, None, 5000, None],
            "savings": [1, None, 1, 1, 1, 1, 1],
            "age": [30, 30, 30, 30, 30, 30, None],
        },
        criteria={"min_age": 21},
    )
    assert read.households.income.tolist() == [0, -5, 9]
    assert read.households.savings.tolist() == [0, 1, 1]
    assert read.households.sheet_row.tolist() == [3, 4, 7]
    assert list(read.households.id) == [2, 3, 6]
    assert [(each.reason, each.rows, each.weight, each.to_owners) for each in read.checks.left_out] == [
        ("no weight", 1, 0, False),
        ("no income", 1, 10, False),
        ("an owner with no dwelling value", 1, 30, True),
        ("no age of head", 1, 40, False),
    ]
    assert (read.checks.rows_read, read.population) == (7, 86)
    assert (use_of(read, "owner").blanks, use_of(read, "owner").blanks_become) == (1, "no")
    assert use_of(read, "dwelling_value").blanks == 1
    assert said(read.checks.notes, "zero in 1 household")
    assert said(read.checks.notes, "negative in 1 household")
    assert said(read.warnings, "of the survey is left out, mostly for a blank")


@pytest.mark.parametrize(
    ("households", "words"),
    [
        (TWO | {"owner": ["yes", "no"]}, "named hedonic_on"),
        ({"id": [1], "income": [None]}, "Every household is left out (no income: 1)"),
        (TWO | {"weight": [0, 0]}, "Every weight is zero"),
        (TWO | {"owner": [1, 2]}, "2 is not yes or no. Say on the Columns sheet which answers mean yes"),
        (TWO | {"owner": ["owned", "no"]}, 'owner = "owned"'),
        (TWO | {"savings": [5.0, True]}, '"yes" is not a number'),
        (TWO | {"age": [30, 999]}, "list it under Missing"),
        (TWO | {"id": [1.0, "1"]}, "is also in row 2"),
    ],
)
def test_households_that_cannot_be_used_are_refused(households, words):
    assert words in str(refused(study, households))


def test_yes_and_no_are_read_in_many_spellings():
    answers = ["Yes", "TRUE", True, 1, "1", "y", "да", "oui", "sí", "1. Sí", "No", False, 0.0, "нет", "non"]
    read = study({"income": [1] * 15, "splitter": answers})
    assert read.households.splitter.tolist() == [True] * 10 + [False] * 5


@pytest.mark.parametrize(
    ("criterion", "value", "field"),
    [
        ("max_age", 60, "age"),
        ("check_credit_history", "yes", "good_credit"),
        ("subsidy_for", "flagged", "subsidy_eligible"),
        ("subsidy_for", "families", "children"),
        ("subsidy_for", "renters", "owner"),
        ("payment_rule", "column", "max_payment"),
        ("payment_rule", "both", "living_cost"),
    ],
)
def test_a_default_never_stands_in_for_a_field_that_a_product_relies_on(criterion, value, field):
    (problem,) = refused(study, TWO | {field: [None, None]}, criteria={criterion: value}).problems
    assert (problem.sheet, problem.cell) == ("Products", "B5")
    assert f"This needs {field}" in problem.message
    given = study(TWO | {field: [0, 0]}, criteria={criterion: value})
    assert field in [use.field for use in given.checks.columns]


@pytest.mark.parametrize("settings", [{"use_intention": "yes"}, {"what_if_rows": "max_age"}])
def test_a_setting_that_relies_on_a_field_is_refused_without_it(settings):
    (problem,) = refused(study, TWO, settings=settings).problems
    assert (problem.sheet, problem.cell) == ("Settings", "B2")


def test_absences_that_move_results_are_warned_of():
    warnings = study(TWO | {"mortgage_payment": [0, 5]}, criteria={"grant_rate": 0.3}).warnings
    for words in ("no savings", "no mortgage balances", "no weights", "who owns", "pass 100%"):
        assert said(warnings, words)
    full = TWO | {"savings": [1, 2], "weight": [1, 2], "owner": ["no", "no"]}
    assert study(full).warnings == []


def test_codes_far_from_the_other_values_and_yearly_incomes_are_warned_of():
    survey = {"pay": [30000.0, 41000, 52000, 99999997], "savings": [5, -9, -9, 8]}
    warnings = study(survey, columns=[("", "income", "pay / 1")], settings={"median_price": 2e5}).warnings
    for words in (
        "pay is 99999997 in 1 of its rows",
        "savings is -9 in 2 of its rows",
        "Incomes look yearly",
    ):
        assert said(warnings, words)
    mended = study(survey, columns=[("", "income", "pay / 12", "99999997")], settings={"median_price": 2e5})
    assert not said(mended.warnings, "pay is")
    assert not said(mended.warnings, "yearly")


@pytest.mark.parametrize(
    ("criteria", "settings", "words"),
    [
        ({"payment_to_income": 0.003}, {}, "is only 0.3%. Did you mean 30%?"),
        ({"grant_amount": 5.0, "subsidy_income_limit": 24000.0}, {}, "that it is per month"),
        ({}, {"unreported_savings": 2e4, "population": 2.5e5}, "only 0.08 a household"),
    ],
)
def test_amounts_in_a_likely_wrong_unit_are_warned_of(criteria, settings, words):
    assert said(study(TWO, criteria=criteria, settings=settings).warnings, words)


def test_a_term_in_months_gets_its_years():
    assert "If it is months, type 25" in str(refused(MARKET.changed, term_years=300))


def test_a_columns_row_that_cannot_be_read_causes_no_second_error():
    columns = [("", "owner", CellError("#NAME?"))]
    (problem,) = refused(study, TWO, columns=columns, criteria={"subsidy_for": "renters"}).problems
    assert problem.sheet == "Columns"


def test_owners_whose_homes_are_worth_zero_are_warned_of():
    read = study(TWO | {"owner": ["yes", "no"], "dwelling_value": [0, 0]})
    assert said(read.warnings, "is 0 for 100.0% of owners")


def test_constants_on_the_columns_sheet_do_not_make_a_row_of_data_the_header():
    columns = [("", "weight", "1"), ("", "splitter", "yes")]
    households = study({"income": [1, 2], "car": ["yes", "no"]}, columns=columns).households
    assert (households.income.tolist(), households.splitter.tolist()) == ([1, 2], [True, True])


def test_member_rows_give_size_and_children_and_strays_on_both_sides_are_counted():
    read = study(
        {"hh": [1.0, 2.0, 3.0], "income": [5, 6, 7], "size": [9, 9, 4], "children": [9, 9, 1]},
        columns=[("", "id", "hh")],
        criteria={"subsidy_for": "families"},
        Members=rows(
            {
                "id": [1, 2, 3, 4, 5],
                "hh": ["1", 1, "1.0", 2, "02"],
                "age": [40, 17, None, 18, 50],
                "related": ["yes", None, "no", "no", "yes"],
            }
        ),
    )
    households = read.households
    assert (households.size.tolist(), households.children.tolist()) == ([3, 1, 4], [1, 0, 1])
    assert households.members.household.tolist() == [0, 0, 1]
    assert households.members.related.tolist() == [True, True, False]
    assert use_of(read, "age", "members").blanks == 1
    assert said(read.checks.notes, "for 1 of the 3 households")
    assert said(read.checks.notes, "1 row with no matching household")
    assert said(read.warnings, "leading zeros")


def test_a_join_that_cannot_be_made_is_refused():
    members = rows({"id": [7], "age": [30]})
    assert "no id to join" in str(refused(study, TWO, Members=members))
    assert "None of its ids" in str(refused(study, TWO | {"id": ["007", "008"]}, Members=members))


def test_extra_files_are_joined_on_id_whatever_their_order(tmp_path):
    (tmp_path / "values.csv").write_text("key;worth;savings\n3;30,5;8\n9;90;8\n1;10;8\n")
    survey = {"id": [1, 2, 3], "income": [5, 6, 7], "savings": [1, 1, 1]}
    options = {"settings": {"extra_files": "values.csv"}, "folder": tmp_path}
    columns = [("extra", "id", "key"), ("", "obligations", "worth + income")]
    read = study(survey, columns=columns, **options)
    assert read.households.obligations.tolist() == [15, 0, 37.5]
    assert said(read.checks.notes, "no row in values.csv for 1 of the 3 households")
    assert said(read.warnings, "33.3% of the households have no row in values.csv, and 33.3% of its rows")
    assert said(read.warnings, 'each have a column "savings"')
    chosen = study(survey, columns=[*columns, ("values", "savings", "savings")], **options)
    assert chosen.households.savings.tolist() == [8, 0, 8]
    (tmp_path / "values.csv").write_text("key;worth\n3;x\n1;1\n1;2\n")
    assert [each.where for each in refused(study, survey, columns=columns, **options).problems] == [
        'values.csv, row 4, column "key" (id)',
        'values.csv, row 2, column "worth" (obligations)',
    ]


@pytest.mark.parametrize("names", ["w1..w3", "W1-W3", "w*", "w1, w2, w3"])
def test_replicate_weights_are_found_by_range_pattern_or_list(names):
    survey = {"income": [5, None, 7], "w": [1, 1, 1], "w1": [1, None, 2], "w2": [-3, 0, 4], "w3": [5, 0, 6]}
    settings = {"replicate_weights": names, "replicate_factor": 0.05, "margins_of_error": "yes"}
    columns = [("", "weight", "w")]
    read = study(survey, settings=settings, columns=columns)
    # The household left out counts for 1, 0 and 0 in the replicates, and the model scales by 3 / 2.
    np.testing.assert_allclose(read.households.replicates * 3 / 2, [[4 / 3, -3, 5], [8 / 3, 4, 6]])
    assert study(survey, settings=settings | {"margins_of_error": "no"}).households.replicates is None
    error = refused(study, survey | {"income": [5, 6, 7]}, settings=settings, columns=columns)
    assert error.problems[0].cell == "C3"


def test_strata_and_clusters_are_read_only_for_a_bootstrap():
    survey = {"income": [1] * 4, "stratum": ["b", "a", "b", None], "cluster": [7, None, 7, None]}
    households = study(survey, settings={"margins_of_error": "yes"}).households
    assert (households.stratum.tolist(), households.cluster.tolist()) == ([1, 0, 1, 2], [0, 1, 0, 2])
    assert study(survey).households.stratum is None


def test_frames_of_any_dtype_are_read_and_left_unchanged():
    frame = pd.DataFrame(
        {
            "Income": pd.array([100, None, 300], dtype="Int64"),
            "weight": pd.array([1, 2, 3], dtype="int8[pyarrow]"),
            "savings": pd.Categorical([5, 6, None]),
            "obligations": ["1,5", 2, None],
            "splitter": pd.array([True, False, None], dtype="boolean"),
            "good_credit": pd.Categorical(["no", "yes", "yes"]),
            "intends_to_move": pd.array([True, True, False], dtype="boolean"),
            "zone": pd.Categorical(["low", "mid", "high"], ["low", "mid", "high"]),
        },
        index=pd.Index([2**60, 2**60 + 1, 2**60 + 2], name="id"),
    )
    before = frame.copy(deep=True)
    households = study_from_frames(frame, [MARKET], Settings(breakdown_by="zone")).households
    assert list(households.id) == [2**60, 2**60 + 2]
    assert [
        getattr(households, name).tolist() for name in ("income", "weight", "savings", "obligations")
    ] == [
        [100, 300],
        [1, 3],
        [5, 0],
        [1.5, 0],
    ]
    for name, answers in {"splitter": [1, 0], "good_credit": [0, 1], "intends_to_move": [1, 0]}.items():
        assert getattr(households, name).tolist() == answers
    assert list(households.group.categories) == ["low", "high"]
    pd.testing.assert_frame_equal(frame, before)


def test_clean_columns_of_a_frame_are_not_copied_and_defaults_take_no_memory():
    frame = pd.DataFrame({"id": np.arange(50)[::-1], "income": np.linspace(1, 2, 50)})
    households = study_from_frames(frame, [MARKET]).households
    assert np.shares_memory(households.income, frame.income.to_numpy())
    assert households.savings.strides == (0,)
    assert households.id.dtype == np.int64


def test_bad_arguments_to_the_api_get_our_own_errors():
    frame = pd.DataFrame({"income": [1, np.inf]}, index=["a", "b"])
    assert str(refused(study_from_frames, frame, [MARKET])).startswith('households frame, index "b", column')
    assert "Give a pandas DataFrame" in str(refused(study_from_frames, TWO, [MARKET]))
    assert "one or more" in str(refused(study_from_frames, frame[:1], []))
    assert "Two products" in str(refused(study_from_frames, frame[:1], [MARKET, MARKET]))
    assert "no rows" in str(refused(study_from_frames, frame[:0], [MARKET]))

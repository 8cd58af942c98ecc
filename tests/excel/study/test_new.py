import zipfile

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mortaff.errors import InputError
from mortaff.excel.buttons import BUTTONS
from mortaff.excel.study.contents import Contents
from mortaff.excel.study.new import new_study
from mortaff.excel.study.prompts import MESSAGE_LIMIT, TITLE_LIMIT, field_help, help_with_default, prompt
from mortaff.excel.study.writer import workbook_bytes
from mortaff.planner.project import Project
from mortaff.reading.from_workbook import has_survey, read_settings, read_study
from mortaff.reading.workbooks.saved import open_workbook
from mortaff.results.run import run_study
from mortaff.study.fields import FIELDS
from mortaff.study.product import Product
from mortaff.study.settings import Settings
from tests.study_editing import cell_of, edit

FORMS = {"Settings": Settings, "Products": Product, "Project": Project}


@pytest.fixture(scope="module")
def blank(tmp_path_factory):
    return openpyxl.load_workbook(new_study(tmp_path_factory.mktemp("blank") / "study.xlsx"))


def rule_of(cell):
    [rule] = [rule for rule in cell.parent.data_validations.dataValidation if cell.coordinate in rule.sqref]
    return rule


def test_a_blank_study_has_the_input_sheets_and_no_result_sheets(blank):
    shown = [sheet.title for sheet in blank if sheet.sheet_state == "visible"]
    tables = ["Households", "Members", "Prices"]
    assert shown == ["Start", "Settings", "Products", *tables, "Columns", "Schedules", "Project"]
    assert all(blank[name].freeze_panes for name in shown[1:])


@pytest.mark.parametrize("sheet", FORMS)
def test_every_input_has_its_whole_help_as_a_prompt_and_a_rule_where_one_applies(blank, sheet):
    for declared in FORMS[sheet].inputs().values():
        rule = rule_of(cell_of(blank[sheet], declared.label))
        assert rule.promptTitle == declared.label
        assert rule.prompt.startswith(help_with_default(declared))
        assert rule.prompt.endswith(declared.example)
        if declared.choices:
            assert rule.formula1 == f'"{",".join(declared.choices)}"'
        elif declared.unit.numeric and sheet == "Products":
            assert declared.example
            terms = {"interest_rate": 0.1, "term_years": 20, "max_ltv": 0.8, declared.name: declared.example}
            assert list(Product(**terms).formulas) == [declared.name]
        elif declared.unit.numeric and not (declared.many and sheet == "Settings"):
            assert declared.allows(float(rule.formula1) + 1e-15)
            assert declared.allows(float(rule.formula2))


def test_the_twelfth_product_refuses_a_rate_out_of_range_and_takes_a_formula(blank):
    cell = cell_of(blank["Products"], "Interest rate", column=13)
    rule = rule_of(cell)
    assert (rule.type, rule.errorStyle, cell.number_format) == ("custom", None, "0.00%")
    assert rule.formula1 == '(B7>="")+(B7>=0)*(B7<1)>0'
    assert not rule_of(cell_of(blank["Products"], "Subsidy for", column=13)).showErrorMessage


def test_rare_criteria_are_folded_away_unless_a_product_uses_their_section(blank, tmp_path):
    def folded(sheet):
        rows = {name: cell_of(sheet, each.label).row for name, each in Product.inputs().items()}
        return {name for name, row in rows.items() if sheet.row_dimensions[row].hidden}

    rare = {name for name, each in Product.inputs().items() if each.needs_exact}
    assert folded(blank["Products"]) == rare
    contents = Contents("Study", "", [], products={"Equity": {"second_loan": "20% * price"}})
    (tmp_path / "study.xlsx").write_bytes(workbook_bytes(contents, buttons=False))
    sheet = openpyxl.load_workbook(tmp_path / "study.xlsx")["Products"]
    assert folded(sheet) == {name for name in rare if not name.startswith("second_loan")}


def test_defaults_are_in_sight(blank):
    assert "30%" in cell_of(blank["Products"], "Payment-to-income", column=1).number_format
    assert cell_of(blank["Settings"], "Method", column=3).value.endswith(
        "If blank: published, or exact where a product needs it."
    )


def test_ids_and_formulas_are_typed_into_text_cells(blank):
    assert blank["Households"].column_dimensions["A"].number_format == "@"
    assert blank["Members"].column_dimensions["A"].number_format == "@"
    assert {cell.number_format for cells in blank["Columns"]["C5:D35"] for cell in cells} == {"@"}


def test_each_field_has_its_whole_help_on_its_header(blank):
    for table, fields in FIELDS.items():
        prompts = [rule_of(cell).prompt for cell in blank[table.title()][1]]
        assert prompts == [field_help(declared) for declared in fields.values()]


def test_schedules_hold_only_what_is_given_as_numbers_and_text(blank, tmp_path):
    def rows(book):
        return [row for row in book["Schedules"].iter_rows(4, max_col=3, values_only=True) if any(row)]

    assert rows(blank) == [("Schedule", "Key", "Value")]
    given = [("From", 0, 0), ("From", None, 2.5), ("Regions", "01", "=North")] * 20
    contents = Contents("Study", "", [], schedules=given)
    (tmp_path / "study.xlsx").write_bytes(workbook_bytes(contents, buttons=False))
    assert rows(openpyxl.load_workbook(tmp_path / "study.xlsx", data_only=True))[1:] == given


def test_the_prompt_on_from_is_not_cut_short(blank):
    assert rule_of(blank["Columns"]["C5"]).prompt.endswith("A two-part id: area, number.")


@given(st.text(), st.lists(st.text(), max_size=60).map(" ".join))
def test_no_prompt_passes_excels_limits(title, message):
    rule = prompt(title * 9, message * 9)
    assert len(rule["input_title"]) <= TITLE_LIMIT == 32
    assert len(rule["input_message"]) <= MESSAGE_LIMIT == 255


def test_the_macros_find_the_last_run_and_the_status_by_name(blank):
    for name, label in (("mortaff_last_run", "Last run"), ("mortaff_status", "Status")):
        [(sheet, cell)] = blank.defined_names[name].destinations
        assert blank[sheet][cell].offset(column=-1).value == label


def test_a_blank_study_reads_as_default_settings_and_no_survey(tmp_path):
    book = open_workbook(new_study(tmp_path / "study.xlsx"))
    assert read_settings(book) == Settings()
    assert not has_survey(book)


def test_three_loan_terms_a_price_and_a_few_incomes_make_a_first_run(tmp_path):
    path = new_study(tmp_path / "study.xlsx")
    edit(
        path,
        products={"Interest rate": 0.08, "Term in years": 20, "Highest loan-to-value": 1},
        settings={"Median price": 90_000, "Modest price": 70_000, "Low price": 59_000},
        households={"Monthly income": [500 / 0.3, 1000]},
    )
    results = run_study(read_study(open_workbook(path)))
    # 500 a month at 8% for 20 years carries a loan of 59,777.15.
    assert results.details["loan"][0] == pytest.approx(59_777.1458511878)
    assert results.value("Market loan", "buyer_share") == 0.5
    # The headers left empty must not pass for data.
    assert [use.field for use in results.study.checks.columns] == ["income"]


def test_an_xlsm_study_has_macros_and_each_button_on_its_sheets(tmp_path):
    with zipfile.ZipFile(new_study(tmp_path / "study.XLSM")) as package:
        assert "xl/vbaProject.bin" in package.namelist()
        assert b"macroEnabled" in package.read("[Content_Types].xml")
        drawings = "".join(
            package.read(name).decode() for name in package.namelist() if name.endswith(".vml")
        )
    for button in BUTTONS:
        assert drawings.count(f"!{button.macro}<") == len(button.sheets)


def test_text_given_to_a_study_stays_text(tmp_path):
    path = tmp_path / "study.xlsx"
    contents = Contents("Study", "", [], settings={"title": "=1+1"}, products={"007": {}})
    path.write_bytes(workbook_bytes(contents, buttons=False))
    book = openpyxl.load_workbook(path)
    cells = [cell_of(book["Settings"], "Title"), cell_of(book["Products"], "Criterion")]
    assert [(cell.value, cell.data_type) for cell in cells] == [("=1+1", "s"), ("007", "s")]


def test_text_that_looks_like_markup_stays_exact_in_a_study(tmp_path):
    path, title = tmp_path / "study.xlsx", "<r>a & b</r>"
    path.write_bytes(workbook_bytes(Contents("Study", "", [], settings={"title": title}), buttons=False))
    assert cell_of(openpyxl.load_workbook(path)["Settings"], "Title").value == title
    assert read_settings(open_workbook(path)).title == title


@pytest.mark.parametrize("example", [False, True])
def test_an_existing_file_is_never_overwritten(tmp_path, example):
    path = tmp_path / "study.xlsx"
    path.write_text("mine")
    with pytest.raises(InputError, match="exists already"):
        new_study(path, example=example)
    assert path.read_text() == "mine"


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("study.xls", {}, r"End the name in \.xlsx"),
        ("study.xlsx", {"example": True, "survey": "survey.csv"}, "not both"),
        ("study.xlsx", {"patterns": True, "survey": "survey.csv"}, "or a survey, not both"),
        ("study.xlsx", {"patterns": True, "example": True}, "or the example, not both"),
        ("study.xlsx", {"survey": "absent.csv"}, "no such file"),
    ],
)
def test_a_study_that_cannot_be_made_is_refused_and_leaves_nothing(tmp_path, name, options, message):
    with pytest.raises(InputError, match=message):
        new_study(tmp_path / name, **options)
    assert not list(tmp_path.iterdir())


def test_a_blank_study_points_at_the_cells_that_a_first_run_needs(tmp_path):
    with pytest.raises(InputError) as refusal:
        read_study(open_workbook(new_study(tmp_path / "study.xlsx")))
    assert [(problem.sheet, problem.cell) for problem in refusal.value.problems] == [
        ("Products", "B7"),
        ("Products", "B8"),
        ("Products", "B9"),
        ("Households", "A2"),
    ]


def test_a_narrow_table_pasted_over_the_headers_is_read_as_it_is(tmp_path):
    path = new_study(tmp_path / "study.xlsx")
    edit(path, products={"Interest rate": 0.08, "Term in years": 20, "Highest loan-to-value": 0.8})
    book = openpyxl.load_workbook(path)
    for row, cells in enumerate([("age", "income", "savings"), (30, 1000, 70)], 1):
        for column, value in enumerate(cells, 1):
            book["Households"].cell(row, column, value)
    book["Prices"]["A2"] = 50_000
    book.save(path)
    households = read_study(open_workbook(path)).households
    assert (households.age[0], households.income[0], households.savings[0]) == (30, 1000, 70)

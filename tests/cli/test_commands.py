import os
import re
import signal
import subprocess
import sys
import time

import openpyxl
import pandas as pd
import pytest

from mortaff import cli
from mortaff.files import bundled
from mortaff.results.exports.formats import FORMATS
from tests import worked_case
from tests.locked_files import hold_open
from tests.report.briefs import NO_FONT

SHEETS = ("households", "members", "prices", "products", "settings")


def bare_study(path, **settings):
    """The worked case, pasted at A1 of sheets that have only their names."""
    with pd.ExcelWriter(path) as book:
        for name in SHEETS:
            table = worked_case.table(name)
            if name == "settings":
                table = pd.concat([table, pd.DataFrame(settings.items(), columns=table.columns)])
            table.to_excel(book, sheet_name=name.title(), index=False)
    return path


@pytest.fixture
def study(tmp_path):
    return bare_study(tmp_path / "study.xlsx")


@pytest.fixture
def command(monkeypatch, capsys):
    def run(*arguments, status=0):
        monkeypatch.setattr(sys, "argv", ["mortaff", *map(str, arguments)])
        monkeypatch.setattr(signal, "signal", lambda *_: None)
        with pytest.raises(SystemExit) as ended:
            cli.main()
        printed = capsys.readouterr()
        assert ended.value.code == status, printed
        return printed.out + printed.err

    return run


def test_letters_with_no_font_get_a_warning_that_names_one(command, tmp_path):
    printed = command("run", bare_study(tmp_path / "study.xlsx", title=f"Homes {NO_FONT}"))
    assert f"Warning: The brief shows boxes in place of {NO_FONT}, since no font" in printed
    assert "fonts-noto-core" in printed


def test_a_negative_id_is_not_taken_for_an_option(command, study, tmp_path):
    households = worked_case.table("households")
    households["id"] = households["id"].where(households.index > 0, -123456789012345678)
    households.to_csv(file := tmp_path / "households.csv", index=False)
    assert "Household -123456789012345678." in command(
        "explain", study, "-123456789012345678", "--households", file
    )


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


@pytest.mark.parametrize("method", ["published", "exact"])
def test_run_exports_the_worked_values_and_leaves_the_study_alone(command, tmp_path, method):
    study = bare_study(tmp_path / "study.xlsx", method=method)
    before = study.read_bytes()
    command("run", study, "--export", "csv", "--no-brief")
    keys = ["product", "case", "indicator"]
    found = pd.read_csv(tmp_path / "study-results" / "indicators.csv").set_index(keys).value
    expected = worked_case.table("expected").query("method == @method").set_index(keys).value
    assert found[expected.index].to_dict() == pytest.approx(
        expected.to_dict(), rel=1e-8, abs=1e-9, nan_ok=True
    )
    assert study.read_bytes() == before


def test_run_writes_the_brief_and_then_says_when_it_is_an_earlier_one(command, study, tmp_path):
    command("run", study, "--out", tmp_path / "out")
    assert set(contents(tmp_path / "out")) == {"results.xlsx", "brief.pdf"}
    assert "brief.pdf there is from an earlier run" in command(
        "run", study, "--out", tmp_path / "out", "--no-brief"
    )


@pytest.mark.parametrize("name", ["run", "check"])
def test_bad_input_gives_every_cell_and_status_2(command, study, name):
    book = openpyxl.load_workbook(study)
    book["Products"]["C2"], book["Settings"]["A2"] = 12, "populaton"
    book.save(study)
    printed = command(name, study, status=2)
    assert 'Products!C2 (interest rate of "Grant"): 12 is 1,200%. Type 12%.' in printed
    assert 'Settings!A2: There is no setting "populaton". Did you mean "population"?' in printed
    assert list(study.parent.iterdir()) == [study]


def test_check_gives_the_surveys_totals(command, study):
    printed = " ".join(command("check", study).split())
    assert "households: 12 rows" in printed
    assert "Households represented 250,000" in printed


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["run", "--export", "pdf"], "Choose one of"),
        (["run", "--households", "absent.csv"], "no such file"),
        (["explain", "77"], "No household"),
        (["design"], "needs a budget"),
        (["design", "--budget", "1,000"], "not a plain number"),
        (["what-if", "--vary", "interest_rate=8"], "--vary: 8 is 800%"),
        (["what-if", "--vary", "max_loan=100,000"], "not a plain number"),
        (["what-if", "--vary", "grant_amount=2,500,7,500"], '"2,500" could be one value or two'),
        (["plan"], "Project"),
        (["new"], "exists already"),
    ],
)
def test_a_bad_argument_gets_a_plain_message(command, study, arguments, words):
    assert words in command(arguments[0], study, *arguments[1:], status=2)


def test_each_format_asked_for_is_written_and_older_tables_are_pointed_out(command, study):
    printed = command("run", study, "--no-brief", "--export", "dta", "--export", "csv")
    assert "indicators.csv, indicators.dta" in printed
    assert "earlier run" not in printed
    assert "indicators.dta, are from an earlier run" in command("run", study, "--no-brief", "--export", "csv")


def test_a_survey_given_as_the_study_gets_the_command_that_starts_one(command, tmp_path):
    (survey := tmp_path / "survey.csv").write_text("income\n1\n")
    assert 'mortaff new study.xlsx --from "survey.csv"' in command("run", survey, status=2)


def test_explain_prints_the_worked_loan(command, study):
    assert "Loan 8,002" in " ".join(command("explain", study, "002").split())


def test_what_if_and_design_write_their_own_files(command, study):
    command("what-if", study, "--vary", "interest_rate=10%,0.12", "--export", "csv")
    command("design", study, "--budget", "3e9", "--low-income", "--export", "csv")
    folder = study.with_name("study-results")
    today = pd.read_csv(folder / "what_if.csv").query("input_value == 0.12 and indicator == 'loan_share'")
    assert today.value.item() == pytest.approx(0.47)
    assert 0 < pd.read_csv(folder / "designs.csv").query("winner").cost_published.item() <= 3e9
    assert {"what-if.xlsx", "design.xlsx"} <= set(contents(folder))


def test_what_if_gives_both_flows_of_a_price_rise_and_why(command, study, tmp_path):
    """Made up. A rise of 100% prices out the renter, and takes the owner's equity from 0 to 200,000."""
    rows = {"income": [50_000, 500_000], "savings": [60_000, 0], "owner": [0, 1], "weight": [700, 900]}
    home = {"dwelling_value": [None, 200_000], "mortgage_balance": [0, 200_000]}
    pd.DataFrame(rows | home).to_csv(file := tmp_path / "two.csv", index=False)
    sheets = {
        "Products": [["criterion", "Loan"], ["interest_rate", 0], ["term_years", 20], ["max_ltv", 0.8]],
        "Settings": [
            ["setting", "value"],
            *([f"{home}_price", 250_000] for home in ("median", "modest", "low")),
        ],
    }
    with pd.ExcelWriter(study) as book:
        for name, table in sheets.items():
            pd.DataFrame(table).to_excel(book, sheet_name=name, index=False, header=False)
    printed = command("what-if", study, "--households", file, "--vary", "price_change=0,1")
    assert "would price out 700 of today's buyers, and bring in 900" in printed
    assert "owners' homes rise too" in printed


def test_a_result_never_replaces_an_input(command, tmp_path):
    study = bare_study(tmp_path / "results.xlsx")
    before = contents(tmp_path)
    assert "is an input" in command("run", study, "--out", tmp_path, "--no-brief", status=2)
    assert contents(tmp_path) == before


@pytest.mark.parametrize("shared_for_writing", [False, True])
def test_a_locked_file_leaves_all_earlier_results_as_they_were(
    command, study, tmp_path, monkeypatch, shared_for_writing
):
    out = tmp_path / "out"
    command("run", study, "--out", out, "--no-brief", "--export", "csv")
    before = contents(out)
    hold_open(monkeypatch, out / "indicators.csv", shared_for_writing)
    printed = command(
        "run", bare_study(study, method="exact"), "--out", out, "--no-brief", "--export", "csv", status=2
    )
    assert "indicators.csv could not be written" in printed
    assert "Close it" in printed
    assert contents(out) == before


@pytest.mark.skipif(os.name == "nt", reason="needs a limit on file size")
def test_a_full_disk_leaves_earlier_results_as_they_were(command, study, tmp_path):
    import resource

    out = tmp_path / "out"
    command("run", study, "--out", out, "--no-brief")
    before = contents(out)
    ended = subprocess.run(
        [sys.executable, "-B", "-m", "mortaff", "run", study, "--out", out, "--no-brief"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000)),
        capture_output=True,
        text=True,
    )
    assert ended.returncode == 2
    assert ended.stderr.splitlines()[-1].startswith(f"{out / 'results.xlsx'} could not be written")
    assert list(out.iterdir()) == [out / "results.xlsx"]
    assert contents(out) == before


@pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals")
@pytest.mark.parametrize("name", ["SIGTERM", "SIGKILL"])
def test_a_run_killed_half_way_leaves_earlier_results_as_they_were(command, study, tmp_path, name):
    out = tmp_path / "out"
    command("run", study, "--out", out, "--no-brief")
    before = contents(out)
    arguments = [sys.executable, "-m", "mortaff", "run", bare_study(study, method="exact"), "--out", out]
    with subprocess.Popen(arguments, stderr=subprocess.PIPE, text=True) as running:
        while running.poll() is None and not list(out.glob(".*/in/results.xlsx")):
            time.sleep(0.005)
        running.send_signal(getattr(signal, name))
        complaint = running.stderr.read()
    assert contents(out) == before
    if name == "SIGTERM":
        assert complaint.endswith("Stopped. Any earlier results are as they were.\n")
        assert list(out.iterdir()) == [out / "results.xlsx"]


def test_the_help_names_every_export_format(command):
    printed = command("run", "--help")
    assert all(name in printed for name in FORMATS)


def test_new_patterns_makes_a_study_that_passes_its_check(command, tmp_path):
    assert "not any country's current law" in command("new", tmp_path / "rules.xlsx", "--patterns")
    assert "France: PTZ" in command("check", tmp_path / "rules.xlsx")


def test_explain_gives_many_programmes_a_few_at_a_time_with_their_formulas(command):
    lines = command("explain", bundled("workbooks") / "patterns.xlsx", 5).splitlines()
    assert not any("Market loan" in line and "State guarantee" in line for line in lines)
    assert "  Lump-sum grant: if(price <= 300000, 100000, 70000)" in lines


@pytest.mark.parametrize("arguments", [["what-if"], ["design", "--budget", "3e8"]])
def test_one_analysis_speaks_english_and_does_not_call_the_outlook_idle(command, tmp_path, arguments):
    study = bare_study(tmp_path / "study.xlsx", outlook_years=2, purchase_rate=0.05, language="ru")
    printed = command(arguments[0], study, *arguments[1:])
    assert "do nothing" not in printed
    assert not re.search("[\u0400-\u04ff]", printed)


def test_what_if_says_why_it_cannot_vary_a_setting_of_the_outlook(command, study):
    printed = " ".join(command("what-if", study, "--vary", "purchase_rate=1%,2%", status=2).split())
    assert '"purchase_rate" does not change who can buy today' in printed

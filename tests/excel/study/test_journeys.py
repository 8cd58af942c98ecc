"""From `mortaff new --from` to a brief, on surveys as they are published: the recipes in the docs."""

import re
import subprocess
import sys
from zipfile import ZipFile

import numpy as np
import openpyxl
import pandas as pd
import pyreadstat
import pytest
from pypdf import PdfReader

from mortaff import run_workbook
from tests.study_editing import cell_of, edit

PRODUCTS = {
    "Criterion": ["Market loan", "Grant"],
    "Interest rate": [0.06, 0.06],
    "Term in years": [25, 25],
    "Highest loan-to-value": [0.9, 0.9],
    "Subsidy for": [None, "renters"],
    "Lump-sum grant": [None, 20_000],
}


def mortaff(*arguments, status=0):
    command = [sys.executable, "-X", "utf8", "-m", "mortaff", *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout + done.stderr


def run(study, case="trade_up"):
    """The indicators and households of the grant, and the brief's text."""
    out = study.parent / "out"
    mortaff("run", study, "--out", out, "--export", "parquet")
    indicators, details = (
        pd.read_parquet(out / f"{name}.parquet").query(f"product == 'Grant' and case == '{case}'")
        for name in ("indicators", "details")
    )
    brief = " ".join(" ".join(page.extract_text() for page in PdfReader(out / "brief.pdf").pages).split())
    return indicators.set_index("indicator")["value"], details, brief


def test_vermont_goes_from_its_zip_to_a_brief_without_its_vacant_homes(tmp_path, data):
    homes = pd.read_csv(data / "vermont_households.csv", dtype={"SERIALNO": str})
    homes = homes.merge(pd.read_csv(data / "vermont_replicate_weights.csv.gz", dtype={"SERIALNO": str}))
    weights = list(homes.filter(like="WGTP"))
    # Made up, in the published file's shape: vacant homes have weights, and group quarters have a person.
    vacant = homes[:3000].filter(["PUMA", "ADJHSG", "ADJINC", "VALP", *weights]).assign(NP=0)
    quarters = homes[:1000].filter(["PUMA", "ADJHSG", "ADJINC"]).assign(NP=1, **dict.fromkeys(weights, 0))
    others = pd.concat([vacant, quarters]).assign(SERIALNO=[f"2019GQ{row:07}" for row in range(4000)])
    with ZipFile(tmp_path / "csv_hvt.zip", "w") as archive:
        rows = pd.concat([homes, others]).sort_index(kind="stable")
        archive.writestr("psam_h50.csv", rows.to_csv(index=False, float_format="%.0f"))
        archive.writestr("ACS2015_2019_PUMS_README.pdf", "%PDF-1.4")

    study = tmp_path / "vermont.xlsx"
    mortaff("new", study, "--from", tmp_path / "csv_hvt.zip")
    assert "Keep rows" in cell_of(openpyxl.load_workbook(study)["Start"], "1. About this survey").value
    settings = {"Title": "Homes in Vermont", "Currency": "USD", "Margins of error": "yes"}
    edit(study, products=PRODUCTS, settings=settings)
    assert "Columns!C6" in mortaff("run", study, status=2)

    edit(study, confirm=True)
    figures, details, brief = run(study)
    # The survey's own totals: 260,027 households, 70.41% of them owners.
    assert figures["households"] == pytest.approx(260_027)
    assert figures["budget_potential"] / 20_000 / 260_027 == pytest.approx(1 - 0.7041, abs=5e-5)
    np.testing.assert_allclose(details["income"], homes["HINCP"] * homes["ADJINC"] / 12e6)
    assert "Homes in Vermont" in brief
    assert "80 replicate weights" in brief
    assert run_workbook(study).doubts.empty


def test_a_file_of_persons_goes_from_a_new_workbook_to_a_brief(tmp_path):
    """Made up. Only adults are asked for their income, and only the head about the home."""
    random = np.random.default_rng(1)
    homes = pd.DataFrame({"hhid": range(1, 601), "hhweight": random.integers(50, 150, 600)})
    homes["tenure"] = random.choice(["Owned", "Rented", "Rent-free"], 600, p=[0.6, 0.3, 0.1])
    homes["home_value"] = random.lognormal(11.8, 0.4, 600).round(-3) * (homes["tenure"] == "Owned")
    homes["savings"] = random.lognormal(9.3, 1, 600).round(-1)
    people = homes.loc[homes.index.repeat(random.integers(1, 6, 600))].reset_index(drop=True)
    people["line"] = people.groupby("hhid").cumcount() + 1
    people["age"] = np.where(
        people["line"] <= 2, *random.integers([[22], [0]], [[80], [18]], (2, len(people)))
    )
    people["monthly_income"] = random.lognormal(7.4, 0.5, len(people)).round()
    people.loc[people["age"] < 18, "monthly_income"] = None
    people.loc[people["line"] > 1, ["tenure", "home_value", "savings"]] = None
    people.to_csv(tmp_path / "people.csv", index=False)

    study = tmp_path / "people.xlsx"
    mortaff("new", study, "--from", tmp_path / "people.csv")
    start = openpyxl.load_workbook(study)["Start"]
    assert "a row for each person" in cell_of(start, "1. About this survey").value
    edit(study, confirm=True, products=PRODUCTS, settings={"Title": "Made-up persons", "Made-up data": "yes"})
    figures, details, brief = run(study)
    np.testing.assert_allclose(details["income"], people.groupby("hhid")["monthly_income"].sum())
    assert figures["households"] == pytest.approx(homes["hhweight"].sum())
    renters = homes.loc[homes["tenure"] != "Owned", "hhweight"].sum()
    assert figures["budget_potential"] == pytest.approx(20_000 * renters)
    assert "Made-up persons" in brief
    assert run_workbook(study).doubts.empty


def test_a_table_of_deciles_goes_from_a_new_workbook_to_a_brief(tmp_path):
    """Made up."""
    ends = np.array([300, 800, 1100, 1400, 1700, 2100, 2500, 3100, 3900, 5400, 12_000])
    owners = np.arange(40, 90, 5) / 100
    table = {"Decile": range(1, 11), "Lowest": ends[:-1], "Highest": ends[1:], "Households": 250_000}
    pd.DataFrame(table | {"Owning": owners}).to_excel(tmp_path / "deciles.xlsx", index=False)

    study = tmp_path / "table.xlsx"
    mortaff("new", study, "--from", tmp_path / "deciles.xlsx")
    assert "groups" in cell_of(openpyxl.load_workbook(study)["Start"], "1. About this survey").value
    edit(
        study,
        products=PRODUCTS,
        settings={"Rows are": "groups", "Headline case": "new_purchase", "Made-up data": "yes"}
        | {"Median price": 150_000, "Modest price": 100_000, "Low price": 60_000},
        columns={
            ("households", "Monthly income"): "between(Lowest, Highest)",
            ("households", "Survey weight"): "Households",
            ("households", "Owner"): "between(0, 1) < Owning",
        },
    )
    figures, _, brief = run(study, "new_purchase")
    assert figures["budget_potential"] == pytest.approx(20_000 * 250_000 * (1 - owners).sum())
    incomes = run_workbook(study).study.households.income
    assert np.histogram(incomes, ends)[0].tolist() == [200] * 10
    assert incomes.mean() == pytest.approx((ends[:-1] + ends[1:]).mean() / 2)
    assert "spread" in brief
    assert run_workbook(study).doubts.empty


def test_bolivia_goes_from_a_new_workbook_to_a_brief_with_its_members_and_spending(tmp_path, data):
    study = tmp_path / "bolivia.xlsx"
    mortaff("new", study, "--from", data / "bolivia_households.sav")
    book = openpyxl.load_workbook(study)
    assert cell_of(book["Survey columns"], "yhog").value == "Ingreso del hogar (Bs/mes)"
    assert any("type s01a_05 * 200" in str(cell.value) for cell in book["Columns"]["E"])

    edit(
        study,
        confirm=True,
        products=PRODUCTS | {"Lowest age": [21, 21], "Highest age": [65, 65], "Lump-sum grant": [None, 5000]},
        settings={
            "Title": "Vivienda en Bolivia",
            "Currency": "BOB",
            "Members file": str(data / "bolivia_members.csv"),
            "Extra files": str(data / "bolivia_spending.sav"),
            "Break down by": "depto",
        },
        columns={
            ("households", "Dwelling value"): "s01a_05 * 200",
            # s10b_10_26, transfers to other households, is only in the spending file.
            ("households", "Monthly obligations"): "s10b_10_23 + s10b_10_24 + s10b_10_25 + s10b_10_26",
            ("members", "Age"): "s02a_03",
            ("members", "Related"): "s02a_05 in (1, 2)",
        },
    )
    figures, details, brief = run(study)
    survey = pyreadstat.read_sav(data / "bolivia_households.sav")[0].set_index("folio")
    spending = pyreadstat.read_sav(data / "bolivia_spending.sav")[0].set_index("folio")
    debts = spending[[f"s10b_10_{item}" for item in (23, 24, 25, 26)]].sum(axis=1)
    details = details.set_index("id")
    payment = (0.3 * (survey["yhog"] - debts)).clip(lower=0)
    owners = survey.index[survey["s01a_02"] <= 2].intersection(details.index)
    np.testing.assert_allclose(details.loc[owners, "payment"], payment[owners])
    np.testing.assert_allclose(details.loc[owners, "dwelling_value"], 200 * survey.loc[owners, "s01a_05"])
    assert figures["households"] == pytest.approx(survey["factor"].sum())
    assert run_workbook(study).doubts.empty
    assert "Vivienda en Bolivia" in brief
    for words in ("Cochabamba", "Breakdown by Departamento", "“s01a_05 * 200”", "if nobody has savings"):
        assert words in " ".join(brief.split())
    assert f"{figures['buyer_share']:.1%}" in brief


def in_spanish(text):
    """The amounts in a text, each as near as it is written: millions to three digits, and counts to two."""
    amounts = []
    for whole, decimals, millions in re.findall(r"([\d.]+)(?:,(\d+))?( M)?", text):
        whole = whole.replace(".", "")
        amount = float(f"{whole}.{decimals}0")
        half_a_digit = 1e6 * 10.0 ** (len(whole) - 3) / 2
        amounts.append(
            pytest.approx(amount * 1e6, abs=half_a_digit) if millions else pytest.approx(amount, rel=0.05)
        )
    return amounts


def test_bolivia_goes_from_a_programmes_rules_to_next_years_cost_in_spanish(tmp_path, data):
    """The programme and the settings are made up."""
    study, out = tmp_path / "bolivia.xlsx", tmp_path / "out"
    mortaff("new", study, "--from", data / "bolivia_households.sav")
    programme = {
        "Like": "Crédito de mercado",
        "Subsidy for": "renters",
        "Subsidy income limit": 10_000,
        "Lump-sum grant": "if(income <= 5000, 45000, 30000)",
        "Rate cut": "if(price <= 200000, 3%, 2%)",
        "Subsidy price limit": 350_000,
        "Rate cut: years": 7,
    }
    edit(
        study,
        confirm=True,
        columns={("households", "Dwelling value"): "s01a_05 * 200"},
        products={"Criterion": ["Crédito de mercado", "Mi Primera Casa"]}
        | {"Interest rate": 0.08, "Term in years": 20, "Highest loan-to-value": 0.9}
        | {label: [None, typed] for label, typed in programme.items()},
        settings={"Title": "Mi Primera Casa: costo del primer año", "Currency": "BOB", "Language": "es"}
        | {"Median price": 420_000, "Modest price": 280_000, "Low price": 175_000}
        | {"Income change": 0.3, "Outlook years": 1, "Purchase rate": 0.02},
    )
    assert "Doubt" not in mortaff("run", study, "--out", out, "--export", "parquet")
    outlook = pd.read_parquet(out / "outlook.parquet")
    guesses = pd.read_parquet(out / "outlook_by_savings.parquet")
    first = guesses.query("year == 1")
    assert outlook["year"].tolist() == [1, 2, 3, 4, 5, 6, 7]
    assert outlook["outlay"][0] == first["outlay"].iloc[0]

    # With no savings the grant is the down payment, so the survey alone says who can buy at 175,000 and 5%.
    survey = pyreadstat.read_sav(data / "bolivia_households.sav")[0].set_index("folio")
    income = 1.3 * survey["yhog"]
    debts = 1.3 * survey.filter(regex="s10b_10_2[345]").sum(axis=1) + survey["s10b_10_22"]
    grant = pd.Series(np.where(income <= 5000, 45_000, 30_000), survey.index)
    payment = -(175_000 - grant) * (0.05 / 12) / np.expm1(-240 * np.log1p(0.05 / 12))
    paid = (survey["s01a_02"] > 2) & (income <= 10_000) & (0.3 * (income - debts) >= payment)
    assert outlook["recipients"][0] == pytest.approx(0.02 * survey["factor"][paid].sum())
    grants = 0.02 * (survey["factor"] * grant)[paid].sum()
    assert 0 < outlook["outlay"][0] - grants < outlook["recipients"][0] * 0.03 * 350_000

    pages = [page.extract_text(extraction_mode="layout") for page in PdfReader(out / "brief.pdf").pages]
    lines = [" ".join(line.split()) for line in pages[0].splitlines()]
    top = next(at for at, line in enumerate(lines) if re.match(r"Mi Primera Casa .*\d ?%", line))
    shown = [in_spanish(line)[-3:] for line in lines[top:] if line][:3]
    assert first[["outlay", "committed", "new_buyers"]].to_numpy().tolist() == shown
    brief = " ".join(" ".join(pages).split())
    assert "Pago, año 1" in brief
    assert not re.findall(r"(?i)\b(?:the|of|and|with|who|year|income|savings|price|renters|if)\b", brief)

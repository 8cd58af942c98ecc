"""study.xlsx is a made-up study of release 1.1: still format 1, with its formulas, schedules and outlook."""

from pathlib import Path

import openpyxl

import mortaff

FROZEN = Path(__file__).with_name("study.xlsx")
SETTINGS = {
    "language": "es", "income_change": 0.1, "supply_elasticity": 1.5, "outlook_years": 3,
    "purchase_rate": 0.05, "take_up": 0.8, "income_trend": 0.03, "price_trend": 0.04,
    "yearly_budget": 50_000_000,
}  # fmt: skip


def test_it_opens_whole_and_runs():
    results = mortaff.run_workbook(FROZEN)
    assert {name: getattr(results.settings, name) for name in SETTINGS} == SETTINGS
    rows = list(openpyxl.load_workbook(FROZEN)["Products"].values)
    names = next(row for row in rows if row[0] == "Criterion")
    assert len(results.products) == 22
    for product in results.products:
        typed = {row[names.index(product.name)] for row in rows[rows.index(names) + 1 :]}
        formulas = {each for each in typed if isinstance(each, str) and "(" in each}
        numbers = {each for each in typed if isinstance(each, int | float)}
        assert formulas | numbers <= set(product.model_dump().values()), product.name
    assert set(results.table("outlook")["product"]) == {each.name for each in results.subsidised}

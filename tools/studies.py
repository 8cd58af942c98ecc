"""The contents of the study workbooks that ship with mortaff."""

from typing import Any

import numpy as np

from mortaff.excel.study.contents import Contents, Step, run_step
from mortaff.planner.project import STUDY_OF_1978
from mortaff.reading.proposals.known_surveys import CONSUMER_FINANCES
from mortaff.reading.proposals.proposal import ColumnRow
from tools.made_up import made_up_households, made_up_prices

_PLAN_STEP = (
    "Press Plan project. Without the mortaff add-in, save this file and give it to the command mortaff plan."
)


def example() -> Contents:
    headers = {"region": "Region", "area": "Area", "floor_area": "Floor area", "building_age": "Building age"}
    households = made_up_households(5000, seed=1).drop(columns=["living_cost", "max_payment"])
    households["id"] = [f"H{number:04}" for number in households["id"]]
    # Every sixth owner gives no value, which leaves it to the regression.
    households.loc[~households["owner"] | (np.arange(len(households)) % 6 == 0), "dwelling_value"] = np.nan
    loan = {
        "interest_rate": 0.085,
        "term_years": 25,
        "max_ltv": 0.9,
        "min_loan": 10_000,
        "max_loan": 400_000,
        "payment_to_income": 0.3,
        "stress_rate": 0.01,
        "max_loan_to_income": 3.5,
        "insurance_rate": 0.003,
        "application_fee": 150,
        "appraisal_fee": 200,
        "registration_fee": 150,
        "notary_rate": 0.005,
        "broker_rate": 0.01,
        "transfer_tax_rate": 0.015,
        "check_credit_history": True,
        "min_age": 21,
        "max_age": 65,
    }
    subsidised = loan | {"subsidy_for": "renters", "subsidy_income_limit": 3000}
    return Contents(
        "Example: helping renters to buy a home",
        "All data in this workbook is made up: the 5,000 households, the home prices, the loan terms and the "
        "housing project. It describes no real country. It compares a market loan with a lump-sum grant, a "
        "percentage grant and a rate cut, each for renters below an income limit.",
        [
            run_step(),
            Step("Change a product", "On Products, change a rate or a grant, and run it again.", "Products"),
            Step(
                "Ask further",
                "Settings turns on the budget by year, prices that respond, margins of error, a breakdown by "
                "region, what-if tables and the search for the best use of a budget. Some owners gave no "
                "dwelling value: a regression on Prices fills it.",
                "Settings",
            ),
            Step("Plan a project", f"Project describes 4,000 low-cost houses. {_PLAN_STEP}", "Project"),
            Step("Start your own", "Press New study, or use the command mortaff new."),
        ],
        settings={
            "title": "Helping renters to buy a home",
            "organisation": "Example Housing Agency",
            "currency": "crowns",
            "data_source": "Made-up households and home prices",
            "made_up_data": True,
            "hedonic_on": list(headers.values()),
            "supply_elasticity": 1.5,
            "outlook_years": 5,
            "purchase_rate": 0.06,
            "take_up": 0.8,
            "income_trend": 0.03,
            "price_trend": 0.04,
            "yearly_budget": 100_000_000,
            "breakdown_by": "Region",
            "margins_of_error": True,
            "what_if": True,
            "subsidy_budget": 500_000_000,
            "design_product": "Lump-sum grant",
        },
        products={
            "Market loan": loan,
            "Lump-sum grant": subsidised | {"grant_amount": 10_000},
            "Percentage grant": subsidised | {"grant_rate": 0.08},
            "Rate cut": subsidised | {"rate_subsidy": 0.03},
        },
        tables={
            "households": households.rename(columns=headers),
            "prices": made_up_prices(800, seed=2).rename(columns=headers),
        },
        project={
            "units": 4000,
            "incomes": range(7000, 21001, 2000),
            "house_sizes": range(45, 86, 5),
            "cost_per_m2": [950],
            "interest_rates": [0.06, 0.07, 0.08],
            "income_shares": [0.2, 0.25, 0.3],
            "terms": [15, 20, 25],
            "grace_years": 1,
            "flexible_terms": True,
            "down_payments": ["level", "progressive"],
            "level_down_payment": 0.1,
            "progressive_from": 0.05,
            "progressive_to": 0.2,
            "income_growth": 0.035,
            "cost_of_capital": 0.085,
        },
    )


def us_scf() -> Contents:
    loan: dict[str, Any] = {
        "interest_rate": 0.065,
        "term_years": 30,
        "max_ltv": 0.9,
        "min_loan": 10_000,
        "max_loan": 750_000,
        "payment_to_income": 0.3,
        "insurance_rate": 0.005,
        "application_fee": 1500,
        "notary_rate": 0.01,
        "broker_rate": 0.02,
        "transfer_tax_rate": 0.01,
        "check_credit_history": True,
        "min_age": 21,
        "max_age": 70,
    }
    for_renters = loan | {"subsidy_for": "renters"}
    return Contents(
        "United States: help for renters who would buy",
        "This study runs on the Federal Reserve Board's 2022 Survey of Consumer Finances, which you "
        "download. It holds no households itself. The target prices are percentiles of the owners' own home "
        "values in that survey. The loan terms and subsidies are illustrations, not actual programmes.",
        [
            Step(
                "Download the survey",
                "Get the 2022 Summary Extract Public Data in CSV format, from "
                "federalreserve.gov/econres/files/scfp2022excel.zip",
                "https://www.federalreserve.gov/econres/files/scfp2022excel.zip",
            ),
            Step(
                "Put it here",
                "Put the zip, as it is, in this workbook's folder, where Settings looks for it. Or give its "
                "path to the command: mortaff run us-scf.xlsx --households scfp2022excel.zip",
                "Settings",
            ),
            run_step(),
            Step(
                "Check the dollars",
                "Checks should show 131.3 million families, with a median income near 5,850 a month. If it "
                "is higher, the Board has restated the file in a later year's dollars: clear the three "
                "target prices on Settings, and they are taken from the file.",
            ),
        ],
        settings={
            "title": "Helping US renters buy a home",
            "currency": "USD",
            "locale": "en_US",
            "data_source": "Survey of Consumer Finances 2022, Federal Reserve Board",
            "population": 131_306_391,
            "median_price": 315_000,
            "modest_price": 185_000,
            "low_price": 88_000,
            "households_file": "scfp2022excel.zip",
        },
        products={
            "Market loan": loan,
            "Lump-sum grant": for_renters | {"grant_amount": 20_000},
            "Income-tested grant": for_renters | {"grant_amount": 10_000, "subsidy_income_limit": 5000},
            "Percentage grant": for_renters | {"grant_rate": 0.05},
        },
        columns=[ColumnRow(field, *meaning) for field, meaning in CONSUMER_FINANCES.items()],
    )


def housing_project_1978() -> Contents:
    return Contents(
        "A housing project of 6,000 units, 1978",
        "The Project sheet holds the inputs of a 1978 feasibility study for low-cost houses in Lebanon, sold "
        "on loans whose payments grow with income. mortaff ranks every combination of down payment, rate, "
        "share of income and term. A plan needs no survey and no products.",
        [
            Step(
                "Look at the project", "Project lists the income groups, houses and terms to try.", "Project"
            ),
            Step("Plan it", _PLAN_STEP),
            Step("Make it yours", "Type your own incomes, houses and terms over these, and plan it again."),
        ],
        settings={
            "title": "Financing 6,000 low-cost houses",
            "currency": "LBP",
            "data_source": "A 1978 feasibility study for Lebanon",
        },
        project={name: getattr(STUDY_OF_1978, name) for name in STUDY_OF_1978.model_fields_set},
    )

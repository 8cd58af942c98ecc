"""The same households under other settings or savings, and one product's figures on them."""

from dataclasses import replace
from math import nan
from typing import Any

import numpy as np
import pandas as pd

from mortaff.model.market import Market
from mortaff.model.tally import tally
from mortaff.results.indicators.catalogue import values_of
from mortaff.results.indicators.figures import by_both_methods
from mortaff.results.tables import Table
from mortaff.study.product import Product

# Savings, in months of income, that stand in where a survey has none.
MONTHS_SAVED = (0, 3, 12)
MONTHS_LABEL = "Savings, in months of income"
# A product's indicators in the headline case, with `new_buyers` and `low_income_buyers` as counts.
Figures = dict[str, float]
_OF_A_COST = ("cost_per_new_owner", "cost_per_new_buyer", "deadweight_share", "already_able_share")


def figures_on(market: Market, product: Product) -> Figures:
    return with_counts(values_of(tally(market, product)[market.settings.headline_case], product.subsidised))


def has_cost(figures: Figures) -> bool:
    """Above zero, and by more than the rounding of a second loan at the discount rate."""
    return figures.get("budget_total", 0.0) > 1e-12 * figures["households"] * figures["low_price"]


def helps_at_no_cost(figures: Figures) -> bool:
    """As a second loan does at the discount rate or above it."""
    is_drawn = any(figures.get(name, 0.0) > 0 for name in ("subsidised_share", "access_gain", "upgrade_gain"))
    return not has_cost(figures) and (is_drawn or figures.get("budget_total", 0.0) < 0)


def trades_down(figures: Figures) -> bool:
    """Some of the money goes to households that buy a cheaper home to qualify."""
    return has_cost(figures) and figures["budget_no_trading_down"] < figures["budget_total"] * (1 - 1e-9)


def with_counts(figures: Figures) -> Figures:
    if helps_at_no_cost(figures):
        figures = figures | {name: nan for name in _OF_A_COST if name in figures}
    counted = {"new_buyers": "access_gain", "low_income_buyers": "access_gain_low_income"}
    return figures | {
        name: figures[share] * figures["households"] for name, share in counted.items() if share in figures
    }


def with_settings(market: Market, **settings: Any) -> Market:
    return Market(replace(market.study, settings=market.settings.changed(**settings)))


def with_dearer_homes(market: Market, rise: float) -> Market:
    return with_settings(market, price_change=min((1 + market.settings.price_change) * (1 + rise) - 1, 4))


def with_savings(market: Market) -> dict[int, Market]:
    """By months saved. Empty where the survey has savings."""
    study = market.study
    if not study.lacks_savings:
        return {}
    income = np.maximum(study.households.income, 0.0)
    return {
        months: Market(replace(study, households=replace(study.households, savings=income * months)))
        if months
        else market
        for months in MONTHS_SAVED
    }


def by_savings_table(tables: dict[int, Table]) -> Table:
    """One table for all guesses, from that of each."""
    first = next(iter(tables.values()))
    frame = pd.concat([each.frame.assign(months_saved=months) for months, each in tables.items()])
    frame = frame[["months_saved", *first.frame.columns]].reset_index(drop=True)
    return Table(f"{first.name}_by_savings", frame, {"months_saved": MONTHS_LABEL, **first.labels})


def with_other_cost(market: Market, product: Product) -> Figures:
    tallies, other = by_both_methods(market, product, market.batches_of(market.settings.headline_case))
    return with_counts(values_of(tallies[market.settings.headline_case], product.subsidised)) | other

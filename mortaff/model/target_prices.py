"""The prices of a median, a modest and a low-priced home."""

from dataclasses import dataclass
from itertools import pairwise

from mortaff.arrays import Floats
from mortaff.model.statistics.weighted import percentiles
from mortaff.study.checked import Study

# The three homes, in the order that sheets and briefs show them.
PERCENTILES = {"median": 0.5, "modest": 0.25, "low": 0.1}


@dataclass(frozen=True)
class TargetPrices:
    median: float
    modest: float
    low: float
    # The prices or owners' values behind them: 0 where all three were typed in.
    sampled: int = 0


def target_prices(study: Study, weight: Floats, group: int | None = None) -> TargetPrices:
    """For the whole survey, or from the prices of one breakdown group."""
    typed = {bracket: getattr(study.settings, f"{bracket}_price") for bracket in PERCENTILES}
    prices, sampled = typed, 0
    if None in typed.values():
        values, weights, sampled = _sample(study, weight, group)
        found = percentiles(values, weights, list(PERCENTILES.values()))
        prices = {
            bracket: typed[bracket] or float(price) for bracket, price in zip(typed, found, strict=True)
        }

    for dearer, cheaper in pairwise(prices):
        if prices[cheaper] > prices[dearer]:
            raise study.refusal(
                f"{cheaper if typed[cheaper] else dearer}_price",
                f"The {cheaper} price of {prices[cheaper]:,.0f} is above the {dearer} price of "
                f"{prices[dearer]:,.0f}. Type all three target prices, or none.",
            )
    if prices["low"] <= 0:
        raise study.refusal(
            "low_price",
            "A tenth or more of owners have a dwelling value of 0, which cannot be a target price. "
            "Type the target prices, or mark 0 as missing on the Columns sheet.",
        )
    change = 1 + study.settings.price_change
    return TargetPrices(prices["median"] * change, prices["modest"] * change, prices["low"] * change, sampled)


def _sample(study: Study, weight: Floats, group: int | None) -> tuple[Floats, Floats, int]:
    households, prices = study.households, study.prices
    if prices is None:
        values, weights, groups, counts = (
            households.dwelling_value,
            weight,
            households.group,
            households.owner & ("trade_up" in study.cases),
        )
    else:
        values, weights, groups, counts = prices.price, prices.weight, prices.group, prices.weight > 0
    if group is not None and groups is not None:
        counts = counts & (groups.codes == group)
    values, weights = values[counts], weights[counts]
    if weights.sum() > 0:
        return values, weights, households.sampled(counts) if prices is None else len(values)
    if group is not None and groups is not None:
        raise study.refusal(
            "prices_by_group",
            f'There are no prices for the group "{groups.categories[group]}". Add some, or type no.',
        )
    raise study.refusal(
        "median_price",
        "There are no prices, and no owners' dwelling values, to take the target prices from. "
        "Fill in Prices, or type the median, modest and low price.",
    )

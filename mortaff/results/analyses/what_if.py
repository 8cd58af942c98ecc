"""One product under other criteria or settings: one-way tables, and a two-way table."""

from dataclasses import dataclass, replace
from itertools import product as every_pair
from math import isclose

import numpy as np
import pandas as pd

from mortaff.arrays import Flags
from mortaff.errors import InputError, nearest_hint
from mortaff.model.assessment import Assessment
from mortaff.model.market import Market
from mortaff.model.tally import tally
from mortaff.progress import Progress, silent
from mortaff.results.analyses.refusals import NotApplicableError
from mortaff.results.analyses.variants import with_settings
from mortaff.results.indicators.catalogue import INDICATORS, SHOCK, Indicator, headline_indicators
from mortaff.results.tables import Table, labelled
from mortaff.sentences import message
from mortaff.study.declarations import Input, Unit
from mortaff.study.product import SUBSIDY_CONDITIONS, SUBSIDY_TERMS, Product
from mortaff.study.settings import variable_input, variable_inputs

PRICE_RISES = (0.15, 0.20)
SHIFT_LABELS = {
    "priced_out": message("Households priced out"),
    "brought_in": message("Households brought in"),
}


@dataclass(frozen=True)
class Scenario:
    # Headline indicators, and `priced_out` and `brought_in`: households that stop and start being buyers.
    figures: dict[str, float]
    is_today: bool


@dataclass(frozen=True)
class OneWay:
    input: Input
    scenarios: dict[float, Scenario]


@dataclass(frozen=True)
class TwoWay:
    rows: Input
    columns: Input
    row_values: list[float]
    column_values: list[float]
    # A pair that is not a valid product, such as a rate below its cut, is absent.
    scenarios: dict[tuple[float, float], Scenario]


@dataclass(frozen=True)
class WhatIf:
    """In the headline case."""

    product: Product
    indicator: Indicator
    one_way: list[OneWay]
    two_way: TwoWay | None
    # What the default tables leave out: terms that are formulas, and steps at which a formula fails.
    formulas: list[Input]
    failed: list[tuple[Input, float]]

    @property
    def shocks(self) -> list[float]:
        """`payment_shock_share` in the one-way tables, where it is above zero."""
        shares = (each.figures.get(SHOCK, 0.0) for one in self.one_way for each in one.scenarios.values())
        return [share for share in shares if share > 0]

    def tables(self) -> list[Table]:
        rows = [
            (self.product.name, table.input.name, value, None, np.nan, name, figure)
            for table in self.one_way
            for value, scenario in table.scenarios.items()
            for name, figure in scenario.figures.items()
        ]
        if grid := self.two_way:
            rows += [
                (self.product.name, grid.rows.name, first, grid.columns.name, second, name, figure)  # type: ignore[misc]
                for (first, second), scenario in grid.scenarios.items()
                for name, figure in scenario.figures.items()
            ]
        labels = {
            "input": "Input varied",
            "input_value": "Its value",
            "second_input": "Second input varied",
            "second_input_value": "Its value",
        }
        frame = pd.DataFrame(rows, columns=["product", *labels, "indicator", "value"])
        table = labelled("what_if", frame.astype({"second_input": "str"}), **labels)
        return [
            replace(table, value_labels={"indicator": {**table.value_labels["indicator"], **SHIFT_LABELS}})
        ]


def what_if(market: Market, *, progress: Progress = silent) -> WhatIf:
    """The tables that the settings describe: by default the interest rate, the LTV and rising prices."""
    settings = market.settings
    variations = _Variations(market, progress)
    formulas = []
    if rows := variable_input(settings.what_if_rows or ""):
        axes = [variations.one_way(rows, settings.what_if_row_values, "what_if_row_values")]
        if columns := variable_input(settings.what_if_columns or ""):
            axes.append(variations.one_way(columns, settings.what_if_column_values, "what_if_column_values"))
    else:
        defaults = [variable_inputs()[name] for name in ("interest_rate", "max_ltv", "price_change")]
        formulas = [each for each in defaults if each.name in variations.product.formulas]
        axes = [
            variations.one_way(each, (), "what_if_row_values") for each in defaults if each not in formulas
        ]
    two_way = variations.two_way(*axes[:2]) if len(axes) > 1 else None
    return WhatIf(variations.product, variations.indicator, axes, two_way, formulas, variations.failed)


def what_if_indicator(market: Market) -> Indicator:
    typed = market.settings.what_if_indicator.strip()
    for indicator in INDICATORS.values():
        if typed.casefold() in (indicator.name, indicator.label.casefold()):
            return indicator
    hint = nearest_hint(typed, INDICATORS) or " Take a name from the Indicators sheet."
    raise market.study.refusal("what_if_indicator", f'There is no indicator "{typed}".{hint}')


class _Variations:
    def __init__(self, market: Market, progress: Progress) -> None:
        self.market, self.progress = market, progress
        self.product = market.study.product_named_by("what_if_product")
        self.indicator = what_if_indicator(market)
        self.buyers_today = _buyers(market, self.product)
        self.failed: list[tuple[Input, float]] = []

    def one_way(self, varied: Input, typed: tuple[float, ...], setting: str) -> OneWay:
        self._check_can_vary(varied)
        scenarios = {}
        for value in typed or self._steps(varied, setting):
            try:
                scenarios[value] = self._scenario({varied.name: value})
            except InputError as error:
                problem, formulas = error.problems[0], self.product.formulas
                tried = f"{varied.label} of {varied.shown(value)}"
                if problem.input_name in formulas and typed:
                    fault = replace(problem, message=f"{tried} cannot be tried. {problem.message}")
                    raise NotApplicableError(fault) from error
                if typed:
                    raise self.market.study.refusal(setting, f"{tried}: {problem.message}") from error
                # A step of our own choosing that is out of its own range needs no word.
                if problem.input_name in formulas:
                    self.failed.append((varied, value))
        return OneWay(varied, scenarios)

    def _check_can_vary(self, varied: Input) -> None:
        study = self.market.study
        if varied.name in self.product.formulas:
            fault = (
                "This is a formula, and a what-if table would put one number in its place for every "
                "household. Vary another input, or add a product with the formula changed."
            )
            raise NotApplicableError(study.at_criterion(self.product, varied.name, fault))
        if varied.needs_exact and study.settings.method == "published":
            fault = (
                f'"{varied.label}" can be varied only under the exact method, and this study runs under '
                "published. Type exact, or vary another input."
            )
            raise NotApplicableError(*study.refusal("method", fault).problems)

    def two_way(self, rows: OneWay, columns: OneWay) -> TwoWay:
        scenarios = {}
        for first, second in every_pair(rows.scenarios, columns.scenarios):
            try:
                scenarios[first, second] = self._scenario(
                    {rows.input.name: first, columns.input.name: second}
                )
            except InputError:
                continue
        return TwoWay(rows.input, columns.input, list(rows.scenarios), list(columns.scenarios), scenarios)

    def _today(self, name: str) -> float | None:
        market = self.market
        value: float | None = getattr(self.product if name in Product.inputs() else market.settings, name)
        if value is None and name.endswith("_price"):
            return float(getattr(market.prices, name.removesuffix("_price"))) / (
                1 + market.settings.price_change
            )
        return value

    def _steps(self, varied: Input, setting: str) -> list[float]:
        today = self._today(varied.name)
        if today is None or (today == 0 and varied.unit is not Unit.SHARE):
            fault = f"{varied.label} has no value today to take steps from. Type the values to try."
            raise self.market.study.refusal(setting, fault)
        if varied.name == "price_change":
            steps = [(1 + today) * (1 + rise) - 1 for rise in PRICE_RISES]
        elif varied.unit is Unit.SHARE:
            step = 0.05 if today >= 0.25 else 0.01
            steps = [today + step * count for count in (-3, -2, -1, 1, 2, 3)]
        else:
            steps = [today * factor for factor in (0.5, 0.75, 1.25, 1.5)]
        ceiling = max(today, 1.0) if varied.name == "max_ltv" else np.inf
        return sorted({today, *(round(step, 10) + 0.0 for step in steps if round(step, 10) <= ceiling)})

    def _scenario(self, changes: dict[str, float]) -> Scenario:
        self.progress("What if " + " and ".join(f"{name} is {value:g}" for name, value in changes.items()))
        criteria = {name: value for name, value in changes.items() if name in Product.inputs()}
        settings = {name: value for name, value in changes.items() if name not in criteria}
        product, market = self.product.changed(**criteria), self.market
        if product.has_age_limits and (unknown := market.households.of_unknown_age.sum()):
            fault = (
                f"Age limits need every household's age, and {unknown:,} have none. "
                "Give the product an age limit, so that they are left out."
            )
            raise market.study.refusal("what_if_rows", fault)
        if product.needs_living_costs and (unknown := np.isnan(market.households.living_cost).sum()):
            fault = f"{unknown:,} households have no living cost of their own. Try values above 0."
            raise market.study.refusal("what_if_rows", fault)
        if settings:
            market = with_settings(market, **settings)

        sums = tally(market, product)[market.settings.headline_case]
        subsidised = self.product.subsidised or bool({*SUBSIDY_TERMS, *SUBSIDY_CONDITIONS} & set(criteria))
        shock = bool(self.product.needing_exact or product.needing_exact)
        shown = [indicator.name for indicator in headline_indicators(subsidised, shock=shock)]
        figures = {name: INDICATORS[name].measure.value(sums) for name in (*shown, self.indicator.name)}
        buyers = _buyers(market, product)
        figures["priced_out"] = float(market.weight @ (self.buyers_today & ~buyers))
        figures["brought_in"] = float(market.weight @ (buyers & ~self.buyers_today))
        today = [self._today(name) for name in changes]
        return Scenario(
            figures,
            all(
                was is not None and isclose(was, now)
                for was, now in zip(today, changes.values(), strict=True)
            ),
        )


def _buyers(market: Market, product: Product) -> Flags:
    buyers = np.zeros(len(market.households), bool)
    for batch in market.batches_of(market.settings.headline_case):
        buyers[batch.rows] = Assessment(batch, product, market.settings.method).purchase.bracket > 0
    return buyers

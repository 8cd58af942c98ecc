"""What a run gives: the figures, the analyses that were asked for, and the tidy tables."""

from dataclasses import dataclass, field
from functools import cached_property
from math import nan

import pandas as pd

from mortaff.model.market import Market
from mortaff.results.analyses.breakdown import Breakdown
from mortaff.results.analyses.design_tables import design_tables
from mortaff.results.analyses.designer import Design
from mortaff.results.analyses.margins import Margins
from mortaff.results.analyses.outlook import Outlook
from mortaff.results.analyses.price_response import PriceResponse
from mortaff.results.analyses.refusals import Analysis, NotApplicableError, in_words, refusals_table
from mortaff.results.analyses.savings import Savings, assume_savings
from mortaff.results.analyses.valuation import Valuation
from mortaff.results.analyses.what_if import WhatIf
from mortaff.results.details import details_table, household_details
from mortaff.results.doubts import WeighedDoubt, doubts_table, weigh_doubts
from mortaff.results.indicators.catalogue import Indicator, headline_indicators
from mortaff.results.indicators.figures import BLANK, Figure, Key, shows_a_shock
from mortaff.results.tables import Table, labelled
from mortaff.study.checked import Study
from mortaff.study.product import Product
from mortaff.study.settings import Case, Settings

# Past this relative gap between the two methods' budgets, the results say so.
METHODS_DIFFER = 0.05


@dataclass(frozen=True, repr=False)
class Results:
    """Public: `indicators`, `details`, `doubts`, `warnings`, `best_design`, `value` and `table`."""

    market: Market
    figures: dict[Key, Figure]
    # Of each subsidised product: its headline `other_cost` and `other_owners`, under the method not chosen.
    other_figures: dict[str, dict[str, float]] = field(default_factory=dict)
    valuation: Valuation | None = None
    breakdown: Breakdown | None = None
    margins: Margins | None = None
    what_if: WhatIf | None = None
    design: Design | None = None
    # Both are of the products that are `projected`.
    outlook: Outlook | None = None
    price_response: PriceResponse | None = None
    # The analyses that were asked for and cannot apply.
    refused: dict[Analysis, NotApplicableError] = field(default_factory=dict)

    @cached_property
    def indicators(self) -> pd.DataFrame:
        """`product`, `case`, `indicator`, `value`, and `standard_error` with margins of error."""
        rows = [(*key, figure.value) for key, figure in self.figures.items()]
        frame = pd.DataFrame(rows, columns=["product", "case", "indicator", "value"])
        if self.margins:
            frame["standard_error"] = [self.margins.standard_errors.get(key, nan) for key in self.figures]
        return frame

    @cached_property
    def details(self) -> pd.DataFrame:
        """A row for each household, product and case, built when first asked for."""
        return household_details(self.market)

    @property
    def warnings(self) -> list[str]:
        """What the data lacks, or the inputs suggest, that can move the results."""
        return [*self.study.warnings, *(in_words(*each) for each in self.refused.items())]

    @property
    def doubts(self) -> pd.DataFrame:
        """A row for each doubt about the data, open or confirmed."""
        return doubts_table(self.weighed_doubts).frame

    @cached_property
    def savings(self) -> Savings | None:
        """Where the survey has none."""
        return assume_savings(self.market)

    @cached_property
    def weighed_doubts(self) -> list[WeighedDoubt]:
        return weigh_doubts(self.study, self.market)

    @property
    def best_design(self) -> Product | None:
        """The subsidy designer's winner, where it ran and found one."""
        winner = self.design.winner if self.design else None
        return winner.product if winner else None

    def value(self, product: str, indicator: str, case: Case | None = None) -> float:
        """One figure, in the headline case unless another is named. KeyError where there is none."""
        return self.figures[product, case or self.case, indicator].value

    def table(self, name: str) -> pd.DataFrame:
        """A result table by the name of its export file, such as "breakdown"."""
        for analysis, refusal in self.refused.items():
            if name == analysis:
                raise refusal
        frames = {table.name: table.frame for table in self.tables(details=name == "details")}
        if name not in frames:
            raise KeyError(f'This run has no table "{name}". It has: {", ".join([*frames, "details"])}.')
        return frames[name]

    @property
    def study(self) -> Study:
        return self.market.study

    @property
    def settings(self) -> Settings:
        return self.study.settings

    @property
    def products(self) -> tuple[Product, ...]:
        return self.study.products

    @property
    def case(self) -> Case:
        return self.settings.headline_case

    @property
    def subsidised(self) -> list[Product]:
        return [product for product in self.products if product.subsidised]

    @property
    def projected(self) -> list[Product]:
        """The subsidies, and then the designer's proposal, which page one may lead with."""
        proposal = self.design.proposal if self.design else None
        return [*self.subsidised, *([proposal.design.product] if proposal else [])]

    @property
    def headline_indicators(self) -> list[Indicator]:
        return headline_indicators(bool(self.subsidised), shock=shows_a_shock(self.figures))

    def figure(self, product: Product, indicator: str, case: Case | None = None) -> Figure:
        """Blank where the product has no such indicator."""
        return self.figures.get((product.name, case or self.case, indicator), BLANK)

    @property
    def other_budgets(self) -> dict[str, float]:
        return {name: each["other_cost"] for name, each in self.other_figures.items()}

    @property
    def method_gaps(self) -> dict[str, dict[str, float]]:
        """The headline budget by method, for each product on which the two differ by over 5%."""
        gaps = {}
        for name, other in self.other_budgets.items():
            own = self.value(name, "budget_total")
            if abs(own - other) > METHODS_DIFFER * min(own, other):
                published, exact = (own, other) if self.settings.method == "published" else (other, own)
                gaps[name] = {"published": published, "exact": exact}
        return gaps

    def tables(self, *, details: bool = True) -> list[Table]:
        tables = [labelled("indicators", self.indicators)]
        if details:
            tables.append(details_table(self.details))
        if self.study.doubts:
            tables.append(doubts_table(self.weighed_doubts))
        if self.margins:
            tables.append(self.margins.table(self.figures))
        if self.valuation:
            tables.append(self.valuation.table())
        if self.breakdown:
            tables.append(self.breakdown.table())
        if self.savings:
            tables.append(self.savings.table())
        if self.outlook:
            tables += self.outlook.tables(self.subsidised)
        if self.price_response:
            tables += self.price_response.tables(self.subsidised)
        if self.what_if:
            tables += self.what_if.tables()
        if self.design:
            tables += design_tables(self.design, self.settings.method)
        if self.refused:
            tables.append(refusals_table(self.refused))
        return tables

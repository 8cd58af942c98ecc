"""How far a subsidy bids prices up: the least π at which Q₁(π) ≤ Q₀(0) × (1 + π)^ε.

Q(π) is Σ weight × P / (1 + π) over the buyers of the `new_purchase` case, in which P does not depend on π. So
the sum falls in steps as households drop out, and between two steps the equation has a closed form.
"""

from bisect import bisect_left
from dataclasses import dataclass

import numpy as np

from mortaff.arrays import Floats, weighted_sum
from mortaff.model.assessment import Assessment
from mortaff.model.brackets import TIE
from mortaff.model.market import Market
from mortaff.study.product import Product

# At the point where a household drops out, it is out.
_JUST_OVER = 1 + 1e-12
# Two sums of the same terms differ by this much.
_ROUNDING = 1 + 1e-12


@dataclass(frozen=True)
class Demand:
    # Q₀(0).
    today: float
    # Each value of 1 + π past which a household drops out, in rising order.
    drops_out: Floats
    # Q₁ × (1 + π) up to each of those, and after the last.
    spending: Floats

    def price_rise(self, elasticity: float) -> float:
        """NaN where nobody can buy today."""
        if not self.today > 0:
            return np.nan
        if self.spending[0] <= self.today * _ROUNDING:
            return 0.0
        # On each step the two sides meet where (1 + π)^(1 + ε) is this.
        meets = self.spending / self.today
        step = _first_step(meets, self.drops_out, 1 + elasticity)
        floor = self.drops_out[step - 1] * _JUST_OVER if step else 1.0
        return float(max(meets[step] ** (1 / (1 + elasticity)), floor)) - 1


def demand(market: Market, product: Product, take_up: float) -> Demand:
    today, drops_out, spending = 0.0, [np.zeros(0)], [np.zeros(0)]
    for batch in market.passing_through("new_purchase"):
        assessed = Assessment(batch, product, market.settings.method)
        unhelped = assessed.without_subsidy
        today += weighted_sum(batch.weight * (unhelped.bracket > 0), unhelped.power)
        for (_, power, bracket), share in ((assessed.purchase, take_up), (unhelped, 1 - take_up)):
            if share:
                rows = np.flatnonzero(bracket)
                drops_out.append(power[rows] / (batch.prices.low * TIE))
                spending.append(share * batch.weight[rows] * power[rows])
    limits, spent = np.concatenate(drops_out), np.concatenate(spending)
    # Prices rise most where nothing is built and nobody drops out. Who is still in at that needs no sorting.
    may_drop = limits * today <= spent.sum()
    rows = np.flatnonzero(may_drop)
    rows = rows[np.argsort(limits[rows])]
    still_in = np.append(np.cumsum(spent[rows][::-1])[::-1], 0.0)
    return Demand(today, limits[rows], still_in + spent[~may_drop].sum())


def _first_step(meets: Floats, drops_out: Floats, power: float) -> int:
    """The first on which the sides meet before it ends. `meets` falls and `drops_out` rises."""
    return bisect_left(range(len(drops_out)), True, key=lambda at: meets[at] ** (1 / power) <= drops_out[at])

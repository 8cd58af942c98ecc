"""When a subsidy's money leaves the state and comes back, for buyers who all buy on one day.

Each stream is a closed form for its total up to a month, so no array of households by months is made.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from mortaff.arrays import Floats, Ints, weighted_sum
from mortaff.model.assessment import Assessment
from mortaff.model.deal_cost import cost_of, cut_of, due_at_once
from mortaff.model.finance import Repaid, discounted_balances
from mortaff.model.subsidy import cut_loan

_NOTHING: Floats = np.zeros(0)
_POOLED_AT_ONCE = 2048


class CashFlows(NamedTuple):
    """Weighted, and not discounted."""

    # The households that are paid or lent something.
    recipients: float
    at_purchase: float
    # By period, from the first.
    cut: Floats = _NOTHING
    repaid: Floats = _NOTHING


def cash_flows(assessment: Assessment, period: int = 12) -> CashFlows:
    """Of those who draw the subsidy. `period` is in months."""
    if not assessment.draws.any():
        return CashFlows(0.0, 0.0)
    with np.errstate(all="ignore"):
        return (_of_deals if assessment.is_searched else _by_closed_forms)(assessment, period)


def _by_closed_forms(assessment: Assessment, period: int) -> CashFlows:
    weight, (cost, cut, *_) = assessment.batch.weight * assessment.draws, assessment.support
    flows = CashFlows(weighted_sum(weight, cost > 0), weighted_sum(weight, cost - cut))
    if not assessment.product.rate_subsidy:
        return flows
    terms = assessment.subsidised_terms
    first = weight * assessment.if_eligible.loan * (terms.rate_subsidy / 12)
    return flows._replace(cut=_cut(first, cut_loan(terms, assessment.method), period))


def _of_deals(assessment: Assessment, period: int) -> CashFlows:
    rows, deal = assessment.helped.rows, assessment.helped.deal
    weight, cost = (assessment.batch.weight * assessment.draws)[rows], cost_of(deal)
    at_purchase = np.broadcast_to(cost.grant + cost.credit + cost.guarantee + deal.second_loan, len(rows))
    flows = CashFlows(
        weighted_sum(weight, (at_purchase > 0) | (cost.cut > 0)), weighted_sum(weight, at_purchase)
    )
    if cost.cut.any():
        first, loan = cut_of(deal)
        flows = flows._replace(cut=_cut(np.where(cost.cut > 0, weight * first, 0.0), loan, period))
    if deal.second_loan.any():
        due = weight * (deal.second_instalment + due_at_once(deal))
        flows = flows._replace(repaid=_repaid(due, *deal.second_months, period))
    return flows


def _cut(first: Floats, loan: Repaid, period: int) -> Floats:
    """The cut in month k is that of the first month, times the balance B(k − 1) of a loan of 1."""
    ends = _ends(first, loan.months, period)
    paid = np.zeros(len(ends))
    for amount, (rate, payment, months) in _pooled(first, *loan):
        paid += discounted_balances(rate, payment, np.minimum(ends, months), np.zeros(())) @ amount
    return np.diff(paid, prepend=0.0)


def _repaid(due: Floats, deferral: Floats, instalments: Floats, period: int) -> Floats:
    """`due` is each instalment, or the whole of a loan that has none."""
    ends = _ends(due, np.maximum(deferral + instalments, 1), period)
    paid = np.zeros(len(ends))
    for amount, (waits, count) in _pooled(due, deferral, instalments):
        paid += np.where(count > 0, np.clip(ends - waits, 0, count), ends >= waits) @ amount
    return np.diff(paid, prepend=0.0)


def _ends(amount: Floats, months: Floats, period: int) -> Floats:
    """A column: the last month of each period in which anything is paid."""
    last = np.max(months * (amount != 0))
    return np.arange(period, last + period, period, dtype=np.float64)[:, None]


def _pooled(amount: Floats, *terms: Floats) -> Iterator[tuple[Floats, list[Floats]]]:
    """The households that have the same terms as one, a few at a time."""
    if not any(np.ndim(each) for each in terms):
        yield np.array([amount.sum()]), list(terms)
        return
    rows = np.flatnonzero(amount)
    columns = [np.broadcast_to(each, len(amount))[rows] for each in terms]
    pool: Ints = np.zeros(len(rows), np.intp)
    for column, each in zip(columns, terms, strict=True):
        if np.ndim(each):
            pool = pd.factorize(pool * len(rows) + pd.factorize(column)[0])[0]
    totals = np.bincount(pool, amount[rows]).astype(np.float64)
    member = np.zeros(len(totals), np.intp)
    member[pool] = np.arange(len(rows))
    for start in range(0, len(totals), _POOLED_AT_ONCE):
        part = slice(start, start + _POOLED_AT_ONCE)
        yield totals[part], [column[member[part]] for column in columns]

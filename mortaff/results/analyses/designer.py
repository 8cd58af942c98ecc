"""The best use of a subsidy budget, among the lump-sum grant, the percentage grant and the rate cut."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

from mortaff.errors import InputError
from mortaff.model.market import Market
from mortaff.model.subsidy_search import INSTRUMENTS, Offer, SubsidySearch, rises_with_level
from mortaff.model.subsidy_trials import Queue
from mortaff.progress import Progress, silent
from mortaff.results.analyses.refusals import NotApplicableError
from mortaff.results.analyses.savings import by_months
from mortaff.results.analyses.variants import (
    Figures,
    figures_on,
    with_dearer_homes,
    with_other_cost,
    with_savings,
)
from mortaff.results.indicators.figures import other_method
from mortaff.study.checked import Study
from mortaff.study.product import Product
from mortaff.study.settings import DesignGoal, Method

GOAL_WORDS = {
    "new_buyers": "new buyers",
    "low_income_buyers": "low-income new buyers",
    "new_owners": "new owners",
}
# The budgets on the chart, as multiples of the one given.
BUDGET_MULTIPLES = (0.25, 0.5, 1.0, 1.5, 2.0)
# Levels tried for each instrument and budget, times the households: it keeps a census within a minute.
_EFFORT = 50_000_000
_FEWEST_TRIES, _MOST_TRIES = 30, 5000
# A level costs about this much more where each price is searched for, however few the households.
_SEARCHED_EFFORT, _MOST_SEARCHED_TRIES = 25, 150
PRICE_RISES = (0.05, 0.1)
# A design that loses more of its gain to those is fragile.
_FRAGILE = 0.25
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Candidate:
    """The best design of one instrument for one budget. Its figures come from running it as a product."""

    instrument: str
    budget: float
    product: Product
    figures: Figures
    costs: dict[Method, float]
    # What the goal counts, and the most that any level of this instrument could reach.
    gain: float
    bound: float

    @property
    def level(self) -> float:
        return float(getattr(self.product, self.instrument))


@dataclass(frozen=True)
class Proposal:
    """The design in terms that a law could have, and how it stands up."""

    design: Candidate
    # Its figures with prices higher, by the rise.
    dearer: dict[float, Figures]
    # The least of those rises that takes over a quarter of its gain.
    fragile_at: float | None
    # The study's product that gains most within the budget, if that is more.
    rival: Product | None
    # Where the survey has no savings: its figures by months saved, and whether it leads under each.
    by_months: dict[int, Figures]
    leads_whatever_the_savings: bool

    @property
    def is_best(self) -> bool:
        return self.rival is None and self.leads_whatever_the_savings


@dataclass(frozen=True)
class Design:
    base: Product
    budget: float
    goal: DesignGoal
    # The target groups that were tried.
    groups: Sequence[str]
    # By instrument and budget. None where that budget brings nobody in.
    frontier: dict[str, dict[float, Candidate | None]]
    # Each instrument's best at the budget given, with rounded terms.
    rounded: dict[str, Candidate | None]
    # No design can gain more.
    bound: float
    # None where no rounded terms bring anyone in within the budget.
    proposal: Proposal | None
    # The study's method, and the other where it can take every product.
    methods: Sequence[Method]
    # The instruments for which `bound` is no proof, since the base's formulas may favour an untried level.
    unproven: Sequence[str]

    @property
    def candidates(self) -> dict[str, Candidate | None]:
        """Each instrument's best at the budget given."""
        return {instrument: by_budget[self.budget] for instrument, by_budget in self.frontier.items()}

    @property
    def winner(self) -> Candidate | None:
        """With its terms unrounded."""
        return _best(self.candidates.values())

    @property
    def to_keep(self) -> Candidate | None:
        """What the brief leads with, and Add winner adds."""
        return self.proposal.design if self.proposal else self.winner

    @property
    def headroom(self) -> float:
        """The most by which an untried design could beat the winner, as a share: 0 after a full search."""
        return max(self.bound / self.winner.gain - 1, 0.0) if self.winner else 0.0


def design_subsidy(market: Market, *, progress: Progress = silent) -> Design:
    """For the budget, product and goal in the settings, in the headline case."""
    settings, study = market.settings, market.study
    budget = settings.subsidy_budget
    if budget is None:
        raise study.refusal(
            "subsidy_budget", "The subsidy designer needs a budget. Type the most that the subsidy may cost."
        )
    if not market.batches_of(settings.headline_case):
        raise study.refusal("headline_case", "This case holds no households to design for. Type trade_up.")
    loan = study.product_named_by("design_product").without_subsidy()
    if naming := loan.naming("subsidised"):
        fault = (
            "This term changes with the subsidy, so the smallest grant would bring its benefit at no cost, "
            "and a design on this loan would mislead. Name a product whose loan does not use subsidised in "
            f"{study.place_of('design_product')}."
        )
        raise NotApplicableError(*(study.at_criterion(loan, name, fault) for name in naming))
    base = loan.changed(subsidy_income_limit=None)
    try:
        return _design(market, base, budget, progress)
    except InputError as error:
        # The study itself ran, so a formula failed for a purchase that only a design reaches.
        problem = error.problems[0]
        if problem.input_name not in base.formulas:
            raise
        fault = f"The designer needs this formula to hold for the subsidies that it tries. {problem.message}"
        raise NotApplicableError(study.at_criterion(base, problem.input_name, fault)) from error


def _design(market: Market, base: Product, budget: float, progress: Progress) -> Design:
    settings, study = market.settings, market.study
    groups = [base.subsidy_for] if settings.design_product else _target_groups(study)
    budgets = [budget * multiple for multiple in BUDGET_MULTIPLES]
    found, rounded, unproven, bound = _search(market, base, groups, budgets, progress)
    frontier = {
        instrument: {
            each: _best(one for one in found if (one.instrument, one.budget) == (instrument, each))
            for each in budgets
        }
        for instrument in INSTRUMENTS
    }
    plain = {
        instrument: _best(each for each in rounded if each.instrument == instrument)
        for instrument in INSTRUMENTS
    }
    chosen = _best(plain.values())
    progress("Trying the design at higher prices")
    proposal = _tested(market, chosen, base, groups) if chosen else None
    methods = [settings.method, *[other_method(settings.method)] * study.has_both_methods]
    return Design(
        base, budget, settings.design_goal, groups, frontier, plain, bound, proposal, methods, unproven
    )


def _target_groups(study: Study) -> list[str]:
    """With no owners, renters are everyone."""
    used = [product.subsidy_for for product in study.products]
    groups = dict.fromkeys(["all", "renters", *used])
    return [each for each in groups if each != "renters" or study.households.owner.any()]


class _Found(NamedTuple):
    # The best of each instrument, group and budget; and for the budget given, each with rounded terms.
    best: list[Candidate]
    rounded: list[Candidate]
    unproven: list[str]
    bound: float


def _tries(base: Product, households: int) -> int:
    if base.needing_exact:
        return min(max(_EFFORT // _SEARCHED_EFFORT // households, _FEWEST_TRIES), _MOST_SEARCHED_TRIES)
    return min(max(_EFFORT // households, _FEWEST_TRIES), _MOST_TRIES)


def _search(
    market: Market, base: Product, groups: Sequence[str], budgets: list[float], progress: Progress
) -> _Found:
    settings, worth = market.settings, market.weight
    if settings.design_goal == "low_income_buyers":
        worth = worth * market.income_groups.membership("low_income")
    elif settings.design_goal == "new_owners":
        worth = worth * ~market.households.owner
    tries, given = _tries(base, len(worth)), settings.subsidy_budget or 0.0
    queues = [Queue(market, base.changed(subsidy_for=group), worth) for group in groups]
    found, rounded, unproven, bound = [], [], [], 0.0
    for instrument in INSTRUMENTS:
        searches = [SubsidySearch(queue, instrument, budgets) for queue in queues]
        progress(f"Designing a {Product.inputs()[instrument].label.lower()} for a budget of {given:,.0f}")
        offers = {search: search.best(given, tries) for search in searches}
        plain = {search: search.rounded(offer, given) for search, offer in offers.items() if offer}
        found += _leading(market, offers, given)
        rounded += _leading(market, plain, given)
        bound = max(bound, *(offer.bound if offer else 0.0 for offer in offers.values()))

        progress(f"Designing a {Product.inputs()[instrument].label.lower()} for other budgets")
        others = [each for each in budgets if each != given]
        # They only draw a line on a chart, so they get fewer tries.
        best = _at_budgets(
            sorted(searches, key=lambda each: -_gain(offers[each])),
            others,
            max(tries // 50, _FEWEST_TRIES // 2),
        )
        for budget in others:
            found += _leading(market, {search: best[budget].get(search) for search in searches}, budget)
        if any(search.met_faults for search in searches) or not rises_with_level(base, instrument):
            unproven.append(instrument)
    return _Found(found, rounded, unproven, bound)


def _at_budgets(
    searches: Sequence[SubsidySearch], budgets: list[float], tries: int
) -> dict[float, dict[SubsidySearch, Offer | None]]:
    """A group is given up once it cannot match those before it at any budget that is left."""
    best: dict[float, dict[SubsidySearch, Offer | None]] = {budget: {} for budget in budgets}
    for search in searches:
        rivals = {budget: max(map(_gain, best[budget].values()), default=0.0) for budget in budgets}
        for place, budget in enumerate(budgets):
            if not any(search.may_reach(rivals[each], each) for each in budgets[place:]):
                break
            best[budget][search] = search.best(budget, tries)
    return best


def _gain(offer: Offer | None) -> float:
    return offer.gain if offer else 0.0


def _leading(market: Market, offers: Mapping[SubsidySearch, Offer | None], budget: float) -> list[Candidate]:
    """Only those that tie for the most gain need a whole run."""
    most = max(map(_gain, offers.values()), default=0.0)
    return [
        _candidate(market, search.base, search.instrument, budget, offer)
        for search, offer in offers.items()
        if offer and offer.gain >= most * (1 - _ROUNDING)
    ]


def _best(candidates: Iterable[Candidate | None]) -> Candidate | None:
    """The most gain, and on a tie the least cost."""
    return max(
        filter(None, candidates),
        key=lambda each: (float(f"{each.gain:.10g}"), -float(f"{each.figures['budget_total']:.10g}")),
        default=None,
    )


def _candidate(market: Market, base: Product, instrument: str, budget: float, offer: Offer) -> Candidate:
    taken = {product.name.casefold() for product in market.study.products}
    stem = f"Designed {Product.inputs()[instrument].label.lower()}"
    names = (stem if number == 1 else f"{stem} {number}" for number in count(1))
    name = next(name for name in names if name.casefold() not in taken)
    product = base.changed(name=name, subsidy_income_limit=offer.income_limit, **{instrument: offer.level})
    figures, method = with_other_cost(market, product), market.settings.method
    costs = {method: figures["budget_total"]}
    if market.study.has_both_methods:
        costs[other_method(method)] = figures["other_cost"]
    return Candidate(
        instrument, budget, product, figures, costs, figures[market.settings.design_goal], offer.bound
    )


def _tested(market: Market, design: Candidate, base: Product, groups: Sequence[str]) -> Proposal:
    goal = market.settings.design_goal
    dearer = {rise: with_other_cost(with_dearer_homes(market, rise), design.product) for rise in PRICE_RISES}
    fragile_at = next(
        (rise for rise, each in dearer.items() if each[goal] < (1 - _FRAGILE) * design.gain), None
    )
    markets = with_savings(market)
    saved = by_months(markets, design.product)
    leads = all(_leads(markets[months], saved[months], base, groups) for months in saved if months)
    return Proposal(design, dearer, fragile_at, _rival(market, design.gain), saved, leads)


def _rival(market: Market, gain: float) -> Product | None:
    settings = market.settings
    figures = {each: figures_on(market, each) for each in market.study.products if each.subsidised}
    gains = {product: each[settings.design_goal] for product, each in figures.items() if _fits(each, market)}
    leader = max(gains, key=gains.__getitem__, default=None)
    return leader if leader and gains[leader] > gain * (1 + _ROUNDING) else None


def _leads(market: Market, figures: Figures, base: Product, groups: Sequence[str]) -> bool:
    """Whether it is within the budget here too, and neither a product nor another rounded design gains
    more."""
    gain, budget = figures[market.settings.design_goal], market.settings.subsidy_budget or 0.0
    if not _fits(figures, market) or _rival(market, gain):
        return False
    other = _best(_search(market, base, groups, [budget], silent).rounded)
    return other is None or other.gain <= gain * (1 + _ROUNDING)


def _fits(figures: Figures, market: Market) -> bool:
    return figures["budget_total"] <= (market.settings.subsidy_budget or 0.0) * (1 + _ROUNDING)

"""The subsidy designer's result in sentences, for page one, its own section, its sheet and its command."""

from collections.abc import Iterator
from math import nan

from mortaff.results.analyses.designer import Design, Proposal
from mortaff.results.conclusions import owners_who_move
from mortaff.sentences import WHOLE_PER_CENT, Estimate, Sentence, message, together
from mortaff.study.settings import Method
from mortaff.study.term_formulas import parsed
from mortaff.wording.costs import bounded_cost, cost_of
from mortaff.wording.short_terms import admitted_by
from mortaff.wording.terms import subsidy_in_words

_GAINS = {
    # Translators: these three fill {gains}, mostly after a number, "more", "any" or "no".
    "new_buyers": Sentence("new buyers"),
    "low_income_buyers": Sentence("low-income new buyers"),
    "new_owners": Sentence("new owners"),
}
_KINDS = {
    # Translators: {gain} is a number of households.
    "grant_amount": message("{gain:count} with a fixed grant"),
    "grant_rate": message("{gain:count} with a percentage grant"),
    "rate_subsidy": message("{gain:count} with a rate cut"),
}
# Named apart from the study's products, which are often called after their kind.
DESIGNS = {
    "grant_amount": Sentence("Designed lump-sum grant"),
    "grant_rate": Sentence("Designed percentage grant"),
    "rate_subsidy": Sentence("Designed rate cut"),
}
_INSTRUMENTS = {
    "grant_amount": Sentence("fixed grant"),
    "grant_rate": Sentence("percentage grant"),
    "rate_subsidy": Sentence("rate cut"),
}
_GROUPS = {
    # Translators: these stand after "for", or alone in a table.
    "all": Sentence("all households"),
    "renters": Sentence("renters"),
    "families": Sentence("households with children"),
    "flagged": Sentence("households marked as eligible"),
}


def group_in_words(subsidy_for: str) -> Sentence:
    return _GROUPS.get(subsidy_for) or admitted_by(parsed(subsidy_for).root)


def design_findings(design: Design, method: Method) -> Iterator[Sentence]:
    proposal, slots = design.proposal, {"budget": design.budget, "gains": gains_of(design)}
    if proposal is None:
        yield nothing_found(design)
        yield from _untried(design)
        return
    if proposal.is_best:
        yield most_for_the_budget(design, proposal, method)
        if design.winner and design.winner.gain > proposal.design.gain * (1 + WHOLE_PER_CENT):
            yield Sentence("That compares rounded terms: unrounded ones do better.")
    else:
        yield Sentence(
            "The search came up with {terms}: {gain:count} {gains} for {cost}, if nobody has savings."
            if proposal.by_months
            else "The search came up with {terms}: {gain:count} {gains} for {cost}.",
            terms=subsidy_in_words(proposal.design.product, method),
            gain=Estimate.rough(proposal.design.gain),
            cost=cost_of(proposal.design.figures, nan, design.budget),
            **slots,
        )
    if proposal.rival:
        template = "It is not the best: {rival:name} brings more {gains} within the budget of {budget:money}."
        yield Sentence(template, rival=proposal.rival.name, **slots)
    if not proposal.leads_whatever_the_savings:
        yield depends_on_savings(design, proposal)
    yield at_higher_prices(design, proposal)
    yield Sentence(
        "The search tried each kind of subsidy for {groups}, and no change in the loan's own rules.",
        groups=together([group_in_words(each) for each in design.groups]),
    )
    yield from _untried(design)


def _untried(design: Design) -> Iterator[Sentence]:
    if "interest_rate" in design.base.formulas:
        yield Sentence(
            "The interest rate varies, so no cut was tried above the lowest rate in a target group."
        )
    if design.unproven:
        yield Sentence(
            "With this loan's formulas, a size that was not tried could do better, for the {kinds}.",
            kinds=together([_INSTRUMENTS[each] for each in design.unproven]),
        )
    elif design.headroom > 1e-9:
        template = (
            "The search stopped early: an untried design could do up to {more:share} better."
            if design.base.needing_exact
            else "The search of this large survey stopped early: an untried design could do up to "
            "{more:share} better."
        )
        yield Sentence(template, more=design.headroom)


def nothing_found(design: Design) -> Sentence:
    template = (
        "Only terms too precise for a law bring in any {gains} for {budget:money}."
        if design.winner
        else "No grant or rate cut was found that brings in any {gains} for {budget:money}."
    )
    return Sentence(template, gains=gains_of(design), budget=design.budget)


def most_for_the_budget(design: Design, proposal: Proposal, method: Method) -> Sentence:
    figures, movers = proposal.design.figures, owners_who_move(proposal.design.figures)
    if design.goal == "low_income_buyers":
        template = (
            "For a budget of {budget:money}, the designed subsidy, {terms}, brings in the most low-income "
            "buyers of all the subsidies tried within it: {gain:count}, with {owners:count} new owners in "
            "all, for {cost}."
        )
    elif design.goal == "new_buyers" and movers:
        template = (
            "For a budget of {budget:money}, the designed subsidy, {terms}, brings in the most buyers of "
            "all the subsidies tried within it: {owners:count} new owners and {movers:count} "
            "owners who move, for {cost}."
        )
    else:
        template = (
            "For a budget of {budget:money}, the designed subsidy, {terms}, makes the most new owners of "
            "all the subsidies tried within it: {owners:count}, for {cost}."
        )
    return Sentence(
        template,
        budget=design.budget,
        terms=subsidy_in_words(proposal.design.product, method),
        gain=Estimate.rough(proposal.design.gain),
        owners=Estimate.rough(figures["new_owners"]),
        movers=Estimate.rough(movers),
        cost=bounded_cost(proposal.design.product, figures, nan, design.budget),
    )


def depends_on_savings(design: Design, proposal: Proposal) -> Sentence:
    dearest = max(proposal.by_months.values(), key=lambda figures: figures["budget_total"])
    template = (
        "The designed subsidy keeps to the study's budget of {budget:money} if nobody has savings, but costs "
        "{cost} under the other guesses, and possibly more with larger savings."
        if dearest["budget_total"] > design.budget
        else "The designed subsidy is fitted to the study's budget of {budget:money} as if nobody had "
        "savings. If they have, others do more for that budget."
    )
    return Sentence(
        template, budget=design.budget, cost=bounded_cost(proposal.design.product, dearest, nan, None)
    )


def runners_up(design: Design, proposal: Proposal) -> Iterator[Sentence]:
    """The study's own products are not fitted to the budget, so they flatter the design's kind."""
    others = [
        Sentence(_KINDS[instrument], gain=Estimate.rough(each.gain if each else 0.0))
        for instrument, each in design.rounded.items()
        if each is not proposal.design
    ]
    yield Sentence(
        "For the same budget, other kinds of subsidy bring at best {others}.",
        others=together(others),
    )


def at_higher_prices(design: Design, proposal: Proposal) -> Sentence:
    rise = proposal.fragile_at or max(proposal.dearer)
    template = (
        "The designed subsidy is sensitive to prices: were homes {rise:rate} "
        "dearer, it would bring {then:count} {gains} and not {now:count}."
        if proposal.fragile_at
        else (
            "Were homes {rise:rate} dearer, it would still bring {then:count} {gains}, against no subsidy at "
            "those prices."
        )
    )
    if proposal.by_months:
        template = (
            "The designed subsidy is sensitive to prices: with no savings and homes {rise:rate} dearer, it "
            "would bring {then:count} {gains} and not {now:count}."
            if proposal.fragile_at
            else "With no savings and homes {rise:rate} dearer, it would still bring {then:count} {gains}."
        )
    then, now = Estimate.rough(proposal.dearer[rise][design.goal]), Estimate.rough(proposal.design.gain)
    return Sentence(template, rise=rise, then=then, now=now, gains=gains_of(design))


def goal_as_named(design: Design) -> str:
    """New buyers are called new owners where they are all renters."""
    is_for_renters = list(design.groups) == ["renters"] and design.goal == "new_buyers"
    return "new_owners" if is_for_renters else design.goal


def gains_of(design: Design) -> Sentence:
    return _GAINS[goal_as_named(design)]

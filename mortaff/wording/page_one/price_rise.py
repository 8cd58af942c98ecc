"""What page one says of higher prices: those that a subsidy meets, and those that it causes."""

from collections.abc import Iterator

from mortaff.results.analyses.designer import Design, Proposal
from mortaff.results.analyses.price_response import PriceResponse
from mortaff.results.conclusions import Conclusions, Offer
from mortaff.sentences import WHOLE_PER_CENT, Estimate, Sentence
from mortaff.wording import design_findings
from mortaff.wording.spans import span
from mortaff.wording.terms import name_of

# From this share of new owners, what the rise takes belongs with the main risk.
_GRAVE_LOSS = 0.1


def at_higher_prices(found: Conclusions, design: Design, proposal: Proposal) -> Sentence:
    """A warning on only one of two choices would make the other look safe."""
    rival, rise, goal = found.rival_by_year, proposal.fragile_at, design.goal
    if not (rise and rival and found.lead and found.lead.is_designed):
        return design_findings.at_higher_prices(design, proposal)
    kept = proposal.dearer[rise][goal] / proposal.design.gain
    # As a share, since the answer's counts are of the years.
    said = Sentence(
        "The designed subsidy is sensitive to prices: were homes {rise:rate} dearer today, it would bring in "
        "{lost:share} fewer households.",
        rise=rise,
        lost=Estimate(1 - kept, WHOLE_PER_CENT),
    )
    if found.rival_at_higher_prices[goal] <= kept * rival.figures[goal]:
        template = "{said} {name} is no less sensitive."
    elif _raises_prices_more(found.results.price_response, rival, found.lead):
        template = (
            "{said} {name} is less sensitive, but itself raises prices more, so neither is clearly safer."
        )
    else:
        template = "{said} {name} is less sensitive."
    return Sentence(template, said=said, name=name_of(rival))


def rival_at_higher_prices(found: Conclusions) -> Iterator[Sentence]:
    """For the designer's section: the figures behind page one's comparison."""
    rival, rise = found.rival_by_year, found.proposal and found.proposal.fragile_at
    if found.design and rise and rival and not rival.is_designed:
        yield Sentence(
            "Were homes {rise:rate} dearer, {name} would bring {then:count} {gains} and not {now:count}, if "
            "all bought today and with no limit on its cost.",
            rise=rise,
            name=name_of(rival),
            gains=design_findings.gains_of(found.design),
            then=Estimate.rough(found.rival_at_higher_prices[found.design.goal]),
            now=Estimate(rival.figures[found.design.goal], rival["new_owners"].margin),
        )


def _raises_prices_more(response: PriceResponse | None, one: Offer, other: Offer) -> bool:
    if not (response and all(response.products[each.product].has_answer for each in (one, other))):
        return False
    return response.of(one.product).price_rise > response.of(other.product).price_rise


def rise_in_prices(found: Conclusions, response: PriceResponse) -> Sentence:
    """Of the subsidy that the answer names first."""
    offer = found.first_named
    answers = [each for each in response.guesses.values() if each.products[offer.product].has_answer]
    if not answers:
        return Sentence("How prices would respond cannot be told: no first-time buyer can buy today.")
    rises = [each.of(offer.product) for each in answers]
    slots = {
        "name": _as_served(name_of(offer), found),
        "rise": span([each.price_rise for each in rises], "share"),
        "out": span([each.priced_out for each in rises], "count"),
    }
    if not any(each.price_rise for each in rises):
        return Sentence("{name} would not raise prices: it adds nothing to first-time buyers' bids.", **slots)
    lost = 0.0 if response.by_savings else _lost(response, offer)
    if response.by_savings:
        template = (
            "{name} would in time raise prices by {rise} and price out {out} households, depending on "
            "savings."
        )
    elif lost > 1:
        template = (
            "{name} would in time raise prices by {rise}, and price out more of those who own no home than "
            "it brings in."
        )
    elif lost >= WHOLE_PER_CENT:
        template = (
            "{name} would in time raise prices by {rise}, cutting new owners by {lost:share}, counting "
            "renters priced out."
        )
    else:
        template = "{name} would in time raise prices by {rise}."
    said = Sentence(template, lost=Estimate(lost, WHOLE_PER_CENT), **slots)
    if (rival := found.rival_by_year) and response.products[rival.product].has_answer:
        said = Sentence(
            "{said} With {name}, prices would rise by {rise} and new owners fall by {lost:share}."
            if WHOLE_PER_CENT <= lost <= 1 and 0 <= _lost(response, rival) <= 1
            else "{said} With {name}, prices would rise by {rise}.",
            lost=Estimate(_lost(response, rival), WHOLE_PER_CENT),
            said=said,
            name=name_of(rival),
            rise=span([response.of(rival.product).price_rise], "share"),
        )
    if lost >= WHOLE_PER_CENT and _is_rationed(found, offer, rival):
        # The rise is worked out for a fixed share of claimants, and not for a fixed sum.
        said = Sentence("{said} Refused claimants could offset part of the fall.", said=said)
    return Sentence(
        "{said} Other figures ignore this rise, whose size assumes 1% higher prices bring "
        "{supply:rate} more housing.",
        said=said,
        supply=round((found.settings.supply_elasticity or 0) / 100, 10),
    )


def before_the_rise(found: Conclusions) -> Iterator[Sentence]:
    """Beside a graver risk, so that the answer's new owners are not announced as they stand."""
    response, lead = found.results.price_response, found.lead
    if not (response and lead) or response.by_savings:
        return
    if response.products[lead.product].has_answer and _lost(response, lead) >= _GRAVE_LOSS:
        yield Sentence("A subsidy also raises prices (below), so expect fewer new owners than shown.")


def _lost(response: PriceResponse, offer: Offer) -> float:
    """The share of its net new owners that the rise takes."""
    gain = response.products[offer.product].at_todays_prices.net_new_owners
    return 1 - response.of(offer.product).net_new_owners / gain if gain > 0 else 0.0


def _is_rationed(found: Conclusions, *offers: Offer | None) -> bool:
    outlook = found.results.outlook
    return any(outlook and each and 1 in outlook.courses[each.product].capped_years for each in offers)


def _as_served(name: Sentence, found: Conclusions) -> Sentence:
    """The rise is for those who are served, and the answer above it may be for all who could buy."""
    if found.results.outlook:
        # Translators: this and the next stand for a subsidy's name in a sentence.
        return Sentence("{name} at year 1's pace", name=name)
    if (take_up := found.settings.take_up) < 1:
        return Sentence("{name} with {claim:rate} claiming", name=name, claim=take_up)
    return name

"""What the what-if tables leave out, and what a change in prices does: both flows, and why."""

from collections.abc import Iterator
from dataclasses import dataclass

from mortaff.results.analyses.what_if import WhatIf
from mortaff.results.results import Results
from mortaff.sentences import Sentence, message, together
from mortaff.study.declarations import Unit
from mortaff.wording.sections.buying import counts_owners

_RISES, _FALLS = 2, 1
# By whether prices rise, and whether any household goes against the tide.
_FLOWS = {
    (True, False): message(
        "A rise of {change:rate} in all prices would price out {out:count} of today's buyers, and "
        "bring in nobody."
    ),
    (True, True): message(
        "A rise of {change:rate} in all prices would price out {out:count} of today's buyers, and "
        "bring in {brought:count} who cannot buy today."
    ),
    (False, False): message(
        "A fall of {change:rate} in all prices would bring in {brought:count} who cannot buy "
        "today, and price out nobody."
    ),
    (False, True): message(
        "A fall of {change:rate} in all prices would bring in {brought:count} who cannot buy "
        "today, and price out {out:count} of today's buyers."
    ),
}
_WHY = {
    True: Sentence(
        "A rise brings some in because owners' homes rise too, which leaves them more to put down when they "
        "sell."
    ),
    False: Sentence(
        "A fall prices some out because owners' homes fall too, which leaves them less to put down when they "
        "sell."
    ),
}


@dataclass(frozen=True)
class PriceMove:
    # From today's prices.
    change: float
    priced_out: float
    brought_in: float
    renter_buyer_share: float

    @property
    def goes_both_ways(self) -> bool:
        return (self.brought_in if self.change > 0 else self.priced_out) > 0


def what_if_cautions(what_if: WhatIf) -> Iterator[Sentence]:
    for varied in what_if.formulas:
        yield Sentence(
            "{term}: not varied, since it is a formula and not one number.", term=Sentence(varied.label)
        )
    for varied in dict.fromkeys(each for each, _ in what_if.failed):
        template = "{value:rate}" if varied.unit is Unit.SHARE else "{value:number}"
        yield Sentence(
            "{term}: no figures at {values}, where one of the product's formulas gives no valid term.",
            term=Sentence(varied.label),
            values=together(
                [Sentence(template, value=value) for each, value in what_if.failed if each is varied]
            ),
        )
    grid = what_if.two_way
    if (
        grid
        and what_if.product.formulas
        and len(grid.scenarios) < len(grid.row_values) * len(grid.column_values)
    ):
        yield Sentence("A pair of values that gives no valid terms has no figure.")
    if what_if.shocks:
        yield Sentence(
            "In the tables of one change, up to {share:share} of those who draw the subsidy would face "
            "payments above the lender's limit once a cut ends or deferred instalments begin.",
            share=max(what_if.shocks),
        )


def price_moves(what_if: WhatIf, today: float) -> list[PriceMove]:
    """The rises and the fall that are nearest to today's `price_change`."""
    moves = [
        PriceMove(
            round((1 + value) / (1 + today) - 1, 4),
            *(scenario.figures[name] for name in ("priced_out", "brought_in", "renter_buyer_share")),
        )
        for table in what_if.one_way
        if table.input.name == "price_change"
        for value, scenario in table.scenarios.items()
    ]
    moves.sort(key=lambda move: abs(move.change))
    return [each for each in moves if each.change > 0][:_RISES] + [each for each in moves if each.change < 0][
        :_FALLS
    ]


def price_findings(what_if: WhatIf, results: Results) -> Iterator[Sentence]:
    moves = price_moves(what_if, results.settings.price_change)
    renters = results.value(what_if.product.name, "renter_buyer_share")
    # With no savings the flows are no findings, but the table still needs its reason.
    for move in () if results.study.lacks_savings else moves:
        yield Sentence(
            _FLOWS[move.change > 0, move.goes_both_ways],
            change=abs(move.change),
            out=move.priced_out,
            brought=move.brought_in,
        )
        if counts_owners(results) and abs(move.renter_buyer_share - renters) > 1e-9:
            yield Sentence(
                "Of renters, {then:share} could then buy, against {now:share} today.",
                then=move.renter_buyer_share,
                now=renters,
            )
    for rises in dict.fromkeys(move.change > 0 for move in moves if move.goes_both_ways):
        yield _WHY[rises]
    shares = (
        each.figures["renter_buyer_share"] for one in what_if.one_way for each in one.scenarios.values()
    )
    if results.study.lacks_savings and counts_owners(results) and all(each == 0 for each in shares):
        yield Sentence(
            "Only owners come in or drop out here: a renter with no savings cannot pay a down payment or the "
            "costs of buying."
        )

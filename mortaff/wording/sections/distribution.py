"""How loans are spread over the income fifths."""

from collections.abc import Iterator

from mortaff.sentences import Sentence
from mortaff.wording.readout import Readout
from mortaff.wording.sections.buying import WHOLE_MARKET, buyers_loans


def distribution_findings(readout: Readout) -> Iterator[Sentence]:
    base = readout.base
    if (volume := buyers_loans(readout.results, base).volume) and not readout.results.study.lacks_savings:
        yield Sentence(
            "With {product}, the richest fifth of households gets {richest:share} of what buyers borrow, and "
            "the poorest fifth {poorest:share}.",
            product=readout.name(base),
            richest=readout.value(base, "buyer_loan_volume_q5") / volume,
            poorest=readout.value(base, "buyer_loan_volume_q1") / volume,
        )
    if readout.results.subsidised:
        yield WHOLE_MARKET
    yield Sentence(
        "A curve that stays below the diagonal means that richer households get more than their share. The "
        "Gini figure sums a curve up: 0\u00a0is an even spread, {most:number} is everything to the richest "
        "fifth, and {least:number} everything to the poorest. It can also be near 0 where the middle gets "
        "most, so read it with the shares.",
        most=0.8,
        least=-0.8,
    )


def fifths(readout: Readout) -> Iterator[Sentence]:
    poorest, *_, richest = readout.results.market.income_groups.quintile_limits
    yield Sentence(
        "The poorest fifth has a monthly income of up to {poorest:money}, and the richest from "
        "{richest:money}.",
        poorest=poorest,
        richest=richest,
    )
    if readout.results.case == "new_purchase":
        yield Sentence("Fifths are those of all households, owners included.")

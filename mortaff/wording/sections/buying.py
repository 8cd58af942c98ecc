"""Who can buy and borrow, with the base product and with a choice of loans."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import isclose, nan

from mortaff.model.income_groups import QUINTILES
from mortaff.results.results import Results
from mortaff.sentences import Sentence, message
from mortaff.study.product import Product
from mortaff.study.settings import Case
from mortaff.wording.cases import counted_in, has_splitters
from mortaff.wording.readout import Readout

# Sentences name this many products. The tables have the rest.
NAMED = 3

LOANS_EXPLAINED = Sentence(
    "A household's loan is the largest that its income, its cash and the lender's rules allow. A loan is not "
    "yet a home: loan and cash together must reach the price of a low-priced one."
)
OWNERS_EXPLAINED = Sentence("An owner must also afford a clearly better home than the one that it sells.")
WHOLE_MARKET = Sentence(
    "A product's loans are those of the whole market when it is on offer, and not only of those who get its "
    "subsidy."
)
ANY_SIZE = Sentence(
    "Where a product sets no smallest loan, every loan counts, however small, and whether or not it buys a "
    "home."
)
EASIER_THAN_THE_TEST = Sentence(
    "“Have the income” assumes the smallest down payment. More can buy where savings, a subsidy or a home to "
    "sell make a smaller loan enough."
)
TAKEN_ALONE = Sentence(
    "Each product is taken alone. Where fewer can buy with one than with the first, nobody loses while both "
    "are on offer."
)


@dataclass(frozen=True)
class BuyersLoans:
    borrowers: float
    volume: float

    @property
    def average(self) -> float:
        return self.volume / self.borrowers if self.borrowers else nan


def buyers_loans(results: Results, product: Product, case: Case | None = None) -> BuyersLoans:
    def total(name: str) -> float:
        return sum(results.value(product.name, f"buyer_loan_{name}_{fifth}", case) for fifth in QUINTILES)

    return BuyersLoans(total("count"), total("volume"))


def counts_owners(results: Results) -> bool:
    """Whether the headline figures differ from those of renters alone."""
    study = results.study
    return bool(study.households.owner.any()) if results.case == "trade_up" else has_splitters(study)


def counts_any_loan(products: Sequence[Product]) -> bool:
    return not all(product.min_loan for product in products)


def narrower_than_base(results: Results) -> list[Product]:
    """The products that shut out some household that can buy with the first."""
    return [
        product
        for product in results.products[1:]
        if results.value(product.name, "buyer_share_with_base") - results.value(product.name, "buyer_share")
        > 1e-9
    ]


def buying_findings(readout: Readout) -> Iterator[Sentence]:
    results, base = readout.results, readout.base
    slots = {"product": readout.name(base), "who": counted_in(results.study, results.case)}
    if results.study.lacks_savings:
        yield Sentence(
            "With {product}, {share:share} of {who} have the income for the loan on a low-priced home.",
            share=readout.value(base, "enough_income_share"),
            **slots,
        )
        return
    renters = readout.value(base, "renter_buyer_share")
    yield Sentence(
        "With {product}, {share:share} of {who} can buy a home, and {renters:share} of renters can."
        if counts_owners(results) and renters >= 0
        else "With {product}, {share:share} of {who} can buy a home.",
        share=readout.value(base, "buyer_share"),
        renters=renters,
        **slots,
    )
    yield from _loans(readout)
    for product in narrower_than_base(results)[:NAMED]:
        yield _with_a_choice(readout, product)


def _loans(readout: Readout) -> Iterator[Sentence]:
    base = readout.base
    loans, share = buyers_loans(readout.results, base), readout.value(base, "loan_share")
    if loans.borrowers:
        yield Sentence(
            "The buyers who borrow could take {average:money} on average, and {volume:money} in all.",
            average=loans.average,
            volume=loans.volume,
        )
    if share * readout.households > loans.borrowers * (1 + 1e-9):
        yield Sentence(
            "Counting those who cannot buy, {share:share} of {who} can get a loan of at least {least:money}."
            if base.min_loan and isinstance(base.min_loan, float)
            else "Counting those who cannot buy, {share:share} of {who} can get a loan."
            if base.min_loan
            else "Counting those who cannot buy, {share:share} of {who} can get some loan, however small.",
            share=share,
            who=counted_in(readout.results.study, readout.results.case),
            least=base.min_loan,
        )


def _with_a_choice(readout: Readout, product: Product) -> Sentence:
    either = readout.value(product, "buyer_share_with_base")
    return Sentence(
        "With {product} alone {alone:share} can buy, all of whom can with {base} too."
        if isclose(either, readout.value(readout.base, "buyer_share"))
        else (
            "With {product} alone {alone:share} can buy, but with a choice of it or {base}, {either:share} "
            "can."
        ),
        product=readout.name(product),
        base=readout.name(readout.base),
        alone=readout.value(product, "buyer_share"),
        either=either,
    )


def bracket_findings(readout: Readout) -> Iterator[Sentence]:
    yield Sentence("Three prices mark the market: those of a median, a modest and a low-priced home.")
    base = readout.base
    shares = {kind: readout.value(base, f"buyer_share_{kind}") for kind in _KINDS}
    kinds = [kind for kind, share in shares.items() if share >= 0]
    if len(kinds) > 1 and readout.value(base, "buyer_share") and not readout.results.study.lacks_savings:
        yield Sentence(_BY_KINDS[tuple(kinds)], product=readout.name(base), **shares)


_KINDS = ("children", "single", "other")
_BY_KINDS: dict[tuple[str, ...], str] = {
    _KINDS: message(
        "With {product}, {children:share} of households with children, {single:share} of people living "
        "alone and {other:share} of other households can buy one of them."
    ),
    ("children", "single"): message(
        "With {product}, {children:share} of households with children and {single:share} "
        "of people living alone can buy one of them."
    ),
    ("children", "other"): message(
        "With {product}, {children:share} of households with children and {other:share} "
        "of other households can buy one of them."
    ),
    ("single", "other"): message(
        "With {product}, {single:share} of people living alone and {other:share} of other "
        "households can buy one of them."
    ),
}


def harder_income_test(readout: Readout) -> list[Sentence]:
    """For the brief's tables, which give `enough_income_share` only where the survey has no savings."""
    if not readout.results.study.lacks_savings:
        return []
    figure = readout.results.figure
    more_buy = not all(
        figure(each, "buyer_share").value <= figure(each, "enough_income_share").value
        for each in readout.products
    )
    return [*[EASIER_THAN_THE_TEST] * more_buy, *percentage_grant_and_the_test(readout.products)]


def percentage_grant_and_the_test(products: Sequence[Product]) -> Iterator[Sentence]:
    if any(each.grant_rate for each in products):
        yield Sentence(
            "A percentage grant allows a larger loan, and “Have the income” tests the largest, so it can "
            "show fewer. Nobody has to borrow that much, and nobody loses."
        )

"""The products' terms in full, and their schedules. A loan like the base's gives only what differs."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from mortaff.formulas.tree import Node
from mortaff.report.blocks import Beside, Block, Paragraph, Table
from mortaff.report.sections.exhibits import Exhibits
from mortaff.results.term_spans import rate_left
from mortaff.sentences import Sentence, in_turn
from mortaff.study.declarations import Input, Unit
from mortaff.study.product import SUBSIDY_CONDITIONS, SUBSIDY_TERMS, Product
from mortaff.wording.formulas import amount_in_words, condition_in_words, number_in_words
from mortaff.wording.names import capitalised, inline, shortened
from mortaff.wording.schedules import schedules_in_words
from mortaff.wording.short_terms import years_counted
from mortaff.wording.terms import subsidy_in_words

_CHOICES = {
    # Translators: items in a list of a loan's terms.
    "ratio": Sentence("highest payment a share of net income"),
    "residual": Sentence("highest payment net income less living costs"),
    "both": Sentence("highest payment the lower of a share of net income and what living costs leave"),
    "column": Sentence("highest payment as the survey gives it"),
    "gross": Sentence("payment limits on income before debt payments"),
    # Translators: equal instalments.
    "annuity": Sentence("level payments"),
    "equal_principal": Sentence("repaid in equal parts, so that payments fall"),
    "all": Sentence("for all households"),
    "renters": Sentence("for renters"),
    "families": Sentence("for households with children"),
    "flagged": Sentence("for households marked as eligible"),
}
_LABELS = {
    # Translators: these fill {term}, and a figure or a formula follows.
    "term_years": Sentence("term in years"),
    "compounding": Sentence("times compounded a year"),
    "running_costs": Sentence("monthly running costs"),
    "subsidy_income_limit": Sentence("monthly income limit"),
    "subsidy_price_limit": Sentence("price limit"),
    "rate_subsidy": Sentence("taken off the interest rate"),
    "rate_subsidy_loan_limit": Sentence("on debt up to"),
    "rate_subsidy_years": Sentence("years that the cut lasts"),
    "loan_credit": Sentence("debt written off"),
    "guarantee_cost": Sentence("guarantee's cost as a share of the loan"),
    "second_loan_rate": Sentence("second loan's rate"),
    "second_loan_years": Sentence("second loan's years in all"),
    "second_loan_deferral": Sentence("years with nothing to pay"),
}
# Translators: percentage points. This too fills {term}.
_POINTS = Sentence("points off the interest rate")
_GRANT_RATE = {
    "published": Sentence("grant as a share of the loan"),
    "exact": Sentence("grant as a share of the price"),
}
# For one number, where a label and the number would not read.
_PHRASES: dict[str, Callable[[float], Sentence]] = {
    # Translators: the length of the loan.
    "term_years": lambda value: Sentence("{years:number}-year term", years=value),
    "compounding": lambda value: Sentence.counting(
        "interest compounded once a year", "interest compounded {count:rows} times a year", count=int(value)
    ),
    # Translators: how long a rate cut lasts. {years} is "5 years" or the like.
    "rate_subsidy_years": lambda value: Sentence("for {years}", years=years_counted(value)),
    "second_loan_rate": lambda value: Sentence("at {rate} a year", rate=number_in_words(value, Unit.SHARE)),
    "second_loan_years": lambda value: Sentence("over {years} in all", years=years_counted(value)),
    "second_loan_deferral": lambda value: Sentence("nothing to pay for {years}", years=years_counted(value)),
}
# Each condition follows the term that it belongs to.
_SUBSIDY = (
    "grant_amount", "grant_rate", "rate_subsidy", "rate_subsidy_years", "rate_subsidy_loan_limit",
    "loan_credit", "guarantee_cost", "second_loan", "second_loan_rate", "second_loan_years",
    "second_loan_deferral", "subsidy_for", "subsidy_income_limit", "subsidy_price_limit", "discount_rate",
)  # fmt: skip
_MOST_SCHEDULES, _MOST_SCHEDULE_ROWS = 24, 16
# In percent. Formulas in words need the room.
_NARROW_LABEL = 18


def terms_blocks(brief: Exhibits) -> list[Block]:
    return [*_products(brief), *_schedules(brief)]


def _products(brief: Exhibits) -> list[Block]:
    base = brief.base
    criteria = [
        each
        for name, each in Product.inputs().items()
        if name not in ("like", *SUBSIDY_TERMS, *SUBSIDY_CONDITIONS)
    ]

    def loan(product: Product) -> str:
        if product == base:
            shown = [each for each in criteria if _applies(base, each)]
        else:
            shown = [each for each in criteria if getattr(product, each.name) != getattr(base, each.name)]
            # Listing all that it lacks of an intricate base would hide what it has.
            if product.needing_exact != base.needing_exact and any(
                each.needs_exact and not _applies(product, each) for each in shown
            ):
                own = [_term(brief, product, each) for each in criteria if _applies(product, each)]
                return brief.say(Sentence("Only these: {terms}", terms=in_turn(own)))
        return _listed(brief, product, shown)

    def unlike_earlier(product: Product) -> str:
        first = next(each for each in brief.products if each.has_loan_of(product))
        if product == base or first == base:
            # Translators: "As" means "the same as", here and in "As {name}".
            return brief.say(Sentence("The base loan" if product == base else "As the base"))
        if first == product or base.is_plain:
            return loan(product)
        return brief.say(Sentence("As {name:name}", name=first.name))

    topic = Sentence("The base loan" if brief.products[1:] else "The loan")
    blocks: list[Block] = [Paragraph(f"{loan(base)}.", brief.say(topic))]
    if not brief.products[1:] and not base.subsidised:
        return blocks
    columns = {}
    if any(map(loan, brief.products[1:])):
        columns[Sentence("Loan, where it differs")] = list(map(unlike_earlier, brief.products))
    if brief.subsidised:
        columns[Sentence("Subsidy")] = [_subsidy(brief, each) for each in brief.products]
    if not columns:
        # Translators: "Terms" are the conditions of a loan.
        columns[Sentence("Terms")] = [brief.say(Sentence("The base loan, with no subsidy"))] * len(
            brief.products
        )
    names = [brief.label(product, whole=True) for product in brief.products]
    rows = list(zip(names, *columns.values(), strict=True))
    width = 19 if max(map(len, names)) <= 20 else 38
    if not all(each.is_plain for each in brief.products):
        width = _NARROW_LABEL
    title = brief.say(Sentence("The products' terms"))
    return [*blocks, Table(title, brief.header(*columns), rows, label_width=width, words=True)]


def _subsidy(brief: Exhibits, product: Product) -> str:
    if not product.subsidised:
        # Translators: here, no subsidy. One word serves for no subsidy, no savings and no home.
        return brief.say(Sentence("None"))
    if product.is_plain:
        said = subsidy_in_words(product, brief.settings.method)
        if product.rate_subsidy and isinstance(product.discount_rate, float):
            # Translators: discounted to its present value.
            said = Sentence("{subsidy}, discounted at {rate:rate}", subsidy=said, rate=product.discount_rate)
        return capitalised(brief.say(said))
    criteria = (Product.inputs()[name] for name in _SUBSIDY)
    return _listed(brief, product, [each for each in criteria if _applies(product, each)])


def _listed(brief: Exhibits, product: Product, criteria: list[Input]) -> str:
    terms = [_term(brief, product, each) for each in criteria]
    return capitalised(brief.say(in_turn(terms))) if terms else ""


def _applies(product: Product, criterion: Input) -> bool:
    name, value = criterion.name, getattr(product, criterion.name)
    if name == "payment_to_income":
        return product.payment_rule in ("ratio", "both", "gross")
    if name in ("payment_rule", "repayment", "compounding"):
        return bool(value != criterion.default)
    if name == "discount_rate":
        return value is not None and bool(product.rate_subsidy or product.second_loan)
    if name == "second_loan_rate":
        return bool(product.second_loan)
    # A limit of zero shuts everyone out.
    is_limit = name in SUBSIDY_CONDITIONS and criterion.default is None
    return criterion.required or bool(value) or (is_limit and value is not None)


def _term(brief: Exhibits, product: Product, criterion: Input) -> Sentence:
    name, unit = criterion.name, criterion.unit
    value, formula, label = getattr(product, name), product.formulas.get(name), _label(brief, criterion)
    if formula and name == "subsidy_for":
        return Sentence("for households with {test}", test=condition_in_words(formula.root))
    if formula and name == "rate_subsidy" and (left := rate_left(formula.root)):
        template = "rate cut to: {rate}" if left.operands else "rate cut to {rate}"
        return Sentence(template, rate=amount_in_words(left, unit))
    if formula and name == "rate_subsidy" and (points := _in_points(formula.root)):
        return Sentence("{term}: {value}", term=_POINTS, value=amount_in_words(points, Unit.NUMBER))
    if formula:
        return Sentence("{term}: {value}", term=label, value=amount_in_words(formula.root, unit))
    if unit is Unit.CHOICE:
        return _CHOICES[value]
    if name == "rate_subsidy":
        return Sentence("{term}: {value}", term=_POINTS, value=number_in_words(_points(value), Unit.NUMBER))
    if name == "check_credit_history":
        return Sentence("credit history checked" if value else "credit history not checked")
    if value is None:
        # Translators: the product lacks this term, as in "no highest age".
        return Sentence("no {term}", term=label)
    if name in _PHRASES:
        return _PHRASES[name](value)
    # Translators: an item in a list of terms, as in "interest rate 6%". Add a colon if it needs one.
    return Sentence("{term} {value}", term=label, value=number_in_words(value, unit))


def _points(cut: float) -> float:
    return round(cut * 100, 6)


def _in_points(cut: Node) -> Node | None:
    """A choice among plain numbers, since "3%" would read as the rate that is left."""
    if cut.kind == "number":
        return replace(cut, value=_points(cut.value))
    if cut.kind != "if":
        return None
    test, *choices = cut.operands
    one, other = map(_in_points, choices)
    return replace(cut, operands=(test, one, other)) if one and other else None


def _label(brief: Exhibits, criterion: Input) -> Sentence:
    if criterion.name == "grant_rate":
        return _GRANT_RATE[brief.settings.method]
    if criterion.name in _LABELS:
        return _LABELS[criterion.name]
    label = brief.say(Sentence(criterion.label))
    # It stands inside a list, but an abbreviation keeps its capitals.
    return Sentence("{name}", name=label if label[:2].isupper() else label[:1].lower() + label[1:])


def _schedules(brief: Exhibits) -> Iterator[Block]:
    say, found = brief.numbers.say, list(schedules_in_words(brief.results.study, _MOST_SCHEDULE_ROWS))
    tables = [
        Table(
            inline(shortened(each.name, 30)),
            [capitalised(shortened(say(each.by).removeprefix("the "), 60)), say(Sentence("Value"))],
            [[shortened(say(part), 40) for part in row] for row in each.rows],
            note=brief.text(
                [Sentence("Further rows, in the workbook: {rows:rows}.", rows=each.left_out)]
                * bool(each.left_out)
            ),
            label_width=64,
            panel=True,
        )
        # A long one would leave a hole beside it, so those come last.
        for each in sorted(found[:_MOST_SCHEDULES], key=lambda each: len(each.rows) > _MOST_SCHEDULE_ROWS / 2)
    ]
    if tables:
        more = len(found) - len(tables)
        # Translators: the sheet's tab is called Terms in every language.
        notes = [Sentence("Further schedules, on the sheet Terms: {more:rows}.", more=more)] * bool(more)
        # Translators: a schedule is a table of rates or amounts.
        title = Sentence("The schedules" if tables[1:] else "The schedule")
        yield Beside(tables, 3, say(title), say(brief.amounts), brief.text(notes))

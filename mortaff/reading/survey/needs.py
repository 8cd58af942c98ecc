"""What the products and settings need of the survey. A default never stands in for it silently."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from mortaff.sentences import Sentence
from mortaff.study.checked import Study
from mortaff.study.product import Product
from mortaff.study.settings import Settings, variable_input

_FIELD_OF_GROUP = {"flagged": "subsidy_eligible", "families": "children", "renters": "owner"}


@dataclass(frozen=True)
class Need:
    field: str
    # The criterion of `product`, or with no product the setting, that relies on the field.
    input_name: str
    product: Product | None = None
    otherwise: str = "change this"

    @property
    def message(self) -> str:
        members = ", give member rows" if self.field in ("age", "children") else ""
        return (
            f"This needs {self.field}, which the survey lacks. Head a column {self.field}, say on the "
            f"Columns sheet where it comes from{members}, or {self.otherwise}."
        )


def needs_of(products: Sequence[Product], settings: Settings) -> Iterator[Need]:
    for product in products:
        if product.has_age_limits:
            limit = "min_age" if product.min_age is not None else "max_age"
            yield Need("age", limit, product, "clear the age limits")
        if product.check_credit_history:
            yield Need("good_credit", "check_credit_history", product, "type no")
        if product.subsidy_for in _FIELD_OF_GROUP:
            yield Need(_FIELD_OF_GROUP[product.subsidy_for], "subsidy_for", product, "type all")
        if product.payment_rule == "column":
            yield Need("max_payment", "payment_rule", product, "choose another rule")
        if product.needs_living_costs:
            yield Need("living_cost", "payment_rule", product, "type a living cost per person")
    if settings.use_intention:
        yield Need("intends_to_move", "use_intention", otherwise="type no")
    for axis in ("what_if_rows", "what_if_columns"):
        varied = variable_input(getattr(settings, axis) or "")
        if varied and varied.name in ("min_age", "max_age"):
            yield Need("age", axis, otherwise="vary another input")


def absences(study: Study) -> Iterator[tuple[str, Sentence]]:
    """What the survey lacks that moves the results, in words that suit a reader too."""
    supplied = study.checks.supplied
    if study.products and study.lacks_savings:
        yield (
            "savings",
            Sentence(
                "The survey has no savings, so it cannot tell who has the cash for a down payment. The "
                "indicators assume that nobody has any, which understates who can borrow and buy."
            ),
        )
    if not study.is_sample:
        yield (
            "sample",
            Sentence(
                "The data is a published table, not a sample of households, so it has no margins of error."
            ),
        )
    if "weight" not in supplied and study.settings.population:
        yield "weight", Sentence("The survey has no weights, so every household counts the same.")
    elif "weight" not in supplied:
        yield "weight", Sentence("The survey has no weights, so counts and costs are for its own rows alone.")
    if not study.products:
        return
    if "trade_up" not in study.cases:
        yield (
            "dwelling_value",
            Sentence("The survey has no home values, so owners who would sell and move are not counted."),
        )
    elif "mortgage_balance" not in supplied and study.households.mortgage_payment.any():
        yield (
            "mortgage_balance",
            Sentence(
                "The survey has no mortgage balances, so owners are counted as keeping all that their home "
                "sells for. That overstates what owners can buy."
            ),
        )
    if "owner" not in supplied:
        yield (
            "owner",
            Sentence("The survey does not say who owns a home, so every household counts as a renter."),
        )
    by_person = any(each.takes_living_costs and each.living_cost_per_person for each in study.products)
    if by_person and not {"size", "living_cost"} & supplied:
        yield "size", Sentence("The survey has no household sizes, so living costs are for one person.")

"""The Settings sheet."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from typing import Annotated, Literal

from pydantic import field_validator

from mortaff.errors import nearest_hint
from mortaff.languages.finding import ENGLISH, LANGUAGES, code_of, language_fault, own_files
from mortaff.sentences import Remark, Sentence, message
from mortaff.study.declarations import Declared, Input, Unit
from mortaff.study.product import Product

Method = Literal["published", "exact"]
Case = Literal["trade_up", "new_purchase"]
HedonicForm = Literal["linear", "log_linear", "log_log"]
DesignGoal = Literal["new_buyers", "low_income_buyers", "new_owners"]

CASES: tuple[Case, ...] = ("trade_up", "new_purchase")
CASE_LABELS: dict[Case, str] = {
    "trade_up": message("All households, with owners trading up"),
    "new_purchase": message("Renters and splitters, with nothing sold"),
}
MAX_WHAT_IF_VALUES = 25
_SHARED_SIGNS = {"$": "USD, ARS, MXN", "£": "GBP, EGP", "¥": "JPY, CNY", "kr": "SEK, DKK", "Rs": "INR, PKR"}

_brief = partial(Input, section="The brief")
_model = partial(Input, section="The model")
_prices = partial(Input, section="Home prices")
_years = partial(Input, section="The budget by year")
_files = partial(Input, section="Data files")
_rows = partial(Input, section="The survey's rows")
_groups = partial(Input, section="Breakdown")
_margins = partial(Input, section="Margins of error")
_what_if = partial(Input, section="What if")
_designer = partial(Input, section="Subsidy designer")


class Settings(Declared):
    """What holds for the whole study. Every setting is optional."""

    title: Annotated[
        str | None, _brief("Title", Unit.TEXT, "The heading of the brief.", blank="a standard title")
    ] = None
    organisation: Annotated[str | None, _brief("Organisation", Unit.TEXT, "Who issues the brief.")] = None
    currency: Annotated[
        str | None, _brief("Currency", Unit.TEXT, "A code such as USD or EUR, or any short name.")
    ] = None
    language: Annotated[
        str,
        _brief(
            "Language",
            Unit.TEXT,
            "Of the brief and the result sheets: en English, fr French, es Spanish, pt Portuguese, "
            "ru Russian, ar Arabic, or the code of one that you have added.",
            suggested=LANGUAGES,
        ),
    ] = ENGLISH
    locale: Annotated[
        str | None,
        _brief(
            "Locale",
            Unit.TEXT,
            "How numbers are written, such as en_US, fr_FR or ru_RU. It also decides whether 12.500 in a "
            "file is 12.5 or 12500.",
            blank="written as in the language, and read as the file shows",
        ),
    ] = None
    logo_file: Annotated[
        str | None, _brief("Logo file", Unit.FILE, "A PNG, JPEG or SVG picture for the top of the brief.")
    ] = None
    data_source: Annotated[
        str | None,
        _brief(
            "Data source", Unit.TEXT, "The survey's name, year and publisher, as the brief should credit it."
        ),
    ] = None
    made_up_data: Annotated[
        bool,
        _brief(
            "Made-up data",
            Unit.FLAG,
            "Yes marks the results and every page of the brief as resting on made-up data.",
        ),
    ] = False

    method: Annotated[
        Method,
        _model(
            "Method",
            Unit.CHOICE,
            "published: the printed equations. exact: own cash, loan and grant add up to the price and its "
            "costs.",
            blank="published, or exact where a product needs it",
        ),
    ] = "published"
    headline_case: Annotated[
        Case,
        _model(
            "Headline case",
            Unit.CHOICE,
            "The case that summaries lead with. trade_up: all households, and owners sell. new_purchase: "
            "renters and splitters, and nothing is sold.",
        ),
    ] = "trade_up"
    population: Annotated[
        float | None,
        _model(
            "Population",
            Unit.NUMBER,
            "The number of households that the survey stands for.",
            above=0,
            blank="the sum of the weights",
        ),
    ] = None
    income_change: Annotated[
        float,
        _model(
            "Income change",
            Unit.SHARE,
            "Brings an old survey up to date: how far incomes have risen since. It moves incomes, savings, "
            "obligations and living costs together. For home prices, use Price change.",
            above=-1,
            at_most=100,
        ),
    ] = 0.0
    unreported_savings: Annotated[
        float,
        _model(
            "Unreported savings",
            Unit.MONEY,
            "The whole population's savings that the survey misses. They are shared out by income.",
        ),
    ] = 0.0
    low_income_share: Annotated[
        float,
        _model(
            "Low-income share",
            Unit.SHARE,
            "The poorest share of households that counts as low-income.",
            at_most=1,
        ),
    ] = 0.3
    use_intention: Annotated[
        bool,
        _model(
            "Use intention to move",
            Unit.FLAG,
            "Yes lets only households that intend to move borrow and buy. The survey needs intends_to_move.",
        ),
    ] = False

    median_price: Annotated[
        float | None,
        _prices(
            "Median price",
            Unit.MONEY,
            "The price of a median home.",
            above=0,
            blank="the 50th percentile of prices",
        ),
    ] = None
    modest_price: Annotated[
        float | None,
        _prices(
            "Modest price",
            Unit.MONEY,
            "The price of a modest home.",
            above=0,
            blank="the 25th percentile of prices",
        ),
    ] = None
    low_price: Annotated[
        float | None,
        _prices(
            "Low price",
            Unit.MONEY,
            "The price of a low-priced home.",
            above=0,
            blank="the 10th percentile of prices",
        ),
    ] = None
    price_change: Annotated[
        float,
        _prices(
            "Price change",
            Unit.SHARE,
            "Moves target prices and dwelling values together. Try 15% and 20%.",
            above=-1,
            at_most=4,
        ),
    ] = 0.0
    supply_elasticity: Annotated[
        float | None,
        _prices(
            "Supply elasticity",
            Unit.NUMBER,
            "How many per cent more housing is offered, in the long run, at prices 1% higher: 0 if none is "
            "built. Estimates for the United States run from 0.8 to 3.7. It adds the table of price rises.",
            at_most=100,
            blank="prices do not respond",
        ),
    ] = None
    hedonic_on: Annotated[
        tuple[str, ...],
        _prices(
            "Value dwellings on",
            Unit.TEXT,
            "Columns found in both Prices and the survey, with commas between. A regression on them values "
            "the homes of owners who gave no value.",
            blank="no regression",
        ),
    ] = ()
    hedonic_form: Annotated[
        HedonicForm | None,
        _prices(
            "Regression form",
            Unit.CHOICE,
            "The form of that regression.",
            blank="the form that predicts best",
        ),
    ] = None

    outlook_years: Annotated[
        int | None,
        _years(
            "Outlook years",
            Unit.COUNT,
            "How many years the programme is open. It adds the budget by year, and needs either Purchase "
            "rate or Yearly purchases.",
            at_least=1,
            at_most=30,
            blank="no outlook",
        ),
    ] = None
    purchase_rate: Annotated[
        float | None,
        _years(
            "Purchase rate",
            Unit.SHARE,
            "The share of the households able to buy that do so in a year.",
            above=0,
            at_most=1,
            doubtful_below=0.002,
        ),
    ] = None
    yearly_purchases: Annotated[
        float | None,
        _years(
            "Yearly purchases",
            Unit.NUMBER,
            "In place of that rate: the homes that the headline case's households buy in a year today.",
            above=0,
        ),
    ] = None
    take_up: Annotated[
        float,
        _years(
            "Take-up",
            Unit.SHARE,
            "The share of eligible buyers who claim the subsidy. It holds for the budget by year, and for "
            "prices that respond.",
            at_most=1,
            doubtful_below=0.011,
        ),
    ] = 1.0
    income_trend: Annotated[
        float,
        _years("Income trend", Unit.SHARE, "The yearly growth of incomes and savings.", above=-1, below=2),
    ] = 0.0
    price_trend: Annotated[
        float, _years("Price trend", Unit.SHARE, "The yearly growth of home prices.", above=-1, below=2)
    ] = 0.0
    yearly_budget: Annotated[
        float | None,
        _years(
            "Yearly budget",
            Unit.MONEY,
            "The most that a year may commit, as a present value. Those beyond it are turned away. The cash "
            "paid in a year may be higher.",
            above=0,
            blank="no limit",
        ),
    ] = None

    households_file: Annotated[
        str | None,
        _files(
            "Households file",
            Unit.FILE,
            "The survey, if it is not on the Households sheet. A path starts from this workbook's folder.",
        ),
    ] = None
    members_file: Annotated[
        str | None,
        _files("Members file", Unit.FILE, "One row a person, if they are not on the Members sheet."),
    ] = None
    prices_file: Annotated[
        str | None,
        _files("Prices file", Unit.FILE, "One row a dwelling sold, if they are not on the Prices sheet."),
    ] = None
    extra_files: Annotated[
        tuple[str, ...],
        _files(
            "Extra files",
            Unit.FILE,
            "Further household files, joined on id, with commas or semicolons between.",
        ),
    ] = ()
    encoding: Annotated[
        str | None,
        _files(
            "Encoding",
            Unit.TEXT,
            "The character set of files that do not state theirs, such as windows-1251.",
            blank="detected",
        ),
    ] = None

    rows_are: Annotated[
        Literal["households", "persons", "groups"],
        _rows(
            "Rows are",
            Unit.CHOICE,
            "households: a row for each. persons: a row for each member, with the household's id. groups: a "
            "published table, where a row stands for as many households as its weight.",
        ),
    ] = "households"
    keep_rows: Annotated[
        str | None,
        _rows(
            "Keep rows",
            Unit.TEXT,
            "A formula such as result = 1. Other rows, such as vacant homes or another wave, are no part of "
            "the population.",
            blank="every row",
        ),
    ] = None
    confirmed: Annotated[
        tuple[str, ...],
        _rows(
            "Confirmed",
            Unit.TEXT,
            "The short names of doubts that you have looked into and found harmless, with commas between. "
            "They move from page one to the end of the brief.",
        ),
    ] = ()

    breakdown_by: Annotated[
        str | None,
        _groups(
            "Break down by",
            Unit.TEXT,
            "A household column, such as region. Each of its groups gets the headline figures.",
            blank="no breakdown",
        ),
    ] = None
    prices_by_group: Annotated[
        bool,
        _groups(
            "Prices by group",
            Unit.FLAG,
            "Yes gives each group its own target prices, in every result. Prices needs the same "
            "column. With no Prices, they come from the values of each group's owners.",
        ),
    ] = False

    margins_of_error: Annotated[
        bool,
        _margins(
            "Margins of error",
            Unit.FLAG,
            "Yes adds sampling errors to the headline figures. A run then takes longer.",
        ),
    ] = False
    replicate_weights: Annotated[
        tuple[str, ...],
        _margins(
            "Replicate weights",
            Unit.TEXT,
            "The survey's replicate weight columns: a range such as WGTP1..WGTP80, a pattern such as REP*, "
            "or names with commas between.",
            blank="a bootstrap",
        ),
    ] = ()
    replicates_are: Annotated[
        Literal["weights", "factors"],
        _margins(
            "Replicates are",
            Unit.CHOICE,
            "weights: each column is a whole weight. factors: each multiplies the survey's weight.",
        ),
    ] = "weights"
    replicate_factor: Annotated[
        float | None,
        _margins(
            "Replicate factor",
            Unit.NUMBER,
            "Variance is this times the summed squared deviations. The survey's guide gives it: 4/80 = "
            "0.05 for the American Community Survey.",
            above=0,
        ),
    ] = None
    bootstrap_replicates: Annotated[
        int,
        _margins(
            "Bootstrap replicates",
            Unit.COUNT,
            "How many resamples the bootstrap draws.",
            at_least=20,
            at_most=5000,
        ),
    ] = 200

    what_if: Annotated[
        bool,
        _what_if(
            "What-if tables",
            Unit.FLAG,
            "Yes adds the what-if tables to the brief and to mortaff run. The What if button makes them "
            "either way.",
        ),
    ] = False
    what_if_product: Annotated[
        str | None,
        _what_if("What-if product", Unit.TEXT, "The name of the product to vary.", blank="the first product"),
    ] = None
    what_if_indicator: Annotated[
        str,
        _what_if("What-if indicator", Unit.TEXT, "The indicator that the two-way table and the charts show."),
    ] = "buyer_share"
    what_if_rows: Annotated[
        str | None,
        _what_if(
            "What-if input",
            Unit.TEXT,
            "A numeric criterion, or a setting of the model or its prices, to vary, such as term_years.",
            blank="interest rate, loan-to-value and prices",
        ),
    ] = None
    what_if_row_values: Annotated[
        tuple[float, ...],
        _what_if(
            "What-if values",
            Unit.NUMBER,
            "Its values, with semicolons between: 15; 20; 25 or 8%; 10%.",
            at_least=None,
            blank="steps around today's value",
        ),
    ] = ()
    what_if_columns: Annotated[
        str | None,
        _what_if("Second what-if input", Unit.TEXT, "A second criterion or setting, for a two-way table."),
    ] = None
    what_if_column_values: Annotated[
        tuple[float, ...],
        _what_if(
            "Second what-if values",
            Unit.NUMBER,
            "Its values, with semicolons between.",
            at_least=None,
            blank="steps around today's value",
        ),
    ] = ()

    subsidy_budget: Annotated[
        float | None,
        _designer(
            "Subsidy budget",
            Unit.MONEY,
            "The most that a subsidy may cost in all. With a budget, the brief and mortaff run search for "
            "its best use.",
            above=0,
            blank="no search",
        ),
    ] = None
    design_product: Annotated[
        str | None,
        _designer(
            "Design on product",
            Unit.TEXT,
            "The product whose loan terms and target group the new subsidy takes.",
            blank="the first product's loan, for each target group",
        ),
    ] = None
    design_goal: Annotated[
        DesignGoal,
        _designer(
            "Design goal",
            Unit.CHOICE,
            "new_buyers: the most households that could not buy before. low_income_buyers: the most "
            "low-income ones. new_owners: the most that own no home yet.",
        ),
    ] = "new_buyers"

    @property
    def data_files(self) -> list[str]:
        """The linked files, as typed."""
        names = (self.households_file, self.members_file, self.prices_file, *self.extra_files)
        return [name for name in names if name]

    def cautions(self) -> Iterator[Sentence]:
        """For the analyst."""
        if self.language != ENGLISH and own_files(self.language):
            from mortaff.languages.translation import translation

            yield from translation(self.language).cautions
        if self.currency in _SHARED_SIGNS:
            yield Remark(
                "The currency is given as {sign:name}, which several currencies share. Type its code, such "
                "as {codes}, so that no reader takes one for another.",
                sign=self.currency,
                codes=_SHARED_SIGNS[self.currency],
            )
        idle = [
            each.label
            for name, each in outlook_inputs().items()
            if getattr(self, name) != each.default and (name != "take_up" or self.supply_elasticity is None)
        ]
        if idle and not self.outlook_years:
            yield Remark(
                "These settings do nothing until Outlook years is filled in: {settings}.",
                settings=", ".join(idle),
            )

    @field_validator("language")
    @classmethod
    def _as_code(cls, typed: str) -> str:
        return code_of(typed) or typed

    def _conflicts(self) -> Iterator[tuple[str, str]]:
        prices = [(name, getattr(self, name)) for name in ("median_price", "modest_price", "low_price")]
        for (dearer, limit), (name, price) in pairwise(pair for pair in prices if pair[1] is not None):
            if price > limit:
                yield (
                    name,
                    f"{price:,.15g} is above {dearer}. Median, modest and low prices must not rise in this "
                    "order.",
                )
        if self.replicate_weights and self.replicate_factor is None:
            yield "replicate_factor", "Replicate weights need their factor. Take it from the survey's guide."
        if self.prices_by_group and not self.breakdown_by:
            yield "prices_by_group", "There are no groups. Name a column in breakdown_by, or type no."
        if self.prices_by_group and any(price is not None for _, price in prices):
            yield (
                "prices_by_group",
                "Typed target prices would overrule the groups' own. Clear them, or type no.",
            )
        if fault := language_fault(self.language):
            yield "language", fault
        if self.locale and not _is_locale(self.locale):
            yield "locale", f'"{self.locale}" is not a known locale. Type one such as en_US, fr_FR or ru_RU.'
        if self.encoding and not _is_encoding(self.encoding):
            yield (
                "encoding",
                f'"{self.encoding}" is not a known encoding. Type one such as utf-8 or windows-1251.',
            )
        yield from self._outlook_conflicts()
        yield from self._what_if_conflicts()

    def _outlook_conflicts(self) -> Iterator[tuple[str, str]]:
        if self.purchase_rate and self.yearly_purchases:
            yield (
                "yearly_purchases",
                "This and purchase_rate both say how many buy in a year. Clear one of the two.",
            )
        elif self.outlook_years and not (self.purchase_rate or self.yearly_purchases):
            yield (
                "purchase_rate",
                "An outlook needs to know how many buy in a year. Type here the share of those able to buy "
                "who do so, or type the number of homes bought in yearly_purchases.",
            )

    def _what_if_conflicts(self) -> Iterator[tuple[str, str]]:
        for axis, values in (
            ("what_if_rows", "what_if_row_values"),
            ("what_if_columns", "what_if_column_values"),
        ):
            name, numbers = getattr(self, axis), getattr(self, values)
            declared = variable_input(name) if name else None
            if name and declared is None:
                yield axis, _why_not_variable(name)
            elif numbers and declared is None:
                yield axis, f"{values} has values, but no input to give them to. Name one here."
            elif len(numbers) > MAX_WHAT_IF_VALUES:
                yield values, f"There are {len(numbers)} values. Give at most {MAX_WHAT_IF_VALUES}."
            elif declared:
                yield from ((values, declared.range_fault(n)) for n in numbers if not declared.allows(n))
        if self.what_if_columns and not self.what_if_rows:
            yield "what_if_rows", "A second what-if input needs a first. Name one here."
        elif self.what_if_columns and variable_input(self.what_if_columns) == variable_input(
            self.what_if_rows or ""
        ):
            yield "what_if_columns", "The two what-if inputs are the same. Name another, or clear this one."


def outlook_inputs() -> dict[str, Input]:
    return {
        name: each for name, each in Settings.inputs().items() if each.section == _years.keywords["section"]
    }


def variable_inputs() -> dict[str, Input]:
    """The criteria and settings that a what-if table can vary."""
    of_model = (_model.keywords["section"], _prices.keywords["section"])
    settings = {
        name: declared
        for name, declared in Settings.inputs().items()
        if declared.section in of_model and name != "supply_elasticity"
    }
    return {
        name: declared for name, declared in (Product.inputs() | settings).items() if declared.unit.numeric
    }


def variable_input(name_or_label: str) -> Input | None:
    return _input_called(name_or_label, variable_inputs())


def _input_called(name_or_label: str, inputs: dict[str, Input]) -> Input | None:
    wanted = name_or_label.strip().casefold()
    return next((each for each in inputs.values() if wanted in (each.name, each.label.casefold())), None)


def _why_not_variable(name: str) -> str:
    if (setting := _input_called(name, Settings.inputs())) and setting.unit.numeric:
        return (
            f'"{name}" does not change who can buy today, so What if cannot vary it. Change it on Settings, '
            "and run the study again."
        )
    return f'"{name}" is not a numeric criterion or setting.' + nearest_hint(name, variable_inputs())


def _is_locale(name: str) -> bool:
    from babel import Locale, UnknownLocaleError

    try:
        Locale.parse(name.replace("-", "_"))
    except (ValueError, UnknownLocaleError):
        return False
    return True


def _is_encoding(name: str) -> bool:
    try:
        "a".encode(name)
    except (LookupError, ValueError):
        return False
    return True

"""A checked study: what the readers give, and the model takes."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import Any, Literal

import numpy as np
import pandas as pd

from mortaff.arrays import Flags, Floats, Ints
from mortaff.errors import InputError, Problem, nearest_hint
from mortaff.files import beside, split_part
from mortaff.formulas.operands import Coded, of_rows
from mortaff.formulas.schedules import Schedules
from mortaff.sentences import Remark, Sentence
from mortaff.study.checks import Checks
from mortaff.study.product import Product
from mortaff.study.settings import CASES, Case, Settings

# The fields that `income_change` moves.
WITH_INCOMES: tuple[str, ...] = ("income", "obligations", "savings", "living_cost", "max_payment")


def _times(column: Floats, factor: float) -> Floats:
    """A field that the survey lacks is one value for all, and stays so."""
    is_constant = len(column) > 1 and column.strides == (0,)
    return np.broadcast_to(column[0] * factor, len(column)) if is_constant else column * factor


@dataclass(frozen=True)
class Members:
    """One entry a person. `household` is the position of theirs in `Households`."""

    household: Ints
    age: Floats
    related: Flags


@dataclass(frozen=True)
class Households:
    """One entry a household, with defaults filled in and weights as the survey gives them.

    `dwelling_value`, `age`, `living_cost` and `max_payment` are NaN where unknown. Member rows
    have already given `size` and `children`. Arrays may be read-only views.
    """

    id: "pd.Index[Any]"
    income: Floats
    weight: Floats
    obligations: Floats
    savings: Floats
    owner: Flags
    dwelling_value: Floats
    mortgage_balance: Floats
    mortgage_payment: Floats
    splitter: Flags
    size: Floats
    children: Floats
    age: Floats
    good_credit: Flags
    intends_to_move: Flags
    subsidy_eligible: Flags
    living_cost: Floats
    max_payment: Floats
    # Codes from 0, read only for a bootstrap.
    stratum: Ints | None = None
    cluster: Ints | None = None
    # Codes from 0, where a household has several imputed rows.
    respondent: Ints | None = None
    # A row a household, a column a replicate.
    replicates: Floats | None = None
    # The `breakdown_by` column under its value labels. Blanks form a group of their own.
    group: pd.Categorical | None = None
    # The `hedonic_on` columns: float64 for numbers, categorical for categories, with blanks kept.
    characteristics: pd.DataFrame | None = None
    members: Members | None = None
    # Each household's row on the Households sheet, where it came from there.
    sheet_row: Ints | None = None
    # What products' formulas read besides the fields above, by the name as typed.
    answers: Mapping[str, Floats | Coded] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.income)

    @property
    def of_unknown_age(self) -> Flags:
        """Those with neither an age nor member rows."""
        unknown = np.isnan(self.age)
        if self.members is not None:
            unknown[self.members.household] = False
        return unknown

    def sampled(self, rows: Flags) -> int:
        """How many households answered for these rows."""
        return int(
            np.count_nonzero(rows) if self.respondent is None else len(np.unique(self.respondent[rows]))
        )

    def handing_on(self, leaving: Flags, heirs: Flags) -> "Households":
        """With the weight of some rows shared out among others in proportion, in each replicate too."""

        def handed_on(weight: Floats) -> Floats:
            if not (total := np.nansum(weight[heirs])) > 0:
                return weight
            factor = 1 + np.nansum(weight[leaving]) / total
            return np.where(leaving, 0.0, np.where(heirs, weight * factor, weight))

        replicates = None if self.replicates is None else np.array([*map(handed_on, self.replicates.T)]).T
        return replace(self, weight=handed_on(self.weight), replicates=replicates)

    def brought_up_to_date(self, income_change: float) -> "Households":
        if not income_change:
            return self
        scaled: dict[str, Any] = {
            name: _times(getattr(self, name), 1 + income_change) for name in WITH_INCOMES
        }
        return replace(self, **scaled)

    def only(self, kept: Flags) -> "Households":
        """The households marked in `kept`, with their members."""
        columns = {
            each.name: getattr(self, each.name)
            for each in fields(self)
            if each.name not in ("members", "answers")
        }
        members = self.members
        if members is not None:
            stays = kept[members.household]
            position = np.cumsum(kept) - 1
            members = Members(position[members.household[stays]], members.age[stays], members.related[stays])
        return replace(
            self,
            members=members,
            answers={name: of_rows(each, kept) for name, each in self.answers.items()},
            **{name: column[kept] for name, column in columns.items() if column is not None},
        )


@dataclass(frozen=True)
class Prices:
    """One entry a dwelling. `group` has the households' categories, and is blank for any other."""

    price: Floats
    weight: Floats
    group: pd.Categorical | None = None
    characteristics: pd.DataFrame | None = None


@dataclass(frozen=True)
class OtherReading:
    """The study as it would be if a doubt were right, and the one figure of it to give."""

    # It may raise an InputError.
    study: Callable[[], "Study"]
    # A sentence with the slots `other` and `now`, or for a share `outcome`, a clause that gives both.
    template: str
    figure: Literal["buyer_share", "enough_income_share", "margin", "budget_total"] = "buyer_share"
    # The product's place among the study's.
    product: int = 0


@dataclass(frozen=True)
class RaisedDoubt:
    """Something in the data that may well make page one false."""

    name: str
    for_analyst: Sentence
    for_reader: Sentence
    other_reading: OtherReading | None = None
    confirmed: bool = False


def _at_criterion(product: Product, criterion: str, message: str) -> Problem:
    return Problem(f'{criterion} of "{product.name}"', message, input_name=criterion)


@dataclass(frozen=True)
class Study:
    settings: Settings
    products: tuple[Product, ...]
    households: Households
    prices: Prices | None
    checks: Checks
    # What to call the `breakdown_by` column.
    group_title: str = ""
    # Where relative paths, such as the logo's, start.
    folder: Path | None = None
    # The cell of each setting on the Settings sheet, such as "B4". None for a study in Python.
    setting_cells: dict[str, str] | None = None
    # Only `new_purchase`, where no owner has a dwelling value.
    cases: tuple[Case, ...] = CASES
    schedules: Schedules = ()
    # The fault of a product's criterion, which names its cell where it has one.
    at_criterion: Callable[[Product, str, str], Problem] = _at_criterion
    doubts: tuple[RaisedDoubt, ...] = ()

    @property
    def warnings(self) -> list[str]:
        """The open doubts, then all else that can move the results, for the analyst."""
        doubts = (str(each.for_analyst) for each in self.doubts if not each.confirmed)
        return [
            *doubts,
            *map(str, self.checks.absences.values()),
            *self.checks.warnings,
            *map(str, self.cautions()),
        ]

    def cautions(self) -> Iterator[Sentence]:
        """Of the settings, for the analyst."""
        settings = self.settings
        yield from settings.cautions()
        has_subsidy = settings.subsidy_budget or any(each.subsidised for each in self.products)
        if (settings.outlook_years or settings.supply_elasticity is not None) and not has_subsidy:
            yield Remark("No product has a subsidy, so there is no budget by year and no rise in prices.")

    @property
    def cases_in_order(self) -> list[Case]:
        """The headline case first."""
        return sorted(self.cases, key=lambda case: case != self.settings.headline_case)

    @property
    def lacks_savings(self) -> bool:
        """Then the survey cannot tell who has the cash."""
        return "savings" not in self.checks.supplied and not self.settings.unreported_savings

    @property
    def knows_tenure(self) -> bool:
        return "owner" in self.checks.supplied

    @property
    def has_both_methods(self) -> bool:
        """Not where any product has terms that the printed equations cannot take."""
        return not any(product.needing_exact for product in self.products)

    @property
    def is_sample(self) -> bool:
        """A published table has no sample sizes and no margins of error."""
        return self.settings.rows_are != "groups"

    @property
    def population(self) -> float:
        return self.settings.population or self.checks.weight_read

    @property
    def linked_files(self) -> list[Path]:
        """The data files that the settings name."""
        return [
            split_part(path)[0] for name in self.settings.data_files if (path := beside(self.folder, name))
        ]

    def place_of(self, setting: str) -> str:
        """Where to type a setting, for a sentence."""
        return setting_place(setting, self.setting_cells)

    def refusal(self, setting: str, message: str) -> InputError:
        """An error that points at a setting, by its cell where it has one."""
        cell = (self.setting_cells or {}).get(setting)
        where = (
            f"Settings!{cell} ({Settings.inputs()[setting].label.lower()})" if cell else f"Setting {setting}"
        )
        return InputError(Problem(where, message, "Settings" if cell else None, cell, setting))

    def product_named_by(self, setting: str) -> Product:
        """The product that a setting names, or the first where it is blank."""
        name = getattr(self.settings, setting)
        for product in self.products:
            if name is None or product.name.casefold() == name.strip().casefold():
                return product
        names = [product.name for product in self.products]
        hint = nearest_hint(name, names) or f" Type one of: {', '.join(names)}."
        raise self.refusal(setting, f'There is no product "{name}".{hint}')


def setting_place(setting: str, cells: Mapping[str, str] | None) -> str:
    if cells is None:
        return f"the setting {setting}"
    if setting in cells:
        return f"Settings!{cells[setting]} ({Settings.inputs()[setting].label})"
    return f"a new row of Settings named {setting}"

"""From opened tables to a checked study: the one pipeline behind workbooks, files and frames."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from mortaff.arrays import Flags
from mortaff.errors import InputError
from mortaff.reading.columns.categories import groups_of
from mortaff.reading.columns.recipes import Located, no_column
from mortaff.reading.columns.sheet import EXTRA
from mortaff.reading.columns.values import Values
from mortaff.reading.survey.answers import (
    check_fields,
    fields_in,
    read_answers,
    record_answers,
    uses_in,
    want_answers,
)
from mortaff.reading.survey.assumed import assumed_fields
from mortaff.reading.survey.context import Reading
from mortaff.reading.survey.field_reader import FieldReader
from mortaff.reading.survey.households import (
    DESIGN,
    MEASURES,
    Measures,
    build_households,
    income_notes,
    lacks_all_values,
    leaving_out,
    read_measures,
    with_design,
)
from mortaff.reading.survey.members import read_members
from mortaff.reading.survey.needs import absences, needs_of
from mortaff.reading.survey.one_row_each import one_row_each, survey_reader
from mortaff.reading.survey.prices import (
    characteristics,
    household_groups,
    only_prices,
    read_prices,
    with_groups,
)
from mortaff.reading.survey.recording import record_named, record_sources
from mortaff.reading.survey.replicates import find_replicates, read_replicates, scale_for_left_out
from mortaff.reading.survey.sources import Sources
from mortaff.reading.survey.term_checks import schedule_faults, term_cautions
from mortaff.reading.survey.unanswered import unanswered
from mortaff.reading.tables.column import YES_NO, Column
from mortaff.spelling import name_key
from mortaff.study.checked import Households, Prices, Study
from mortaff.study.declarations import Unit, by_name_or_label
from mortaff.study.fields import FIELDS
from mortaff.study.product import Product
from mortaff.study.settings import CASES, Case

_LONGEST_TITLE = 30


@dataclass(frozen=True)
class Assembled:
    """A study, and what it was made from."""

    study: Study
    # Before any is left out, and with weights as they were read.
    everyone: Households
    # Those left out, by the field that they lack.
    leaving: dict[str, Flags]
    measures: Measures
    survey: FieldReader
    sales: FieldReader | None = None
    replicate_columns: Sequence[Located] = ()


def assemble(reading: Reading, sources: Sources, products: Sequence[Product]) -> Assembled:
    """Raises the faults that `reading` holds already together with those found here."""
    settings, faults, checks = reading.settings, reading.faults, reading.checks
    sales = _price_reader(reading, sources)
    priced = None
    for problem in schedule_faults(products, reading):
        faults.add(problem)
    if sales:
        with faults.gathering():
            sales.load(sales.table)
            priced = read_prices(sales)
    if "households" not in sources.tables or EXTRA in sources.failed:
        raise faults.error()

    survey = survey_reader(reading, sources)
    has_members = survey.members is not None or "members" in sources.failed
    replicate_columns = _want_fields(survey, counted=("size", "children") if has_members else ())
    uses = list(uses_in(products))
    want_answers(survey, uses)
    ids = one_row_each(survey)

    reading.progress("Checking the households")
    measures = read_measures(survey)
    people = None
    with faults.gathering():
        people = read_members(survey)
    supplied = set(measures)
    if has_members:
        supplied |= {"size"} if people and not people.members and not faults else {"size", "children", "age"}
    needs = list(needs_of(products, settings))
    for need in needs:
        if need.field not in supplied | survey.failed:
            place = partial(reading.places.at_criterion, need.product) if need.product else reading.at_setting
            faults.add(place(need.input_name, need.message))
    estimated = ["dwelling_value"] if settings.hedonic_on else []
    check_fields(survey, uses, {*measures, *(supplied - {"age"}), *estimated})
    needed = {need.field for need in needs if need.product}
    households = with_design(build_households(survey, measures, ids, people, needed, fields_in(uses)), survey)
    households = replace(households, answers=read_answers(survey, uses))
    prices = priced[0] if priced else None
    with faults.gathering():
        households, prices = _with_groups(households, survey, prices, sales)
    if prices and sales and settings.hedonic_on:
        households, prices = _with_characteristics(households, survey, prices, sales)
    faults.raise_any()

    cases = _cases(households, survey)
    in_formulas = unanswered(households, uses, reading)
    faults.raise_any()
    leaving = leaving_out(households, survey, measures, needed, "trade_up" in cases, in_formulas)
    kept = (
        ~np.logical_or.reduce(list(leaving.values())) if leaving else np.broadcast_to(True, len(households))
    )
    if replicate_columns:
        households = replace(
            households, replicates=read_replicates(survey, replicate_columns, households.weight, kept)
        )
        faults.raise_any()
    everyone, households = households, _without(households, leaving, kept)
    prices = only_prices(prices, priced[1]) if prices and priced else None
    if prices and prices.group is not None and households.group is not None:
        prices = replace(prices, group=prices.group.set_categories(households.group.categories))

    checks.supplied = frozenset(supplied)
    checks.assumed += assumed_fields(survey, measures)
    checks.notes += income_notes(households, survey.split)
    checks.warnings += (caution for product in products for caution in product.cautions())
    checks.warnings += term_cautions(products, households, reading)
    record_answers(survey, everyone.answers, leaving)
    _complete_checks(survey, sales)
    study = Study(
        settings,
        tuple(products),
        households,
        prices,
        checks,
        _group_title(survey),
        cases=cases,
        schedules=reading.schedules,
        at_criterion=reading.places.at_criterion,
    )
    study.checks.absences.update(absences(study))
    return Assembled(study, everyone, leaving, measures, survey, sales, replicate_columns)


def assemble_incomes(reading: Reading, sources: Sources, _products: Sequence[Product] = ()) -> Assembled:
    """Incomes and weights alone, with no products."""
    reading.faults.raise_any()
    survey = survey_reader(reading, sources)
    survey.require("income")
    for name in ("weight", "id", "respondent"):
        survey.want(name)
    ids = one_row_each(survey)
    measures = read_measures(survey)
    reading.faults.raise_any()
    everyone = with_design(build_households(survey, measures, ids, None, ()), survey)
    leaving = leaving_out(everyone, survey, measures, (), sells=False)
    reading.checks.supplied = frozenset(measures)
    reading.checks.assumed += assumed_fields(survey, measures)
    kept = ~np.logical_or.reduce([np.zeros(len(everyone), bool), *leaving.values()])
    study = Study(reading.settings, (), everyone.only(kept), None, reading.checks)
    study.checks.absences.update(absences(study))
    return Assembled(study, everyone, leaving, measures, survey)


def _cases(households: Households, survey: FieldReader) -> tuple[Case, ...]:
    reading = survey.reading
    if not lacks_all_values(households, survey):
        return CASES
    if reading.settings.headline_case != "new_purchase":
        message = (
            f"No owner has a dwelling_value. Type new_purchase in {reading.places.setting('headline_case')}, "
            "to study only those who would buy without selling. Or say on the Columns sheet where it comes "
            "from (a column, or a formula such as rent * 150), or estimate it from Prices with "
            f"{reading.places.setting('hedonic_on')}."
        )
        raise InputError(survey.table.header_problem(message))
    return ("new_purchase",)


def _own_name(name: str, role: str) -> str:
    """A field's name, for any spelling of it or its label. Another name stays as it is."""
    declared = by_name_or_label(FIELDS[role].values()).get(name_key(name))
    return declared.name if declared else name


def _want_named(reader: FieldReader, setting: str, name: str, counted: Collection[str] = ()) -> None:
    """Find a column that a setting names, unless it is among those `counted` from member rows."""
    name = _own_name(name, reader.role)
    if not reader.want(name) and name not in {*reader.failed, *counted}:
        advice = f" If it has another name there, give {name} a row for {reader.role} on the Columns sheet."
        reader.failed.add(name)
        reader.reading.faults.add(reader.reading.at_setting(setting, no_column(name, reader.tables) + advice))


def _price_reader(reading: Reading, sources: Sources) -> FieldReader | None:
    settings = reading.settings
    if "prices" not in sources.tables:
        if settings.hedonic_on and "prices" not in sources.failed:
            message = "This needs home prices. Fill the Prices sheet or set prices_file, or clear this."
            reading.faults.add(reading.at_setting("hedonic_on", message))
        return None
    reader = FieldReader("prices", sources.tables["prices"], reading)
    reader.require("price")
    reader.want("weight")
    shared = {
        "hedonic_on": settings.hedonic_on,
        "prices_by_group": [settings.breakdown_by or ""] if settings.prices_by_group else [],
    }
    for setting, names in shared.items():
        for name in names:
            _want_named(reader, setting, name)
    return reader


def _want_fields(survey: FieldReader, counted: Collection[str]) -> list[Located]:
    """Find every column that the study uses. Gives those of the replicate weights."""
    settings = survey.reading.settings
    survey.require("income")
    margins = settings.margins_of_error and settings.rows_are != "groups"
    bootstrap = margins and not settings.replicate_weights
    for name in ("id", *MEASURES, "respondent", *(DESIGN if bootstrap else ())):
        # Among persons, a column that is merely headed age is their own.
        if (name, settings.rows_are) != ("age", "persons") or survey.reading.row_for(name, "households"):
            survey.want(name)
    if settings.breakdown_by:
        _want_named(survey, "breakdown_by", settings.breakdown_by, counted)
    for name in settings.hedonic_on:
        _want_named(survey, "hedonic_on", name, counted)
    replicates = []
    if margins and not bootstrap:
        with survey.reading.faults.gathering():
            replicates = find_replicates(survey)
            survey.want_columns(replicates)
    return replicates


def _household_values(households: Households, survey: FieldReader, name: str) -> Values | None:
    """A column as the survey has it, or a field as the model takes it, with its defaults."""
    name = _own_name(name, "households")
    values = survey.values(name)
    if name in survey.failed:
        return None
    if name not in MEASURES:
        return values
    is_flag = MEASURES[name].unit is Unit.FLAG
    labels = YES_NO if is_flag else values.column.labels if values else {}
    column = Column(np.asarray(getattr(households, name), dtype=np.float64), labels=labels)
    return Values(
        column,
        survey.table,
        survey.reading.faults,
        lambda row, text: survey.problem(row, None, name, text),
        name,
    )


def _with_groups(
    households: Households, survey: FieldReader, prices: Prices | None, sales: FieldReader | None
) -> tuple[Households, Prices | None]:
    settings = survey.reading.settings
    name = settings.breakdown_by
    if not name or (values := _household_values(households, survey, name)) is None:
        return households, prices
    groups = household_groups(values, survey)
    if settings.prices_by_group and prices and sales and (own := sales.values(_own_name(name, "prices"))):
        prices = with_groups(prices, sales, own, groups)
    return replace(households, group=groups_of(groups).remove_unused_categories()), prices


def _group_title(survey: FieldReader) -> str:
    """The column's label in its file, unless that is a whole question."""
    name = survey.reading.settings.breakdown_by or ""
    recipe = survey.recipes.get(name)
    if recipe is None or recipe.problem or name in survey.fields:
        return name
    ((table, position),) = recipe.columns.values()
    label = table.variable_labels[position]
    return label if 0 < len(label) <= _LONGEST_TITLE else name


def _with_characteristics(
    households: Households, survey: FieldReader, prices: Prices, sales: FieldReader
) -> tuple[Households, Prices]:
    columns = {}
    for name in {name_key(name): name for name in survey.reading.settings.hedonic_on}.values():
        sold, owned = sales.values(_own_name(name, "prices")), _household_values(households, survey, name)
        if sold and owned:
            columns[name] = sold, owned
    of_sales, of_homes = characteristics(columns)
    return replace(households, characteristics=of_homes), replace(prices, characteristics=of_sales)


def _without(households: Households, leaving: dict[str, Flags], kept: Flags) -> Households:
    if not leaving:
        return households
    if (valueless := leaving.get("dwelling_value")) is not None:
        gone = np.logical_or.reduce(
            [leaving[name] for name in ("weight", "income", "dwelling_value") if name in leaving]
        )
        households = households.handing_on(valueless, households.owner & ~gone)
    if households.replicates is not None:
        replicates = households.replicates.copy(order="F")
        scale_for_left_out(replicates, households.weight, kept)
        households = replace(households, replicates=replicates)
    households = households.only(kept)
    group, frame = households.group, households.characteristics
    return replace(
        households,
        group=None if group is None else group.remove_unused_categories(),
        characteristics=None if frame is None else frame.reset_index(drop=True),
    )


def _complete_checks(survey: FieldReader, sales: FieldReader | None) -> None:
    checks = survey.reading.checks
    settings = survey.reading.settings
    for reader in filter(None, (survey, sales)):
        record_named(reader, *filter(None, [settings.breakdown_by]), *settings.hedonic_on)
        record_sources(reader)
    if survey.members and survey.members.table is not survey.table:
        record_sources(survey.members)
    order = ["households", EXTRA, "members", "prices"]
    checks.sources.sort(key=lambda source: order.index(source.table))
    checks.columns.sort(key=lambda use: order.index(use.table))
    checks.warnings[:], checks.notes[:] = dict.fromkeys(checks.warnings), dict.fromkeys(checks.notes)

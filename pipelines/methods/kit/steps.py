"""How a method tells the engine what to run."""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

import polars as pl

from pipelines.tables.methods import Method
from pipelines.tables.model import Result

Rule = Callable[..., pl.DataFrame]


def with_parameters(function: Callable[..., Any], name: str, tables: Sequence[str]) -> Callable[..., Any]:
    """Return a step or rule of this `name` that takes these `tables`, and passes them to the function by name."""
    signature = inspect.Signature([inspect.Parameter(one, inspect.Parameter.POSITIONAL_OR_KEYWORD) for one in tables])

    def call(*frames: pl.DataFrame, **named: pl.DataFrame) -> Any:
        return function(**signature.bind(*frames, **named).arguments)

    call.__name__, call.__dict__["__signature__"] = name, signature
    return call


class Step:
    """A function whose parameters are named after tables, and the tables that it returns, in order.

    A bulk table arrives as a LazyFrame. `certain` marks a step that Monte Carlo need not repeat for each draw.
    `by_part` runs it on each file of its bulk input alone, so that an unchanged file is never calculated twice.
    """

    def __init__(
        self, compute: Callable[..., Any], *outputs: Result, certain: bool = False, by_part: bool = False
    ) -> None:
        self.compute = compute
        self.outputs = outputs
        self.certain = certain or by_part
        self.by_part = by_part


@dataclass(frozen=True)
class Calculation:
    """A method's steps and rules. It stands in the `steps.py` of the method's folder."""

    method: Method
    _: KW_ONLY
    prepare: tuple[Step, ...] = ()
    """Run on every readable row, before anyone is rejected."""
    row_rules: tuple[Rule, ...] = ()
    """Take tables as steps do, and return problems. An error rejects its submission."""
    group_rules: tuple[Rule, ...] = ()
    """Rules across rows, such as sums. They skip submissions that lost a row at intake, where they would mislead."""
    calculate: tuple[Step, ...] = ()
    """Receive accepted submissions only."""
    national_history: Result | None = None
    """A prepared table of the nation's years. Its last is the reporting year when nobody has submitted."""
    idle_without_input: bool = False
    """The steps that its input tables lead to give no rows when those are all empty, so they need not run then."""

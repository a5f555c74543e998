"""Files to typed rows with their origin, and the forms that users fill in.

The entry points load on first use, so that a command that only needs `is_ignored` does not load Polars.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from pipelines.intake.ignored import is_ignored

if TYPE_CHECKING:
    from pipelines.intake.forms.form_writer import fill_form, write_form
    from pipelines.intake.inbox import read_inbox
    from pipelines.intake.seeds import read_seeds

__all__ = ["fill_form", "is_ignored", "read_inbox", "read_seeds", "write_form"]
_MODULES = {
    "fill_form": "forms.form_writer",
    "write_form": "forms.form_writer",
    "read_inbox": "inbox",
    "read_seeds": "seeds",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(name)
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)

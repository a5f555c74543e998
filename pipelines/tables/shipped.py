"""Where the seeds, the SQL and the examples live: inside an installed wheel, else in the checkout."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent.parent


def shipped(*parts: str) -> Path:
    checkout = PACKAGE.parent
    packed = PACKAGE / "_shipped"
    return (packed if packed.is_dir() else checkout).joinpath(*parts)

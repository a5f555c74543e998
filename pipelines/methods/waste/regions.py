"""Each organisation's share in the waste regions in which it works."""

import polars as pl

from pipelines.methods.kit import FIRST_ORIGIN, FLOAT_SLACK, PERCENT, link, stack, total
from pipelines.methods.waste.messages import error, warning
from pipelines.methods.waste.tables.plans import NOT_STATED

SHARE = pl.col("share_percent")
# Shares are written rounded, as thirds are.
ROUNDING_PERCENT = 0.1


def share_regions(organization_regions: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Split each organisation among its regions. Faulty shares move only regional sums, so they reject nobody."""
    rows = organization_regions.drop("draw", "trace").with_columns(SHARE.fill_null(PERCENT))
    sums = total(rows, ["organization"], "share_percent", **FIRST_ORIGIN)
    over = sums.filter(SHARE > (PERCENT + ROUNDING_PERCENT) * FLOAT_SLACK)
    under = sums.filter(SHARE * FLOAT_SLACK < PERCENT - ROUNDING_PERCENT)
    shares = stack(
        link(rows.filter(SHARE > 0), over, ["organization"], "anti"),
        over.with_columns(region=pl.lit(NOT_STATED.code)),
        under.with_columns(share_percent=PERCENT - SHARE, region=pl.lit(NOT_STATED.code)),
    )
    problems = stack(
        error(
            over,
            "The organisation's shares in its regions add up to {share_percent}%, so it is counted in none. Give each "
            "region a share, to make 100%.",
            "Organizācijas daļu summa reģionos ir {share_percent}%, tāpēc tā nav ieskaitīta nevienā. Norādiet daļu "
            "katram reģionam, lai kopā būtu 100%.",
            field="share_percent",
            code="region_shares_over",
        ),
        warning(
            under,
            "The organisation's shares in its regions add up to {share_percent}%, and the rest is counted in no "
            "region. Add the missing region, or correct the shares.",
            "Organizācijas daļu summa reģionos ir {share_percent}%, un pārējais nav ieskaitīts nevienā reģionā. "
            "Pievienojiet trūkstošo reģionu vai labojiet daļas.",
            field="share_percent",
            code="region_shares_under",
        ),
    )
    return shares.with_columns(share=SHARE / SHARE.sort().sum().over("organization")), problems

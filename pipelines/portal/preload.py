"""What every job would otherwise load for itself. Nothing here may calculate: threads do not survive a fork."""

import gc

import pandera.polars  # noqa: F401
import pyarrow  # noqa: F401

import pipelines.portal.draft
import pipelines.portal.published
import pipelines.portal.year  # noqa: F401
from pipelines.engine.plan import plan
from pipelines.reports.render.page import templates
from pipelines.resources.snapshot import find_code_version

plan()
find_code_version()
templates().get_template("page.html")
gc.freeze()

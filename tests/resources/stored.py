"""A small data folder to damage, and the ways to damage it."""

from functools import cache

from pipelines.engine.publish import publish
from pipelines.intake import is_ignored
from pipelines.resources.files import remove
from pipelines.resources.snapshot import take_snapshot
from pipelines.tables.settings import Settings
from tests.support import run

ENERGY = "organization,year,use,carrier,amount,unit\n=A,2023,stationary,grid_electricity,{},MWh"
TOTAL = "select co2e_t from emission_totals where entity = '=A'"
RESIDUAL_MIX_2023 = 0.53537
WAYS = ("flipped bit", "cut short", "emptied", "deleted")


def damage(path, way, random):
    content = bytearray(path.read_bytes())
    remove(path)
    if way == "flipped bit":
        content[random.randrange(len(content))] ^= 1 << random.randrange(8)
    kept = {"flipped bit": len(content), "cut short": random.randrange(len(content)), "emptied": 0}
    if way in kept:
        path.write_bytes(content[: kept[way]])


def own_copy(path):
    content = path.read_bytes()
    remove(path)
    path.write_bytes(content)
    return path


@cache
def _tables(mwh):
    return run({"a.csv": ENERGY.format(mwh)})


def publish_quickly(folder, mwh):
    """A real release of that much electricity, from tables that are calculated only once."""
    (folder.create().inbox / "a.csv").write_text(ENERGY.format(mwh) + "\n", newline="\n")
    return publish(folder, take_snapshot(folder, Settings(), is_ignored), _tables(mwh))

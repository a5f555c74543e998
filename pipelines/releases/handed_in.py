"""The release that was handed in, which recalculations start from."""

from pipelines.resources.labels import read_label
from pipelines.resources.releases import Release, Releases

NONE_LABELLED = "No earlier release is labelled. Label the one that you handed in: lv-emissions releases label N TEXT"


def find_handed_in(release: Release) -> Release | None:
    """Find the latest labelled release before this one. So labelling a release leaves its own chapter as it was."""
    releases = Releases(release.folder)
    earlier = (number for number in reversed(releases.numbers()) if number < release.number)
    return next((releases.checked(number) for number in earlier if read_label(releases.path(number))), None)

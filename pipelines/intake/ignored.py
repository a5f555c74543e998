"""Files that programs and people leave in a folder, and that are no input."""

import re

_FOLDERS = ("__macosx", "$recycle.bin", "system volume information", "@eadir")
_FILES = re.compile(
    r"~\$.*|thumbs\.db|ehthumbs\.db|desktop\.ini|icon\r"
    r"|.*(\.tmp|\.part|\.partial|\.crdownload|\.download|\.filepart|\.swp|\.md|~|:zone\.identifier)"
    r"|(read[ _-]?me|las[iī][ _-]?mani|izlasi)(\.txt)?|(readme|las[iī]mani)[ _.-].*\.txt",
    re.DOTALL,
)


def is_ignored(name: str) -> bool:
    """True for lock, system and hidden files, partial downloads and notes. `name` is a path under the inbox."""
    parts = [part for part in name.lower().replace("\\", "/").split("/") if part not in (".", "..", "")]
    hidden = any(part.startswith(".") or part in _FOLDERS for part in parts)
    return hidden or bool(parts and _FILES.fullmatch(parts[-1]))

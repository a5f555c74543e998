"""Colours that all renderings share. Series keep apart in the common kinds of colour blindness."""

import colorsys

INK = "1F4E46"
MUTED = "5B6663"
RULE = "D5DCDA"
TINT = "EEF2F1"
WARNING = "FFF4D6"
PROVISIONAL = "8A5A00"
BAND = "A9C4BE"
MAP_LAYERS = ("A3C9A0", "F2C75C", "D9703A")
_SERIES = ("1F6F62", "E69F00", "56A0D3", "B5517F", "6B6B6B", "D55E00", "7B68B5", "9BB83D")


_GOLDEN_TURN = 0.382


def choose_colour(index: int) -> str:
    """Choose a series' colour. None repeats: past the fixed ones, dark and light hues take turns."""
    if index < len(_SERIES):
        return _SERIES[index]
    parts = colorsys.hls_to_rgb(index * _GOLDEN_TURN % 1, 0.72 if index % 2 else 0.25, 0.7)
    return "".join(f"{round(part * 255):02X}" for part in parts)


def is_dashed(index: int) -> bool:
    """Tell whether a curve is dashed, as those past the fixed colours are."""
    return index >= len(_SERIES)

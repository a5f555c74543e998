"""Colours that the page and the workbook share. Series keep apart in the common kinds of colour blindness."""

INK = "1F4E46"
MUTED = "5B6663"
RULE = "D5DCDA"
TINT = "EEF2F1"
WARNING = "FFF4D6"
PROVISIONAL = "8A5A00"
BAND = "A9C4BE"
MAP_LAYERS = ("A3C9A0", "F2C75C", "D9703A")
_SERIES = ("1F6F62", "E69F00", "56A0D3", "B5517F", "6B6B6B", "D55E00", "7B68B5", "9BB83D")


def colour(index: int) -> str:
    return _SERIES[index % len(_SERIES)]

"""Draws users' text as it was typed."""

from functools import cache

from matplotlib import font_manager
from matplotlib.text import Text

_FAMILY = "DejaVu Sans"
_LONGEST_NAME = 24


def short_name(text: str) -> str:
    return text if len(text) <= _LONGEST_NAME else text[:_LONGEST_NAME] + "…"


def set_literal(artist: Text, text: str) -> None:
    """No math markup; a character that no font has is spelled out, so labels stay distinct."""
    families = {char: _family_with(char) for char in text}
    artist.set_text("".join(char if families[char] else f"[U+{ord(char):04X}]" for char in text))
    artist.set_fontfamily(list(dict.fromkeys([_FAMILY, *filter(None, families.values())])))
    artist.set_parse_math(False)


@cache
def _family_with(char: str) -> str | None:
    if char == "\n":
        return _FAMILY
    if not char.isprintable():
        return None
    # Only plain TrueType files embed properly in a PDF. Last Resort draws boxes for everything.
    others = {font.name for font in font_manager.fontManager.ttflist
              if font.fname.lower().endswith(".ttf") and not font.name.startswith("Last Resort")}
    return next((name for name in [_FAMILY, *sorted(others)] if ord(char) in _codes(name)), None)


@cache
def _codes(family: str) -> frozenset[int]:
    path = font_manager.findfont(font_manager.FontProperties(family=[family]))
    return frozenset(font_manager.get_font(path).get_charmap())

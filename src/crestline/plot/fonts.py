"""Fonts for letters that matplotlib's own lacks, such as Chinese ones in a file's name."""

from contextlib import suppress

from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.ticker import FixedLocator

_USUAL = "DejaVu Sans"
# Words in the names of fonts' files, by preference. The last has Japanese forms of some letters.
_PREFERRED = ("sanssc", "cjksc", "msyh", "pingfang", "wqy", "simhei", "cjk")


def add_fonts(figure: Figure) -> str:
    """Give the figure's labels fonts that have their letters. Returns those that none has."""
    for axis in (axis for axes in figure.axes for axis in (axes.xaxis, axes.yaxis)):
        if isinstance(axis.get_major_locator(), FixedLocator):
            axis.get_ticklabels()  # Only now do ticks get their text.
    texts = [text for text in figure.findobj(Text) if not text.get_text().isascii()]
    families, missing = fonts_for("".join(text.get_text() for text in texts))
    for text in texts if families else ():
        text.set_fontfamily([_USUAL, *families])
    return missing


def fonts_for(text: str) -> tuple[list[str], str]:
    """The installed families that this text needs beside the usual one, and the letters left."""
    letters = "".join(x for x in dict.fromkeys(text) if x.isprintable() and not x.isascii())
    missing = letters and _lacking(font_manager.findfont(_USUAL), letters)
    families = []
    # matplotlib's own list is a cache, which would not know of a font that was just installed.
    for path in sorted(font_manager.findSystemFonts(), key=_preference) if missing else ():
        with suppress(OSError, RuntimeError):  # Such as a font of bitmaps.
            if (left := _lacking(path, missing)) != missing:
                font_manager.fontManager.addfont(path)
                families.append(font_manager.get_font(path).family_name)
                missing = left
        if not missing:
            break
    return families, missing


def missing_font(letters: str) -> str:
    return (
        f"No font on this machine has the letters {letters[:20]}, so they are drawn as boxes. For "
        "Chinese, Japanese or Korean, install the font Noto Sans CJK (on Debian and Ubuntu: apt "
        "install fonts-noto-cjk); for other scripts, their own Noto Sans."
    )


def _lacking(path: str, letters: str) -> str:
    has = font_manager.get_font(path).get_charmap()
    return "".join(letter for letter in letters if ord(letter) not in has)


def _preference(path: str) -> tuple[int, bool, str]:
    name = path.lower()
    place = next((i for i, word in enumerate(_PREFERRED) if word in name), len(_PREFERRED))
    return place, any(word in name for word in ("bold", "black", "thin", "light", "serif")), name

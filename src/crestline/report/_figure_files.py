"""A figure's files."""

from pathlib import Path

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image
from PIL.PngImagePlugin import PngInfo

from crestline.core.files import replacing
from crestline.plot.style import styled


def write_figure(figure: Figure, png: Path, caption: str, *, pdf: bool) -> tuple[int, int]:
    """Write the PNG and an SVG, and perhaps a PDF. Returns the width and height in pixels."""
    pixels, size = FigureCanvasAgg(figure).print_to_buffer()
    # With a palette, the file is a third of the size, and the page holds three times as many.
    image = Image.frombytes("RGBA", size, pixels).convert("RGB")
    about = PngInfo()
    about.add_itxt("Description", caption)
    with replacing(png) as partial:
        _with_palette(image).save(partial, "png", pnginfo=about, dpi=(figure.dpi, figure.dpi))
    figure.set_layout_engine("none")
    # Without a date, the same work gives the same bytes.
    vectors = {"svg": {"Date": None, "Description": caption}}
    vectors |= {"pdf": {"CreationDate": None, "Subject": caption}} if pdf else {}
    for form, metadata in vectors.items():
        with styled(), replacing(png.with_suffix(f".{form}")) as partial:
            figure.savefig(partial, format=form, metadata=metadata)
    return size


def _with_palette(image: Image.Image) -> Image.Image:
    reduced = image.quantize(method=Image.Quantize.FASTOCTREE)
    # Each entry is a mean of colours, which would leave the paper a shade off white.
    palette = reduced.getpalette() or []
    counts = reduced.histogram()
    paper = 3 * counts.index(max(counts))
    if min(palette[paper : paper + 3]) > 245:
        palette[paper : paper + 3] = [255, 255, 255]
    reduced.putpalette(palette)
    return reduced

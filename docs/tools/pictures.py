"""Where the manual's pictures go. They ship in the wheel, so they are kept small."""

from pathlib import Path

from PIL import Image

MANUAL = Path(__file__).parents[1] / "effage_manual"


def save_small(image: Image.Image, path: Path) -> None:
    few_colours = image.convert("RGB").quantize(256, Image.Quantize.FASTOCTREE)
    few_colours.save(path, optimize=True)

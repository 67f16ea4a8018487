"""A picture in few colours, which makes the saved lessons a third of the size."""

import numpy as np
from numpy.typing import NDArray
from PIL import Image

COMMON_COLOURS = 48  # these fill the picture's areas, and are kept exactly
OTHER_COLOURS = 144  # for the marks and the smoothed edges


def with_palette(pixels: NDArray[np.uint8]) -> Image.Image:
    """`pixels` has the shape (height, width, 4). Its last channel, the opacity, is dropped."""
    # Most pixels repeat the one before, so it is much quicker to work on runs of one colour.
    packed = pixels.view(np.uint32).ravel()
    starts = np.flatnonzero(np.append(True, packed[1:] != packed[:-1]))
    lengths = np.diff(starts, append=len(packed))
    colours, colour_of_run = np.unique(packed[starts], return_inverse=True)
    palette, entries = _choose(colours.view(np.uint8).reshape(-1, 4)[:, :3], np.bincount(colour_of_run, lengths))
    image = Image.fromarray(np.repeat(entries[colour_of_run], lengths).reshape(pixels.shape[:2]))
    image.putpalette(palette)
    return image


def _choose(colours: NDArray[np.uint8], areas: NDArray[np.number]) -> tuple[list[int], NDArray[np.uint8]]:
    """The palette, and the entry in it for each colour."""
    # Maximum coverage spreads the entries over all the colours, so it keeps the rare ones of the marks.
    spread = Image.fromarray(colours[None]).quantize(OTHER_COLOURS, Image.Quantize.MAXCOVERAGE)
    common = np.argsort(-areas, kind="stable")[:COMMON_COLOURS]
    entries = np.array(spread)[0] + np.uint8(len(common))
    entries[common] = np.arange(len(common))
    return [*colours[common].ravel().tolist(), *(spread.getpalette() or [])], entries

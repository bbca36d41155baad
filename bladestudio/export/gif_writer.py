"""Writing the frames of one cycle as an animated GIF that repeats."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from bladestudio.core.progress import Progress, silent
from bladestudio.formats.atomic import atomic_write

_SAMPLED_FRAMES = 4


def write_gif(path: Path, frames: Sequence[np.ndarray], frame_ms: int, progress: Progress = silent) -> None:
    """Frames are bytes (height, width, 3), all of one size. A cancelled export leaves no file."""
    from PIL import Image

    # With a palette for each frame, or with dithering, the parts that stand still would flicker.
    sample = Image.fromarray(np.vstack(frames[:: -(-len(frames) // _SAMPLED_FRAMES)]))
    palette = sample.quantize(255, Image.Quantize.MEDIANCUT, dither=Image.Dither.NONE)
    images: list[Image.Image] = []
    for frame in frames:
        progress(len(images) / len(frames), "Reducing the colours")
        images.append(Image.fromarray(frame).quantize(palette=palette, dither=Image.Dither.NONE))
    # Matching to the palette is coarse, and would turn a white background grey.
    colours = np.reshape(palette.getpalette() or [], (-1, 3))
    colours[np.asarray(images[0])[0, 0]] = frames[0][0, 0]
    for image in images:
        image.putpalette(colours.ravel().tolist())
    with atomic_write(path) as stream:
        images[0].save(stream, "GIF", save_all=True, append_images=images[1:], duration=frame_ms, loop=0)
        progress(1.0, "Writing")

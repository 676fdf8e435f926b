"""Many PNG images of one figure, of which only a few parts change."""

import io

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.image import imsave

from benchmark.reporting.drawing import DOTS_PER_INCH, figure_of


class ImageSeries:
    """The axes and their labels take most of the time, so they are drawn only once."""

    def __init__(self, axes: Axes, changing: list[Artist]) -> None:
        self._figure = figure_of(axes)
        self._changing = changing
        for part in changing:
            # matplotlib leaves such a part out when it draws the whole figure.
            part.set_animated(True)
        self._figure.set_dpi(DOTS_PER_INCH)
        self._canvas = FigureCanvasAgg(self._figure)
        self._canvas.draw()
        self._background = self._canvas.copy_from_bbox(self._figure.bbox)

    def png(self) -> bytes:
        """The figure with its changing parts as they are now."""
        self._canvas.restore_region(self._background)
        for part in self._changing:
            self._figure.draw_artist(part)
        buffer = io.BytesIO()
        pixels = np.asarray(self._canvas.buffer_rgba())
        imsave(buffer, pixels, format="png", dpi=DOTS_PER_INCH, pil_kwargs={"compress_level": 1})
        return buffer.getvalue()

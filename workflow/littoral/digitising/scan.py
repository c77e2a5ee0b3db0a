"""An image with its spec and its calibrated axes, which is what every step of a search works on."""

import logging

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import KDTree

from littoral.digitising.axes.calibration import Calibration, calibrate
from littoral.digitising.axes.canvas import Canvas, straighten
from littoral.digitising.axes.categories import axes_without_x
from littoral.digitising.axes.picking import with_picking_error
from littoral.digitising.imaging.arrays import Numbers, Picture
from littoral.digitising.imaging.polylines import densely, left_to_right
from littoral.digitising.spec import Axis, Series, Spec
from littoral.errors import InputError
from littoral.writing.messages import short_list

log = logging.getLogger(__name__)

MAX_NAMED = 5  # Places in one warning. The overlay shows them all.
CLICK_REACH = 8  # Pixels, about a marker's width. A click answers the doubts that lie this close.


class Scan:
    """A figure that is being digitised. It gives the warnings, and remembers their places."""

    def __init__(self, spec: Spec, image: Picture, calibrations: dict[str, Calibration]) -> None:
        self.spec = spec
        self.image = image
        self.calibrations = calibrations  # By the name of the y axis.
        self.canvas = straighten(image, calibrations["y"], spec)
        self.warned_pixels: Numbers = np.empty((0, 2))
        self._clicks = KDTree(np.vstack([_clicks(series, self.canvas) for series in spec.series]))

    def warn(self, series: Series | None, positions: ArrayLike, message: str) -> None:
        """Warn of these positions, if there are any. The message may use {count} and {places}."""
        pixels = self.canvas.to_pixels(positions)
        if not len(pixels):
            return
        self.warned_pixels = np.vstack([self.warned_pixels, pixels])
        places = short_list([f"[{column:.0f}, {row:.0f}]" for column, row in pixels], MAX_NAMED)
        where = f"{self.spec.path}, series '{series.name}'" if series else self.spec.path
        # Not `format`: a message may quote the name of a series, braces and all.
        message = message.replace("{count}", str(len(pixels))).replace("{places}", places)
        log.warning("%s: %s", where, message)

    def doubt(self, series: Series | None, positions: ArrayLike, message: str) -> None:
        """Warn like `warn`, but not where the user's clicks already say what is there."""
        places = np.reshape(positions, (-1, 2))
        columns = places[:, 0]
        unanswered = np.asarray(self._clicks.query(places)[0]) > CLICK_REACH
        if series:
            for stretch in series.redraw:
                redrawn = self.canvas.to_positions(stretch)[:, 0]
                unanswered &= (columns < redrawn.min()) | (columns > redrawn.max())
            for pixel, way in series.tips:
                unanswered &= way * (columns - self.canvas.to_positions(pixel)[0, 0]) > CLICK_REACH
        self.warn(series, places[unanswered], message)

    def error(self, series: Series, cause: str, remedy: str) -> InputError:
        """Return an error that names the spec and one of its series."""
        return InputError(cause, remedy, file=self.spec.path, place=f"series '{series.name}'")


def calibrate_scan(spec: Spec, image: Picture) -> Scan:
    """Fit the axes of a spec, check that its pixels lie in the image, and return the scan."""
    calibrations = {name: _calibration(spec, y, image) for name, y in spec.y_axes.items()}
    _check_pixels(spec, image)
    return Scan(spec, image, calibrations)


def _calibration(spec: Spec, y: Axis, image: Picture) -> Calibration:
    x = spec.x
    if x is None:
        x, y = axes_without_x(image, y, bool(spec.searched))
    fitted = calibrate(x, y, spec.path)
    if not spec.searched:
        return fitted  # All is read by hand. The page must get the same errors from the clicks.
    return Calibration(
        with_picking_error(fitted.x, fitted.y, image) if spec.x else fitted.x,
        with_picking_error(fitted.y, fitted.x, image),
    )


def _check_pixels(spec: Spec, image: Picture) -> None:
    height, width = image.shape[:2]
    places = {f"{axis.name} axis": axis.pixels for axis in spec.axes}
    places |= {f"series '{series.name}'": series.pixels for series in spec.series}
    for place, pixels in places.items():
        for column, row in pixels:
            if not (-1 <= column <= width and -1 <= row <= height):
                raise InputError(
                    f"[{column:g}, {row:g}] is outside the image ({width} × {height} pixels)",
                    "Give pixels as [column, row] from the top left",
                    file=spec.path,
                    place=place,
                )


def _clicks(series: Series, canvas: Canvas) -> Numbers:
    """Return the positions that the user has added, removed or drawn a line over."""
    drawn = [series.add] if series.by_hand and series.kind == "line" else series.redraw
    lines = [densely(left_to_right(canvas.to_positions(stretch))) for stretch in drawn]
    return np.vstack([canvas.to_positions(series.add + series.remove), *lines])

"""Names for the kinds of array that the digitiser passes around."""

from typing import Any

from numpy.typing import NDArray

# OpenCV's stubs do not keep track of element types, so these names document rather than check.
Picture = NDArray[Any]  # Rows × columns × RGB, from 0 to 255.
Layer = NDArray[Any]  # Rows × columns: a mask, or a cover or depth (see digitising/__init__.py).
Numbers = NDArray[Any]  # Any other array. Positions and pixels are n × [column, row].

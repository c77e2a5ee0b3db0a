"""Turns figure images and WebPlotDigitizer files into data. Start at `digitise.digitise`.

These words have one meaning throughout the package:

- A *pixel* is a [column, row] of the user's image.
- The *canvas* is the plot area, cut out and straightened. A *position* is a [column, row] on it.
- *Cover* is how much of each place one ink covers, from 0 to 1. Markers and lines are read from it.
- *Depth* is how far each place is from the colour of the paper, from 0 to 255, whatever its ink.
  Bars and error bars are read from it.
- A *rule* is a ruled line across the plot: an axis, a side of the frame, or a grid line.
- A *key* is the sample of a series that a legend shows beside its name.
- A *doubt* is a place where the search may be wrong. The user gets a warning that names it.
"""

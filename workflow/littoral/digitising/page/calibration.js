// The map from pixels to values. It follows axes/calibration.py and axes/categories.py step by step,
// and takes their thresholds from them, so that the page's CSV equals the command's.

const { CLICK_ERROR, MIN_ANGLE, TICK_SLACK, PAPER_WARP, TILT_REACH, EVEN, MOST } = data.thresholds;

const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
const mean = (numbers) => sum(numbers) / numbers.length;
const spanOf = (numbers) => Math.max(...numbers) - Math.min(...numbers);
const plus = (a, b) => [a[0] + b[0], a[1] + b[1]];
const minus = (a, b) => [a[0] - b[0], a[1] - b[1]];
const times = (vector, factor) => [vector[0] * factor, vector[1] * factor];
const dot = (a, b) => a[0] * b[0] + a[1] * b[1];
const unit = (vector) => times(vector, 1 / Math.hypot(...vector));
const middleOf = (pixels) => [mean(pixels.map((pixel) => pixel[0])), mean(pixels.map((pixel) => pixel[1]))];
const cosine = (degrees) => Math.cos((degrees * Math.PI) / 180);

// The rows of the inverse of the matrix with columns u and v. For w = a·u + b·v, their dot products with w are a and b.
function inverse(u, v) {
  const determinant = u[0] * v[1] - v[0] * u[1];
  return [times([v[1], -v[0]], 1 / determinant), times([-u[1], u[0]], 1 / determinant)];
}

// The straight line that fits an axis' ticks best, as FittedAxis in axes/calibration.py.
// pixel = centre + step · (t − middle), where t is the value or its common logarithm.
function fitted({ scale, pixels, t, picking = CLICK_ERROR }) {
  const centre = middleOf(pixels);
  const middle = mean(t);
  const squares = sum(t.map((one) => (one - middle) ** 2));
  const step = times(pixels.map((pixel, at) => times(minus(pixel, centre), t[at] - middle)).reduce(plus), 1 / squares);
  const misses = pixels.map((pixel, at) => distance(pixel, plus(centre, times(step, t[at] - middle))));
  const scatter = sum(misses.map((miss) => miss ** 2)) / Math.max(t.length - 2, 1);
  const variance = (at) => Math.max(scatter, picking ** 2) * (1 / t.length + (at - middle) ** 2 / squares);
  return { scale, centre, middle, squares, step, variance, worstMiss: Math.max(...misses) };
}

// The fit, without the one tick that is to blame if the others agree without it.
function fitTicks(scale, pixels, values) {
  const t = scale === "log" ? values.map(Math.log10) : values;
  const whole = fitted({ scale, pixels, t });
  const tolerance = Math.max(TICK_SLACK, PAPER_WARP * Math.hypot(...whole.step) * spanOf(t));
  if (whole.worstMiss <= tolerance) return whole;
  const without = (list, index) => list.filter((_, at) => at !== index);
  const trials = t.map((_, at) => fitted({ scale, pixels: without(pixels, at), t: without(t, at) }));
  const agreeing = trials.filter((trial) => t.length > 3 && trial.worstMiss <= tolerance);
  return { ...(agreeing.sort((a, b) => a.worstMiss - b.worstMiss)[0] ?? whole), misfit: true };
}

const pixelsOf = (axis) => spec[axis].ticks.map((tick) => tick.pixel);
const valuesOf = (axis) => spec[axis].ticks.map((tick) => tickValue(axis, tick));
const fitAxis = (axis) => fitTicks(spec[axis].scale, pixelsOf(axis), valuesOf(axis));

// A stand-in for the x axis that counts pixels, and the y axis with its ticks in line.
function axesWithoutX(axis) {
  const ticks = pixelsOf(axis);
  const values = valuesOf(axis);
  const guess = unit(minus(ticks[values.indexOf(Math.max(...values))], ticks[values.indexOf(Math.min(...values))]));
  const aside = [-guess[1], guess[0]];
  const longer = Math.abs(aside[0]) >= Math.abs(aside[1]) ? aside[0] : aside[1];
  const edges = [...data.edges, ...data.edges.map((edge) => times(edge, -1))];
  const alongEdge = (way) => edges.find((edge) => dot(edge, way) > cosine(TILT_REACH)) ?? way;
  const right = alongEdge(times(aside, Math.sign(longer)));
  const up = alongEdge(guess);
  const middle = middleOf(ticks);
  const heights = ticks.map((tick) => dot(inverse(right, up)[1], minus(tick, middle)));
  const inLine = heights.map((height) => plus(middle, times(up, height)));
  const foot = inLine[heights.indexOf(Math.min(...heights))];
  const length = Math.max(...data.size);
  return {
    x: fitTicks("linear", [foot, plus(foot, times(right, length))], [0, length]),
    y: fitTicks(spec[axis].scale, inLine, values),
  };
}

// The fitted x and y axes for the ticks as they now stand, by the name of the y axis.
function calibrations() {
  const calibrate = (axis) => (hasTicks("x") ? { x: fitAxis("x"), y: fitAxis(axis) } : axesWithoutX(axis));
  return Object.fromEntries(["y", "y2"].filter(hasTicks).map((axis) => [axis, calibrate(axis)]));
}

const isCollinear = ({ x, y }) => !(Math.abs(dot(unit(x.step), unit(y.step))) <= cosine(MIN_ANGLE));

// The values at a pixel and their standard errors, given the pixel's errors along x and y.
function valuesAt({ x, y }, pixel, pixelErrors = [0, 0]) {
  const toT = inverse(x.step, y.step);
  const along = (index, axis, other) => {
    const offsets = toT.map((row) => dot(row, minus(pixel, axis.centre)));
    let t = offsets[index] + axis.middle;
    if (Math.abs(t) * Math.hypot(...axis.step) < 1e-6) t = 0;
    const tilt = (CLICK_ERROR * offsets[1 - index]) / Math.sqrt(other.squares);
    const error = Math.sqrt(pixelErrors[index] ** 2 + axis.variance(t) + tilt ** 2) * Math.hypot(...toT[index]);
    if (axis.scale === "log") return [10 ** t, 10 ** t * Math.LN10 * error];
    return [axis.scale === "date" ? new Date(Math.round(t * 86400) * 1000) : t, error];
  };
  const [xValue, x_error] = along(0, x, y);
  const [yValue, y_error] = along(1, y, x);
  return { x: xValue, y: yValue, x_error, y_error };
}

// The category of each column of each series. Where the series take turns in groups, a group is one.
function numberCategories(series, same) {
  const ascending = (numbers) => [...numbers].sort((a, b) => a - b);
  const places = ascending(series.flat()).filter((column, at, all) => !at || column - all[at - 1] > same);
  const indices = series.map((own) => own.map((column) => places.findLastIndex((place) => place <= column)));
  const gaps = places.slice(1).map((place, at) => place - places[at]);
  const widestBetween = (own) => own.slice(1).map((end, at) => Math.max(...gaps.slice(own[at], end)));
  let edges = indices.flatMap((own) => widestBetween(ascending(new Set(own))));
  const wide = edges.filter((edge) => edge > EVEN * Math.min(...gaps));
  // A series takes turns with others if it skips a place.
  const takeTurns = indices.some((own) => spanOf(own) >= new Set(own).size);
  if (takeTurns && wide.length > MOST * edges.length) edges = wide;
  const least = edges.length ? Math.min(...edges) / EVEN : 0;
  return indices.map((own) => own.map((at) => 1 + gaps.slice(0, at).filter((gap) => gap >= least).length));
}

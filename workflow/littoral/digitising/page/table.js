// The table of values and its CSV. It follows corrections.py and tabulate.py step by step.
// As there, a position is a place on the straightened plot, and a pixel is a place in the image.

const { REMOVE_REACH, STUB, SIDEWAYS, CLICKED_WIDTH, SAME_COLUMN, OUT_OF_LINE, UPRIGHT } = data.thresholds;

const isHandOnly = () => spec.series.every((series) => series.by_hand);

function canvasOf(right, down, origin) {
  const rows = inverse(right, down);
  return {
    scale: Math.hypot(...right),
    toPixel: ([column, row]) => plus(origin, plus(times(right, column), times(down, row))),
    toPosition: (pixel) => rows.map((row) => dot(row, minus(pixel, origin))),
  };
}

// The canvas that was searched, or else one along the axes as they stand.
function currentCanvas() {
  if (data.search && !isHandOnly()) return canvasOf(...data.search.basis, data.search.origin);
  if (axesProblems().length) return canvasOf([1, 0], [0, 1], [0, 0]);
  const { x, y } = calibrations().y;
  return canvasOf(unit(x.step), times(unit(y.step), -1), [0, 0]);
}

// All that the search depends on. While this stays as it was, what was found still holds.
function searchInputs() {
  const searched = spec.series.filter((series) => !series.by_hand);
  const followsErrorBars = searched.some((series) => asSaved(series).error_bars);
  // Corrections are applied here, and need no new search. But error bars are sought at the corrected points.
  const inputs = searched.map((series) => {
    const { name, add, remove, redraw, start, end, error_ends, ...steering } = asSaved(series);
    return [series.searchedAs, Object.entries(steering).sort(), followsErrorBars ? [add, remove] : null];
  });
  return JSON.stringify([tickedAxes().map(axisLines), keyLines({ area: spec.area, exclude: spec.exclude }), inputs]);
}

const searchedWith = data.search && !data.refused ? searchInputs() : null;
const needsSearch = () => !isHandOnly() && searchInputs() !== searchedWith;

const leftToRight = (positions) => [...positions].sort((a, b) => a[0] - b[0]);

// The corners from left to right, and a position in every column between them.
function straight(corners) {
  const [first, ...rest] = leftToRight(corners);
  const positions = [first];
  for (const end of rest) {
    const start = positions.at(-1);
    const steps = Math.max(1, Math.ceil(end[0] - start[0] - SAME_COLUMN));
    for (let step = 1; step < steps; step++) positions.push(plus(start, times(minus(end, start), step / steps)));
    positions.push(end);
  }
  return positions;
}

// The points of a series after remove, redraw, start, end and add, each with the ends of its error bar.
function pointsOf(series, canvas) {
  const saved = asSaved(series);
  const positions = (pixels) => (pixels ?? []).map(canvas.toPosition);
  const clicked = (position) => ({ position, errors: [CLICK_ERROR / canvas.scale, CLICK_ERROR / canvas.scale] });
  const found = series.by_hand ? null : data.search?.found[series.searchedAs];
  let points = found?.positions.map((position, at) => ({ position, errors: found.errors[at], found: true })) ?? [];
  if (!series.by_hand) {
    for (const position of positions(saved.remove)) {
      const at = nearest(points.map((point) => point.position), position, REMOVE_REACH);
      if (at >= 0) points.splice(at, 1);
    }
    for (const stretch of saved.redraw ?? []) {
      const drawn = straight(positions(stretch));
      const before = points.filter(({ position }) => position[0] < drawn[0][0] - SAME_COLUMN);
      const after = points.filter(({ position }) => position[0] > drawn.at(-1)[0] + SAME_COLUMN);
      points = [drawn.map(clicked), ...[before, after].filter((rest) => rest.length > STUB)].flat();
    }
    for (const [pixel, way] of [[saved.start, 1], [saved.end, -1]].filter(([given]) => given)) {
      const tip = canvas.toPosition(pixel);
      points = points.filter(({ position }) => way * (position[0] - tip[0]) > SAME_COLUMN);
      const last = leftToRight(points.map((point) => point.position)).at(way > 0 ? 0 : -1);
      const drawn = last ? straight([tip, last]).filter((position) => position !== last) : [tip];
      points.push(...drawn.map(clicked));
    }
  }
  points.push(...positions(saved.add).map(clicked));
  const foundEnds = found && saved.error_bars && !needsSearch() ? data.search.ends[series.searchedAs] : null;
  points.forEach((point, at) => (point.ends = [...(foundEnds?.[at] ?? [null, null])]));
  const stretched = ([column, row]) => [SIDEWAYS * column, row];
  for (const end of points.length ? positions(saved.error_ends) : []) {
    const owner = points[nearest(points.map((point) => stretched(point.position)), stretched(end), Infinity)];
    owner.ends[end[1] > owner.position[1] ? 0 : 1] = end;
  }
  return points;
}

// The pixels of a series' clicks that look like slips, by what is wrong. checks.py warns of the same.
function slipsOf(series, canvas) {
  const saved = asSaved(series);
  const points = pointsOf(series, canvas);
  const isLine = series.kind === "line";
  const apart = (a, b) => (isLine ? Math.abs(a[0] - b[0]) >= UPRIGHT : distance(a, b) > CLICKED_WIDTH / 2);
  const added = isLine && !series.by_hand ? [] : points.filter((point) => !point.found);
  const doubled = added.filter((one) => points.slice(0, points.indexOf(one)).some((other) => !apart(one.position, other.position)));
  const inLine = points.flatMap(({ position, ends }) => ends.filter((end) => end && Math.abs(end[0] - position[0]) <= OUT_OF_LINE));
  const stray = (saved.error_ends ?? []).filter((pixel) => nearest(inLine, canvas.toPosition(pixel), 0) < 0);
  const doubling = isLine ? "two corners have the same x, and may be joined in the wrong order" : "two points nearly coincide";
  return {
    [doubling]: doubled.map((point) => canvas.toPixel(point.position)),
    "an error bar's end is in line with no value, or is replaced by a later click": stray,
  };
}

// The names of the columns, and a row for each value. The spec must have no problems, and need no search.
function valueTable() {
  const canvas = currentCanvas();
  const search = isHandOnly() ? null : data.search;
  const saved = spec.series.map(asSaved);
  const points = spec.series.map((series) => pointsOf(series, canvas));
  const columns = points.map((own) => own.map((point) => point.position[0]));
  const otherBars = (search?.otherBars ?? []).map((column) => [column]);
  const categories = hasTicks("x") ? null : numberCategories([...columns, ...otherBars], search?.samePlace ?? CLICKED_WIDTH / 2);
  const rows = saved.flatMap(({ name, axis = "y" }, index) => {
    const measured = search?.calibrations[axis];
    const calibration = measured ? { x: fitted(measured.x), y: fitted(measured.y) } : calibrations()[axis];
    const own = points[index].map(({ position, errors, ends }, at) => {
      const [y_low, y_high] = ends.map((end) => end && valuesAt(calibration, canvas.toPixel(end)).y);
      const row = { series: String(name), ...valuesAt(calibration, canvas.toPixel(position), times(errors, canvas.scale)), y_low, y_high };
      return categories ? { ...row, x: categories[index][at], x_error: 0 } : row;
    });
    return own.sort((a, b) => a.x - b.x || a.y - b.y);
  });
  const header = ["series", "x", "y", "x_error", "y_error"];
  if (saved.some((series) => series.error_bars || series.error_ends)) header.push("y_low", "y_high");
  return { header, rows };
}

// As Python's %g writes it.
function numberText(number, digits) {
  const [mantissa, exponent] = number.toExponential(digits - 1).split("e").map(Number);
  if (exponent >= -4 && exponent < digits) return String(Number(number.toPrecision(digits)));
  return `${mantissa}e${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;
}

// As writing/csv_text.py writes it: text that a spreadsheet would run gets an apostrophe.
function guarded(text) {
  const formula = /^('*\s*[=+\-@]|'*[\t\r])/.test(text) && !/^[+-]?([\d.,]*([eE][+-]?\d+)?|inf)$/.test(text);
  const safe = formula ? `'${text}` : text;
  return /[",\n\r]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

function csvText({ header, rows }) {
  const hasTimes = (name) => rows.some((row) => row[name] instanceof Date && row[name] % DAY !== 0);
  const timed = header.filter(hasTimes);
  const cell = (value, name) => {
    if (value == null) return "";
    if (name === "series") return guarded(value);
    if (value instanceof Date) return value.toISOString().slice(0, timed.includes(name) ? 19 : 10).replace("T", " ");
    return numberText(name.endsWith("_error") ? Number(value.toPrecision(3)) : value, 10);
  };
  const lines = [header, ...rows.map((row) => header.map((name) => cell(row[name], name)))];
  return lines.map((cells) => cells.join(",") + "\n").join("");
}

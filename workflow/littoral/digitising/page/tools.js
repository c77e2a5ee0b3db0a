// What a click, a drag or a key does to the spec.

const REACH = 10; // Screen pixels within which a click means a mark.
const TREMOR = 4; // Screen pixels that a hand may move during a click.
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

let tool = "move";
let drag = null;
let stretch = null; // The clicks so far of the stretch of line that is being replaced.
let picked = null; // A found point that was selected. It enters the spec only when a key moves or removes it.

const boxOf = (a, b) => [Math.min(a[0], b[0]), Math.min(a[1], b[1]), Math.max(a[0], b[0]), Math.max(a[1], b[1])];
// The pixel, moved into the image if it lies outside, and rounded to two decimals.
const onImage = (pixel) => pixel.map((value, at) => Math.round(100 * Math.max(0, Math.min(data.size[at] - 1, value))) / 100);

function pixelAt(event) {
  const point = new DOMPoint(event.clientX, event.clientY).matrixTransform(view.getScreenCTM().inverse());
  return [point.x, point.y];
}

function nearestOnEdge([left, top, right, bottom], pixel) {
  const x = Math.max(left, Math.min(right, pixel[0]));
  const y = Math.max(top, Math.min(bottom, pixel[1]));
  const edges = [[left, y], [right, y], [x, top], [x, bottom]];
  return edges[nearest(edges, pixel, Infinity)];
}

// A mark has a pixel and can be removed. If it can be moved, grab() gives its pixel in the spec.
function listedMarks(list, pixelOf = (entry) => entry) {
  return (list ?? []).map((entry, at) => ({ pixel: pixelOf(entry), remove: () => list.splice(at, 1), grab: () => pixelOf(entry) }));
}

// A point that was found is moved by removing it and adding another.
function foundMark(series, pixel) {
  const remove = () => listOf(series, "remove").push(onImage(pixel));
  const grab = () => {
    remove();
    return append(series, "add", onImage(pixel));
  };
  return { pixel, remove, grab: series.kind === "line" ? null : grab, found: true };
}

// All marks of a series. A box counts as a mark at the place on its edge that is nearest to `near`.
function seriesMarks(series, near) {
  const saved = asSaved(series);
  const clicks = [saved.add, saved.error_ends].flatMap((list) => listedMarks(list));
  if (series.by_hand) return clicks;
  clicks.push(...[saved.through, ...(saved.redraw ?? [])].flatMap((list) => listedMarks(list)));
  for (const tip of ["start", "end"].filter((key) => saved[key])) {
    clicks.push({ pixel: saved[tip], remove: () => delete series[tip], grab: () => saved[tip] });
  }
  const canvas = currentCanvas();
  const found = pointsOf(series, canvas).filter((point) => point.found);
  const marks = [...found.map((point) => foundMark(series, canvas.toPixel(point.position))), ...clicks];
  marks.push(...listedMarks(saved.remove).map((one) => ({ ...one, grab: null })));
  const remove = () => delete series.marker;
  if (saved.marker?.length === 4) marks.push({ pixel: nearestOnEdge(saved.marker, near), remove });
  if (saved.marker?.length === 2) marks.push({ pixel: saved.marker, remove, grab: () => saved.marker });
  return marks;
}

// The nearest mark within reach that passes a test.
function markAt(pixel, test = () => true) {
  const marks = spec.series.flatMap((series) => seriesMarks(series, pixel));
  for (const axis of tickedAxes()) marks.push(...listedMarks(spec[axis].ticks, (tick) => tick.pixel));
  marks.push(...listedMarks(spec.exclude, (box) => nearestOnEdge(box, pixel)).map((one) => ({ ...one, grab: null })));
  if (spec.area) marks.push({ pixel: nearestOnEdge(spec.area, pixel), remove: () => delete spec.area });
  // A trace has a point in every column, which would hide the clicks on it.
  const traced = (one) => one.found && !one.grab;
  const within = (some) => some[nearest(some.map((one) => one.pixel), pixel, REACH / zoom)];
  return within(marks.filter((one) => test(one) && !traced(one))) ?? within(marks.filter(test));
}

function append(owner, key, entry) {
  listOf(owner, key).push(entry);
  return entry;
}

function pick(pixel) {
  const mark = markAt(pixel, (one) => one.grab);
  selected = mark?.pixel;
  picked = mark?.found ? mark : null;
}

function moveSelected(pixel) {
  if (picked?.pixel === selected) selected = picked.grab();
  selected.splice(0, 2, ...onImage(pixel));
  magnify(selected);
}

// Adds a tick, or moves the one nearby. Unless `exact`, it jumps to a tick mark that was found.
// Returns the id of the field for its value.
function addTick(axis, pixel, exact) {
  const marks = data.marks[axis] ?? [];
  const snapped = exact ? -1 : nearest(marks, pixel, REACH / zoom);
  selected = snapped < 0 ? pixel : [...marks[snapped]];
  if (!hasTicks(axis)) spec[axis].scale = "linear";
  let at = nearest(pixelsOf(axis), selected, REACH / zoom);
  if (at < 0) at = spec[axis].ticks.push({ pixel: selected, value: "" }) - 1;
  spec[axis].ticks[at].pixel = selected;
  return `tick-${axis}-${at}`;
}

function addPoint(series, pixel) {
  // The first click on a series that was not searched, and has no example or colour, makes it `by_hand`.
  const steered = series.searchedAs || series.marker || series.colour || series.through?.length;
  if (!steered && !series.add?.length) series.by_hand = true;
  selected = append(series, "add", pixel);
}

function redrawLine(series, pixel) {
  if (!series.by_hand) {
    if (!series.redraw?.includes(stretch)) stretch = append(series, "redraw", []);
    stretch.push(pixel);
  } else {
    // A line that is read by hand is only its clicks, so those that the stretch passes over go.
    const canvas = currentCanvas();
    const column = (one) => canvas.toPosition(one)[0];
    stretch = [...(stretch ?? []), pixel];
    const columns = stretch.map(column);
    const outside = (one) => column(one) < Math.min(...columns) || column(one) > Math.max(...columns);
    series.add = [...(series.add ?? []).filter(outside), ...stretch];
  }
  selected = pixel;
}

// Applies the chosen tool to a click or a dragged box. Returns the id of the field to type in next, if there is one.
function apply(pixel, box, exact) {
  const series = spec.series[chosen];
  const isLine = series.kind === "line";
  selected = null;
  if (AXES.includes(tool)) return addTick(tool, pixel, exact);
  if (tool === "move") pick(pixel);
  else if (tool === "add") addPoint(series, pixel);
  else if (tool === "remove") markAt(pixel)?.remove();
  else if (tool === "ends") selected = append(series, "error_ends", pixel);
  else if (tool === "redraw") redrawLine(series, pixel);
  else if (tool === "start" || tool === "end") selected = series[tool] = pixel;
  else if (tool === "example" && isLine) selected = append(series, "through", pixel);
  else if (tool === "example") series.marker = box ?? pixel;
  else if (tool === "exclude" && box) append(spec, "exclude", box);
  else if (tool === "area" && box) spec.area = box;
}

// A drag draws a box with the tools that take one. Otherwise it moves a mark, or else the figure.
function startDrag() {
  const boxes = ["exclude", "area"].includes(tool) || (tool === "example" && spec.series[chosen].kind !== "line");
  if (drag.button !== 0) return "pan";
  if (boxes) return "box";
  const grabbed = markAt(drag.start, (one) => one.grab);
  if (!grabbed) return "pan";
  remember();
  selected = grabbed.grab();
  drag.offset = minus(selected, drag.start);
  return "mark";
}

view.addEventListener("pointerdown", (event) => {
  document.activeElement.blur(); // So that the arrow keys reach the figure.
  drag = { start: pixelAt(event), screen: [event.clientX, event.clientY], button: event.button };
  view.setPointerCapture(event.pointerId);
});

view.addEventListener("pointermove", (event) => {
  const pixel = pixelAt(event);
  magnify(pixel);
  if (!drag || (!drag.moves && distance(drag.screen, [event.clientX, event.clientY]) <= TREMOR)) return;
  drag.moves ??= startDrag();
  if (drag.moves === "box") draggedBox = boxOf(onImage(drag.start), onImage(pixel));
  else if (drag.moves === "mark") moveSelected(plus(pixel, drag.offset));
  else centre = plus(centre, minus(drag.start, pixel));
  draw();
});

view.addEventListener("pointerup", (event) => {
  const done = drag;
  const box = draggedBox;
  drag = null;
  draggedBox = null;
  if (done?.moves === "mark") showPanel();
  else if (done?.button === 0 && done.moves !== "pan") change(() => apply(onImage(done.start), box, event.shiftKey));
});

view.addEventListener("wheel", (event) => {
  event.preventDefault();
  const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
  zoomBy(Math.exp(-Math.max(-200, Math.min(200, pixels)) / 400), pixelAt(event));
}, { passive: false });

function undo(from = earlier, to = later) {
  travel(from, to);
  selected = null;
  stretch = null;
  showPanel();
}

addEventListener("keydown", (event) => {
  const key = event.key.toLowerCase();
  const typing = event.target.matches("input[type=text], select");
  if ((event.ctrlKey || event.metaKey) && (key === "z" || key === "y")) {
    if (key === "y" || event.shiftKey) undo(later, earlier);
    else undo();
  } else if (key === "escape" || (key === "enter" && !event.target.matches("button, summary"))) {
    stretch = null;
    document.activeElement.blur();
  } else if (selected && !typing && event.key in ARROWS) {
    change(() => moveSelected(plus(selected, times(ARROWS[event.key], event.shiftKey ? 5 : 0.5))));
  } else if (selected && !typing && (key === "delete" || key === "backspace")) {
    const doomed = picked?.pixel === selected ? picked : markAt(selected, (one) => one.pixel === selected);
    change(() => doomed?.remove());
    selected = null;
    draw();
  } else {
    return;
  }
  event.preventDefault();
});

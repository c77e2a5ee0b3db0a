// The figure: zooming, the magnifier, and drawing the marks on it.

const byId = (id) => document.getElementById(id);
const view = byId("view");
const COLOURS = ["#d55e00", "#0072b2", "#009e73", "#cc79a7", "#e69f00", "#000000"];
const GUIDE = "#823cc8";
const WARNING = "#c00000";
const MAGNIFICATION = 4;

let zoom = 1; // Screen pixels to an image pixel.
let centre = [0, 0];
let selected = null; // The pixel in the spec that the arrow keys move.
let draggedBox = null;

const colourOf = (at) => COLOURS[at % COLOURS.length];

function fit() {
  zoom = 0.96 * Math.min(view.clientWidth / data.size[0], view.clientHeight / data.size[1]);
  centre = times(data.size, 0.5);
  draw();
}

function zoomBy(factor, fixed = centre) {
  factor = Math.max(0.05, Math.min(40, zoom * factor)) / zoom;
  centre = plus(fixed, times(minus(centre, fixed), 1 / factor));
  zoom *= factor;
  draw();
}

function lookAt(element, [column, row], scale) {
  const width = element.clientWidth / scale;
  const height = element.clientHeight / scale;
  element.setAttribute("viewBox", [column - width / 2, row - height / 2, width, height].join(" "));
}

const brief = (value) => (value instanceof Date ? value.toJSON()?.slice(0, 10) : Number(value.toPrecision(5)));

// Shows a pixel in the magnifier, with the values there.
function magnify(pixel) {
  lookAt(byId("magnifier"), pixel, MAGNIFICATION * Math.max(1, zoom));
  const lines = [`pixel [${pixel.map((value) => value.toFixed(1)).join(", ")}]`];
  for (const [axis, calibration] of Object.entries(axesProblems().length ? {} : calibrations())) {
    const { x, y } = valuesAt(calibration, pixel);
    if (axis === "y" && hasTicks("x")) lines.push(`x = ${brief(x)}`);
    lines.push(`${axis} = ${brief(y)}`);
  }
  byId("place").textContent = lines.join("\n");
}

// The SVG path of each shape, given its pixel and its radius.
const SHAPES = {
  circle: ([x, y], r) => `M${x - r},${y}a${r},${r} 0 1 0 ${2 * r},0a${r},${r} 0 1 0 ${-2 * r},0`,
  plus: ([x, y], r) => `M${x - r},${y}h${2 * r}M${x},${y - r}v${2 * r}`,
  cross: ([x, y], r) => `M${x - r},${y - r}l${2 * r},${2 * r}m0,${-2 * r}l${-2 * r},${2 * r}`,
  dash: ([x, y], r) => `M${x - r},${y}h${2 * r}`,
  diamond: ([x, y], r) => `M${x - r},${y}l${r},${-r}l${r},${r}l${-r},${r}z`,
  triangle: ([x, y], r) => `M${x},${y - 2 * r}l${1.8 * r},${3 * r}h${-3.6 * r}z`,
  box: ([x, y, right = x, bottom = y], r) => `M${x - r},${y - r}H${right + r}V${bottom + r}H${x - r}z`,
};

function svg(name, attributes, text = "") {
  const node = document.createElementNS(view.namespaceURI, name);
  for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, value);
  node.textContent = text;
  return node;
}

function stroke(d, colour, role = "") {
  if (d) byId("marks").append(svg("path", { d, class: `halo ${role}` }), svg("path", { d, stroke: colour, class: role }));
}

const mark = (shape, pixels, colour, size = 7) => stroke((pixels ?? []).map((pixel) => SHAPES[shape](pixel, size / zoom)).join(""), colour);
const join = (lines, colour) => stroke(lines.map((pixels) => `M${pixels.join("L")}`).join(""), colour, "thin");

function drawSeries(series, colour, canvas) {
  const saved = asSaved(series);
  const points = pointsOf(series, canvas).filter((point) => !point.found || byId("show").checked);
  const isTrace = series.kind === "line" && !series.by_hand;
  const found = points.filter((point) => point.found || isTrace).map((point) => canvas.toPixel(point.position));
  mark("circle", found, colour, isTrace ? 0.3 : 7);
  const stems = points.flatMap(({ position, ends }) => ends.filter(Boolean).map((end) => [position, end].map(canvas.toPixel)));
  join(stems, colour);
  mark("dash", [...stems.map((stem) => stem[1]), ...(saved.error_ends ?? [])], colour);
  const corners = series.kind === "line" && saved.add ? [saved.add] : [];
  const drawn = series.by_hand ? corners : saved.redraw ?? [];
  join(drawn.map((pixels) => leftToRight(pixels.map(canvas.toPosition)).map(canvas.toPixel)), colour);
  mark("plus", saved.add, colour);
  mark("triangle", Object.values(slipsOf(series, canvas)).flat(), WARNING);
  if (series.by_hand) return;
  mark("plus", [...(saved.redraw?.flat() ?? []), saved.start, saved.end].filter(Boolean), colour);
  mark("cross", saved.remove, colour);
  mark("box", saved.through, colour, 6);
  if (saved.marker) mark("box", [saved.marker], colour, saved.marker.length === 4 ? 0 : 11);
}

function drawTicks(axis) {
  mark("diamond", pixelsOf(axis), GUIDE);
  // Inside the plot, clear of the labels that the user must read, and of each other at a corner.
  const offset = { x: [-4, -16], y: [11, 8], y2: [-42, 3] }[axis];
  pixelsOf(axis).forEach((pixel, at) => {
    const [x, y] = plus(pixel, times(offset, 1 / zoom));
    byId("labels").append(svg("text", { x, y, fill: GUIDE, "font-size": 14 / zoom, "stroke-width": 3 / zoom }, tickName(axis, at)));
  });
}

// The first two ticks of x are "x a" and "x b".
const tickName = (axis, at) => axis + String.fromCharCode(97 + at).padStart(2);

function draw() {
  lookAt(view, centre, zoom);
  view.classList.toggle("close", zoom > 3);
  byId("marks").replaceChildren();
  byId("labels").replaceChildren();
  const canvas = currentCanvas();
  spec.series.forEach((series, at) => drawSeries(series, colourOf(at), canvas));
  if (byId("show").checked) mark("triangle", data.doubts, WARNING);
  mark("box", spec.exclude, "#555e66", 0);
  mark("box", [spec.area, draggedBox].filter(Boolean), GUIDE, 0);
  tickedAxes().forEach(drawTicks);
  if (selected) stroke(SHAPES.circle(selected, 11 / zoom), "#1b1f23", "thin");
}

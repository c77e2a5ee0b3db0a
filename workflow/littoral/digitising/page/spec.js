// The spec that is being edited: its history, what it still lacks, and its text.

const data = JSON.parse(document.getElementById("data").textContent);
const AXES = ["x", "y", "y2"];
const WITHOUT_TICKS = { x: "categories", y2: "none" }; // The scale of an axis that a spec leaves out.
const KEYS_OF_KIND = {
  points: ["marker", "anchor", "error_bars", "error_ends"],
  line: ["through", "dashed", "redraw", "start", "end"],
  bars: ["marker", "error_bars", "error_ends"],
};
const DAY = 86400e3; // Milliseconds.

let spec = data.spec;
let chosen = 0; // The series that clicks apply to.
let unsaved = false;
const earlier = []; // The spec as JSON before each edit, for undo.
const later = []; // The edits that were undone, for redo.

const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
const listOf = (owner, key) => (owner[key] ??= []);
const hasTicks = (axis) => spec[axis].scale !== WITHOUT_TICKS[axis];
const tickedAxes = () => AXES.filter(hasTicks);

// The index of the nearest pixel within reach, or -1.
function nearest(pixels, pixel, reach) {
  const distances = pixels.map((other) => distance(other, pixel));
  const least = distances.reduce((a, b) => Math.min(a, b), reach);
  return distances.indexOf(least);
}

// Gives the spec all three axes, so that the rest of the page need not test for them.
function prepare() {
  // A bare image starts from the ticks that were found.
  for (const axis of spec.y ? [] : ["x", "y"]) {
    const labelled = data.labelled[axis];
    const ends = labelled.length ? [labelled[0], labelled.at(-1)] : [];
    spec[axis] = { ticks: ends.map((pixel) => ({ pixel, value: "" })) };
  }
  for (const axis of AXES) {
    spec[axis] ??= { scale: WITHOUT_TICKS[axis], ticks: [] };
    spec[axis].scale ??= "linear";
  }
  // What was found stays with its series through a change of name.
  for (const series of spec.series) {
    if (data.search && Object.hasOwn(data.search.found, series.name)) series.searchedAs = String(series.name);
  }
}

// Keeps the spec as it was before an edit, so that the edit can be undone.
function remember(before = JSON.stringify(spec)) {
  earlier.push(before);
  later.length = 0;
  unsaved = true;
}

// From `earlier` to `later` is undo, and the other way is redo.
function travel(from, to) {
  if (!from.length) return;
  to.push(JSON.stringify(spec));
  spec = JSON.parse(from.pop());
  unsaved = true;
}

// A tick's value as a number, with dates in days since 1970; NaN if it is not one.
function tickValue(axis, tick) {
  const text = String(tick.value).trim().replace("−", "-");
  if (spec[axis].scale !== "date") {
    return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text) ? Number(text) : NaN;
  }
  const parts = text.match(/^(\d{4})[-/](\d\d?)(?:[-/](\d\d?)(?:[ T](\d\d?)(?::(\d\d?))?(?::(\d\d?))?Z?)?)?$/);
  if (!parts) return NaN;
  const [year, month, day = 1, hour = 0, minute = 0, second = 0] = parts.slice(1).map((part) => part && Number(part));
  const date = new Date(Date.UTC(year, month - 1, day, hour, minute, second));
  return date.getUTCMonth() === month - 1 ? date.getTime() / DAY : NaN;
}

function axisProblem(axis) {
  const { scale, ticks } = spec[axis];
  const values = ticks.map((tick) => tickValue(axis, tick));
  if (ticks.length < 2) return `Click two ticks of the ${axis} axis.`;
  if (!values.every(Number.isFinite)) {
    return `Type the value of each ${axis} tick, as in ${scale === "date" ? "1975-03-01" : "0.5 or 1e5"}.`;
  }
  if (scale === "log" && values.some((value) => value <= 0)) return `A log ${axis} axis needs values above zero.`;
  if (new Set(values).size < 2) return `Give the ${axis} ticks different values.`;
  if (ticks.every((tick) => distance(tick.pixel, ticks[0].pixel) < 2)) return `Move the ${axis} ticks apart.`;
  return null;
}

function axesProblems() {
  const found = tickedAxes().map(axisProblem).filter(Boolean);
  if (found.length) return found;
  if (hasTicks("y2") && (spec.y.scale === "date") !== (spec.y2.scale === "date")) {
    return ["Either both y axes have dates, or neither has."];
  }
  return Object.values(calibrations()).some(isCollinear) ? ["The x and y ticks lie along one line. Move them."] : [];
}

// What the user must mend before the spec can be saved, as sentences.
function problems() {
  const found = axesProblems();
  const names = spec.series.map((series) => String(series.name).trim());
  if (names.includes("") || new Set(names).size < names.length) found.push("Give each series a name of its own.");
  if (!hasTicks("x") && spec.series.some((series) => series.kind === "line")) found.push("A line needs an x axis with ticks.");
  for (const series of spec.series) {
    if (series.by_hand && !series.add?.length) found.push(`Add the points of '${series.name}', which is read by hand.`);
  }
  return found;
}

// The [key, value] pairs of an object, without those that are missing, false or empty.
function filled(entries) {
  return Object.entries(entries).filter(([, value]) => value != null && value !== false && value.length !== 0);
}

// A series without the keys that do not apply to it. The page keeps those, in case its kind changes back.
function asSaved(series) {
  const foreign = Object.values(KEYS_OF_KIND).flat().filter((key) => !KEYS_OF_KIND[series.kind].includes(key));
  foreign.push("searchedAs");
  if (!hasTicks("y2")) foreign.push("axis");
  const entries = { ...series, redraw: series.redraw?.filter((stretch) => stretch?.length) };
  return Object.fromEntries(filled(entries).filter(([key]) => !foreign.includes(key)));
}

// YAML on one line. Strings are always quoted, so that no name turns into a number, a date or a comment.
function flow(value) {
  if (Array.isArray(value)) return `[${value.map(flow).join(", ")}]`;
  // YAML takes 1e-7 for text, but not 1.0e-7.
  if (typeof value === "number") return String(value).replace(/^(-?\d+)e/, "$1.0e");
  if (typeof value !== "object") return JSON.stringify(value);
  return `{${keyLines(value).join(", ")}}`;
}

const keyLines = (entries) => filled(entries).map(([key, value]) => `${key}: ${flow(value)}`);

function axisLines(axis) {
  const ticks = spec[axis].ticks.map((tick) => {
    const number = tickValue(axis, tick);
    const asText = spec[axis].scale === "date" || Number.isNaN(number);
    const value = asText ? String(tick.value).trim() : number;
    return `    - ${flow({ pixel: tick.pixel, value })}`;
  });
  return [`${axis}:`, `  scale: ${spec[axis].scale}`, "  ticks:", ...ticks];
}

function specText() {
  const { x, y, y2, series, exclude, area, ...rest } = spec;
  const seriesLines = series.map((one) => `  - ${keyLines(asSaved(one)).join("\n    ")}`);
  const lines = [...keyLines(rest), ...tickedAxes().flatMap(axisLines), "series:", ...seriesLines, ...keyLines({ area, exclude })];
  return lines.join("\n") + "\n";
}

prepare();

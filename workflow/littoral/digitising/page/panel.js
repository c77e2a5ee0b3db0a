// The panel: the axes, the series, the table and saving.

const tickHint = (axis) =>
  `Click where a tick meets the ${axis} axis, then type its value. A click jumps to a tick nearby, unless you hold Shift.`;
const HINTS = {
  move: "Drag a mark to move it, or click it and use the arrow keys. Drag elsewhere to move the figure, and use the wheel to zoom.",
  x: tickHint("x"),
  y: tickHint("y"),
  y2: "Click two ticks of a second y axis and type their values. Then choose that axis for its series.",
  add: "Click a point, the end of a bar or a corner of a line for the chosen series. The arrow keys move your last click.",
  ends: "Click the ends of the error bars of the chosen points or bars. Each end goes to the value above or below it.",
  redraw: "Click along the chosen line where it is wrong, at each corner. Press Enter to end this stretch and start another.",
  start: "Click where the chosen line starts. What was traced to the left of that is dropped.",
  end: "Click where the chosen line ends. What was traced to the right of that is dropped.",
  remove: "Click a point, a tick, an example or the edge of a box to remove it. Click a × to bring its point back.",
  example: "For the search: click a marker, a bar or its key in the legend, or drag a box around one. On a line, click places that it must pass through.",
  exclude: "For the search: drag a box around a legend or a label that is not data.",
  area: "For the search: drag a box around the part of the image to search.",
};
const MAX_ROWS_SHOWN = 200;

// A new element. Children that are false or missing are left out.
function make(name, properties = {}, ...children) {
  const node = Object.assign(document.createElement(name), properties);
  node.append(...children.filter(Boolean));
  return node;
}

const row = (...children) => make("div", { className: "row" }, ...children);
const quiet = (text) => make("span", { className: "quiet" }, text);
const items = (id, texts) => byId(id).replaceChildren(...texts.map((text) => make("li", {}, text)));

// Makes an edit that can be undone. The edit may return the id of a field to type in.
function change(edit) {
  const before = JSON.stringify(spec);
  const field = edit();
  if (JSON.stringify(spec) !== before) remember(before);
  const focused = typeof field === "string" ? field : document.activeElement.id;
  showPanel();
  if (focused) byId(focused)?.focus();
}

// Typing does not rebuild the panel, or the field would lose its cursor.
function textField(id, label, owner, key, placeholder = "") {
  let typing = false;
  const oninput = (event) => {
    if (!typing) remember();
    typing = true;
    unsaved = true;
    owner[key] = event.target.value;
    showResults();
  };
  const onblur = () => (typing = false);
  return make("label", {}, `${label} `, make("input", { type: "text", id, value: owner[key] ?? "", placeholder, oninput, onblur }));
}

function choice(id, label, owner, key, options) {
  const onchange = (event) => change(() => void (owner[key] = event.target.value));
  const entries = options.map((value) => make("option", { selected: value === owner[key] }, value));
  return make("select", { id, ariaLabel: label, onchange }, ...entries);
}

function checkBox(id, label, owner, key) {
  const onchange = (event) => change(() => (owner[key] = event.target.checked));
  return make("label", {}, make("input", { type: "checkbox", id, checked: Boolean(owner[key]), onchange }), ` ${label}`);
}

const removeButton = (what, list, at) =>
  make("button", { ariaLabel: `Remove ${what}`, onclick: () => change(() => list.splice(at, 1)) }, "Remove");

function showAxis(axis) {
  const { ticks } = spec[axis];
  const scales = ["linear", "log", "date", WITHOUT_TICKS[axis]].filter(Boolean);
  const rows = (hasTicks(axis) ? ticks : []).map((tick, at) => {
    const field = textField(`tick-${axis}-${at}`, tickName(axis, at), tick, "value", "value");
    const remove = removeButton(tickName(axis, at), ticks, at);
    remove.tabIndex = -1; // Tab goes from value to value.
    return row(field, quiet(flow(tick.pixel.map(Math.round))), remove);
  });
  const heading = make("h2", {}, `${axis} axis `, choice(`scale-${axis}`, `Scale of ${axis}`, spec[axis], "scale", scales));
  byId(`axis-${axis}`).replaceChildren(heading, ...rows);
}

function choose(at) {
  chosen = at;
  stretch = null;
}

function seriesFields(series, at) {
  const radio = make("input", { type: "radio", name: "chosen", id: `chosen-${at}`, checked: at === chosen, onchange: () => change(() => choose(at)) });
  const found = pointsOf(series, currentCanvas()).filter((point) => point.found).length;
  const numbers = { found, added: series.add?.length, removed: !series.by_hand && series.remove?.length };
  const counts = Object.entries(numbers).filter(([, count]) => count).map(([what, count]) => `${count} ${what}`).join(", ");
  const [label, key] = series.kind === "line" ? ["dashed", "dashed"] : ["find error bars", "error_bars"];
  const fields = make("fieldset", {},
    row(make("label", {}, radio, " chosen"), textField(`name-${at}`, "name", series, "name"),
      choice(`kind-${at}`, "Kind", series, "kind", Object.keys(KEYS_OF_KIND))),
    !series.by_hand && row(textField(`colour-${at}`, "colour", series, "colour", "as the example"), checkBox(`option-${at}`, label, series, key)),
    row(checkBox(`hand-${at}`, "by hand", series, "by_hand"),
      hasTicks("y2") && choice(`axis-${at}`, "Its y axis", series, "axis", ["y", "y2"]),
      quiet(counts), spec.series.length > 1 && removeButton(`series ${at + 1}`, spec.series, at)));
  fields.style.setProperty("--colour", colourOf(at));
  return fields;
}

function showTable({ header, rows }) {
  const shown = header.filter((name) => !name.endsWith("_error"));
  const cell = (value) => {
    if (value == null) return make("td");
    return make("td", {}, typeof value === "string" ? value : String(brief(value)));
  };
  const lines = rows.slice(0, MAX_ROWS_SHOWN).map((one) => make("tr", {}, ...shown.map((name) => cell(one[name]))));
  const count = rows.length > MAX_ROWS_SHOWN ? `The first ${MAX_ROWS_SHOWN} of ${rows.length} rows.` : `${rows.length} row(s).`;
  byId("table").replaceChildren(
    make("caption", {}, `${count} The CSV also has their reading errors.`),
    make("tr", {}, ...shown.map((name) => make("th", {}, name))), ...lines);
}

// What does not stop the spec from being saved, but the user should know.
function notes() {
  const found = [];
  for (const [name, { x, y }] of Object.entries(calibrations())) {
    if (x.misfit && name === "y") found.push("The x ticks do not fit one axis. Check their values and the scale.");
    if (y.misfit) found.push(`The ${name} ticks do not fit one axis. Check their values and the scale.`);
  }
  for (const series of spec.series) {
    for (const [slip, pixels] of Object.entries(slipsOf(series, currentCanvas()))) {
      if (pixels.length) found.push(`In '${series.name}', ${slip}. See △ at ${flow(pixels[0].map(Math.round))}.`);
    }
  }
  if (needsSearch()) found.push("For the values, digitise the saved spec, or read every series by hand.");
  return found;
}

function showResults() {
  const unfinished = problems();
  const complete = !unfinished.length && !needsSearch();
  items("problems", unfinished.length ? unfinished : notes());
  byId("save").disabled = unfinished.length > 0;
  byId("download").disabled = !complete;
  byId("undo").disabled = !earlier.length;
  byId("text").textContent = specText();
  byId("values").hidden = !complete;
  if (complete) showTable(valueTable());
  draw();
}

function showPanel() {
  chosen = Math.min(chosen, spec.series.length - 1);
  showTools();
  AXES.forEach(showAxis);
  byId("series").replaceChildren(...spec.series.map(seriesFields));
  showResults();
}

// A tool that could do nothing to the chosen series is switched off.
function showTools() {
  const { kind, by_hand } = spec.series[chosen];
  const isTrace = kind === "line" && !by_hand;
  const applies = { ends: kind !== "line", redraw: kind === "line", start: isTrace, end: isTrace, example: !by_hand };
  for (const button of byId("tools").children) button.disabled = applies[button.dataset.tool] === false;
  if (applies[tool] === false) chooseTool("move");
}

function chooseTool(name) {
  tool = name;
  stretch = null;
  view.dataset.tool = name;
  for (const button of document.querySelectorAll("button[data-tool]")) button.setAttribute("aria-pressed", button.dataset.tool === name);
  byId("hint").textContent = HINTS[name];
}

function download(text, name, type) {
  make("a", { href: URL.createObjectURL(new Blob([text], { type })), download: name }).click();
}

byId("tools").onclick = (event) => event.target.dataset.tool && chooseTool(event.target.dataset.tool);
byId("undo").onclick = () => undo();
byId("zoom-in").onclick = () => zoomBy(1.5);
byId("zoom-out").onclick = () => zoomBy(1 / 1.5);
byId("fit").onclick = fit;
byId("show").onchange = draw;
byId("new-series").onclick = () => change(() => {
  choose(spec.series.push({ name: `series ${spec.series.length + 1}`, kind: spec.series[chosen].kind }) - 1);
  return `name-${chosen}`;
});
byId("save").onclick = () => {
  download(specText(), data.file, "application/yaml");
  unsaved = false;
};
byId("download").onclick = () => download(csvText(valueTable()), data.file.replace(/\.\w+$/, ".csv"), "text/csv");
addEventListener("beforeunload", (event) => unsaved && event.preventDefault());

document.title = data.file;
byId("name").textContent = data.file;
byId("image-path").textContent = spec.image;
for (const [key, value] of Object.entries({ href: data.image, width: data.size[0], height: data.size[1] })) byId("figure").setAttribute(key, value);
items("messages", data.messages);
chooseTool("move");
fit();
showPanel();
magnify(centre);
new ResizeObserver(draw).observe(view);

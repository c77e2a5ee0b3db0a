// Filters the ledger. The address may set the filter: ledger.html?paper=...&test=...&search=...
const form = document.getElementById("filter");
const choices = ["paper", "verdict", "test", "deciding"];
const rows = [...document.querySelectorAll("tr[data-paper]")].map((row) => [row, row.textContent.toLowerCase()]);

function filter() {
  const { search, shown } = form.elements;
  const words = search.value.toLowerCase().split(/\s+/);
  for (const [row, text] of rows) {
    row.hidden = !(
      choices.every((name) => ["", row.dataset[name]].includes(form.elements[name].value)) &&
      words.every((word) => text.includes(word))
    );
  }
  shown.value = `${rows.filter(([row]) => !row.hidden).length} of ${rows.length} rows`;
}

const wanted = new URLSearchParams(location.search);
for (const name of [...choices, "search"]) {
  form.elements[name].value ||= wanted.get(name) ?? "";
}
form.addEventListener("input", filter);
form.addEventListener("submit", (event) => event.preventDefault());
// Going back restores the form without an input event.
addEventListener("pageshow", filter);
filter();

"use strict";

const collator = new Intl.Collator(document.documentElement.lang, { numeric: true });
const folded = (text) => text.normalize("NFKC").toLowerCase();

// A blank sorts last either way.
function sortKey(cell) {
  const text = (cell.dataset.v ?? cell.textContent).trim();
  if (!cell.classList.contains("n") && !("v" in cell.dataset)) return text || null;
  const number = parseFloat(text.replaceAll(",", ""));
  return Number.isNaN(number) ? (/\p{L}/u.test(text) ? text : null) : number;
}

function sortBy(table, heading) {
  const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of table.tHead.rows[0].cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const rows = [...table.tBodies[0].rows].map((row) => [sortKey(row.cells[heading.cellIndex]), row]);
  rows.sort(([a], [b]) => {
    if (a === null || b === null) return (a === null) - (b === null);
    return sign * (typeof a === "number" ? a - b : collator.compare(a, b));
  });
  table.tBodies[0].append(...rows.map(([, row]) => row));
}

for (const table of document.querySelectorAll("table.sortable")) {
  for (const heading of table.tHead.rows[0].cells) {
    heading.tabIndex = 0;
    heading.addEventListener("click", () => sortBy(table, heading));
    heading.addEventListener("keydown", (event) => event.key === "Enter" && sortBy(table, heading));
  }
}

const search = document.getElementById("search");
if (search) {
  const status = document.getElementById("status");
  const rows = [...document.getElementById("member-table").tBodies[0].rows].map((row) => {
    const cells = [...row.cells].filter((cell) => !cell.classList.contains("n"));
    return [row, folded([row.dataset.codes, ...cells.map((cell) => cell.textContent)].join("\n"))];
  });
  const filter = () => {
    const words = folded(search.value).split(/\s+/);
    for (const [row, text] of rows) {
      row.hidden = !((!status.value || [row.dataset.status, row.dataset.level].includes(status.value))
        && words.every((w) => text.includes(w)));
    }
    document.getElementById("matching").textContent = rows.filter(([row]) => !row.hidden).length.toLocaleString("en");
    // On paper, this line is the only sign of a filter.
    const chosen = [search.value.trim(), status.value && status.selectedOptions[0].text].filter(Boolean);
    document.getElementById("filter").textContent = chosen.length ? `(${chosen.join(", ")})` : "";
  };
  search.addEventListener("input", filter);
  status.addEventListener("change", filter);
}

for (const link of document.querySelectorAll('a[href^="#sheet-"]')) {
  link.addEventListener("click", () => (document.getElementById(link.hash.slice(1)).open = true));
}

let closed = [];
addEventListener("beforeprint", () => {
  closed = [...document.querySelectorAll("details:not([open])")];
  for (const sheet of closed) sheet.open = true;
});
addEventListener("afterprint", () => {
  for (const sheet of closed) sheet.open = false;
});

// The table of a batch. Its content is a `Row` for each drawing.
/* global byId, readContent, element, fileLink, counted */

// Each row has two pictures, which a browser is slow to lay out by the thousand.
const ROWS_AT_ONCE = 200;
/** @type {Row["verdict"][]} */
const VERDICTS = ["sure", "doubtful", "failed"];
/** @type {Record<Row["status"], string>} */
const STATUSES = {
  solved: "",
  repaired: "repaired",
  approximate: "approximate",
  no_solution: "no solid",
  stopped: "stopped",
  error: "refused",
};

/** @type {Column[]} */
const COLUMNS = [
  { name: "Drawing", kind: "about", cell: about, key: (row) => row.drawing },
  { name: "Sheet", kind: "picture", cell: (row) => picture(row, row.sheet, "The sheet as it was read") },
  { name: "Solid", kind: "picture", cell: (row) => picture(row, row.solid, "The best solid") },
  { name: "Verdict", kind: "", cell: verdict, key: (row) => VERDICTS.indexOf(row.verdict) },
  { name: "Doubts", kind: "number", cell: (row) => [String(row.doubts)], key: (row) => row.doubts },
  { name: "Solids", kind: "number", cell: solids, key: (row) => Number(row.count) },
  { name: "Volume, mm³", kind: "number", cell: volume, key: (row) => row.volume ?? 0 },
  { name: "Seconds", kind: "number", cell: (row) => [row.seconds.toFixed(2)], key: (row) => row.seconds },
];

const content = /** @type {Row[]} */ (readContent());
const names = new Intl.Collator("en", { numeric: true });
const choice = { verdict: "", column: COLUMNS[0], descending: false };
/** @type {Row[]} The rows that pass the filters, in order. */
let chosen = [];

/** @param {Row} row */
function about({ drawing, folder, count, remark }) {
  const name = folder && count ? fileLink(drawing, folder, "report.html") : drawing;
  return [name, element("p", { className: "quiet" }, remark)];
}

/**
 * @param {Row} row
 * @param {string | null} file
 * @param {string} alt
 */
function picture({ folder }, file, alt) {
  if (!folder || !file) return [];
  const link = fileLink("", folder, file);
  link.append(element("img", { loading: "lazy", alt, src: link.href }));
  return [link];
}

/** @param {Row} row */
function verdict(row) {
  return [
    element("span", { className: `verdict ${row.verdict}` }, row.verdict),
    element("p", { className: "quiet" }, STATUSES[row.status]),
  ];
}

/** @param {Row} row */
function solids({ count, complete }) {
  return count && count !== "0" ? [complete ? count : `≥ ${count}`] : [];
}

/** @param {Row} row */
function volume(row) {
  return row.volume === null ? [] : [row.volume.toLocaleString("en", { maximumSignificantDigits: 6 })];
}

/** @param {Row} row */
function tableRow(row) {
  const cells = COLUMNS.map(({ name, kind, cell }) => element("td", { className: kind, title: name }, ...cell(row)));
  return element("tr", {}, ...cells);
}

/** @param {Column} column */
function heading(column) {
  const onclick = () => {
    choice.descending = choice.column === column && !choice.descending;
    choice.column = column;
    showRows();
  };
  const label = column.key ? element("button", { type: "button", onclick }, column.name) : column.name;
  return element("th", { className: column.kind, scope: "col" }, label);
}

/**
 * @param {string} verdict The empty one stands for all.
 * @param {number} count
 */
function filterButton(verdict, count) {
  const onchange = () => {
    choice.verdict = verdict;
    showRows();
  };
  const button = element("input", { type: "radio", name: "verdict", value: verdict, checked: !verdict, onchange });
  return element("label", { className: verdict }, button, ` ${verdict || "all"} (${count})`);
}

/**
 * @param {Row} first
 * @param {Row} second
 */
function compare(first, second) {
  const [a, b] = [first, second].map((row) => choice.column.key?.(row) ?? 0);
  const order = typeof a === "string" ? names.compare(a, String(b)) : a - Number(b);
  return choice.descending ? -order : order;
}

function showRows() {
  const words = byId("search").value.toLowerCase();
  const hasWords = (/** @type {Row} */ row) => `${row.drawing}\n${row.remark}`.toLowerCase().includes(words);
  chosen = content.filter((row) => (!choice.verdict || row.verdict === choice.verdict) && hasWords(row)).sort(compare);
  const direction = choice.descending ? "descending" : "ascending";
  COLUMNS.forEach((column, k) => {
    byId("headings").children[k].ariaSort = column === choice.column ? direction : null;
  });
  byId("rows").replaceChildren();
  showMoreRows();
}

function showMoreRows() {
  const rows = byId("rows");
  rows.append(...chosen.slice(rows.children.length, rows.children.length + ROWS_AT_ONCE).map(tableRow));
  byId("more").hidden = rows.children.length === chosen.length;
  byId("shown").textContent = `${rows.children.length} of ${counted(chosen.length, "drawing")} shown.`;
}

const tally = VERDICTS.map((name) => ({ name, count: content.filter((row) => row.verdict === name).length }));
const totals = tally.map(({ count, name }) => `${count} ${name}`);
byId("totals").textContent = `${counted(content.length, "drawing")}: ${totals.join(", ")}`;
byId("filter").append(filterButton("", content.length), ...tally.map(({ name, count }) => filterButton(name, count)));
byId("headings").append(...COLUMNS.map(heading));
byId("search").oninput = showRows;
byId("more").onclick = showMoreRows;
showRows();

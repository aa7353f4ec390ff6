// The table of a batch. Its content is a `Row` for each drawing.
/* global byId, readContent, element, fileLink, counted */

const ROWS_AT_ONCE = 1000;
/** @type {Record<Row["status"], string>} */
const STATUSES = {
  solved: "solved",
  repaired: "repaired",
  approximate: "approximate",
  no_solution: "no solution",
  stopped: "stopped",
  error: "error",
};

const content = /** @type {Row[]} */ (readContent());

/** @param {Row} row */
function tableRow({ drawing, status, count, seconds, remark, folder }) {
  return element("tr", {},
    element("td", {}, folder ? fileLink(drawing, folder, "report.html") : drawing),
    element("td", { className: status }, STATUSES[status]),
    element("td", { className: "number" }, count),
    element("td", { className: "number" }, seconds.toFixed(2)),
    element("td", {}, remark));
}

function showMoreRows() {
  const wanted = byId("filter").value;
  const rows = content.filter((row) => !wanted || row.status === wanted);
  const shown = byId("rows").children.length;
  byId("rows").append(...rows.slice(shown, shown + ROWS_AT_ONCE).map(tableRow));
  byId("more").hidden = rows.length <= shown + ROWS_AT_ONCE;
}

const tally = Object.entries(STATUSES)
  .map(([status, name]) => ({ status, name, count: content.filter((row) => row.status === status).length }))
  .filter(({ count }) => count > 0);
const totals = tally.map(({ count, name }) => `${count} ${name}`);
byId("totals").textContent = [counted(content.length, "drawing"), ...totals].join(", ");
byId("filter").append(new Option("all", ""), ...tally.map(({ status, name }) => new Option(name, status)));
byId("filter").onchange = () => {
  byId("rows").replaceChildren();
  showMoreRows();
};
byId("more").onclick = showMoreRows;
showMoreRows();

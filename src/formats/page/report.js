// The report: its text, and its solids in the viewer. Its content is a `ReportContent`.
/* global byId, readContent, element, fileLink, counted, setItems, figure, Viewer */

const content = /** @type {ReportContent} */ (readContent());

/** @param {Vector} corner */
const place = (corner) => `(${corner.map((x) => figure(+x.toFixed(6))).join(", ")})`;

function setUpText() {
  document.title = `${content.title} – orthosat`;
  byId("title").textContent = content.title;
  byId("verdict").textContent = content.verdict;
  byId("advice").textContent = content.advice ?? "";
  setItems("warnings", content.warnings);
  setItems("problems", content.problems);
  setItems("reading", content.reading);
  setItems("assumptions", content.assumptions);
  setItems("checks", content.checks);
  byId("assumed").hidden = !content.assumptions.length;
  byId("checked").hidden = !content.checks.length;
  const choices = content.choices.map(({ alternatives, low, high }) => {
    return `${alternatives} ways between ${place(low)} and ${place(high)}`;
  });
  setItems("choices", choices);
  if (content.sheet) {
    byId("sheet").append(new DOMParser().parseFromString(content.sheet, "image/svg+xml").documentElement);
  } else if (content.lines) {
    byId("sheet").append(element("p", {}, `Its ${content.lines} lines are too many for this page to show.`));
  }
}

/** @param {Solution | null} solution */
function showFiles(solution) {
  byId("files").replaceChildren(...(solution?.files ?? []).flatMap((file) => [fileLink(file, file), " "]));
}

setUpText();
byId("solutions").hidden = !content.solutions.length;
byId("solid").hidden = !content.solutions.length && content.scene.wires === "";
if (content.unlisted) {
  byId("solutions-heading").textContent = `The best ${counted(content.solutions.length, "solution")}`;
}
new Viewer(content, showFiles).start();

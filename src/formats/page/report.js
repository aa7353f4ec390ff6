// The report: its text, its gallery, and the controls of the 3D view. Its content is a `ReportContent`.
/* global byId, element, fileLink, counted, draw */
/* global content, scene, middle, solutionModel, wireframeModel, facesModel, blocksModel */

const HOME = { yaw: 0.6, pitch: 0.5, zoom: 1 };
const RADIANS_TO_A_KEY = 0.15;
const RADIANS_TO_A_PIXEL = 0.01;
const ZOOM_STEP = 1.2;
const MOST_ZOOM = 30;
// The view is drawn coarsely while it moves, and finely once it has been still for this many milliseconds.
const SETTLING = 120;
const FINE = 2;

/** @param {number} value */
const figure = (value) => value.toLocaleString("en", { maximumSignificantDigits: 6 });
/** @param {Vector} corner */
const place = (corner) => `(${corner.map((x) => figure(+x.toFixed(6))).join(", ")})`;
/** @type {(id: keyof PageElements, texts: string[]) => void} */
const setItems = (id, texts) => byId(id).replaceChildren(...texts.map((text) => element("li", {}, text)));
/** @type {(value: number, low: number, high: number) => number} */
const clamped = (value, low, high) => Math.min(high, Math.max(low, value));
// The gallery's cards, one for each solution.
const cards = () => byId("gallery").querySelectorAll("button");

/** @type {{ camera: Camera, chosen: number, model: Model | null, frame: number, timer: number }} */
const state = { camera: { ...HOME }, chosen: 0, model: null, frame: 0, timer: 0 };

/** @type {Record<string, { model: () => Model | null, caption: () => string }>} */
const STAGES = {
  solution: {
    model: () => solutionModel(state.chosen, byId("differences").checked),
    caption() {
      const { volume, area, bodies, faces, angle } = content.solutions[state.chosen];
      const reading = content.solutions.some((other) => other.angle !== angle) ? `, read in ${angle} angle` : "";
      return `Solution ${state.chosen + 1}: ${figure(volume)} mm³, ${figure(area)} mm², `
        + `${bodies} ${bodies === 1 ? "body" : "bodies"}, ${counted(faces, "face")}${reading}.`;
    },
  },
  wireframe: {
    model: wireframeModel,
    caption() {
      const { vertices, edges } = content.stages;
      return `${vertices} candidate vertices and ${counted(edges, "candidate edge")}.`;
    },
  },
  faces: { model: facesModel, caption: () => `${counted(content.stages.faces, "candidate face")}.` },
  blocks: { model: blocksModel, caption: () => `${counted(content.stages.blocks, "block")}, drawn apart.` },
};

/**
 * The section cuts in from the side that the first view looks at.
 * @returns {Section | null}
 */
function section() {
  const slider = byId("section");
  const share = Number(slider.value) / Number(slider.max);
  const axis = byId("axis").selectedIndex;
  const side = axis === 1 ? 1 : -1;
  // Two steps off the round value, the plane does not lie in a face.
  const level = (share - 0.5) * scene.size[axis] * (state.model?.reach ?? 1);
  const coordinate = +(middle[axis] + side * level).toFixed(3);
  byId("level").value = share ? `${byId("axis").value} = ${figure(coordinate)} mm` : "none";
  return share ? { axis, side, level: level + 2 * scene.step } : null;
}

function redraw() {
  /** @param {number} density */
  const at = (density) => () => draw(byId("view"), state.model, state.camera, section(), density);
  cancelAnimationFrame(state.frame);
  clearTimeout(state.timer);
  state.frame = requestAnimationFrame(() => {
    at(1)();
    state.timer = setTimeout(at(FINE), SETTLING);
  });
}

/**
 * What the caption adds about anything that the view leaves out.
 * @param {Model | null} model
 */
function omissions(model) {
  if (!model) return " It is too large for this page to show.";
  const missing = model.parts?.filter(({ piece }) => !piece.triangles.length).length;
  return missing ? ` Not drawn: ${counted(missing, "face")}.` : "";
}

function showStage() {
  const name = byId("stage").value;
  const solution = name === "solution" ? content.solutions[state.chosen] : null;
  state.model = STAGES[name].model();
  byId("caption").textContent = STAGES[name].caption() + omissions(state.model);
  byId("files").replaceChildren(...(solution?.files ?? []).flatMap((file) => [fileLink(file, file), " "]));
  setItems("changes", (solution?.changes ?? []).map((change) => change.message));
  byId("differences-label").hidden = !solution || (content.solutions.length < 2 && !content.choices.length);
  redraw();
}

/** @param {number} number */
function choose(number) {
  if (!content.solutions.length) return;
  state.chosen = clamped(number, 0, content.solutions.length - 1);
  cards().forEach((card, k) => {
    card.setAttribute("aria-checked", String(k === state.chosen));
    card.tabIndex = k === state.chosen ? 0 : -1;
  });
  byId("stage").value = "solution";
  showStage();
}

/**
 * @param {number} yaw
 * @param {number} pitch
 */
function move(yaw, pitch, zoom = 1) {
  const { camera } = state;
  camera.yaw += yaw;
  camera.pitch = clamped(camera.pitch + pitch, -Math.PI / 2, Math.PI / 2);
  camera.zoom = clamped(camera.zoom * zoom, 0.5, MOST_ZOOM);
  redraw();
}

/**
 * @param {HTMLElement} target
 * @param {Record<string, () => void>} actions By the name of the key.
 */
function onKeys(target, actions) {
  target.onkeydown = (event) => {
    if (!Object.hasOwn(actions, event.key) || event.ctrlKey || event.altKey || event.metaKey) return;
    event.preventDefault();
    actions[event.key]();
  };
}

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

/**
 * @param {HTMLCanvasElement} canvas
 * @param {number} number Of the solution.
 */
function drawCard(canvas, number) {
  const model = { ...solutionModel(number, true), boxes: [] };
  draw(canvas, model, HOME, null, FINE);
}

function setUpGallery() {
  byId("solutions").hidden = !content.solutions.length;
  if (content.unlisted) {
    byId("solutions-heading").textContent = `The best ${counted(content.solutions.length, "solution")}`;
  }
  // A card is drawn when it comes near, each in a task of its own, so that the page stays quick.
  const watcher = new IntersectionObserver((entries) => {
    for (const { target, isIntersecting } of entries) {
      if (!isIntersecting || !(target instanceof HTMLCanvasElement)) continue;
      watcher.unobserve(target);
      setTimeout(() => drawCard(target, Number(target.dataset.number)));
    }
  }, { rootMargin: "50%" });
  content.solutions.forEach(({ volume }, k) => {
    const canvas = element("canvas", { width: 4, height: 3 });
    const onclick = () => {
      choose(k);
      byId("view").scrollIntoView({ block: "nearest" });
    };
    canvas.dataset.number = String(k);
    const label = `${k + 1}: ${figure(volume)} mm³`;
    const card = element("button", { type: "button", role: "radio", onclick }, canvas, label);
    byId("gallery").append(card);
    watcher.observe(canvas);
  });
  /** @param {number} step */
  const by = (step) => () => {
    choose(state.chosen + step);
    cards()[state.chosen].focus();
  };
  onKeys(byId("gallery"), {
    ArrowRight: by(1), ArrowDown: by(1), ArrowLeft: by(-1), ArrowUp: by(-1), Home: by(-Infinity), End: by(Infinity),
  });
}

function setUpView() {
  const view = byId("view");
  const turn = RADIANS_TO_A_KEY;
  const reset = () => {
    state.camera = { ...HOME };
    redraw();
  };
  const stages = Object.keys(STAGES).filter((name) => name !== "solution" || content.solutions.length);
  byId("stage").append(...stages.map((name) => new Option(name)));
  byId("solid").hidden = !content.solutions.length && scene.wires === "";
  byId("stage").onchange = showStage;
  byId("differences").onchange = showStage;
  byId("section").oninput = redraw;
  byId("axis").onchange = redraw;
  byId("reset").onclick = reset;
  /** @type {PointerEvent | null} */
  let last = null;
  view.onpointerdown = (event) => {
    view.setPointerCapture(event.pointerId);
    last = event;
  };
  view.onpointermove = (event) => {
    if (!last || !view.hasPointerCapture(event.pointerId)) return;
    move((last.clientX - event.clientX) * RADIANS_TO_A_PIXEL, (event.clientY - last.clientY) * RADIANS_TO_A_PIXEL);
    last = event;
  };
  // The wheel scrolls the page until the view has been chosen.
  view.onwheel = (event) => {
    if (document.activeElement !== view) return;
    event.preventDefault();
    move(0, 0, ZOOM_STEP ** -Math.sign(event.deltaY));
  };
  onKeys(view, {
    ArrowLeft: () => move(turn, 0), ArrowRight: () => move(-turn, 0),
    ArrowUp: () => move(0, -turn), ArrowDown: () => move(0, turn),
    "+": () => move(0, 0, ZOOM_STEP), "=": () => move(0, 0, ZOOM_STEP), "-": () => move(0, 0, 1 / ZOOM_STEP),
    PageUp: () => choose(state.chosen - 1), PageDown: () => choose(state.chosen + 1), Home: reset,
  });
  new ResizeObserver(redraw).observe(byId("solid"));
}

setUpText();
setUpGallery();
setUpView();
if (content.solutions.length) choose(0);
else showStage();

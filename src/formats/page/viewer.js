// The 3D view with its controls, and the gallery of solutions. The report and the page that solves share it.
//
// It works the elements of viewer.html, and a `gallery`. A viewer that starts takes them over from any earlier one.
/* global byId, element, counted, setItems, clamped, onKeys, draw, Scene */
/* exported Viewer, figure */

const HOME = { yaw: 0.6, pitch: 0.5, zoom: 1 };
const RADIANS_TO_A_KEY = 0.15;
const RADIANS_TO_A_PIXEL = 0.01;
const ZOOM_STEP = 1.2;
const MOST_ZOOM = 30;
// The view is drawn coarsely while it moves, and finely once it has been still for this many milliseconds.
const SETTLING = 120;
const FINE = 2;

const { format: figure } = new Intl.NumberFormat("en", { maximumSignificantDigits: 6 });
// The gallery's cards, one for each solution.
const cards = () => byId("gallery").querySelectorAll("button");

/**
 * What the caption adds about anything that the view leaves out.
 * @param {Model | null} model
 */
function omissions(model) {
  if (!model) return " It is too large for this page to show.";
  const missing = model.parts?.filter(({ piece }) => !piece.triangles.length).length;
  return missing ? ` Not drawn: ${counted(missing, "face")}.` : "";
}

/** @type {Record<string, { model: (viewer: Viewer) => Model | null, caption: (viewer: Viewer) => string }>} */
const STAGES = {
  solution: {
    model: ({ scene, chosen }) => scene.solution(chosen, byId("differences").checked),
    caption({ solids: { solutions }, chosen }) {
      const { volume, area, bodies, faces, angle } = solutions[chosen];
      const reading = solutions.some((other) => other.angle !== angle) ? `, read in ${angle} angle` : "";
      return `Solution ${chosen + 1}: ${figure(volume)} mm³, ${figure(area)} mm², `
        + `${bodies} ${bodies === 1 ? "body" : "bodies"}, ${counted(faces, "face")}${reading}.`;
    },
  },
  wireframe: {
    model: ({ scene }) => scene.wireframe(),
    caption({ solids }) {
      const { vertices, edges } = solids.stages;
      return `${vertices} candidate vertices and ${counted(edges, "candidate edge")}.`;
    },
  },
  faces: {
    model: ({ scene }) => scene.faces(),
    caption: ({ solids }) => `${counted(solids.stages.faces, "candidate face")}.`,
  },
  blocks: {
    model: ({ scene }) => scene.blocks(),
    caption: ({ solids }) => `${counted(solids.stages.blocks, "block")}, drawn apart.`,
  },
};

class Viewer {
  /**
   * @param {Solids} solids
   * @param {(solution: Solution | null) => void} onShow Is told which solution is in view, if any is.
   */
  constructor(solids, onShow) {
    this.solids = solids;
    this.onShow = onShow;
    this.scene = new Scene(solids.scene, solids.choices);
    /** @type {Camera} */
    this.camera = { ...HOME };
    this.chosen = 0;
    /** @type {Model | null} */
    this.model = null;
    this.frame = 0;
    this.timer = 0;
    this.sizeWatcher = new ResizeObserver(() => this.redraw());
    this.cardWatcher = new IntersectionObserver((entries) => this.drawCards(entries), { rootMargin: "50%" });
  }

  start() {
    this.setUpGallery();
    this.setUpControls();
    this.setUpView();
    if (this.solids.solutions.length) this.choose(0);
    else this.showStage();
  }

  /** Ends its drawing, so that another viewer can start. */
  stop() {
    this.sizeWatcher.disconnect();
    this.cardWatcher.disconnect();
    cancelAnimationFrame(this.frame);
    clearTimeout(this.timer);
  }

  /**
   * The section cuts in from the side that the first view looks at.
   * @returns {Section | null}
   */
  section() {
    const { size, step } = this.solids.scene;
    const slider = byId("section");
    const share = Number(slider.value) / Number(slider.max);
    const axis = byId("axis").selectedIndex;
    const side = axis === 1 ? 1 : -1;
    const level = (share - 0.5) * size[axis] * (this.model?.reach ?? 1);
    const coordinate = +(this.scene.middle[axis] + side * level).toFixed(3);
    byId("level").value = share ? `${byId("axis").value} = ${figure(coordinate)} mm` : "none";
    // Two steps off the round value, the plane does not lie in a face.
    return share ? { axis, side, level: level + 2 * step } : null;
  }

  redraw() {
    /** @param {number} density */
    const at = (density) => () => draw(byId("view"), this.model, this.camera, this.section(), density);
    cancelAnimationFrame(this.frame);
    clearTimeout(this.timer);
    this.frame = requestAnimationFrame(() => {
      at(1)();
      this.timer = setTimeout(at(FINE), SETTLING);
    });
  }

  showStage() {
    const { solutions, choices } = this.solids;
    const name = byId("stage").value;
    const solution = name === "solution" ? solutions[this.chosen] : null;
    this.model = STAGES[name].model(this);
    byId("caption").textContent = STAGES[name].caption(this) + omissions(this.model);
    setItems("changes", (solution?.changes ?? []).map((change) => change.message));
    byId("differences-label").hidden = !solution || (solutions.length < 2 && !choices.length);
    this.onShow(solution);
    this.redraw();
  }

  /** @param {number} number */
  choose(number) {
    if (!this.solids.solutions.length) return;
    this.chosen = clamped(number, 0, this.solids.solutions.length - 1);
    cards().forEach((card, k) => {
      card.setAttribute("aria-checked", String(k === this.chosen));
      card.tabIndex = k === this.chosen ? 0 : -1;
    });
    byId("stage").value = "solution";
    this.showStage();
  }

  /**
   * @param {number} yaw
   * @param {number} pitch
   */
  move(yaw, pitch, zoom = 1) {
    const { camera } = this;
    camera.yaw += yaw;
    camera.pitch = clamped(camera.pitch + pitch, -Math.PI / 2, Math.PI / 2);
    camera.zoom = clamped(camera.zoom * zoom, 0.5, MOST_ZOOM);
    this.redraw();
  }

  reset() {
    this.camera = { ...HOME };
    this.redraw();
  }

  /**
   * A card is drawn when it comes near, each in a task of its own, so that the page stays quick.
   * @param {IntersectionObserverEntry[]} entries
   */
  drawCards(entries) {
    for (const { target, isIntersecting } of entries) {
      if (!isIntersecting || !(target instanceof HTMLCanvasElement)) continue;
      this.cardWatcher.unobserve(target);
      setTimeout(() => {
        const model = this.scene.solution(Number(target.dataset.number), true);
        draw(target, model && { ...model, boxes: [] }, HOME, null, FINE);
      });
    }
  }

  setUpGallery() {
    const all = this.solids.solutions.map(({ volume }, k) => {
      const canvas = element("canvas", { width: 4, height: 3 });
      const onclick = () => {
        this.choose(k);
        byId("view").scrollIntoView({ block: "nearest" });
      };
      canvas.dataset.number = String(k);
      this.cardWatcher.observe(canvas);
      return element("button", { type: "button", role: "radio", onclick }, canvas, `${k + 1}: ${figure(volume)} mm³`);
    });
    byId("gallery").replaceChildren(...all);
    /** @param {number} step */
    const by = (step) => () => {
      this.choose(this.chosen + step);
      cards()[this.chosen].focus();
    };
    onKeys(byId("gallery"), {
      ArrowRight: by(1), ArrowDown: by(1), ArrowLeft: by(-1), ArrowUp: by(-1), Home: by(-Infinity), End: by(Infinity),
    });
  }

  setUpControls() {
    const stages = Object.keys(STAGES).filter((name) => name !== "solution" || this.solids.solutions.length);
    byId("stage").replaceChildren(...stages.map((name) => new Option(name)));
    byId("stage").onchange = () => this.showStage();
    byId("differences").onchange = () => this.showStage();
    byId("section").oninput = () => this.redraw();
    byId("axis").onchange = () => this.redraw();
    byId("reset").onclick = () => this.reset();
  }

  setUpView() {
    const view = byId("view");
    const turn = RADIANS_TO_A_KEY;
    /** @type {PointerEvent | null} */
    let last = null;
    view.onpointerdown = (event) => {
      view.setPointerCapture(event.pointerId);
      last = event;
    };
    view.onpointermove = (event) => {
      if (!last || !view.hasPointerCapture(event.pointerId)) return;
      const [left, down] = [last.clientX - event.clientX, event.clientY - last.clientY];
      this.move(left * RADIANS_TO_A_PIXEL, down * RADIANS_TO_A_PIXEL);
      last = event;
    };
    // The wheel scrolls the page until the view has been chosen.
    view.onwheel = (event) => {
      if (document.activeElement !== view) return;
      event.preventDefault();
      this.move(0, 0, ZOOM_STEP ** -Math.sign(event.deltaY));
    };
    const zoomIn = () => this.move(0, 0, ZOOM_STEP);
    onKeys(view, {
      ArrowLeft: () => this.move(turn, 0), ArrowRight: () => this.move(-turn, 0),
      ArrowUp: () => this.move(0, -turn), ArrowDown: () => this.move(0, turn),
      "+": zoomIn, "=": zoomIn, "-": () => this.move(0, 0, 1 / ZOOM_STEP),
      PageUp: () => this.choose(this.chosen - 1), PageDown: () => this.choose(this.chosen + 1), Home: () => this.reset(),
    });
    this.sizeWatcher.observe(byId("solid"));
  }
}

// The sheet on the page: moving and zooming it, the marks on it, and what a click on it means.
/* global byId, element, clamped, onKeys */

import { outline, widened } from "./corrections.js";
import { Plan, SPAN, shape, windowOf } from "./plan.js";

/** How many pixels from a stroke a mouse, or a finger, still points at it. */
const REACH = { mouse: 7, finger: 16 };
/** A press that moves by fewer pixels than this is a click. */
const CLICK = 5;
/** The pixels that are left round what is fitted, which hold the names of the views. */
const BORDER = 28;
const ZOOM_STEP = 1.5;
const WHEEL_STEP = 1.2;
const PIXELS_TO_A_KEY = 12;
/** The least and the most of the sheet's longer side that the frame can span. */
const SPANS = [0.005, 3];
/** A place is shown with at least this share of the sheet round it. */
const SURROUNDINGS = 0.12;

export class SheetPane {
  /** @param {SheetListener} listener */
  constructor(listener) {
    this.listener = listener;
    this.frame = byId("sheet");
    this.layers = { lines: shape("g", {}), marks: shape("g", {}), pointed: shape("g", {}) };
    this.svg = shape("svg", { "aria-hidden": "true" }, ...Object.values(this.layers));
    /** @type {Plan | null} */
    this.plan = null;
    /** The point of the plan that is in the middle of the frame, and the plan units to a pixel. */
    this.camera = { x: 0, y: 0, pixel: 1 };
    this.isFitted = true;
    /** That of the frame, in pixels. */
    this.size = [0, 0];
    /** Whether a drag draws the box of a view. */
    this.isMarking = false;
    /** Whether a menu is open for what is pointed at. */
    this.isHeld = false;
    /** @type {{ label: HTMLElement, at: SheetPoint }[]} */
    this.labels = [];
    this.setUpPointer();
    this.setUpKeys();
    new ResizeObserver(([{ contentRect }]) => {
      this.size = [contentRect.width, contentRect.height];
      if (this.isFitted) this.fit();
      else this.update();
    }).observe(this.frame);
  }

  /**
   * Shows a sheet. One that was read again stays where the user moved it.
   * @param {Sheet | null} sheet
   */
  show(sheet) {
    const earlier = this.plan;
    this.plan = sheet && new Plan(sheet);
    this.layers.lines.replaceChildren(...(this.plan ? [this.plan.shapes()] : []));
    this.layers.marks.replaceChildren();
    this.labels = [];
    this.frame.replaceChildren(this.svg);
    if (!this.plan || !earlier || this.isFitted) return this.fit();
    const [x, y] = this.plan.placed(earlier.onSheet([this.camera.x, this.camera.y]));
    this.camera = { x, y, pixel: this.camera.pixel * this.plan.scale / earlier.scale };
    this.update();
  }

  /**
   * Marks the views, the other figures, the corrections, and the place of each remark with its number.
   * @param {{ views: SheetView[], figures: SheetWindow[], corrected: SheetPoint[][], remarks: Remark[] }} marks
   */
  mark({ views, figures, corrected, remarks }) {
    const { plan } = this;
    if (!plan) return;
    this.layers.marks.replaceChildren(
      plan.path("view", views.map((view) => outline(widened(view.window)))),
      plan.path("figure", figures.map(outline)),
      plan.path("corrected", corrected),
      ...remarks.map(({ place }) => plan.path("doubt", place ? [place] : [])),
    );
    const numbers = remarks.flatMap(({ place }, k) => {
      if (!place) return [];
      const [, , right, top] = windowOf(place);
      const label = element("span", { className: "number" }, String(k + 1));
      return [{ label, at: /** @type {SheetPoint} */ ([right, top]) }];
    });
    const names = views.map(({ window, name }) => this.nameLabel(window, name));
    this.labels = [...numbers, ...figures.map((window) => this.nameLabel(window, null)), ...names];
    this.frame.replaceChildren(this.svg, ...this.labels.map(({ label }) => label));
    this.update();
  }

  /**
   * @param {SheetWindow} window
   * @param {string | null} name
   * @returns {{ label: HTMLElement, at: SheetPoint }}
   */
  nameLabel(window, name) {
    const label = element("button", { type: "button", className: name ? "" : "unnamed" }, name ?? "not a view");
    label.onclick = () => {
      const { left, bottom } = label.getBoundingClientRect();
      this.hold(outline(window));
      this.listener.view(window, name, { clientX: left, clientY: bottom });
    };
    return { label, at: [window[0], window[3]] };
  }

  /**
   * Brings a place to the middle of the frame. If it is that of a remark, its mark stands out.
   * @param {SheetPoint[]} place
   * @param {number} [remark] Its number, from 0.
   */
  reveal(place, remark) {
    this.layers.marks.querySelectorAll(".doubt").forEach((path, k) => path.classList.toggle("shown", k === remark));
    this.frameRound(windowOf(place), SURROUNDINGS * SPAN);
    this.isFitted = false;
    this.update();
    this.frame.scrollIntoView({ block: "nearest" });
  }

  fit() {
    this.isFitted = true;
    if (this.plan) this.frameRound(this.plan.focus(), 0);
    this.update();
  }

  /**
   * @param {SheetWindow} window
   * @param {number} margin In plan units.
   */
  frameRound([x0, y0, x1, y1], margin) {
    if (!this.plan) return;
    const [[left, top], [right, bottom]] = [this.plan.placed([x0, y1]), this.plan.placed([x1, y0])];
    const [width, height] = this.size.map((side) => side - 2 * BORDER);
    const pixel = Math.max((right - left + 2 * margin) / width, (bottom - top + 2 * margin) / height);
    if (pixel > 0) this.camera = { x: (left + right) / 2, y: (top + bottom) / 2, pixel };
  }

  update() {
    if (!this.plan) return;
    const { x, y, pixel } = this.camera;
    const [width, height] = this.size;
    const [left, top] = [x - width * pixel / 2, y - height * pixel / 2];
    this.svg.setAttribute("viewBox", `${left} ${top} ${width * pixel} ${height * pixel}`);
    this.frame.classList.toggle("zoomed", !this.isFitted);
    for (const { label, at } of this.labels) {
      const [across, down] = this.plan.placed(at);
      Object.assign(label.style, { left: `${(across - left) / pixel}px`, top: `${(down - top) / pixel}px` });
    }
  }

  /** @returns {ScreenPoint} */
  middle() {
    const { left, top, width, height } = this.frame.getBoundingClientRect();
    return { clientX: left + width / 2, clientY: top + height / 2 };
  }

  /**
   * @param {ScreenPoint} at
   * @returns {[number, number]}
   */
  inPlan({ clientX, clientY }) {
    const [{ x, y, pixel }, middle] = [this.camera, this.middle()];
    return [x + (clientX - middle.clientX) * pixel, y + (clientY - middle.clientY) * pixel];
  }

  /**
   * @param {number} steps Inwards.
   * @param {ScreenPoint} at The point that stays where it is.
   */
  zoom(steps, step = ZOOM_STEP, at = this.middle()) {
    const [least, most] = SPANS.map((share) => share * SPAN / this.size[0]);
    const pixel = clamped(this.camera.pixel / step ** steps, least, most);
    const [[x, y], ratio] = [this.inPlan(at), pixel / this.camera.pixel];
    this.camera = { x: x + (this.camera.x - x) * ratio, y: y + (this.camera.y - y) * ratio, pixel };
    this.isFitted = false;
    this.update();
  }

  /**
   * @param {number} right In pixels.
   * @param {number} down
   */
  pan(right, down) {
    this.camera.x += right * this.camera.pixel;
    this.camera.y += down * this.camera.pixel;
    this.isFitted = false;
    this.update();
  }

  /** @param {boolean} isOn */
  setMarking(isOn) {
    this.isMarking = isOn;
    this.frame.classList.toggle("marking", isOn);
    this.listener.marking(isOn);
  }

  /** @param {SheetPoint[] | undefined} points */
  point(points) {
    if (this.isHeld) return;
    this.layers.pointed.replaceChildren(...(points && this.plan ? [this.plan.path("pointed", [points])] : []));
    this.frame.classList.toggle("pointing", Boolean(points));
  }

  /**
   * Keeps something lit until `release`.
   * @param {SheetPoint[]} points
   */
  hold(points) {
    this.release();
    this.point(points);
    this.isHeld = true;
  }

  release() {
    this.isHeld = false;
    this.point(undefined);
  }

  /**
   * @param {ScreenPoint} at
   * @param {number} reach In pixels.
   */
  strokeAt(at, reach) {
    return this.plan?.strokeAt(this.plan.onSheet(this.inPlan(at)), reach * this.camera.pixel);
  }

  /**
   * @param {ScreenPoint} at
   * @param {number} reach In pixels.
   */
  pick(at, reach) {
    const stroke = this.strokeAt(at, reach);
    if (!stroke) return;
    this.hold(stroke.points);
    this.listener.stroke(stroke, at);
  }

  /** @param {ScreenPoint[]} corners */
  boxed(corners) {
    return windowOf(corners.map((corner) => this.plan?.onSheet(this.inPlan(corner)) ?? [0, 0]));
  }

  setUpPointer() {
    const { frame } = this;
    /** @type {{ first: PointerEvent, last: PointerEvent, isDrag: boolean } | null} */
    let press = null;
    let wasDrag = false;
    let reach = REACH.mouse;
    frame.onpointerdown = (event) => {
      if (event.target instanceof HTMLButtonElement || event.button !== 0) return;
      frame.setPointerCapture(event.pointerId);
      press = { first: event, last: event, isDrag: false };
      reach = event.pointerType === "touch" ? REACH.finger : REACH.mouse;
    };
    frame.onpointermove = (event) => {
      if (!press) return this.point(this.isMarking ? undefined : this.strokeAt(event, REACH.mouse)?.points);
      const { first, last } = press;
      if (event.pointerId !== first.pointerId) return;
      press.isDrag ||= Math.hypot(event.clientX - first.clientX, event.clientY - first.clientY) >= CLICK;
      if (!press.isDrag) return;
      if (this.isMarking) this.point(outline(this.boxed([first, event])));
      else this.pan(last.clientX - event.clientX, last.clientY - event.clientY);
      press.last = event;
    };
    frame.onpointerup = (event) => {
      wasDrag = press?.isDrag ?? false;
      if (press?.isDrag && this.isMarking) {
        const window = this.boxed([press.first, event]);
        this.setMarking(false);
        this.hold(outline(window));
        this.listener.view(window, null, event);
      }
      press = null;
    };
    // A menu that opened as a finger lifts would take the click that follows.
    frame.onclick = (event) => {
      if (!wasDrag && !this.isMarking && !(event.target instanceof HTMLButtonElement)) this.pick(event, reach);
    };
    frame.onpointercancel = () => (press = null);
    frame.onpointerleave = () => this.point(undefined);
    // The wheel scrolls the page until the sheet has been chosen. A pinch on a touchpad comes with Ctrl.
    frame.onwheel = (event) => {
      if (document.activeElement !== frame && !event.ctrlKey) return;
      event.preventDefault();
      this.zoom(-Math.sign(event.deltaY), WHEEL_STEP, event);
    };
  }

  setUpKeys() {
    /** @type {(right: number, down: number) => () => void} */
    const by = (right, down) => () => {
      this.pan(right * PIXELS_TO_A_KEY, down * PIXELS_TO_A_KEY);
      this.point(this.strokeAt(this.middle(), REACH.finger)?.points);
    };
    const enter = () => {
      const { activeElement } = document;
      if (activeElement instanceof HTMLButtonElement) activeElement.click();
      else this.pick(this.middle(), REACH.finger);
    };
    onKeys(this.frame, {
      ArrowLeft: by(-1, 0), ArrowRight: by(1, 0), ArrowUp: by(0, -1), ArrowDown: by(0, 1),
      "+": () => this.zoom(1), "=": () => this.zoom(1), "-": () => this.zoom(-1), Home: () => this.fit(),
      Enter: enter, Escape: () => this.setMarking(false),
    });
  }
}

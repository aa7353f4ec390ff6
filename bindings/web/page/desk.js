// One drawing with its corrections: solves it whenever they change, and keeps every part of the page in step.
/* global byId */

import { SIDES, isSameFigure, listed, withStroke, withView, withoutView, written } from "./corrections.js";
import { Cancelled } from "./engine.js";
import { closeMenu, openMenu } from "./menu.js";
import { showCorrections, showCounts } from "./settings.js";
import { SheetPane } from "./sheet.js";
import { showNoSolid, showPending, showSolids } from "./solid.js";
import { showCancelled, showRefusal, showRemarks, showStage, showVerdict, showWorking } from "./status.js";
import { capitalised, remarks } from "./words.js";

/** @type {[Role, string][]} */
const ROLES = [["visible", "A visible edge"], ["hidden", "A hidden edge"], ["ignored", "No edge: ignore it"]];
const HINTS = {
  correcting: "Click a line, or the name of a view, to correct it.",
  marking: "Drag a box round the view.",
};
/** Most solids follow their sheet within this many milliseconds. The two are then drawn together, and only once. */
const PATIENCE = 300;

export class Desk {
  /** @param {Promise<import("./engine.js").Engine>} engine */
  constructor(engine) {
    this.engine = engine;
    this.drawing = { name: "", bytes: new Uint8Array() };
    /**
     * The corrections after each change. The last are in force.
     * @type {Corrections[]}
     */
    this.history = [{}];
    /** @type {Sheet | null} */
    this.sheet = null;
    /** @type {Result | null} */
    this.result = null;
    /** How many jobs were started or cancelled. What any but the last one finds is of no use. */
    this.turn = 0;
    this.pane = new SheetPane({
      stroke: (stroke, at) => this.offerRoles(stroke, at),
      view: (window, name, at) => this.offerNames(window, name, at),
      marking(isOn) {
        byId("mark-view").ariaPressed = String(isOn);
        byId("hint").textContent = isOn ? HINTS.marking : HINTS.correcting;
      },
    });
  }

  get corrections() {
    return this.history[this.history.length - 1];
  }

  /**
   * @param {string} name
   * @param {Uint8Array<ArrayBuffer>} bytes
   * @param {Corrections} corrections
   */
  open(name, bytes, corrections) {
    this.drawing = { name, bytes };
    this.history = [corrections];
    this.result = null;
    document.title = `${name} – orthosat`;
    byId("title").textContent = name;
    byId("welcome").hidden = true;
    byId("work").hidden = false;
    byId("open-another").hidden = false;
    this.pane.setMarking(false);
    this.showReading({ sheet: null, picture: null, pages: 0, parts: 0 });
    showNoSolid("");
    this.solve();
  }

  /** @param {Corrections} corrections */
  correct(corrections) {
    if (corrections.page !== this.corrections.page) this.pane.fit();
    this.history.push(corrections);
    this.solve();
  }

  undo() {
    if (this.history.length > 1) this.history.pop();
    this.solve();
  }

  async cancel() {
    this.turn++;
    showCancelled();
    showNoSolid("There is no solid to show.");
    (await this.engine).cancel();
  }

  async solve() {
    const turn = ++this.turn;
    this.result = null;
    byId("notice").textContent = "";
    byId("undo").disabled = this.history.length < 2;
    showCorrections(this.corrections, (changed) => this.correct(changed), (place) => this.pane.reveal(place));
    showWorking();
    showPending();
    // If there is none, an earlier sheet must not pass for it. The choice of page stays, as the way back.
    /** @type {Reading | null} */
    let unshown = { sheet: null, picture: null, pages: byId("page").length, parts: 0 };
    let timer = 0;
    const showUnshown = () => {
      clearTimeout(timer);
      if (unshown && turn === this.turn) this.showReading(unshown);
      unshown = null;
    };
    /** @type {JobListener} */
    const listener = {
      stage: showStage,
      reading(reading) {
        unshown = reading;
        timer = setTimeout(showUnshown, PATIENCE);
      },
    };
    try {
      const engine = await this.engine;
      if (turn !== this.turn) return;
      engine.cancel();
      const json = await engine.ask("solve", [this.drawing.bytes, written(this.corrections)], listener);
      showUnshown();
      this.showResult(JSON.parse(json));
    } catch (error) {
      if (error instanceof Cancelled || turn !== this.turn) return;
      showUnshown();
      showRefusal(error instanceof Error ? error.message : String(error));
      showNoSolid("There is no solid to show.");
    }
  }

  /** @param {Reading} reading */
  showReading(reading) {
    closeMenu();
    this.sheet = reading.sheet;
    for (const id of /** @type {const} */ (["sheet", "tools", "guide"])) byId(id).hidden = !reading.sheet;
    this.pane.show(reading.sheet);
    showPicture(reading.picture);
    showCounts(this.corrections, reading);
    this.markSheet();
  }

  /** @param {Result} result */
  showResult(result) {
    this.result = result;
    showVerdict(result, this.corrections);
    showRemarks(remarks(result), (place, number) => this.pane.reveal(place, number));
    showSolids(result, "solid" in this.corrections);
    if (!this.sheet && result.picture) showPicture(result.picture);
    this.markSheet();
  }

  /** The views of the reading that was solved, or else of the first reading, or else as the user named them. */
  views() {
    return [this.result?.views, this.sheet?.views, this.corrections.views].find((views) => views?.length) ?? [];
  }

  markSheet() {
    const views = this.views();
    const isNoView = (/** @type {SheetWindow} */ figure) => views.every((view) => !isSameFigure(view.window, figure));
    const figures = [...(this.sheet?.figures ?? []), ...(this.corrections.dropped ?? [])].filter(isNoView);
    const corrected = listed(this.corrections).flatMap(({ place }) => (place ? [place] : []));
    this.pane.mark({ views, figures, corrected, remarks: this.result ? remarks(this.result) : [] });
  }

  /**
   * @param {Stroke} stroke
   * @param {ScreenPoint} at
   */
  offerRoles({ role: current, points }, at) {
    const items = ROLES.map(([role, label]) => ({
      label,
      isCurrent: role === current,
      act: () => this.correct(withStroke(this.corrections, { role, points })),
    }));
    openMenu("This line is", items, at, () => this.pane.release());
  }

  /**
   * @param {SheetWindow} window
   * @param {string | null} current
   * @param {ScreenPoint} at
   */
  offerNames(window, current, at) {
    const names = SIDES.map((name) => ({
      label: `${capitalised(name)} view`,
      isCurrent: name === current,
      act: () => this.correct(withView(this.corrections, this.views(), { name, window })),
    }));
    const drop = { label: "Drop it", act: () => this.correct(withoutView(this.corrections, window)) };
    openMenu("This figure is the", [...names, drop], at, () => this.pane.release());
  }
}

/**
 * Shows the views of a file that is no sheet. As an image, nothing in it can act on the page.
 * @param {string | null} svg
 */
function showPicture(svg) {
  const image = new Image();
  image.alt = "The drawing's views";
  if (svg) image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  byId("picture").replaceChildren(...(svg ? [image] : []));
}

// The small menu that opens where the user clicked on the sheet.
/* global byId, element, clamped, onKeys */

/** It stands this many pixels from the click, so that it hides little of what it is about. */
const OFFSET = 10;

/** @type {(() => void) | null} */
let onClose = null;

export function closeMenu() {
  const menu = byId("menu");
  if (menu.contains(document.activeElement)) byId("sheet").focus({ preventScroll: true });
  menu.hidden = true;
  onClose?.();
  onClose = null;
}

/**
 * @param {string} title
 * @param {MenuItem[]} items
 * @param {ScreenPoint} at
 * @param {() => void} closed
 */
export function openMenu(title, items, at, closed) {
  const menu = byId("menu");
  const buttons = items.map(({ label, isCurrent = false, act }) => {
    const onclick = () => {
      closeMenu();
      act();
    };
    return element("button", { type: "button", role: "menuitemradio", ariaChecked: String(isCurrent), onclick }, label);
  });
  menu.replaceChildren(element("p", { className: "quiet" }, title), ...buttons);
  menu.ariaLabel = title;
  menu.hidden = false;
  onClose = closed;

  const parent = byId("drawing").getBoundingClientRect();
  const left = clamped(at.clientX + OFFSET - parent.left, 0, parent.width - menu.offsetWidth);
  const top = clamped(at.clientY + OFFSET, 0, innerHeight - menu.offsetHeight - OFFSET) - parent.top;
  Object.assign(menu.style, { left: `${left}px`, top: `${top}px` });

  const by = (/** @type {number} */ step) => () => {
    const current = buttons.findIndex((button) => button === document.activeElement);
    buttons.at((current + step) % buttons.length)?.focus();
  };
  onKeys(menu, { ArrowDown: by(1), ArrowUp: by(-1), Escape: closeMenu, Tab: closeMenu });
  buttons[Math.max(0, items.findIndex((item) => item.isCurrent))].focus({ preventScroll: true });
}

addEventListener("pointerdown", ({ target }) => {
  if (!(target instanceof Node && byId("menu").contains(target))) closeMenu();
}, { capture: true });

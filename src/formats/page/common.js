// What all the pages use. Strings from the content go into the page only as text.
//
// A page's scripts are joined into one. Each lists what it takes from the others as `global`, and what it gives them as
// `exported`. Their shared types are in types.d.ts.
/* exported byId, readContent, element, fileLink, counted, setItems, clamped, onKeys */
"use strict";

/**
 * @template {keyof PageElements} Id
 * @param {Id} id
 */
function byId(id) {
  return /** @type {PageElements[Id]} */ (document.getElementById(id));
}

/**
 * The page's block of JSON.
 * @returns {unknown}
 */
function readContent() {
  return JSON.parse(byId("content").text);
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<Omit<HTMLElementTagNameMap[Tag], "innerHTML" | "outerHTML">>} properties
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
function element(tag, properties, ...children) {
  const made = document.createElement(tag);
  Object.assign(made, properties);
  made.append(...children);
  return made;
}

/**
 * A link to a file below the page's own folder, whatever characters the names have.
 * @param {string} text
 * @param {...string} names
 */
function fileLink(text, ...names) {
  const path = names.map(encodeURIComponent).join("/");
  return element("a", { href: `./${path}` }, text);
}

/**
 * @param {number} count
 * @param {string} noun
 */
function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** @type {(id: keyof PageElements, texts: string[]) => void} */
const setItems = (id, texts) => byId(id).replaceChildren(...texts.map((text) => element("li", {}, text)));
/** @type {(value: number, low: number, high: number) => number} */
const clamped = (value, low, high) => Math.min(high, Math.max(low, value));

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

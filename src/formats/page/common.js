// What both pages use. Strings from the content go into the page only as text.
"use strict";

const byId = (id) => document.getElementById(id);
const content = JSON.parse(byId("content").textContent);

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// A link to a file below the page's own folder, whatever characters the names have.
const fileLink = (text, ...names) => element("a", { href: `./${names.map(encodeURIComponent).join("/")}` }, text);

const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

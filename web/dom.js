// Typed access to the page. Text only ever enters it as text.
'use strict';

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
/** @param {string} id */
const inputById = (id) => /** @type {HTMLInputElement} */ (byId(id));
/** @param {string} id */
const selectById = (id) => /** @type {HTMLSelectElement} */ (byId(id));

/** @param {Element} element @param {string} text */
function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** @param {HTMLElement} parent @param {string} tag */
function addChild(parent, tag) {
  return parent.appendChild(document.createElement(tag));
}

/** @param {string} id @param {string[][]} options Pairs of a text and a value. */
function setOptions(id, options) {
  selectById(id).length = 0;
  for (const [text, value] of options) selectById(id).add(new Option(text, value));
}

const reducedMotion = matchMedia('(prefers-reduced-motion: reduce)');

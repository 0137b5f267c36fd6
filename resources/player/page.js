// Finds and makes the elements of the page. Text always goes in as text, and never as markup.
'use strict';
/* exported addTo, complain, contextOf, element, input, pixelRatio, select */

/** @param {string} id */
const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
/** @param {string} id */
const input = (id) => /** @type {HTMLInputElement} */ (element(id));
/** @param {string} id */
const select = (id) => /** @type {HTMLSelectElement} */ (element(id));

/** @type {(parent: Element, tag: string, className?: string, textContent?: string) => HTMLElement} */
const addTo = (parent, tag, className = '', textContent = '') =>
  parent.appendChild(Object.assign(document.createElement(tag), {className, textContent}));

/**
 * Shows what is wrong with the text of a field, until the reader types again. An empty message shows nothing.
 * @param {HTMLInputElement} field
 * @param {string} message
 */
function complain(field, message) {
  field.setCustomValidity(message);
  field.reportValidity();
  field.addEventListener('input', () => field.setCustomValidity(''), {once: true});
}

/** A canvas's pixels in one of the page's. More than two would slow a phone down, and hardly show. */
const pixelRatio = () => Math.min(devicePixelRatio, 2);

/**
 * Clears a canvas and gives it as many pixels as it has on screen. The context draws in the page's pixels.
 * @param {HTMLCanvasElement} canvas
 */
function contextOf(canvas) {
  canvas.width = Math.max(1, Math.round(canvas.clientWidth * pixelRatio()));
  canvas.height = Math.max(1, Math.round(canvas.clientHeight * pixelRatio()));
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
  context.scale(pixelRatio(), pixelRatio());
  context.font = `12px ${getComputedStyle(canvas).fontFamily}`;
  context.lineJoin = context.lineCap = 'round';
  return context;
}

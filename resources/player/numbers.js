// Writes, reads and rounds numbers.
'use strict';
/* exported clamp, formatApart, formatNumber, parseNumber, roundUp, withUnit */

/** @type {(value: number, least: number, greatest: number) => number} */
const clamp = (value, least, greatest) => Math.min(Math.max(value, least), greatest);

/** @param {number} value */
function formatNumber(value, digits = 6) {
  const rounded = Number(value.toPrecision(digits));
  return Number.isNaN(value) ? '?' : rounded !== 0 && Math.abs(rounded) < 1e-4 ? rounded.toExponential() : String(rounded);
}

/**
 * Labels the values of an axis with four digits, or with as many more as tell them apart.
 * @param {number[]} values
 */
function formatApart(values) {
  const labels = (/** @type {number} */ digits) => values.map((value) => formatNumber(value, digits));
  return labels([4, 5, 6, 7].find((digits) => new Set(labels(digits)).size === new Set(values).size) ?? 8);
}

/** @type {(value: number, unit: string, digits?: number) => string} */
const withUnit = (value, unit, digits) => `${formatNumber(value, digits)} ${Number.isNaN(value) ? '' : unit}`.trim();

/**
 * Reads a number with a decimal point or comma. Any other text gives NaN.
 * @param {string} text
 */
function parseNumber(text) {
  const value = text.trim() === '' ? NaN : Number(text.replace(',', '.').replace('−', '-'));
  return Number.isFinite(value) ? value : NaN;
}

/**
 * The least of 1, 2 and 5 times a power of ten that reaches a positive value.
 * @param {number} value
 */
function roundUp(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([1, 2, 5].find((factor) => factor * power >= value * (1 - 1e-6)) ?? 10);
}

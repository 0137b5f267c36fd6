// Writes and reads the times of a run.
'use strict';
/* global parseNumber */
/* exported Clock */

const millisecondsIn = new Map([['d', 864e5], ['h', 36e5], ['min', 6e4], ['s', 1000], ['ms', 1]]);

/** Writes all times of a run in one unit and with the same decimals, so that they hold still while it plays. */
class Clock {
  /** @param {number[]} times The milliseconds of the frames. */
  constructor(times) {
    const end = times[times.length - 1];
    const [unit, length] = [...millisecondsIn].find(([name, size]) => end >= (name === 's' ? 1 : 3) * size) ?? ['ms', 1];
    this.unit = unit;
    this.length = length;
    // The decimals are enough to write every frame exactly, or else to tell a thousand frames apart.
    const most = Math.min(Math.ceil(Math.log10(1000 * this.length / (end - times[0] || this.length))), 12);
    const isExact = (/** @type {number} */ time) => Math.abs(parseFloat(this.format(time)) * this.length - time) <= 1e-12 * time;
    this.decimals = 0;
    while (this.decimals < most && !times.every(isExact)) {
      ++this.decimals;
    }
  }

  /** @param {number} milliseconds */
  format(milliseconds) {
    return `${(milliseconds / this.length).toFixed(this.decimals)} ${this.unit}`;
  }

  /**
   * The milliseconds of `90 min`, `1h 30min`, `1:30:00:000` or a number in the clock's unit. Any other text gives NaN.
   * @param {string} text
   */
  parse(text) {
    if (text.includes(':')) {
      return text.split(':').reduce((sum, field, i) => sum + parseNumber(field) * [36e5, 6e4, 1000, 1][i], 0);
    }
    const parts = text.trim().toLowerCase().split(/(ms|min|d|h|s)/);
    if (parts.length === 1) {
      return parseNumber(text) * this.length;
    }
    let sum = parts.pop() === '' ? 0 : NaN;
    for (let i = 0; i < parts.length; i += 2) {
      sum += parseNumber(parts[i]) * (millisecondsIn.get(parts[i + 1]) ?? NaN);
    }
    return sum;
  }
}

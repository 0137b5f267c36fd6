// The colours of values, and their legend.
'use strict';
/* exported Colours, formatNumber */

/** @param {number} value */
function formatNumber(value) {
  return Number.isNaN(value) ? '?' : String(Number(value.toPrecision(6)));
}

/** Colours the values of a layer by its palette's ranges or, if it has none, along its colour map. */
class Colours {
  /**
   * @param {Layer} layer
   * @param {number[]} range
   */
  constructor({palette, map: stops}, [least, greatest]) {
    const last = stops.length - 1;
    // The values are in single precision, so the bounds have to be too.
    this.ranges = palette.map(({low, high, colour, label}) => ({
      low: low === null ? -Infinity : Math.fround(low), high: high === null ? Infinity : Math.fround(high), colour, label,
    }));
    this.least = least;
    this.greatest = greatest;
    this.map = Array.from({length: 256}, (_, i) => {
      const below = Math.min(Math.floor(i * last / 255), last - 1);
      const part = i * last / 255 - below;
      return [16, 8, 0].map((shift) =>
        Math.round((stops[below] >> shift & 255) * (1 - part) + (stops[below + 1] >> shift & 255) * part));
    });
  }

  /**
   * Red, green and blue; null for an undefined value.
   * @param {number} value
   */
  of(value) {
    if (Number.isNaN(value)) {
      return null;
    }
    if (this.ranges.length === 0) {
      const position = (value - this.least) / (this.greatest - this.least);
      return this.map[Math.floor(Math.min(Math.max(position, 0), 1) * 255.999)];
    }
    const range = this.ranges.find(({low, high}) => value >= low && value < high) ||
      this.ranges.find(({high}) => value === high);
    return range ? range.colour : [0x9a, 0xa0, 0xaa];
  }

  /** @param {HTMLElement} legend */
  describeIn(legend) {
    /**
     * @param {HTMLElement} parent
     * @param {string} tag
     */
    const add = (parent, tag) => parent.appendChild(document.createElement(tag));
    legend.textContent = '';
    for (const {low, high, colour, label} of this.ranges) {
      const row = add(legend, 'div');
      add(row, 'i').style.background = `rgb(${colour})`;
      row.append(label || (low === high ? [low] : [low, high]).map(formatNumber).join(' to '));
    }
    if (this.ranges.length === 0) {
      const bar = Object.assign(add(legend, 'div'), {className: 'bar'});
      bar.style.background = `linear-gradient(to right, ${this.map.map((colour) => `rgb(${colour})`)})`;
      const ends = Object.assign(add(legend, 'div'), {className: 'ends'});
      for (const value of [this.least, (this.least + this.greatest) / 2, this.greatest]) {
        add(ends, 'span').textContent = formatNumber(Number(value.toPrecision(4)));
      }
    }
  }
}

// The colours of values, and their legend.
'use strict';
/* global addTo, clamp, formatApart, formatNumber */
/* exported Colours, Scale, inkOf */

/** @type {(colour: number[], alpha?: number) => number} The four bytes of a pixel, from red, green and blue. */
const inkOf = ([red, green, blue], alpha = 255) => alpha << 24 | blue << 16 | green << 8 | red;

/** Places values between two ends, evenly or by their logarithms. */
class Scale {
  /**
   * @param {LayerSettings} settings
   * @param {{least: number, greatest: number, leastPositive: number}} values
   *   The data's range, which gives the ends that the settings leave open.
   */
  constructor({least, greatest, isLogarithmic}, values) {
    const widestRatio = 1e6;
    this.isLogarithmic = isLogarithmic;
    /** Values at or below the floor are left out. Values are in single precision, so the floor has to be too. */
    this.floor = Math.max(Math.fround(least ?? -Infinity), isLogarithmic ? 0 : -Infinity);
    this.least = least ?? values.least;
    this.greatest = greatest ?? values.greatest;
    if (isLogarithmic && this.least <= 0) {
      this.least = Number.isFinite(values.leastPositive) ? Math.max(values.leastPositive, this.greatest / widestRatio) : 1;
    }
    if (this.greatest <= this.least) {
      this.greatest = isLogarithmic ? 10 * this.least : this.least + Math.max(1, Math.abs(this.least) / widestRatio);
    }
  }

  /** @param {number} value */
  shows(value) {
    return this.floor === -Infinity ? !Number.isNaN(value) : value > this.floor;
  }

  /**
   * The position of a value, from 0 at the least to 1 at the greatest.
   * @param {number} value
   */
  positionOf(value) {
    return clamp(this.isLogarithmic ? Math.log(value / this.least) / Math.log(this.greatest / this.least) :
      (value - this.least) / (this.greatest - this.least), 0, 1);
  }

  middle() {
    return this.isLogarithmic ? Math.sqrt(this.least * this.greatest) : (this.least + this.greatest) / 2;
  }
}

/** Colours values by a palette's ranges or, without a palette, along a colour map. */
class Colours {
  /**
   * @param {Colouring} colouring
   * @param {Scale} scale
   */
  constructor({palette, map: stops}, scale) {
    const last = stops.length - 1;
    // The values are in single precision, so the bounds have to be too.
    this.ranges = palette.map(({low, high, colour, label}) => ({
      low: Math.fround(low ?? -Infinity), high: Math.fround(high ?? Infinity), colour, label,
    }));
    this.scale = scale;
    this.map = Array.from({length: 256}, (_, i) => {
      const below = Math.min(Math.floor(i * last / 255), last - 1);
      const part = i * last / 255 - below;
      return [16, 8, 0].map((shift) =>
        Math.round((stops[below] >> shift & 255) * (1 - part) + (stops[below + 1] >> shift & 255) * part));
    });
  }

  /** @param {number} value */
  inkFor(value) {
    if (!this.scale.shows(value)) {
      return 0;
    }
    if (this.ranges.length === 0) {
      return inkOf(this.map[Math.floor(this.scale.positionOf(value) * 255.999)]);
    }
    const range = this.ranges.find(({low, high}) => value >= low && value < high) ||
      this.ranges.find(({high}) => value === high);
    return inkOf(range ? range.colour : [0x9a, 0xa0, 0xaa]);
  }

  /** @param {HTMLElement} legend */
  describeIn(legend) {
    for (const {low, high, colour, label} of this.ranges.filter(({high}) => this.scale.shows(high))) {
      const row = addTo(legend, 'div', 'class');
      addTo(row, 'i').style.background = `rgb(${colour})`;
      row.append(label || (low === high ? [low] : [low, high]).map((bound) => formatNumber(bound)).join(' to '));
    }
    if (this.ranges.length === 0) {
      addTo(legend, 'div', 'bar').style.background = `linear-gradient(to right, ${this.map.map((colour) => `rgb(${colour})`)})`;
      const ends = addTo(legend, 'div', 'ends');
      formatApart([this.scale.least, this.scale.middle(), this.scale.greatest]).forEach((text) => addTo(ends, 'span', '', text));
      if (this.scale.isLogarithmic) {
        addTo(legend, 'div', 'note', 'Logarithmic scale');
      }
    }
  }
}

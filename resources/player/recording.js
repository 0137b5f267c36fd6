// The run that the page holds, and its state at any frame. docs/formats.md describes the data.
'use strict';
/* exported Recording */

/**
 * One port of one cell space.
 * @typedef {object} Layer
 * @property {string} space
 * @property {string} port
 * @property {string} [array] The name of the array of which it is an element or the sum.
 * @property {string} caption
 * @property {{low: number?, high: number?, colour: number[], label: string}[]} palette Empty if it has none.
 * @property {{value: number, label: string}[]} [states] The named ones, if it has any.
 * @property {number[]} map Evenly spaced colours of the form 0xRRGGBB, for a layer without a palette.
 * @property {string} lattice
 * @property {number} rows
 * @property {number} columns
 * @property {number} stride Only every so many rows and columns of the space are there.
 * @property {number[][]} planes The further coordinates of each.
 * @property {number} first The place of its first cell among all values.
 */

/**
 * The cells of a graph, in whole numbers of its unit.
 * @typedef {object} Graph
 * @property {number} unit In widths of a cell.
 * @property {number[]} extent
 * @property {string[]} names
 * @property {number[][]} centres
 * @property {number[][][]} rings For each cell, the steps right and down from corner to corner. Empty without polygons.
 * @property {boolean} round Cells without polygons are discs, or else squares.
 * @property {number} radius
 * @property {number[][]} edges Pairs of cells to join by lines.
 */

/**
 * @typedef {object} Run
 * @property {string} title
 * @property {string} description
 * @property {string} notice
 * @property {Layer[]} layers
 * @property {number} shown The layer to start with.
 * @property {Object<string, Graph>} graphs By space.
 * @property {{label: string, unit: string, values: (number | null)[]}[]} measures Each has a value for each frame.
 * @property {{milliseconds: number, time: string, changes: number}[]} frames
 * @property {number} values
 * @property {string} data
 */

/** The values of all cells, which move from frame to frame in either direction. */
class Recording {
  /** @param {Run} run */
  static async open(run) {
    const packed = Uint8Array.from(atob(run.data), (letter) => letter.charCodeAt(0));
    const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream('deflate'));
    return new Recording(run, new Uint8Array(await new Response(stream).arrayBuffer()));
  }

  /**
   * @param {Run} run
   * @param {Uint8Array} bytes
   */
  constructor(run, bytes) {
    const count = bytes.length / 8;
    /** @param {number} firstByte */
    const words = (firstByte) => Uint32Array.from({length: count}, (_, i) =>
      [0, 1, 2, 3].reduce((word, byte) => word | bytes[(firstByte + byte) * count + i] << 8 * byte, 0));
    this.frames = run.frames;
    this.places = words(0);
    this.after = new Float32Array(words(4).buffer);
    this.before = new Float32Array(count);
    this.values = new Float32Array(run.values).fill(NaN);
    /** Where the changes of each frame end. @type {number[]} */
    this.ends = [];
    this.applied = 0;
    for (const frame of run.frames) {
      for (let left = frame.changes, place = 0; left > 0; --left, ++this.applied) {
        place = this.places[this.applied] += place;
        this.before[this.applied] = this.values[place];
        this.values[place] = this.after[this.applied];
      }
      this.ends.push(this.applied);
    }
  }

  /** @param {number} frame */
  seek(frame) {
    for (; this.applied < this.ends[frame]; ++this.applied) {
      this.values[this.places[this.applied]] = this.after[this.applied];
    }
    while (this.applied > this.ends[frame]) {
      --this.applied;
      this.values[this.places[this.applied]] = this.before[this.applied];
    }
  }

  /**
   * The least and the greatest finite value that a layer ever has.
   * @param {Layer} layer
   */
  rangeOf(layer) {
    const end = layer.first + layer.rows * layer.columns * layer.planes.length;
    let least = Infinity;
    let greatest = -Infinity;
    this.after.forEach((value, i) => {
      if (this.places[i] >= layer.first && this.places[i] < end && Number.isFinite(value)) {
        least = Math.min(least, value);
        greatest = Math.max(greatest, value);
      }
    });
    return least < greatest ? [least, greatest] : [least, least + 1].map((x, i) => Number.isFinite(x) ? x : i);
  }

  /**
   * The milliseconds and the value of each change of one cell.
   * @param {number} place
   */
  historyOf(place) {
    const points = [];
    for (let i = -1, frame = 0; (i = this.places.indexOf(place, i + 1)) >= 0;) {
      while (this.ends[frame] <= i) {
        ++frame;
      }
      points.push([this.frames[frame].milliseconds, this.after[i]]);
    }
    return points;
  }
}

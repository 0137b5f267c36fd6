// The run that the page holds, and its state at any frame. docs/formats.md describes the data.
'use strict';
/* exported Recording */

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
    this.run = run;
    /** @type {Map<Port, Survey>} */
    this.surveys = new Map();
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
   * The place of the first value of a port's plane.
   * @param {Port} port
   * @param {number} plane
   */
  placeOf(port, plane) {
    const {rows, columns} = this.run.spaces[port.space];
    return port.first + plane * rows * columns;
  }

  /**
   * @param {Port} port
   * @param {number} plane
   */
  valuesOf(port, plane) {
    return this.values.subarray(this.placeOf(port, plane), this.placeOf(port, plane + 1));
  }

  /** @param {Port} port */
  surveyOf(port) {
    const survey = this.surveys.get(port) ?? this.survey(port);
    this.surveys.set(port, survey);
    return survey;
  }

  /**
   * @param {Port} port
   * @returns {Survey}
   */
  survey(port) {
    const end = this.placeOf(port, this.run.spaces[port.space].planes.length);
    let [least, greatest, leastPositive] = [Infinity, -Infinity, Infinity];
    let [defined, lastChange, i, hasUndefined] = [0, 0, 0, false];
    const lastChanges = this.ends.map((endOfFrame, frame) => {
      for (; i < endOfFrame; ++i) {
        if (this.places[i] >= port.first && this.places[i] < end) {
          const value = this.after[i];
          lastChange = frame;
          defined += Number(Number.isNaN(this.before[i])) - Number(Number.isNaN(value));
          if (Number.isFinite(value)) {
            least = Math.min(least, value);
            greatest = Math.max(greatest, value);
            leastPositive = value > 0 ? Math.min(leastPositive, value) : leastPositive;
          }
        }
      }
      hasUndefined = hasUndefined || defined < end - port.first;
      return lastChange;
    });
    [least, greatest] = least <= greatest ? [least, greatest] : [0, 0];
    return {least, greatest, leastPositive, hasUndefined, lastChanges};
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
      points.push([this.run.frames[frame].milliseconds, this.after[i]]);
    }
    return points;
  }
}

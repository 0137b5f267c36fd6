// The layer of contour lines.
'use strict';
/* global Layer, Scale, addTo, formatNumber, roundUp, withUnit */
/* exported ContourLayer */

/**
 * Draws labelled lines at round values, by marching squares over the centres of the cells.
 * @extends {Layer<{path: Path2D, points: number[][][]}>}
 */
class ContourLayer extends Layer {
  /** @param {ConstructorParameters<typeof Layer>} parts */
  constructor(...parts) {
    super(...parts);
    const mostLevels = 12;
    const {least, greatest, isLogarithmic} =
      new Scale(this.settings, {...this.survey, least: this.port.isFront ? 0 : this.survey.least});
    const [low, high] = isLogarithmic ? [Math.log10(least), Math.log10(greatest)] : [least, greatest];
    const step = Math.max(roundUp((high - low) / mostLevels), isLogarithmic ? 1 : 0);
    const steps = Array.from({length: mostLevels + 2}, (_, i) => (Math.floor(low / step) + i) * step);
    const factors = high - low < 3 ? [1, 2, 5] : [1];
    this.levels = (isLogarithmic ? steps.flatMap((power) => factors.map((factor) => factor * 10 ** power)) : steps)
      .filter((level) => level > least && level <= greatest);
    this.spacing = isLogarithmic ? 'Logarithmic' : `Every ${withUnit(step, this.port.unit)}`;
  }

  title() {
    return `Contours: ${super.title()}`;
  }

  /** @param {HTMLElement} legend */
  describeIn(legend) {
    const ends = [this.levels[0], this.levels[this.levels.length - 1]];
    const row = addTo(legend, 'div', 'note');
    addTo(row, 'i', 'line');
    row.append(this.levels.length === 0 ? 'No round value is in the range' :
      `${this.spacing}, from ${ends.map((level) => formatNumber(level)).join(' to ')}`);
  }

  /**
   * The lines, and for each level the points on them that could take its label.
   * @param {Float32Array} values
   * @param {CellMap} map
   */
  trace(values, map) {
    const {columns} = map.space;
    const path = new Path2D();
    const points = this.levels.map(() => /** @type {number[][]} */ ([]));
    for (let cell = 0; cell + columns + 1 < values.length; ++cell) {
      const corners = [cell, cell + 1, cell + columns + 1, cell + columns];
      const low = Math.min(values[cell], values[cell + 1], values[cell + columns + 1], values[cell + columns]);
      const high = Math.max(values[cell], values[cell + 1], values[cell + columns + 1], values[cell + columns]);
      if ((cell + 1) % columns === 0 || !Number.isFinite(high - low) || this.port.isFront && low < 0) {
        continue;
      }
      this.levels.forEach((level, index) => {
        if (low < level && level <= high) {
          const crossings = corners.flatMap((from, i) => this.crossing(values, map, from, corners[(i + 1) % 4], level));
          crossings.forEach(([x, y], i) => path[i % 2 === 0 ? 'moveTo' : 'lineTo'](x, y));
          points[index].push(crossings[0]);
        }
      });
    }
    return {path, points};
  }

  /**
   * The point, if there is one, at which the way between two cells passes a level.
   * @param {Float32Array} values
   * @param {CellMap} map
   * @param {number} from
   * @param {number} to
   * @param {number} level
   */
  crossing(values, map, from, to, level) {
    if (values[from] < level === values[to] < level) {
      return [];
    }
    const [part, end] = [(level - values[from]) / (values[to] - values[from]), map.centreOf(to)];
    return [map.centreOf(from).map((start, axis) => start + part * (end[axis] - start))];
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Scene} scene
   */
  paint(context, scene) {
    const [margin, labelSpacing] = [20, 70];
    const {map} = scene;
    const {path, points} = this.drawingOf(scene, (values) => this.trace(values, map));
    map.stroke(context, path, '#ffffff70', 2.5);
    map.stroke(context, path, '#1f232a', 1);
    Object.assign(context, {textAlign: 'center', textBaseline: 'middle', strokeStyle: '#fff', fillStyle: '#1f232a', lineWidth: 3});
    const [place, size] = [map.placer(), map.size()];
    /** @type {number[][]} */
    const labels = [];
    const isFree = (/** @type {number[]} */ at) => at.every((length, axis) => length > margin && length < size[axis] - margin) &&
      labels.every(([x, y]) => Math.hypot(x - at[0], y - at[1]) > labelSpacing);
    points.forEach((candidates, index) => {
      const middle = candidates.length >> 1;
      const found = [...candidates.slice(middle), ...candidates.slice(0, middle)].find((point) => isFree(place(point)));
      if (found) {
        const [x, y] = place(found);
        labels.push([x, y]);
        context.strokeText(formatNumber(this.levels[index]), x, y);
        context.fillText(formatNumber(this.levels[index]), x, y);
      }
    });
  }
}

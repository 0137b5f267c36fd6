// Draws the cells of a graph: polygons, or discs with their edges.
'use strict';
/* global CellMap */
/* exported GraphMap */

/** A view of one layer of a graph. */
class GraphMap extends CellMap {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Layer} layer
   * @param {Graph} graph
   */
  constructor(canvas, layer, graph) {
    super(canvas, layer);
    this.graph = graph;
    this.extent = graph.extent.map((length) => length * graph.unit);
    this.centre = this.extent.map((length) => length / 2);
  }

  /** @param {number} cell */
  nameOf(cell) {
    return this.graph.names[cell];
  }

  /** A function from a point of the graph to one of the canvas's own pixels. */
  placer() {
    const scale = this.scale() * devicePixelRatio;
    const sizes = [this.canvas.width, this.canvas.height];
    return (/** @type {number[]} */ point) =>
      point.map((length, axis) => (length * this.graph.unit - this.centre[axis]) * scale + sizes[axis] / 2);
  }

  /** @param {number} cell */
  ringsOf(cell) {
    const {rings, centres, round, radius} = this.graph;
    if (rings.length === 0) {
      const [corners, reach] = round ? [16, radius] : [4, radius * Math.SQRT2];
      return [Array.from({length: corners}, (_, i) =>
        [Math.cos, Math.sin].map((part, axis) => centres[cell][axis] + reach * part((2 * i + 1) * Math.PI / corners)))];
    }
    return rings[cell].map((steps) => {
      let [x, y] = [0, 0];
      return Array.from({length: steps.length / 2}, (_, i) => [x += steps[2 * i], y += steps[2 * i + 1]]);
    });
  }

  cellsUnderPixels() {
    const {width, height} = this.canvas;
    const under = new Int32Array(width * height).fill(-1);
    const place = this.placer();
    this.graph.centres.forEach((centre, cell) => {
      // Where the outline crosses each row of pixels.
      /** @type {Map<number, number[]>} */
      const crossings = new Map();
      for (const ring of this.ringsOf(cell).map((corners) => corners.map(place))) {
        ring.forEach(([x, y], i) => {
          const [toX, toY] = ring[(i + 1) % ring.length];
          for (let row = Math.max(0, Math.round(Math.min(y, toY))); row < Math.min(height, Math.round(Math.max(y, toY))); ++row) {
            crossings.set(row, [...crossings.get(row) || [], x + (toX - x) * (row + 0.5 - y) / (toY - y)]);
          }
        });
      }
      for (const [row, found] of crossings) {
        const ends = found.map((x) => row * width + Math.min(Math.max(Math.round(x), 0), width)).sort((a, b) => a - b);
        ends.forEach((end, i) => i % 2 === 1 && under.fill(cell, ends[i - 1], end));
      }
      // A cell that is smaller than a pixel still gets one.
      const [left, top] = place(centre).map(Math.floor);
      if (left >= 0 && left < width && top >= 0 && top < height) {
        under[top * width + left] = cell;
      }
    });
    return under;
  }

  finder() {
    return (/** @type {number} */ left, /** @type {number} */ top) =>
      this.under[Math.floor(top * devicePixelRatio) * this.canvas.width + Math.floor(left * devicePixelRatio)] ?? -1;
  }

  /**
   * @param {Float32Array} values
   * @param {Colours} colours
   * @param {number} chosen
   */
  draw(values, colours, chosen) {
    super.draw(values, colours, chosen);
    const context = /** @type {CanvasRenderingContext2D} */ (this.canvas.getContext('2d'));
    const {centres, edges, rings} = this.graph;
    const place = this.placer();
    const lines = rings.length > 0 && this.scale() > 4 ? rings.flatMap((_, cell) => this.ringsOf(cell)) :
      edges.map((ends) => ends.map((cell) => centres[cell]));
    for (const line of lines) {
      [...line, line[0]].map(place).forEach(([x, y], i) => context[i === 0 ? 'moveTo' : 'lineTo'](x, y));
    }
    context.globalCompositeOperation = rings.length > 0 ? 'source-over' : 'destination-over';
    context.strokeStyle = '#80808070';
    context.lineWidth = 0.7 * devicePixelRatio;
    context.stroke();
  }
}

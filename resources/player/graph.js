// Draws the cells of a graph: polygons, or discs with their edges.
'use strict';
/* global CellMap, pathThrough, pixelRatio */
/* exported GraphMap */

/** A view of the cells of a graph. */
class GraphMap extends CellMap {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Space} space
   * @param {Graph} graph
   */
  constructor(canvas, space, graph) {
    super(canvas, space);
    this.graph = graph;
    this.extent = graph.extent.map((length) => length * graph.unit);
    /** The borders of the polygons, or else the edges. */
    this.lines = pathThrough(graph.rings.length > 0 ? graph.rings.flatMap((_, cell) => this.ringsOf(cell)) :
      graph.edges.map((ends) => ends.map((cell) => this.centreOf(cell))));
    this.fit();
  }

  /** @param {number} cell */
  nameOf(cell) {
    return this.graph.names[cell];
  }

  /**
   * The cells whose names hold a text, in any letter case and with any accents. The best matches come first.
   * @param {string} text
   */
  cellsNamed(text) {
    const bare = (/** @type {string} */ name) => name.trim().replace(/^\((.*)\)$/, '$1');
    const plain = (/** @type {string} */ name) => bare(name).normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
    const wanted = plain(text);
    /** @type {number[][]} */
    const ranks = [[], [], [], []];
    this.graph.names.forEach((name, cell) => {
      const found = plain(name);
      const rank = [bare(name) === bare(text), found === wanted, found.startsWith(wanted), found.includes(wanted)].indexOf(true);
      ranks[rank]?.push(cell);
    });
    return ranks.flat();
  }

  /** @param {number} cell */
  centreOf(cell) {
    return this.graph.centres[cell].map((length) => length * this.graph.unit);
  }

  /** @param {number} cell */
  ringsOf(cell) {
    const {rings, centres, round, radius, unit} = this.graph;
    if (rings.length === 0) {
      const [corners, reach] = round ? [16, radius] : [4, radius * Math.SQRT2];
      return [Array.from({length: corners}, (_, i) =>
        [Math.cos, Math.sin].map((part, axis) => unit * (centres[cell][axis] + reach * part((2 * i + 1) * Math.PI / corners))))];
    }
    return rings[cell].map((steps) => {
      let [x, y] = [0, 0];
      return Array.from({length: steps.length / 2}, (_, i) => [unit * (x += steps[2 * i]), unit * (y += steps[2 * i + 1])]);
    });
  }

  /**
   * The nearest cell in a direction, where a step to the side counts double.
   * @param {number} cell
   * @param {number[]} direction
   */
  neighbourOf(cell, [right, down]) {
    const [fromX, fromY] = this.graph.centres[cell];
    let [nearest, least] = [cell, Infinity];
    this.graph.centres.forEach(([x, y], other) => {
      const ahead = (x - fromX) * right + (y - fromY) * down;
      const distance = ahead + 2 * Math.abs((x - fromX) * down + (y - fromY) * right);
      [nearest, least] = ahead > 0 && distance < least ? [other, distance] : [nearest, least];
    });
    return nearest;
  }

  cellsUnderPixels() {
    const {width, height} = this.canvas;
    const under = new Int32Array(width * height).fill(-1);
    const inPage = this.placer();
    const place = (/** @type {number[]} */ point) => inPage(point).map((length) => length * pixelRatio());
    this.graph.centres.forEach((_, cell) => {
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
      // A cell that is smaller than a pixel still gets one pixel.
      const [left, top] = place(this.centreOf(cell)).map(Math.floor);
      if (left >= 0 && left < width && top >= 0 && top < height) {
        under[top * width + left] = cell;
      }
    });
    return under;
  }

  finder() {
    const [under, {width, height}, ratio] = [this.under(), this.canvas, pixelRatio()];
    return (/** @type {number} */ left, /** @type {number} */ top) => {
      const [x, y] = [Math.floor(left * ratio), Math.floor(top * ratio)];
      return x >= 0 && x < width && y >= 0 && y < height ? under[y * width + x] : -1;
    };
  }

  /** @param {CanvasRenderingContext2D} context */
  paintBorders(context) {
    const hasPolygons = this.graph.rings.length > 0;
    if (!hasPolygons || this.scale() > 4) {
      context.globalCompositeOperation = hasPolygons ? 'source-over' : 'destination-over';
      this.stroke(context, this.lines, '#80808070', 0.7);
      context.globalCompositeOperation = 'source-over';
    }
  }
}

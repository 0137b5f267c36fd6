// The layer of arrows.
'use strict';
/* global Layer, Scale, addTo, withUnit */
/* exported ArrowLayer */

/** The least distance between arrows, and the length of the longest, in the page's pixels. */
const [arrowSpacing, arrowLength] = [38, 28];

/**
 * Draws an array of two, east and north, as arrows. The layer's port is the array's sum, which only names it.
 * @extends {Layer<never>}
 */
class ArrowLayer extends Layer {
  /** @param {ConstructorParameters<typeof Layer>} parts */
  constructor(...parts) {
    super(...parts);
    const {space, name} = this.port;
    this.parts = this.recording.run.ports.filter((port) => port.space === space && port.array === name && port !== this.port);
    /** The legend's text, which follows the longest arrow in view. */
    this.key = document.createTextNode('');
  }

  title() {
    return `Arrows: ${this.port.label}`;
  }

  /** @param {HTMLElement} legend */
  describeIn(legend) {
    const row = addTo(legend, 'div', 'note');
    addTo(row, 'i', 'arrow').style.width = `${arrowLength}px`;
    row.append(this.key);
  }

  /** @param {Scene} scene */
  reading({plane, cell}) {
    return withUnit(Math.hypot(...this.parts.map((port) => this.recording.valuesOf(port, plane)[cell])), this.port.unit, 4);
  }

  /**
   * The cells at even distances in the view. They move with the map.
   * @param {CellMap} map
   * @param {number} spacing
   */
  cellsOf(map, spacing) {
    const [cellAt, [width, height]] = [map.finder(), map.size()];
    const [firstLeft, firstTop] = map.placer()([0, 0]).map((corner) => (corner + spacing / 2) % spacing);
    // The discs of a network are too small for a grid of sample points to hit them.
    const {graph} = map.space;
    const cells = new Set(graph && graph.names.length * spacing ** 2 < width * height ? graph.names.keys() : []);
    for (let top = firstTop; top < height; top += spacing) {
      for (let left = firstLeft; left < width; left += spacing) {
        cells.add(cellAt(left, top));
      }
    }
    return [...cells].filter((cell) => cell >= 0);
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Scene} scene
   */
  paint(context, {map, plane}) {
    const [east, north] = this.parts.map((port) => this.recording.valuesOf(port, plane));
    // A field that is the same everywhere, as a wind often is, needs fewer arrows.
    const isEven = [east, north].every((values) => values.every((value) => value === values[0]));
    const arrows = this.cellsOf(map, (isEven ? 2.5 : 1) * arrowSpacing)
      .map((cell) => ({cell, size: Math.hypot(east[cell], north[cell])}))
      .filter(({size}) => size > 0 && size < Infinity);
    const sizes = arrows.map(({size}) => size);
    const greatest = Math.max(0, ...sizes);
    const scale = new Scale(this.settings, {least: 0, greatest, leastPositive: Math.min(...sizes) / 10});
    const [path, place] = [new Path2D(), map.placer()];
    for (const {cell, size} of arrows.filter(({size}) => scale.shows(size))) {
      const length = arrowLength * (scale.isLogarithmic ? scale.positionOf(size) : Math.min(size / scale.greatest, 1));
      const [[x, y], angle] = [place(map.centreOf(cell)), Math.atan2(-north[cell], east[cell])];
      const [tipX, tipY] = [x + length / 2 * Math.cos(angle), y + length / 2 * Math.sin(angle)];
      const barb = Math.min(6, length / 2);
      for (const [reach, turn] of length < 2 ? [] : [[length, 0], [barb, 0.5], [barb, -0.5]]) {
        path.moveTo(tipX, tipY);
        path.lineTo(tipX - reach * Math.cos(angle + turn), tipY - reach * Math.sin(angle + turn));
      }
    }
    Object.assign(context, {strokeStyle: '#ffffffb0', lineWidth: 3}).stroke(path);
    Object.assign(context, {strokeStyle: '#1f232a', lineWidth: 1.2}).stroke(path);
    this.key.data = greatest === 0 ? 'None in view' :
      withUnit(scale.greatest, this.port.unit, 3) + (scale.isLogarithmic ? ', logarithmic' : '');
  }
}

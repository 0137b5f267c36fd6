// The part of a map that is on screen.
'use strict';
/* global clamp */
/* exported Viewport */

/** Pans and zooms a map within a canvas, and never lets it leave. The map's lengths are in widths of a cell. */
class Viewport {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {number[]} extent
   */
  constructor(canvas, extent) {
    this.canvas = canvas;
    this.extent = extent;
    this.centre = extent.map((length) => length / 2);
    this.zoom = 1;
  }

  /** The width and height of the canvas, in the page's pixels. */
  size() {
    return [this.canvas.clientWidth || 1, this.canvas.clientHeight || 1];
  }

  /** The page's pixels in a cell's width. */
  scale() {
    return this.zoom * Math.min(...this.size().map((length, axis) => length / this.extent[axis]));
  }

  /** A function from a point of the map to one of the canvas. */
  placer() {
    const [scale, size] = [this.scale(), this.size()];
    return (/** @type {number[]} */ point) => point.map((length, axis) => (length - this.centre[axis]) * scale + size[axis] / 2);
  }

  /**
   * Goes as near to a view as the map's borders allow.
   * @param {number[]} centre
   */
  look(centre, zoom = this.zoom) {
    this.zoom = clamp(zoom, 1, Math.max(...this.extent, 4));
    const [scale, size] = [this.scale(), this.size()];
    this.centre = this.extent.map((length, axis) => {
      const margin = Math.min(size[axis] / scale, length) / 2;
      return clamp(centre[axis], margin, length - margin);
    });
  }

  fit() {
    this.look(this.centre, 1);
  }

  /** @param {number[]} shift How far the map moves right and down, in the page's pixels. */
  pan(shift) {
    this.look(this.centre.map((length, axis) => length - shift[axis] / this.scale()));
  }

  /**
   * Zooms, and keeps a point of the canvas where it is.
   * @param {number} factor
   */
  magnify(factor, point = this.size().map((length) => length / 2)) {
    const offset = (/** @type {number} */ axis) => (point[axis] - this.size()[axis] / 2) / this.scale();
    const fixed = this.centre.map((length, axis) => length + offset(axis));
    this.look(this.centre, this.zoom * factor);
    this.look(fixed.map((length, axis) => length - offset(axis)));
  }

  /**
   * Pans just enough to bring a point of the map well into view.
   * @param {number[]} point
   */
  reveal(point) {
    const size = this.size();
    this.pan(this.placer()(point).map((at, axis) => clamp(at, 0.1 * size[axis], 0.9 * size[axis]) - at));
  }

  /**
   * Makes a context draw in the map's lengths.
   * @param {CanvasRenderingContext2D} context
   */
  transform(context) {
    const [left, top] = this.placer()([0, 0]);
    context.transform(this.scale(), 0, 0, this.scale(), left, top);
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Path2D} path The path, in the map's units.
   * @param {string} colour
   * @param {number} width The line's width, in the page's pixels.
   */
  stroke(context, path, colour, width) {
    context.save();
    this.transform(context);
    context.strokeStyle = colour;
    context.lineWidth = width / this.scale();
    context.stroke(path);
    context.restore();
  }
}

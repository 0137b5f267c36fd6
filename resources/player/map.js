// Draws a plane of square, hexagonal or triangular cells.
'use strict';
/* exported CellMap, contextOf */

const rowPitch = Math.sqrt(3) / 2;

/**
 * Gives a canvas as many pixels as it has on screen, which clears it.
 * @param {HTMLCanvasElement} canvas
 */
function contextOf(canvas) {
  canvas.width = Math.max(1, Math.round(canvas.clientWidth * devicePixelRatio));
  canvas.height = Math.max(1, Math.round(canvas.clientHeight * devicePixelRatio));
  return /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
}

/** A view of one layer, which can be panned and zoomed. Its lengths are in widths of a cell. */
class CellMap {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Layer} layer
   */
  constructor(canvas, layer) {
    this.canvas = canvas;
    this.layer = layer;
    this.extent = layer.lattice === 'square' ? [layer.columns, layer.rows] :
      layer.lattice === 'hexagonal' ? [layer.columns + 0.5, (layer.rows + 1 / 3) * rowPitch] :
        [(layer.columns + 1) / 2, layer.rows * rowPitch];
    this.centre = this.extent.map((length) => length / 2);
    this.zoom = 1;
    /** The cell under each pixel, until the view moves. */
    this.under = new Int32Array(0);
  }

  /** The page's pixels in a cell's width. */
  scale() {
    return this.zoom * Math.min(this.canvas.clientWidth / this.extent[0], this.canvas.clientHeight / this.extent[1]);
  }

  /**
   * @param {number} right In the page's pixels.
   * @param {number} down
   */
  pan(right, down) {
    this.centre = [this.centre[0] - right / this.scale(), this.centre[1] - down / this.scale()];
    this.under = new Int32Array(0);
  }

  /**
   * Keeps a point of the canvas where it is.
   * @param {number} factor
   */
  magnify(factor, left = this.canvas.clientWidth / 2, top = this.canvas.clientHeight / 2) {
    const right = left - this.canvas.clientWidth / 2;
    const down = top - this.canvas.clientHeight / 2;
    this.pan(-right, -down);
    this.zoom = Math.min(Math.max(this.zoom * factor, 0.5), Math.max(...this.extent));
    this.pan(right, down);
  }

  /** A function from a point of the canvas to the number of its cell within the plane, or -1. */
  finder() {
    const {lattice, rows, columns} = this.layer;
    const scale = this.scale();
    const west = this.centre[0] - this.canvas.clientWidth / 2 / scale;
    const north = this.centre[1] - this.canvas.clientHeight / 2 / scale;
    return (/** @type {number} */ left, /** @type {number} */ top) => {
      const x = west + left / scale;
      const y = north + top / scale;
      let row = Math.floor(lattice === 'square' ? y : y / rowPitch);
      let column = Math.floor(x);
      const depth = y / rowPitch - row;
      if (lattice === 'hexagonal') {
        // In its top third, a row shares its band with the row above.
        const across = x - (row & 1) / 2;
        row -= depth < Math.abs(across - Math.floor(across) - 0.5) * 2 / 3 ? 1 : 0;
        column = Math.floor(x - (row & 1) / 2);
      } else if (lattice === 'triangular') {
        column = Math.floor(2 * x);
        column -= 2 * x - column > ((row + column) & 1 ? 1 - depth : depth) ? 0 : 1;
      }
      return row >= 0 && row < rows && column >= 0 && column < columns ? row * columns + column : -1;
    };
  }

  cellsUnderPixels() {
    const {width, height} = this.canvas;
    const cellAt = this.finder();
    return new Int32Array(width * height).map((_, i) =>
      cellAt((i % width + 0.5) / devicePixelRatio, (Math.floor(i / width) + 0.5) / devicePixelRatio));
  }

  /**
   * @param {number} cell
   * @param {number[]} plane
   */
  nameOf(cell, plane) {
    const {columns, stride} = this.layer;
    return `(${[Math.floor(cell / columns) * stride, cell % columns * stride, ...plane]})`;
  }

  /**
   * @param {Float32Array} values Those of one plane.
   * @param {Colours} colours
   * @param {number} chosen The cell to outline.
   */
  draw(values, colours, chosen) {
    const context = contextOf(this.canvas);
    const {width, height} = this.canvas;
    if (this.under.length !== width * height) {
      this.under = this.cellsUnderPixels();
    }
    const inks = new Uint32Array(values.length).map((_, cell) => {
      const colour = colours.of(values[cell]);
      return colour ? 255 << 24 | colour[2] << 16 | colour[1] << 8 | colour[0] : 0;
    });
    const image = context.createImageData(width, height);
    const pixels = new Uint32Array(image.data.buffer);
    const under = this.under;
    for (let i = 0; i < under.length; ++i) {
      pixels[i] = under[i] < 0 ? 0 : inks[under[i]];
    }
    for (const [reach, ink] of chosen < 0 ? [] : [[3, 0xffffffff], [2, 0xffffffff], [1, 0xff000000]]) {
      for (let i = -1; (i = under.indexOf(chosen, i + 1)) >= 0;) {
        for (const near of [i - reach, i + reach, i - reach * width, i + reach * width]) {
          pixels[near] = under[near] === chosen ? pixels[near] : ink;
        }
      }
    }
    context.putImageData(image, 0, 0);
  }
}

// Draws a plane of square, hexagonal or triangular cells.
'use strict';
/* global Viewport, clamp, pixelRatio */
/* exported CellMap, pathThrough */

const rowPitch = Math.sqrt(3) / 2;

/** @param {number[][][]} rings */
function pathThrough(rings) {
  const path = new Path2D();
  for (const ring of rings) {
    [...ring, ring[0]].forEach(([x, y], i) => path[i === 0 ? 'moveTo' : 'lineTo'](x, y));
  }
  return path;
}

/** Knows where the cells of a space lie, and paints them. A cell is its number within the plane, or -1 for none. */
class CellMap extends Viewport {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Space} space
   */
  constructor(canvas, space) {
    const {lattice, rows, columns} = space;
    super(canvas, lattice === 'square' ? [columns, rows] :
      lattice === 'hexagonal' ? [columns + 0.5, (rows + 1 / 3) * rowPitch] : [(columns + 1) / 2, rows * rowPitch]);
    this.space = space;
    /** A layer is painted here first, so that it can be blended with those below. */
    this.sheet = document.createElement('canvas');
    this.located = {view: '', cells: new Int32Array(0)};
  }

  /**
   * @param {number} cell
   * @param {number[]} plane
   */
  nameOf(cell, plane) {
    const {columns, stride} = this.space;
    return `(${[Math.floor(cell / columns) * stride, cell % columns * stride, ...plane]})`;
  }

  /**
   * The cell at a row and a column, such as `3, 4`, if there is one. In a thinned run it is the nearest that was kept.
   * @param {string} text
   */
  cellsNamed(text) {
    const {rows, columns, stride} = this.space;
    const [, row, column] = (text.match(/^\s*\(?\s*(\d+)[\s,]+(\d+)[\d\s,]*\)?\s*$/) ?? []).map(Number);
    const kept = (/** @type {number} */ index, /** @type {number} */ count) => Math.min(Math.round(index / stride), count - 1);
    return row < rows * stride && column < columns * stride ? [kept(row, rows) * columns + kept(column, columns)] : [];
  }

  /** @param {number} cell */
  centreOf(cell) {
    const {lattice, columns} = this.space;
    const [row, column] = [Math.floor(cell / columns), cell % columns];
    return lattice === 'square' ? [column + 0.5, row + 0.5] :
      lattice === 'hexagonal' ? [column + 0.5 + (row & 1) / 2, (row + 2 / 3) * rowPitch] :
        [(column + 1) / 2, (row + (1 + (row + column & 1)) / 3) * rowPitch];
  }

  /** @param {number} cell */
  ringsOf(cell) {
    const {lattice, columns} = this.space;
    const [x, y] = this.centreOf(cell);
    const pointsUp = Math.floor(cell / columns) + cell % columns & 1;
    const [corners, reach, turn] = lattice === 'square' ? [4, Math.SQRT1_2, 1 / 8] :
      [lattice === 'hexagonal' ? 6 : 3, 2 / 3 * rowPitch, pointsUp ? -1 / 4 : 1 / 4];
    const angles = Array.from({length: corners}, (_, i) => 2 * Math.PI * (turn + i / corners));
    return [angles.map((angle) => [x + reach * Math.cos(angle), y + reach * Math.sin(angle)])];
  }

  /**
   * The next cell in a direction, or the same cell at the border.
   * @param {number} cell
   * @param {number[]} direction
   */
  neighbourOf(cell, [right, down]) {
    const {rows, columns} = this.space;
    return clamp(Math.floor(cell / columns) + down, 0, rows - 1) * columns + clamp(cell % columns + right, 0, columns - 1);
  }

  /** A function from a point of the canvas to the number of its cell within the plane, or -1. */
  finder() {
    const {lattice, rows, columns} = this.space;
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
    const [{width, height}, cellAt, ratio] = [this.canvas, this.finder(), pixelRatio()];
    return new Int32Array(width * height).map((_, i) => cellAt((i % width + 0.5) / ratio, (Math.floor(i / width) + 0.5) / ratio));
  }

  /** The cell under each pixel of the canvas, which is kept until the view moves. */
  under() {
    const view = String([this.canvas.width, this.canvas.height, this.zoom, this.centre]);
    this.located = this.located.view === view ? this.located : {view, cells: this.cellsUnderPixels()};
    return this.located.cells;
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Uint32Array} inks The colour of each cell, as inkOf() gives it.
   */
  paintCells(context, inks) {
    const isSquare = this.space.lattice === 'square';
    const [width, height] = isSquare ? this.extent : [this.canvas.width, this.canvas.height];
    const image = new ImageData(width, height);
    const pixels = new Uint32Array(image.data.buffer);
    if (isSquare) {
      pixels.set(inks);
    } else {
      for (let i = 0, under = this.under(); i < under.length; ++i) {
        pixels[i] = under[i] < 0 ? 0 : inks[under[i]];
      }
    }
    Object.assign(this.sheet, {width, height}).getContext('2d')?.putImageData(image, 0, 0);
    context.save();
    context.imageSmoothingEnabled = false;
    if (isSquare) {
      this.transform(context);
    } else {
      context.resetTransform();
    }
    context.drawImage(this.sheet, 0, 0);
    context.restore();
  }

  /**
   * Frames the plane, so that it shows where its cells are transparent.
   * @param {CanvasRenderingContext2D} context
   */
  paintBorders(context) {
    const [width, height] = this.extent;
    context.globalCompositeOperation = 'destination-over';
    this.stroke(context, pathThrough([[[0, 0], [width, 0], [width, height], [0, height]]]), '#80808070', 1);
    context.globalCompositeOperation = 'source-over';
  }

  /**
   * Outlines a cell. One that is too small to see gets a ring too.
   * @param {CanvasRenderingContext2D} context
   * @param {number} cell
   */
  paintChosen(context, cell) {
    const ringPixels = 9;
    const [rings, [x, y], radius] = [this.ringsOf(cell), this.centreOf(cell), ringPixels / this.scale()];
    const isSmall = rings.flat().every((corner) => Math.hypot(corner[0] - x, corner[1] - y) < radius / 2);
    const path = pathThrough(isSmall ? [] : rings);
    if (isSmall) {
      path.arc(x, y, radius, 0, 2 * Math.PI);
    }
    this.stroke(context, path, '#fff', 4);
    this.stroke(context, path, '#000', 1.5);
  }
}

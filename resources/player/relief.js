// The layer of shaded relief.
'use strict';
/* global Layer, addTo, inkOf */
/* exported ReliefLayer */

/**
 * Darkens the slopes that face away from a sun in the north-west, and lightens those that face it.
 * @extends {Layer<Uint32Array>}
 */
class ReliefLayer extends Layer {
  title() {
    return `Relief: ${super.title()}`;
  }

  options() {
    return [];
  }

  /** @param {HTMLElement} legend */
  describeIn(legend) {
    const row = addTo(legend, 'div', 'note');
    addTo(row, 'i', 'shades');
    row.append('Lit from the north-west');
  }

  /**
   * The rise for each width of a cell, to the right and downwards, by least squares over the four cells around each.
   * @param {Float32Array} heights
   * @param {CellMap} map
   */
  slopesOf(heights, map) {
    const slopes = new Float32Array(2 * heights.length);
    const directions = [[-1, 0], [1, 0], [0, -1], [0, 1]];
    heights.forEach((height, cell) => {
      const centre = map.centreOf(cell);
      let [momentX, momentY, squareX, squareY] = [0, 0, 1e-30, 1e-30];
      for (const direction of directions) {
        const other = map.neighbourOf(cell, direction);
        const rise = heights[other] - height;
        if (Number.isFinite(rise)) {
          const there = map.centreOf(other);
          const [x, y] = [there[0] - centre[0], there[1] - centre[1]];
          momentX += rise * x;
          momentY += rise * y;
          squareX += x * x;
          squareY += y * y;
        }
      }
      slopes[2 * cell] = momentX / squareX;
      slopes[2 * cell + 1] = momentY / squareY;
    });
    return slopes;
  }

  /**
   * @param {Float32Array} heights
   * @param {CellMap} map
   */
  shadesOf(heights, map) {
    const slopes = this.slopesOf(heights, map);
    // Values that are not heights on Earth are scaled so that their usual slope is that of low hills.
    const usualSlope = 0.15;
    const usualRise = Math.sqrt(slopes.reduce((sum, slope) => sum + slope * slope, 0) / heights.length) || 1;
    const [across, along] = this.port.isRelief && map.space.metres || [usualRise / usualSlope, usualRise / usualSlope];
    return new Uint32Array(heights.length).map((_, cell) => {
      // As in the window, slopes count double and the sun is 45° high.
      const [x, y] = [2 * slopes[2 * cell] / across, 2 * slopes[2 * cell + 1] / along];
      const light = Math.max(0, (1 + (x + y) * Math.SQRT1_2) / Math.sqrt(1 + x * x + y * y));
      return inkOf(light < 1 ? [0, 0, 0] : [255, 255, 255], Math.round(255 * 0.45 * Math.abs(light - 1)));
    });
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Scene} scene
   */
  paint(context, scene) {
    scene.map.paintCells(context, this.drawingOf(scene, (heights) => this.shadesOf(heights, scene.map)));
  }
}

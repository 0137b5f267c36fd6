// What all layers of the map share, and the layer of coloured cells.
'use strict';
/* global Colours, Scale, addTo, withUnit */
/* exported CellLayer, Layer */

/**
 * What the reader is looking at.
 * @typedef {{map: CellMap, plane: number, frame: number, cell: number}} Scene
 */

/**
 * Draws one port on the map, as its settings say. Other settings make another layer.
 * @template Drawing
 */
class Layer {
  /**
   * @param {LayerSettings} settings
   * @param {Port} port
   * @param {Recording} recording
   */
  constructor(settings, port, recording) {
    this.settings = settings;
    this.port = port;
    this.recording = recording;
    this.survey = recording.surveyOf(port);
    /** @type {{state: string, drawing: Drawing}?} */
    this.kept = null;
  }

  title() {
    return this.port.caption || 'Value';
  }

  /** The names of the settings that have an effect on this layer, beside its port and opacity. */
  options() {
    return ['least', 'greatest', 'isLogarithmic'];
  }

  /**
   * The value of the chosen cell, in words.
   * @param {Scene} scene
   */
  reading({plane, cell}) {
    const value = this.recording.valuesOf(this.port, plane)[cell];
    return this.port.states?.find((state) => state.value === value)?.label ?? withUnit(value, this.port.unit);
  }

  /**
   * Makes a drawing of the port's values, or gives the last one if they have not changed since.
   * @param {Scene} scene
   * @param {(values: Float32Array) => Drawing} make
   */
  drawingOf({plane, frame}, make) {
    const state = `${plane} ${this.survey.lastChanges[frame]}`;
    this.kept = this.kept?.state === state ? this.kept : {state, drawing: make(this.recording.valuesOf(this.port, plane))};
    return this.kept.drawing;
  }
}

/**
 * Colours each cell by its value.
 * @extends {Layer<Uint32Array>}
 */
class CellLayer extends Layer {
  /** @param {ConstructorParameters<typeof Layer>} parts */
  constructor(...parts) {
    super(...parts);
    const colouring = this.recording.run.colourings[this.settings.colouring ?? -1] ?? this.port.colouring;
    this.hasPalette = colouring.palette.length > 0;
    const isLogarithmic = this.settings.isLogarithmic && !this.hasPalette;
    this.colours = new Colours(colouring, new Scale({...this.settings, isLogarithmic}, this.survey));
  }

  options() {
    return ['colouring', ...this.hasPalette ? ['least'] : super.options()];
  }

  /** @param {HTMLElement} legend */
  describeIn(legend) {
    this.colours.describeIn(legend);
    if (this.settings.kind === 'main' && this.survey.hasUndefined) {
      const row = addTo(legend, 'div', 'class');
      addTo(row, 'i', 'undefined');
      row.append('No value (?)');
    }
  }

  /**
   * Hatches the cells that are `?`, on a canvas that is still empty.
   * @param {CanvasRenderingContext2D} context
   * @param {Scene} scene
   */
  paintUndefined(context, {map, plane}) {
    if (!this.survey.hasUndefined) {
      return;
    }
    const values = this.recording.valuesOf(this.port, plane);
    const [width, height] = map.size();
    const style = getComputedStyle(map.canvas);
    map.paintCells(context, new Uint32Array(values.length).map((_, cell) => Number.isNaN(values[cell]) ? 0xff000000 : 0));
    context.save();
    context.globalCompositeOperation = 'source-atop';
    context.fillStyle = style.getPropertyValue('--undefined');
    context.fillRect(0, 0, width, height);
    context.beginPath();
    for (let left = 0; left < width + height; left += 7) {
      context.moveTo(left, 0);
      context.lineTo(left - height, height);
    }
    context.strokeStyle = style.getPropertyValue('--hatching');
    context.stroke();
    context.restore();
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Scene} scene
   */
  paint(context, scene) {
    scene.map.paintCells(context, this.drawingOf(scene, (values) =>
      new Uint32Array(values.length).map((_, cell) => this.colours.inkFor(values[cell]))));
  }
}

// The layers of one space, in their order.
'use strict';
/* global ArrowLayer, CellLayer, ContourLayer, ReliefLayer, clamp, contextOf */
/* exported LayerStack */

/** @typedef {CellLayer | ReliefLayer | ContourLayer | ArrowLayer} AnyLayer */

const layerKinds = new Map(Object.entries({
  main: CellLayer, cells: CellLayer, relief: ReliefLayer, contours: ContourLayer, arrows: ArrowLayer,
}));

/** Holds the layers from the bottom up, and paints them. Exactly one is the main layer, which shows the chosen port. */
class LayerStack {
  /**
   * @param {Recording} recording
   * @param {Port} port The port of the main layer.
   * @param {unknown[]} list The settings of the layers. They may come from the page's address, so they are checked.
   */
  constructor(recording, port, list) {
    this.recording = recording;
    this.space = port.space;
    /** @type {AnyLayer[]} */
    this.layers = [];
    for (const settings of list.map((each) => this.checked(Object(each)))) {
      const isMain = settings.kind === 'main';
      if (isMain ? !this.main() : this.portsFor(settings.kind).some(({key}) => key === settings.port)) {
        this.layers.push(this.layerOf(isMain ? this.forPort(settings, port) : settings));
      }
    }
    if (!this.main()) {
      this.layers.unshift(this.layerOf(this.checked({kind: 'main', port: port.key})));
    }
  }

  /**
   * @param {Partial<LayerSettings>} given
   * @returns {LayerSettings}
   */
  checked({kind, port, colouring, opacity, isLogarithmic, least, greatest, isHidden}) {
    const number = (/** @type {unknown} */ value) => Number.isFinite(value) ? Number(value) : null;
    return {
      kind: String(kind), port: String(port), opacity: clamp(number(opacity) ?? 1, 0, 1),
      colouring: this.recording.run.colourings[number(colouring) ?? -1] ? Number(colouring) : null,
      isLogarithmic: isLogarithmic === true, least: number(least), greatest: number(greatest), isHidden: isHidden === true,
    };
  }

  /**
   * Gives settings another port. The colours and the scale of the old port would not suit it, so they go.
   * @param {LayerSettings} settings
   * @param {Port} port
   */
  forPort(settings, port) {
    const {kind, opacity} = settings;
    // Further cells start transparent where nothing has happened, which models mark by 0 or -1.
    const {least} = this.recording.surveyOf(port);
    const floor = kind !== 'cells' ? null : port.isFront ? -1 : least === 0 || least === -1 ? least : null;
    return settings.port === port.key ? settings : this.checked({kind, opacity, port: port.key, least: floor});
  }

  /**
   * The ports that a kind of layer can show.
   * @param {string} kind
   */
  portsFor(kind) {
    const {ports, spaces} = this.recording.run;
    const needsGrid = kind === 'relief' || kind === 'contours';
    return !layerKinds.has(kind) || needsGrid && spaces[this.space].graph ? [] :
      ports.filter((port) => port.space === this.space && (kind !== 'arrows' || port.isVector));
  }

  /** @param {LayerSettings} settings */
  layerOf(settings) {
    const [port] = this.recording.run.ports.filter(({key}) => key === settings.port);
    return new (layerKinds.get(settings.kind) ?? CellLayer)(settings, port, this.recording);
  }

  main() {
    return /** @type {CellLayer} */ (this.layers.find(({settings}) => settings.kind === 'main'));
  }

  /** The settings as JSON, without those that checked() would supply. */
  written() {
    return JSON.stringify(this.layers.map(({settings}) => settings),
      (name, value) => value === null || value === false || name === 'opacity' && value === 1 ? undefined : value);
  }

  /**
   * @param {number} index
   * @param {Partial<LayerSettings>} changes
   */
  change(index, changes) {
    this.layers[index] = this.layerOf({...this.layers[index].settings, ...changes});
  }

  /**
   * @param {number} index
   * @param {Port} port
   */
  setPort(index, port) {
    this.change(index, this.forPort(this.layers[index].settings, port));
  }

  /**
   * Adds a layer with the likeliest port, and gives its index. Cells go below relief and lines, which they would hide.
   * @param {string} kind
   */
  add(kind) {
    const ports = this.portsFor(kind);
    const isNew = (/** @type {Port} */ port) =>
      (kind === 'arrows' || !port.array) && this.layers.every((layer) => layer.port !== port);
    const port = (kind === 'cells' || kind === 'arrows' ? ports.find(isNew) : ports.find(({isRelief}) => isRelief)) ??
      ports.find((each) => each === this.main().port) ?? ports[0];
    const index = kind === 'cells' ? this.layers.map((layer) => layer instanceof CellLayer).lastIndexOf(true) + 1 :
      this.layers.length;
    this.layers.splice(index, 0, this.layerOf(this.forPort(this.checked({kind, opacity: kind === 'cells' ? 0.7 : 1}), port)));
    return index;
  }

  /** @param {Scene} scene */
  paint(scene) {
    const context = contextOf(scene.map.canvas);
    if (!this.main().settings.isHidden) {
      this.main().paintUndefined(context, scene);
    }
    for (const layer of this.layers.filter(({settings}) => !settings.isHidden)) {
      context.save();
      context.globalAlpha = layer.settings.opacity;
      layer.paint(context, scene);
      context.restore();
    }
    scene.map.paintBorders(context);
    if (scene.cell >= 0) {
      scene.map.paintChosen(context, scene.cell);
    }
  }
}

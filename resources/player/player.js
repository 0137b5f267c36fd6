// Connects the page's controls to the run.
'use strict';
/* global CellMap, Colours, GraphMap, Recording, drawChart, formatNumber */

/** @param {string} id */
const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
const cells = /** @type {HTMLCanvasElement} */ (element('cells'));
const chart = /** @type {HTMLCanvasElement} */ (element('chart'));
const timeline = /** @type {HTMLInputElement} */ (element('timeline'));
const layers = /** @type {HTMLSelectElement} */ (element('layer'));
const elements = /** @type {HTMLSelectElement} */ (element('element'));
const planes = /** @type {HTMLSelectElement} */ (element('plane'));

/** Shows the layer, the time and the cell that the reader has chosen. */
class Player {
  /**
   * @param {Run} run
   * @param {Recording} recording
   */
  constructor(run, recording) {
    this.run = run;
    this.recording = recording;
    this.map = this.mapOf(run.layers[0]);
    this.colours = new Colours(run.layers[0], [0, 1]);
    /** Its number within the plane, or -1. */
    this.cell = -1;
    /** The measure in the chart while no cell is chosen. */
    this.measure = 0;
    this.frame = 0;
    /** The request for the next picture, while the run plays. */
    this.playing = 0;
    timeline.min = String(run.frames[0].milliseconds);
    timeline.max = String(run.frames[run.frames.length - 1].milliseconds);
    timeline.value = timeline.max;
    this.listLayers();
    this.listMeasures();
    this.listen();
    this.listenToCells();
    this.chooseLayer();
  }

  /** The first list has each array once, and the second the sum and the elements of the chosen one. */
  listLayers() {
    this.run.layers.forEach(({space, port, array}, index) => {
      if (array === undefined || array === port) {
        layers.append(new Option(port === 'out' ? space : `${space}~${port}`, String(index)));
      }
    });
    layers.value = String(this.run.shown);
    layers.hidden = layers.length < 2;
    this.listElements();
  }

  listMeasures() {
    this.run.measures.forEach(({label}, index) => {
      const button = document.createElement('button');
      button.append(Object.assign(document.createElement('span'), {textContent: label}), document.createElement('b'));
      button.onclick = () => this.change(() => [this.measure, this.cell] = [index, -1]);
      element('measures').append(button);
    });
  }

  showMeasures() {
    this.run.measures.forEach(({unit, values}, index) => {
      const button = element('measures').children[index];
      button.children[1].textContent = `${formatNumber(values[this.frame] ?? NaN)} ${unit}`.trim();
      button.setAttribute('aria-pressed', String(this.cell < 0 && index === this.measure));
    });
  }

  listElements() {
    const chosen = this.run.layers[Number(layers.value)];
    elements.replaceChildren(new Option('Sum', layers.value));
    this.run.layers.forEach(({space, port, array}, index) => {
      if (space === chosen.space && array === chosen.port && array !== port) {
        elements.append(new Option(port, String(index)));
      }
    });
    elements.hidden = elements.length < 2;
  }

  /** @param {Layer} layer */
  mapOf(layer) {
    return layer.lattice === 'graph' ? new GraphMap(cells, layer, this.run.graphs[layer.space]) : new CellMap(cells, layer);
  }

  listen() {
    layers.onchange = () => {
      this.listElements();
      this.chooseLayer();
    };
    elements.onchange = () => this.chooseLayer();
    planes.onchange = timeline.oninput = window.onresize = () => this.show();
    element('play').onclick = () => this.play(this.playing === 0);
    element('fit').onclick = () => this.change(() => this.map = this.mapOf(this.map.layer));
    element('zoomIn').onclick = () => this.change(() => this.map.magnify(1.5));
    element('zoomOut').onclick = () => this.change(() => this.map.magnify(1 / 1.5));
    timeline.onkeydown = (event) => {
      const frame = this.run.frames[this.frame + (event.key === 'ArrowLeft' ? -1 : 1)];
      if (frame && (event.key === 'ArrowLeft' || event.key === 'ArrowRight')) {
        event.preventDefault();
        this.change(() => timeline.value = String(frame.milliseconds));
      }
    };
  }

  listenToCells() {
    let dragged = 0;
    cells.onpointerdown = () => dragged = 0;
    cells.onpointermove = (event) => {
      if (event.buttons !== 0) {
        dragged += Math.hypot(event.movementX, event.movementY);
        this.change(() => this.map.pan(event.movementX, event.movementY));
      }
    };
    cells.onclick = (event) =>
      this.change(() => this.cell = dragged > 4 ? this.cell : this.map.finder()(event.offsetX, event.offsetY));
    cells.onwheel = (event) => {
      event.preventDefault();
      this.change(() => this.map.magnify(event.deltaY < 0 ? 1.25 : 0.8, event.offsetX, event.offsetY));
    };
    cells.onkeydown = (event) => {
      const {rows, columns} = this.map.layer;
      const step = new Map([['ArrowLeft', -1], ['ArrowRight', 1], ['ArrowUp', -columns], ['ArrowDown', columns]]).get(event.key);
      if (step) {
        event.preventDefault();
        const cell = this.cell < 0 ? 0 : this.cell + step;
        this.change(() => this.cell = cell >= 0 && cell < rows * columns ? cell : this.cell);
      }
    };
  }

  /** @param {() => unknown} action */
  change(action) {
    action();
    this.show();
  }

  chooseLayer() {
    const layer = this.run.layers[Number(elements.value)];
    if (layer.space !== this.map.layer.space || planes.length === 0) {
      this.map = this.mapOf(layer);
      this.cell = -1;
      planes.replaceChildren(...layer.planes.map((plane) => new Option(`Plane ${plane}`)));
      planes.hidden = layer.planes.length < 2;
    }
    this.map.layer = layer;
    this.colours = new Colours(layer, this.recording.rangeOf(layer));
    this.colours.describeIn(element('legend'));
    element('caption').textContent = layer.caption || 'Value';
    this.show();
  }

  /** @param {boolean} wanted */
  play(wanted) {
    const wholeRunMilliseconds = 15000;
    const [start, end] = [Number(timeline.min), Number(timeline.max)];
    let before = performance.now();
    const advance = () => {
      const now = performance.now();
      this.change(() => timeline.valueAsNumber += (end - start) * (now - before) / wholeRunMilliseconds);
      before = now;
      this.playing = requestAnimationFrame(timeline.valueAsNumber < end ? advance : () => this.play(false));
    };
    cancelAnimationFrame(this.playing);
    this.playing = wanted ? requestAnimationFrame(advance) : 0;
    timeline.valueAsNumber = wanted && timeline.valueAsNumber >= end ? start : timeline.valueAsNumber;
    element('play').textContent = wanted ? 'Pause' : 'Play';
  }

  show() {
    const {frames} = this.run;
    // The slider keeps only 15 digits.
    this.frame = frames.filter((frame, i) => i > 0 && frame.milliseconds <= timeline.valueAsNumber * (1 + 1e-13)).length;
    this.recording.seek(this.frame);
    element('time').textContent = frames[this.frame].time;
    const layer = this.map.layer;
    const first = layer.first + planes.selectedIndex * layer.rows * layer.columns;
    const values = this.recording.values.subarray(first, first + layer.rows * layer.columns);
    this.map.draw(values, this.colours, this.cell);
    const value = values[this.cell] ?? NaN;
    const text = layer.states?.find((state) => state.value === value)?.label ?? formatNumber(value);
    const measure = this.run.measures[this.measure];
    this.showMeasures();
    element('value').textContent = this.cell < 0 ? measure?.label ?? 'Click a cell' :
      `${layer.space}${this.map.nameOf(this.cell, layer.planes[planes.selectedIndex])} = ${text}`;
    const points = this.cell >= 0 ? this.recording.historyOf(first + this.cell) :
      measure?.values.map((each, i) => [frames[i].milliseconds, each ?? NaN]) ?? [];
    drawChart(chart, points, frames, timeline.valueAsNumber);
  }
}

/** @type {Run} */
const run = JSON.parse(element('run').innerHTML);
document.title = element('title').textContent = run.title;
element('description').textContent = run.description;
element('notice').textContent = run.notice;
Recording.open(run).then((recording) => new Player(run, recording)).catch((error) => {
  element('notice').textContent = `This browser cannot play the run: ${error}`;
});

// Connects the page's controls to the run.
'use strict';
/* global Address, CellMap, GraphMap, LayerList, LayerStack, PortList, Recording, Timeline */
/* global addTo, drawChart, element, input, listenToMap, listenToSearch, parseNumber, select, withUnit */

const cells = /** @type {HTMLCanvasElement} */ (element('cells'));
const chart = /** @type {HTMLCanvasElement} */ (element('chart'));

/** Shows the port, the layers, the time and the cell that the reader has chosen. */
class Player {
  /** @param {Recording} recording */
  constructor(recording) {
    const {run} = recording;
    const show = () => this.show();
    this.run = run;
    this.recording = recording;
    this.address = new Address();
    this.timeline = new Timeline(run.frames.map(({milliseconds}) => milliseconds), show);
    this.portList = new PortList(run, (port) => {
      this.choosePort(port);
      show();
    });
    /** @type {LayerStack[]} The stack of each space that has been shown. */
    this.stacks = [];
    /** @type {LayerList} */
    this.layerList;
    /** @type {Scene} */
    this.scene = {map: new CellMap(cells, run.spaces[0]), plane: 0, frame: 0, cell: -1};
    /** The measure in the chart while no cell is chosen. */
    this.measure = 0;
    this.listMeasures();
    listenToMap(cells, this.scene, show);
    listenToSearch(this.scene, show);
    select('plane').onchange = show;
    matchMedia('(prefers-color-scheme: dark)').onchange = show;
    window.onhashchange = () => this.restore();
    this.restore();
    new ResizeObserver(() => {
      this.scene.map.pan([0, 0]);
      show();
    }).observe(cells);
  }

  listMeasures() {
    this.run.measures.forEach(({label}, index) => {
      const button = addTo(element('measures'), 'button');
      addTo(button, 'span', '', label);
      addTo(button, 'b');
      button.onclick = () => {
        [this.measure, this.scene.cell] = [index, -1];
        this.show();
        chart.scrollIntoView({block: 'nearest'});
      };
    });
  }

  /**
   * @param {Port} port
   * @param {unknown[]} [layers] The settings of layers that replace those of the port's space.
   */
  choosePort(port, layers) {
    const space = this.run.spaces[port.space];
    const kept = layers ? undefined : this.stacks[port.space];
    const stack = this.stacks[port.space] = kept ?? new LayerStack(this.recording, port, layers ?? space.stack);
    stack.setPort(stack.layers.indexOf(stack.main()), port);
    if (stack !== this.layerList?.stack) {
      const map = space.graph ? new GraphMap(cells, space, space.graph) : new CellMap(cells, space);
      Object.assign(this.scene, {map, cell: -1});
      cells.style.setProperty('--shape', map.extent.join(' / '));
      select('plane').replaceChildren(...space.planes.map((plane) => new Option(`Plane ${plane}`)));
      select('plane').hidden = space.planes.length < 2;
      input('find').placeholder = space.graph ? 'Find by name' : 'Find row, column';
      this.layerList = new LayerList(stack, () => this.show());
    }
    this.layerList.describe(stack.layers.indexOf(stack.main()));
    this.portList.show(port);
  }

  /** Shows what the address says. Whatever it leaves out, or this run lacks, is as at the start. */
  restore() {
    const {run, scene, timeline} = this;
    const fields = this.address.read();
    const field = (/** @type {string} */ name) => fields.get(name) ?? '';
    const indexIn = (/** @type {string} */ name, /** @type {unknown[]} */ list) =>
      list[Number(field(name))] ? Number(field(name)) : 0;
    const [port] = [field('port'), run.shown].flatMap((wanted) => run.ports.filter(({key}) => key === wanted));
    const space = run.spaces[port.space];
    try {
      this.choosePort(port, [...JSON.parse(field('layers'))]);
    } catch {
      this.choosePort(port, space.stack);
    }
    select('plane').selectedIndex = indexIn('plane', space.planes);
    this.measure = indexIn('measure', run.measures);
    scene.cell = field('cell') === '' ? -1 : scene.map.cellsNamed(field('cell'))[0] ?? -1;
    const [zoom, ...centre] = field('view').split(',').map(parseNumber);
    if (centre.length === 2 && ![zoom, ...centre].some(Number.isNaN)) {
      scene.map.look(centre, zoom);
    }
    const time = timeline.clock.parse(field('time'));
    timeline.goTo(Number.isNaN(time) ? timeline.end : time);
  }

  /** Writes into the address what differs from the start. */
  remember() {
    const {run, timeline, scene: {map, cell, plane, frame}, layerList: {stack}} = this;
    const {port} = stack.main();
    const layers = stack.written();
    this.address.write({
      time: timeline.time < timeline.end ? `${timeline.times[frame]}ms` : '',
      port: port.key === run.shown ? '' : port.key,
      plane: String(plane || ''),
      cell: cell < 0 ? '' : map.nameOf(cell, []).slice(1, -1),
      measure: String(this.measure || ''),
      view: map.zoom > 1 ? [map.zoom, ...map.centre].map((number) => number.toFixed(3)).join() : '',
      layers: layers === new LayerStack(this.recording, port, map.space.stack).written() ? '' : layers,
    });
  }

  show() {
    const {scene, layerList} = this;
    scene.frame = this.timeline.frame;
    scene.plane = select('plane').selectedIndex;
    this.recording.seek(scene.frame);
    cells.classList.toggle('zoomed', scene.map.zoom > 1);
    layerList.stack.paint(scene);
    layerList.showReadings(scene);
    this.run.measures.forEach(({unit, values}, index) => {
      const button = element('measures').children[index];
      button.children[1].textContent = withUnit(values[scene.frame] ?? NaN, unit);
      button.setAttribute('aria-pressed', String(scene.cell < 0 && index === this.measure));
    });
    this.showChart();
    this.remember();
  }

  showChart() {
    const {scene, recording, timeline} = this;
    const {map, cell, plane} = scene;
    const main = this.layerList.stack.main();
    const measure = this.run.measures[this.measure];
    const reading = cell < 0 ? '' : `${map.space.name}${map.nameOf(cell, map.space.planes[plane])} = ${main.reading(scene)}`;
    element('chosen').textContent = reading;
    element('value').textContent = reading || (measure ? measure.label + (measure.unit && ` (${measure.unit})`) : 'Choose a cell');
    chart.hidden = cell < 0 && !measure;
    drawChart(chart, cell >= 0 ? recording.historyOf(recording.placeOf(main.port, plane) + cell) :
      measure?.values.map((value, i) => [timeline.times[i], value ?? NaN]) ?? [], timeline);
  }
}

/** @type {Run} */
const run = JSON.parse(element('run').innerHTML);
document.title = element('title').textContent = run.title;
element('description').textContent = run.description;
element('notice').textContent = run.notice;
Recording.open(run).then((recording) => new Player(recording)).catch((error) => {
  element('notice').textContent = `This browser cannot play the run: ${error}`;
});

// The list of layers beside the map, with the legend and the controls of each.
'use strict';
/* global complain, element, parseNumber */
/* exported LayerList */

/** Shows a stack with its top layer first, and lets the reader change it. */
class LayerList {
  /**
   * @param {LayerStack} stack
   * @param {() => void} changed
   */
  constructor(stack, changed) {
    this.stack = stack;
    this.changed = changed;
    /** The item of each layer, in the stack's order. */
    this.items = stack.layers.map((_, index) => this.makeItem(index));
    element('add').querySelectorAll('button').forEach((button) => {
      button.hidden = stack.portsFor(button.value).length === 0;
      button.onclick = () => {
        const index = stack.add(button.value);
        this.items.splice(index, 0, this.makeItem(index));
        this.arrange();
        this.control(index, 'options').click();
        this.control(index, 'port').focus();
        changed();
      };
    });
    this.arrange();
  }

  /**
   * @param {number} index
   * @param {string} name
   */
  control(index, name) {
    return /** @type {HTMLInputElement} */ (this.items[index].querySelector(`.${name}`));
  }

  /** @param {number} first The layer's index at first. It changes as layers move. */
  makeItem(first) {
    const {stack} = this;
    const {kind, colouring} = stack.layers[first].settings;
    const template = /** @type {HTMLTemplateElement} */ (element('layerItem'));
    const item = /** @type {HTMLElement} */ (template.content.children[0].cloneNode(true));
    /** @type {(name: string, type: string, action: (index: number, control: HTMLInputElement) => unknown) => void} */
    const on = (name, type, action) => item.querySelector(`.${name}`)?.addEventListener(type, ({currentTarget}) => {
      action(this.items.indexOf(item), /** @type {HTMLInputElement} */ (currentTarget));
      this.changed();
    });
    /** @type {(index: number, changes: Partial<LayerSettings>) => void} */
    const change = (index, changes) => {
      stack.change(index, changes);
      this.describe(index);
    };
    const ports = stack.portsFor(kind);
    item.querySelector('.port')?.append(...ports.map(({label, caption, key}) =>
      new Option(kind === 'arrows' ? label : caption || label, key)));
    item.querySelector('.colouring')?.append(...stack.recording.run.colourings.flatMap(({name, palette}, index) =>
      palette.length === 0 || index === colouring ? [new Option(name, String(index))] : []));
    on('port', 'change', (index, {value}) => {
      stack.setPort(index, ports.filter(({key}) => key === value)[0]);
      this.describe(index);
    });
    on('isShown', 'change', (index, {checked}) => change(index, {isHidden: !checked}));
    on('colouring', 'change', (index, {value}) => change(index, {colouring: value === '' ? null : Number(value)}));
    on('isLogarithmic', 'change', (index, {checked}) => change(index, {isLogarithmic: checked}));
    on('opacity', 'input', (index, {valueAsNumber}) => stack.layers[index].settings.opacity = valueAsNumber / 100);
    for (const end of ['least', 'greatest']) {
      on(end, 'change', (index, field) => {
        const value = field.value.trim() === '' ? null : parseNumber(field.value);
        return Number.isNaN(value) ? complain(field, 'Type a number, or leave this empty.') : change(index, {[end]: value});
      });
    }
    on('options', 'click', (index, button) => {
      const controls = this.control(index, 'controls');
      controls.hidden = !controls.hidden;
      button.setAttribute('aria-expanded', String(!controls.hidden));
    });
    on('up', 'click', (index) => this.move(index, index + 1, 'up'));
    on('down', 'click', (index) => this.move(index, index - 1, 'down'));
    on('remove', 'click', (index) => {
      [stack.layers, this.items].forEach((list) => list.splice(index, 1));
      this.arrange();
      this.control(Math.max(index - 1, 0), 'options').focus();
    });
    return item;
  }

  /**
   * @param {number} from
   * @param {number} to
   * @param {string} button The name of the button that keeps the focus.
   */
  move(from, to, button) {
    const [{layers}, {items}] = [this.stack, this];
    [layers[from], layers[to], items[from], items[to]] = [layers[to], layers[from], items[to], items[from]];
    this.arrange();
    this.control(to, this.control(to, button).disabled ? 'options' : button).focus();
  }

  arrange() {
    element('layers').replaceChildren(...[...this.items].reverse());
    this.items.forEach((_, index) => this.describe(index));
  }

  /**
   * Brings an item's legend and controls up to date with its layer.
   * @param {number} index
   */
  describe(index) {
    const layer = this.stack.layers[index];
    const {settings} = layer;
    const control = (/** @type {string} */ name) => this.control(index, name);
    const options = [...layer.options(), ...settings.kind === 'main' ? [] : ['port', 'remove']];
    for (const name of ['port', 'colouring', 'least', 'greatest', 'isLogarithmic', 'remove']) {
      (control(name).closest('label') ?? control(name)).hidden = !options.includes(name);
    }
    for (const name of /** @type {const} */ (['port', 'colouring', 'least', 'greatest'])) {
      control(name).value = String(settings[name] ?? '');
      control(name).setCustomValidity('');
    }
    this.items[index].dataset.kind = settings.kind;
    control('caption').textContent = layer.title();
    control('isShown').checked = !settings.isHidden;
    control('isLogarithmic').checked = settings.isLogarithmic;
    control('opacity').valueAsNumber = 100 * settings.opacity;
    control('up').disabled = index === this.items.length - 1;
    control('down').disabled = index === 0;
    control('legend').hidden = Boolean(settings.isHidden);
    control('legend').replaceChildren();
    layer.describeIn(control('legend'));
  }

  /**
   * Shows each layer's value in the chosen cell.
   * @param {Scene} scene
   */
  showReadings(scene) {
    this.stack.layers.forEach((layer, index) =>
      this.control(index, 'reading').textContent = scene.cell < 0 ? '' : layer.reading(scene));
  }
}

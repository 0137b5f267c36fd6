// The lists from which the reader chooses the port to show.
'use strict';
/* global select */
/* exported PortList */

/** The first list has each array once, and the second has the sum and the elements of the chosen array. */
class PortList {
  /**
   * @param {Run} run
   * @param {(port: Port) => void} chosen
   */
  constructor({spaces, ports}, chosen) {
    this.ports = ports;
    spaces.forEach((space, index) => {
      const listed = ports.filter((port) => port.space === index && (port.array ?? port.name) === port.name);
      const options = listed.map(({name, label, unit, key}) => {
        const isShared = listed.filter((other) => other.label === label && other.unit === unit).length > 1;
        return new Option(label + (unit && ` (${unit})`) + (isShared ? `, ${name}` : ''), key);
      });
      const group = Object.assign(document.createElement('optgroup'), {label: space.name});
      (spaces.length > 1 ? select('port').appendChild(group) : select('port')).append(...options);
    });
    select('port').hidden = select('port').length < 2;
    for (const list of [select('port'), select('element')]) {
      list.onchange = () => chosen(ports.filter(({key}) => key === list.value)[0]);
    }
  }

  /** @param {Port} shown */
  show(shown) {
    const members = this.ports.filter(({space, array}) => space === shown.space && array && array === shown.array);
    const sum = members.find(({name, array}) => name === array) ?? shown;
    select('port').value = sum.key;
    select('element').replaceChildren(new Option('Sum', sum.key),
      ...members.filter((port) => port !== sum).map(({name, direction, key}) => new Option(direction ?? name, key)));
    select('element').value = shown.key;
    select('element').hidden = members.length === 0;
  }
}

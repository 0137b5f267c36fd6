// Finds a cell by its name, or by its row and column.
'use strict';
/* global complain, element, input */
/* exported listenToSearch */

/**
 * @param {Scene} scene
 * @param {() => void} changed
 */
function listenToSearch(scene, changed) {
  const mostSuggestions = 30;
  const field = input('find');
  field.oninput = field.onfocus = () => {
    const {map} = scene;
    const cells = map.space.graph ? map.cellsNamed(field.value).slice(0, mostSuggestions) : [];
    element('names').replaceChildren(...cells.map((cell) => new Option(map.nameOf(cell, []).slice(1, -1))));
  };
  const find = () => {
    const {map} = scene;
    if (field.value.trim() === '') {
      return;
    }
    const [cell] = map.cellsNamed(field.value);
    if (cell === undefined) {
      complain(field, map.space.graph ? 'No cell has such a name.' : 'Type the row and the column of a cell, such as 0, 1.');
      return;
    }
    scene.cell = cell;
    map.look(map.centreOf(cell));
    changed();
  };
  field.onchange = find;
  // Enter finds the same cell again after the reader has moved away, when the text has not changed.
  field.onkeydown = ({key}) => void (key === 'Enter' && find());
}

// Moves the map and chooses its cells by mouse, finger, trackpad and keyboard.
'use strict';
/* global clamp, element */
/* exported listenToMap */

/**
 * @param {HTMLCanvasElement} canvas
 * @param {MouseEvent} event
 */
function positionIn(canvas, {clientX, clientY}) {
  const {left, top} = canvas.getBoundingClientRect();
  return [clientX - left, clientY - top];
}

/**
 * One pointer drags the map, two pinch it, and one that hardly moves chooses a cell.
 * @param {HTMLCanvasElement} canvas
 * @param {Scene} scene
 * @param {() => void} changed
 */
function listenToPointers(canvas, scene, changed) {
  const longestTap = 8;
  /** @type {Map<number, number[]>} */
  const pointers = new Map();
  let dragged = 0;
  const grip = () => {
    const [one, other = one] = pointers.values();
    const middle = one.map((length, axis) => (length + other[axis]) / 2);
    return {middle, span: Math.hypot(one[0] - other[0], one[1] - other[1])};
  };
  canvas.onpointerdown = (event) => {
    if (event.button === 0) {
      dragged = pointers.size === 0 ? 0 : Infinity;
      pointers.set(event.pointerId, positionIn(canvas, event));
      canvas.setPointerCapture(event.pointerId);
    }
  };
  canvas.onpointermove = (event) => {
    if (pointers.has(event.pointerId)) {
      const before = grip();
      pointers.set(event.pointerId, positionIn(canvas, event));
      const {middle, span} = grip();
      const shift = middle.map((length, axis) => length - before.middle[axis]);
      dragged += Math.hypot(...shift);
      scene.map.magnify(span > 0 && before.span > 0 ? span / before.span : 1, before.middle);
      scene.map.pan(shift);
      changed();
    }
  };
  canvas.onpointerup = canvas.onpointercancel = ({pointerId}) => pointers.delete(pointerId);
  // One finger may scroll the page while the whole map is in view, but two fingers never do.
  canvas.addEventListener('touchmove', (event) => event.touches.length > 1 && event.cancelable && event.preventDefault(),
    {passive: false});
  canvas.onclick = (event) => {
    if (dragged <= longestTap) {
      const [left, top] = positionIn(canvas, event);
      scene.cell = scene.map.finder()(left, top);
      changed();
    }
  };
}

/**
 * A wheel zooms by the distance that it turns, so a trackpad's many small steps equal a mouse's few large ones.
 * @param {HTMLCanvasElement} canvas
 * @param {Scene} scene
 * @param {() => void} changed
 */
function listenToWheel(canvas, scene, changed) {
  canvas.addEventListener('wheel', (event) => {
    const pixels = [1, 33, canvas.clientHeight][event.deltaMode];
    const [right, down] = [event.deltaX * pixels, event.deltaY * pixels];
    const isSideways = Math.abs(right) > Math.abs(down);
    if (scene.map.zoom === 1 && !event.ctrlKey && (isSideways || down > 0)) {
      return; // The map cannot move, so the page scrolls.
    }
    event.preventDefault();
    if (isSideways || event.shiftKey) {
      scene.map.pan([-(isSideways ? right : down), 0]);
    } else {
      // Browsers report a pinch on a trackpad as a slow wheel with Ctrl.
      scene.map.magnify(Math.exp(clamp(-down / (event.ctrlKey ? 100 : 450), -0.4, 0.4)), positionIn(canvas, event));
    }
    changed();
  }, {passive: false});
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Scene} scene
 * @param {() => void} changed
 */
function listenToKeys(canvas, scene, changed) {
  const directions = new Map([['ArrowLeft', [-1, 0]], ['ArrowRight', [1, 0]], ['ArrowUp', [0, -1]], ['ArrowDown', [0, 1]]]);
  const buttons = new Map([['+', 'zoomIn'], ['=', 'zoomIn'], ['-', 'zoomOut'], ['0', 'fit'], [' ', 'play']]);
  canvas.onkeydown = (event) => {
    const {map} = scene;
    const [direction, button] = [directions.get(event.key), buttons.get(event.key)];
    if (event.ctrlKey || event.metaKey || event.altKey || !(direction || button || event.key === 'Escape')) {
      return;
    }
    event.preventDefault();
    if (button) {
      element(button).click();
    } else if (!direction) {
      scene.cell = -1;
    } else if (event.shiftKey) {
      map.pan(map.size().map((length, axis) => -direction[axis] * length / 8));
    } else {
      const [width, height] = map.size();
      scene.cell = scene.cell < 0 ? Math.max(map.finder()(width / 2, height / 2), 0) : map.neighbourOf(scene.cell, direction);
      map.reveal(map.centreOf(scene.cell));
    }
    changed();
  };
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Scene} scene
 * @param {() => void} changed
 */
function listenToMap(canvas, scene, changed) {
  [listenToPointers, listenToWheel, listenToKeys].forEach((listen) => listen(canvas, scene, changed));
  for (const [id, factor] of Object.entries({zoomIn: 1.5, zoomOut: 1 / 1.5, fit: 0})) {
    element(id).onclick = () => {
      scene.map.magnify(factor);
      if (scene.cell >= 0) {
        scene.map.reveal(scene.map.centreOf(scene.cell));
      }
      changed();
    };
  }
}

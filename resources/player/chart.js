// The chart of one cell, or of one measure, over time.
'use strict';
/* global contextOf, formatNumber */
/* exported drawChart */

/**
 * @param {HTMLCanvasElement} canvas
 * @param {number[][]} points The milliseconds and the value of each change.
 * @param {Run['frames']} frames
 * @param {number} shown The milliseconds on screen.
 */
function drawChart(canvas, points, frames, shown) {
  const context = contextOf(canvas);
  const values = points.map(([, value]) => value).filter(Number.isFinite);
  if (values.length === 0) {
    return;
  }
  const colour = (/** @type {string} */ name) => getComputedStyle(canvas).getPropertyValue(name);
  const [least, greatest] = [Math.min(...values), Math.max(...values)];
  const [first, last] = [frames[0], frames[frames.length - 1]];
  const [left, right, top, bottom] = [60, canvas.clientWidth - 4, 8, canvas.clientHeight - 20];
  const xOf = (/** @type {number} */ time) =>
    left + (right - left) * (time - first.milliseconds) / (last.milliseconds - first.milliseconds || 1);
  const yOf = (/** @type {number} */ value) => bottom - 4 - (bottom - top - 4) * (value - least) / (greatest - least || 1);
  context.scale(devicePixelRatio, devicePixelRatio);
  context.font = `12px ${getComputedStyle(canvas).fontFamily}`;
  context.fillStyle = colour('--line');
  context.fillRect(left, top, 1, bottom - top);
  context.fillRect(left, bottom, right - left, 1);
  context.fillStyle = colour('--muted');
  context.fillRect(xOf(shown), top, 1, bottom - top);
  context.fillText(first.time, left, bottom + 16);
  context.textAlign = 'right';
  context.fillText(last.time, right, bottom + 16);
  for (const value of new Set([least, greatest])) {
    context.fillText(formatNumber(Number(value.toPrecision(4))), left - 6, yOf(value) + 4);
  }
  context.strokeStyle = colour('--accent');
  context.lineWidth = 2;
  points.forEach(([time, value], i) => {
    const joined = i > 0 && Number.isFinite(points[i - 1][1]);
    context[joined ? 'lineTo' : 'moveTo'](xOf(time), yOf(value));
    context.lineTo(xOf(i + 1 < points.length ? points[i + 1][0] : last.milliseconds), yOf(value));
  });
  context.stroke();
}

// The chart of one cell, or of one measure, over time.
'use strict';
/* global contextOf, formatApart */
/* exported drawChart */

/**
 * @param {HTMLCanvasElement} canvas
 * @param {number[][]} points The milliseconds and the value of each change.
 * @param {Timeline} timeline
 */
function drawChart(canvas, points, {start, end, time: shown, clock}) {
  const context = contextOf(canvas);
  const colour = (/** @type {string} */ name) => getComputedStyle(canvas).getPropertyValue(name);
  const values = points.map(([, value]) => value).filter(Number.isFinite);
  if (values.length === 0) {
    context.fillStyle = colour('--muted');
    context.fillText('There is no value at any time.', 0, 16);
    return;
  }
  const [least, greatest] = [Math.min(...values), Math.max(...values)];
  const ticks = [...new Set([least, greatest])];
  const labels = formatApart(ticks);
  const left = Math.ceil(Math.max(...labels.map((label) => context.measureText(label).width))) + 8;
  const [right, top, bottom] = [canvas.clientWidth - 4, 8, canvas.clientHeight - 20];
  const xOf = (/** @type {number} */ time) => left + (right - left) * (time - start) / (end - start || 1);
  const yOf = (/** @type {number} */ value) => bottom - 4 - (bottom - top - 4) * (value - least) / (greatest - least || 1);
  context.fillStyle = colour('--line');
  context.fillRect(left, top, 1, bottom - top);
  context.fillRect(left, bottom, right - left, 1);
  context.fillStyle = colour('--muted');
  context.fillRect(xOf(shown), top, 1, bottom - top);
  const timeLabel = (/** @type {number} */ time) => `${parseFloat(clock.format(time))} ${clock.unit}`;
  context.fillText(timeLabel(start), left, bottom + 16);
  context.textAlign = 'right';
  context.fillText(timeLabel(end), right, bottom + 16);
  ticks.forEach((value, i) => context.fillText(labels[i], left - 6, yOf(value) + 4));
  context.strokeStyle = colour('--accent');
  context.lineWidth = 2;
  points.forEach(([time, value], i) => {
    const joined = i > 0 && Number.isFinite(points[i - 1][1]);
    context[joined ? 'lineTo' : 'moveTo'](xOf(time), yOf(value));
    context.lineTo(xOf(i + 1 < points.length ? points[i + 1][0] : end), yOf(value));
  });
  context.stroke();
}

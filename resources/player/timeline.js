// The controls of the time on screen.
'use strict';
/* global Clock, clamp, complain, element, input */
/* exported Timeline */

/** Keeps the slider, the field and the button that plays in step. */
class Timeline {
  /**
   * @param {number[]} times The milliseconds of the frames.
   * @param {() => void} changed
   */
  constructor(times, changed) {
    this.times = times;
    this.changed = changed;
    this.clock = new Clock(times);
    this.start = times[0];
    this.end = times[times.length - 1];
    this.time = this.end;
    /** The last frame at or before the time. */
    this.frame = 0;
    /** The request for the next picture, while the run plays. */
    this.playing = 0;
    const [slider, field] = [input('timeline'), input('time')];
    [slider.min, slider.max] = [String(this.start), String(this.end)];
    // The slider keeps only 15 digits.
    slider.oninput = () => this.goTo(slider.valueAsNumber * (1 + 1e-13));
    slider.onkeydown = (event) => {
      const step = new Map([['ArrowLeft', -1], ['ArrowDown', -1], ['ArrowRight', 1], ['ArrowUp', 1]]).get(event.key);
      if (step && !event.altKey) {
        event.preventDefault();
        this.goTo(times[this.frame + step] ?? this.time);
      }
    };
    field.style.width = `${this.clock.format(this.end).length + 3}ch`;
    field.onfocus = () => {
      this.play(false);
      field.select();
    };
    field.onchange = () => this.goToTyped(field.value);
    element('play').onclick = () => this.play(this.playing === 0);
  }

  /** @param {number} time The time to show, in milliseconds. */
  set(time) {
    this.time = clamp(time, this.start, this.end);
    this.frame = this.times.filter((each) => each <= this.time).length - 1;
    input('timeline').value = String(this.time);
    input('time').value = this.clock.format(this.times[this.frame]);
    input('time').setCustomValidity('');
    input('timeline').setAttribute('aria-valuetext', input('time').value);
  }

  /** @param {number} time */
  goTo(time) {
    this.set(time);
    this.changed();
  }

  /** @param {string} text */
  goToTyped(text) {
    const time = this.clock.parse(text);
    if (Number.isNaN(time)) {
      complain(input('time'), `Type a time such as ${this.clock.format(this.end)}, 90 min or 1:30:00.`);
      return;
    }
    // A frame's time as the field shows it may be rounded down, and must still lead to that frame.
    const shown = this.clock.format(time);
    const hasFrame = this.times.includes(time);
    this.goTo(hasFrame ? time : this.times.find((each) => each > time && this.clock.format(each) === shown &&
      this.clock.parse(shown) === time) ?? time);
  }

  /** @param {boolean} wanted */
  play(wanted) {
    const wholeRunMilliseconds = 15000;
    let before = performance.now();
    const advance = () => {
      const now = performance.now();
      this.goTo(this.time + (this.end - this.start) * (now - before) / wholeRunMilliseconds);
      before = now;
      this.playing = requestAnimationFrame(this.time < this.end ? advance : () => this.play(false));
    };
    cancelAnimationFrame(this.playing);
    this.playing = wanted ? requestAnimationFrame(advance) : 0;
    if (wanted && this.time >= this.end) {
      this.goTo(this.start);
    }
    element('play').textContent = wanted ? 'Pause' : 'Play';
  }
}

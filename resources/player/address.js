// Keeps what the reader looks at in the page's address, so that it outlasts a reload and can be sent to others.
'use strict';
/* exported Address */

/** Writes the part of the address after `#`, no more often than browsers allow. */
class Address {
  constructor() {
    /** @type {string?} The text that waits to be written. */
    this.waiting = null;
    this.isResting = false;
  }

  read() {
    this.waiting = null;
    return new URLSearchParams(location.hash.slice(1));
  }

  /** @param {Object<string, string>} fields The fields to write. Empty ones are left out. */
  write(fields) {
    const text = String(new URLSearchParams(Object.entries(fields).filter(([, value]) => value !== '')));
    this.waiting = text.replace(/%7E|%2C/g, decodeURIComponent);
    this.flush();
  }

  flush() {
    const restMilliseconds = 350;
    if (this.isResting || this.waiting === null || this.waiting === location.hash.slice(1)) {
      return;
    }
    try {
      history.replaceState(null, '', `#${this.waiting}`);
    } catch {
      return; // A page in a notebook's frame has no address of its own.
    }
    [this.waiting, this.isResting] = [null, true];
    setTimeout(() => {
      this.isResting = false;
      this.flush();
    }, restMilliseconds);
  }
}

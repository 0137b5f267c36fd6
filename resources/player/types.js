// The form of the run that the page holds. This file is only for the type checker, and is not part of the page.

/**
 * @typedef {object} Run
 * @property {string} title
 * @property {string} description
 * @property {string} notice
 * @property {Space[]} spaces
 * @property {Port[]} ports
 * @property {string} shown The key of the port to start with.
 * @property {(Colouring & {name: string})[]} colourings What a layer may have in place of its port's own colours.
 * @property {{label: string, unit: string, values: (number | null)[]}[]} measures Each has a value for each frame.
 * @property {{milliseconds: number, changes: number}[]} frames
 * @property {number} values
 * @property {string} data
 */

/**
 * @typedef {object} Space
 * @property {string} name
 * @property {string} lattice
 * @property {number} rows
 * @property {number} columns
 * @property {number} stride The page holds only every n-th row and column of the space.
 * @property {number[][]} planes The further coordinates of each plane.
 * @property {number[]} [metres] The length of a cell's width along a row and along a column, if the space has a place.
 * @property {Graph} [graph]
 * @property {LayerSettings[]} stack The layers to start with, from the bottom up.
 */

/**
 * A port or an attribute of a space, or the sum of an array.
 * @typedef {object} Port
 * @property {number} space
 * @property {string} name
 * @property {string} key Such as `land~flame`.
 * @property {string} label The model's label, or else the name.
 * @property {string} unit
 * @property {string} caption The title of its legend.
 * @property {string} [array] The name of the array of which it is an element or the sum.
 * @property {string} [direction] `East` or `North`, for an element of the array that the model draws as arrows.
 * @property {{value: number, label: string}[]} [states] The named values.
 * @property {boolean} [isFront] Whether the port holds times of arrival, and negative values where nothing has arrived.
 * @property {boolean} [isRelief] Whether the port is the height of the ground.
 * @property {boolean} [isVector] Whether the port is the sum of an array of two.
 * @property {Colouring} colouring
 * @property {number} first The place of its first cell among all values.
 */

/**
 * @typedef {object} Colouring
 * @property {{low: number?, high: number?, colour: number[], label: string}[]} palette Empty for a colour map.
 * @property {number[]} map Evenly spaced colours of the form 0xRRGGBB.
 */

/**
 * @typedef {object} LayerSettings
 * @property {string} kind `main`, `cells`, `relief`, `contours` or `arrows`.
 * @property {string} port The port's key.
 * @property {number?} colouring An index into the run's colourings, or null for the port's own colours.
 * @property {number} opacity
 * @property {boolean} isLogarithmic
 * @property {number?} least
 * @property {number?} greatest
 * @property {boolean} [isHidden]
 */

/**
 * The cells of a graph, in whole numbers of its unit.
 * @typedef {object} Graph
 * @property {number} unit In widths of a cell.
 * @property {number[]} extent
 * @property {string[]} names
 * @property {number[][]} centres
 * @property {number[][][]} rings For each cell, the steps right and down from corner to corner. Empty without polygons.
 * @property {boolean} round Cells without polygons are discs, or else squares.
 * @property {number} radius
 * @property {number[][]} edges Pairs of cells to join by lines.
 */

/**
 * What the values of a port are like over the whole run.
 * @typedef {object} Survey
 * @property {number} least The least finite value, or 0 if there is none.
 * @property {number} greatest
 * @property {number} leastPositive
 * @property {boolean} hasUndefined
 * @property {number[]} lastChanges For each frame, the last frame up to it that changed the port.
 */

/**
 * The scene that Python sends (see scene.py), and the actions that go back. Both are plain JSON.
 *
 * @typedef {object} Scene
 * @property {Control[]} controls
 * @property {Grid} [grid] Sets some of the controls out as a table.
 * @property {Panel[]} panels
 * @property {Readout[]} readouts
 * @property {Step[]} steps Shown one after another on the way to this scene.
 * @property {boolean} moving Whether this answers a drag that has not ended.
 * @property {string} hint
 * @property {string} sentence
 * @property {string} alert
 * @property {string} code
 *
 * @typedef {{panels: Panel[], readouts: Readout[], milliseconds: number}} Step
 * @typedef {{label: string, value: string, colour: string}} Readout
 * @typedef {{rows: string[], columns: string[], names: string[][]}} Grid
 *
 * @typedef {object} Control
 * @property {string} name
 * @property {"choice" | "slider" | "tick" | "text" | "number" | "button" | "fixed"} kind
 * @property {string} label
 * @property {string | number | boolean} [value] An index, where there are options.
 * @property {string[]} [options]
 * @property {number} [min]
 * @property {number} [max]
 * @property {number} [step]
 * @property {string} [placeholder]
 * @property {boolean} [off] Whether a recording has nothing for it to do just now.
 *
 * @typedef {object} Panel
 * @property {string} id
 * @property {string} title
 * @property {number} row
 * @property {number} width Its share of the row.
 * @property {number} height In pixels.
 * @property {Axis} x
 * @property {Axis} y
 * @property {Layer[]} layers
 * @property {boolean} add Whether a click on the ground adds a point.
 * @property {boolean} stale Whether it waits for the drag to end.
 *
 * @typedef {object} Axis
 * @property {number} low
 * @property {number} high
 * @property {string} label
 * @property {[number, string][]} ticks
 * @property {boolean} named Whether the ticks are names, which get no grid lines.
 * @property {number} step How far an arrow key moves a mark.
 *
 * @typedef {object} Layer Marks of one kind. Each array has an entry for each mark.
 * @property {string} id
 * @property {"dots" | "bars" | "segments" | "text" | "line" | "area"} kind
 * @property {number[]} x
 * @property {number[]} y
 * @property {number[]} [x2]
 * @property {number[]} [y2] The foot of a bar or an area, or where a new dot starts from.
 * @property {string | string[]} colour
 * @property {number | number[]} [opacity]
 * @property {number} size A dot's radius, a line's thickness or a letter's height, in pixels.
 * @property {number} [width] Of a bar, along x. For dots and text, half of it limits `size`.
 * @property {"square" | "diamond" | "ring"} [shape]
 * @property {boolean} [dashed]
 * @property {string} [label] For the legend.
 * @property {number[]} [ids]
 * @property {string[]} [text]
 * @property {string[]} [tips]
 * @property {string} [link] Marks with the same link and id light up together.
 * @property {"x" | "y" | "xy"} [drag]
 * @property {number} [step]
 * @property {boolean} [click]
 * @property {boolean} [remove]
 * @property {{drag?: number[], click?: number[], remove?: number[]}} [only] In a recording, the
 *   ids of the marks that respond. They go where the next scene puts them, not with the pointer.
 *
 * @typedef {object} Action
 * @property {"set" | "press" | "drag" | "click" | "add" | "remove"} type
 * @property {string} [name] Of the control.
 * @property {string | number | boolean} [value]
 * @property {string} [label] Of the option, since a recording's options change with its state.
 * @property {string} [panel]
 * @property {string} [layer]
 * @property {number} [id]
 * @property {number} [x]
 * @property {number} [y]
 * @property {boolean} [moving] Whether more of the same will follow.
 */
export {};

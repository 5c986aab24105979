// The edits that the diagram and the grids have in common, each with its small editor.
import { ask } from "./prompt.js";

/** @typedef {{beside: DOMRect, after: () => void, typed?: string}} Origin Where an edit was asked for. */

/** @param {View} view */
export function freshName({ states, has_proof }) {
  const candidate = (/** @type {number} */ number) =>
    has_proof && number < 26 ? String.fromCharCode(65 + number) : `q${number}`;
  let number = 0;
  while (states.some(({ name }) => name === candidate(number))) {
    number++;
  }
  return candidate(number);
}

/**
 * The first state is the start.
 * @param {View} view
 * @returns {Edit[]}
 */
export function addition(view, state = freshName(view)) {
  return view.states.length === 0
    ? [{ edit: "start", state, is_on: true }]
    : [{ edit: "add", state }];
}

/**
 * @param {View} view
 * @param {[number, number]} ends
 * @param {Editing} edit
 * @param {Origin} origin
 */
export function askForCell(view, ends, edit, origin) {
  const [from, to] = ends.map((state) => view.states[state].name);
  const value = view.arcs.find((arc) => arc.from === ends[0] && arc.to === ends[1])?.typed ?? "";
  const submit = (/** @type {string} */ typed) => edit([{ edit: "cell", from, to, typed }]);
  ask({
    ...origin,
    title: `From ${from} to ${to}`,
    value,
    example: view.hint,
    hasLines: true,
    submit,
  });
}

/**
 * @param {State} state
 * @param {Editing} edit
 * @param {Origin} origin
 */
export function askForName({ name: state }, edit, origin) {
  ask({
    ...origin,
    title: "Name of the state",
    value: state,
    submit: (name) => edit([{ edit: "rename", state, name }]),
  });
}

/**
 * @param {View} view
 * @param {State} state
 * @param {Editing} edit
 * @param {Origin} origin
 */
export function askForNote(view, { name: state, note }, edit, origin) {
  ask({
    ...origin,
    title: `The ${view.note} of ${state}`,
    value: note,
    submit: (typed) => edit([{ edit: "note", state, typed }]),
  });
}

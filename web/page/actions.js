// What can be done to the chosen part of the diagram, by a button or by a key.
import { askForCell, askForName, askForNote } from "./changes.js";
import { capitalised } from "./dom.js";
import { complain } from "./prompt.js";

/** @typedef {{label: string, key: string, act: () => unknown, isOn?: boolean}} Action */

/**
 * @param {import("./diagram.js").DiagramEditor} editor
 * @returns {Action[]}
 */
export function actionsOf(editor) {
  const { view, numbers, edit } = editor;
  if (!view?.is_editable) {
    return [];
  }
  const change = (/** @type {Edit} */ one) => () => edit([one]).catch(complain);
  if (numbers.length === 0) {
    return [{ label: "+ State", key: "n", act: () => editor.add(editor.drawing.freePlace()) }];
  }
  if (numbers.length === 2) {
    const [from, to] = editor.chosen;
    return [
      {
        label: "Label",
        key: "Enter",
        act: () => askForCell(view, [numbers[0], numbers[1]], edit, editor.origin()),
      },
      { label: "Delete", key: "Delete", act: change({ edit: "cell", from, to, typed: "" }) },
    ];
  }
  const chosen = view.states[numbers[0]];
  const { name: state, is_initial, is_final } = chosen;
  const aim = () => {
    editor.isAiming = !editor.isAiming;
    editor.choose(numbers);
  };
  /** @type {Editing} */
  const rename = async (edits) => {
    await edit(edits);
    editor.choose(
      [editor.view?.states.findIndex(({ name }) => name === edits[0].name) ?? -1].filter(
        (at) => at >= 0,
      ),
    );
  };
  const final = {
    label: "Final",
    key: "f",
    isOn: is_final,
    act: change({ edit: "final", state, is_on: !is_final }),
  };
  const note = {
    label: capitalised(view.note ?? ""),
    key: "c",
    act: () => askForNote(view, chosen, edit, editor.origin()),
  };
  return [
    {
      label: "Start",
      key: "s",
      isOn: is_initial,
      act: change({ edit: "start", state, is_on: !is_initial }),
    },
    ...(view.has_finals ? [final] : []),
    { label: "Arc", key: "a", isOn: editor.isAiming, act: aim },
    { label: "Loop", key: "l", act: () => editor.join(numbers[0], numbers[0]) },
    ...(view.note ? [note] : []),
    { label: "Rename", key: "Enter", act: () => askForName(chosen, rename, editor.origin()) },
    { label: "Delete", key: "Delete", act: change({ edit: "remove", state }) },
  ];
}

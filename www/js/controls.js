// The sliders, choices and switches that the engine describes, each with what it assumes.

/** @import { Choice, Control, Slider, Switch, TypedRange, ViewContent } from "./types.js" */
import { arrange, element, partsByKey } from "./dom.js";
import { fold } from "./fold.js";
import { refuseTyping } from "./typing.js";

/**
 * @callback OnSet
 * @param {string} key
 * @param {string | null} value null for its usual one
 * @param {boolean} isDone false while a slider is still held
 * @returns {void}
 * @typedef {{ node: HTMLElement, update: (control: any, range?: TypedRange) => void }} Part
 * @typedef {(value: string | null, isDone: boolean) => void} Setter
 */

let made = 0;

/** The label, and the note that describes the inputs. */
function wording() {
  const id = `control-${++made}`;
  const [label, note] = [
    element("label", { for: id }),
    element("p", { class: "quiet", id: `${id}-note` }),
  ];
  return {
    label,
    note,
    attributes: { id, "aria-describedby": note.id },
    update(/** @type {Control} */ control) {
      [label.textContent, note.textContent, note.hidden] = [
        control.label,
        control.note,
        control.note === "",
      ];
    },
  };
}

/**
 * @param {number} value
 * @param {TypedRange} range
 */
const isWithin = (value, { least, most, is_whole: isWhole }) =>
  value >= least && value <= most && (!isWhole || Number.isInteger(value));

/**
 * @param {Setter} set
 * @returns {Part}
 */
function slider(set) {
  const { label, note, attributes, update } = wording();
  const range = element("input", { type: "range", ...attributes });
  const [box, unit] = [
    element("input", { type: "number", step: "any", inputmode: "decimal" }),
    element("span", { class: "quiet" }),
  ];
  const refusal = element("p", { class: "refusal", role: "alert" });
  let [factor, isTyping, lastGood] = [1, false, ""];
  /** @type {TypedRange | undefined} */
  let allowed;
  /** @param {HTMLInputElement} input */
  const setting = ({ value }) =>
    value === "" ? null : String(Number((Number(value) / factor).toPrecision(9)));
  const tell = () =>
    range.setAttribute("aria-valuetext", `${box.value} ${unit.textContent}`.trim());
  range.addEventListener("input", () => {
    [box.value, lastGood, refusal.textContent, isTyping] = [range.value, range.value, "", false];
    tell();
    set(setting(range), false);
  });
  range.addEventListener("change", () => set(setting(range), true));
  box.addEventListener("input", () => (isTyping = true));
  box.addEventListener("change", () => {
    isTyping = false;
    const typed = setting(box);
    const isOutside = typed !== null && allowed && !isWithin(Number(typed), allowed);
    if (box.validity.badInput || isOutside) {
      const rule = allowed?.rule ?? "must be a number";
      refusal.textContent = `${box.value || "That"} was not used. “${label.textContent}” ${rule}, so it stays at ${lastGood}.`;
      box.value = lastGood;
      return refuseTyping();
    }
    refusal.textContent = "";
    if (typed !== null) range.value = lastGood = box.value;
    set(typed, true);
  });
  // A number that was typed and then put back as it was makes no change.
  box.addEventListener("blur", () => (isTyping = false));
  return {
    node: element(
      "div",
      { class: "control slider" },
      label,
      element("span", { class: "amount" }, box, unit),
      range,
      refusal,
      note,
    ),
    update(/** @type {Control & Slider} */ control, typedRange) {
      update(control);
      const { min, max, step, value } = control;
      Object.assign(range, { min, max, step, value });
      if (String(value) !== lastGood) refusal.textContent = "";
      [lastGood, allowed] = [String(value), typedRange];
      // Setting it again would move the caret.
      if (!isTyping && box.value !== lastGood) box.value = lastGood;
      [factor, unit.textContent] = [control.factor, control.unit];
      box.setAttribute("aria-label", `${control.label}, exactly`);
      tell();
    },
  };
}

/**
 * @param {Setter} set
 * @param {Choice} choice
 * @returns {Part}
 */
function list(set, { options }) {
  const { label, note, attributes, update } = wording();
  const select = element(
    "select",
    attributes,
    ...options.map(([value, name]) => element("option", { value }, name)),
  );
  select.addEventListener("change", () => set(select.value, true));
  return {
    node: element("div", { class: "control" }, label, select, note),
    update(/** @type {Control & Choice} */ control) {
      update(control);
      // Setting it again would close a list that the user has open.
      if (select.value !== control.value) select.value = control.value;
    },
  };
}

/**
 * @param {Setter} set
 * @param {Control & Choice} choice
 * @returns {Part}
 */
function buttons(set, { label, options }) {
  const name = `control-${++made}`;
  const told = element("p", { class: "quiet", id: `${name}-note` });
  const radios = options.map(([value]) => element("input", { type: "radio", name, value }));
  const labels = radios.map((radio, at) => element("label", {}, radio, options[at][1]));
  for (const radio of radios) radio.addEventListener("change", () => set(radio.value, true));
  return {
    node: element(
      "fieldset",
      { class: "control", "aria-describedby": told.id },
      element("legend", {}, label),
      element("div", { class: "chips" }, ...labels),
      told,
    ),
    update(/** @type {Control & Choice} */ { value, note }) {
      for (const radio of radios) radio.checked = radio.value === value;
      [told.textContent, told.hidden] = [note, note === ""];
    },
  };
}

/**
 * @param {Setter} set
 * @returns {Part}
 */
function toggle(set) {
  const { label, note, attributes, update } = wording();
  const box = element("input", { type: "checkbox", ...attributes });
  box.addEventListener("change", () => set(box.checked ? "yes" : "no", true));
  return {
    node: element("div", { class: "control toggle" }, box, label, note),
    update(/** @type {Control & Switch} */ control) {
      update(control);
      box.checked = control.is_on;
    },
  };
}

/**
 * A group of controls, which names them while it is shut.
 * @param {string} name
 */
function group(name) {
  const node = fold(`group-${++made}`, name);
  const [summary, body] = /** @type {HTMLElement[]} */ ([...node.children]);
  const [changed, contents] = ["changed", "quiet"].map((name) => element("span", { class: name }));
  summary.append(changed, contents);
  node.classList.add("group");
  let isNew = true;
  /**
   * @param {Control[]} controls
   * @param {HTMLElement[]} nodes
   * @param {number} moved how many of them
   * @param {boolean} isFirst of all the controls
   */
  function update(controls, nodes, moved, isFirst) {
    arrange(body, nodes);
    contents.textContent = controls.map(({ label }) => label).join(" · ");
    [changed.textContent, changed.hidden] = [`${moved} changed`, moved === 0];
    if (isNew) node.open = isFirst;
    isNew = false;
  }
  return { node, update };
}

/**
 * Tells a control from one with the same key that needs other inputs.
 * @param {Control} control
 */
const shapeOf = (control) =>
  JSON.stringify([control.key, control.kind, control.kind === "choice" && control.options]);

/**
 * @param {OnSet} onSet
 * @param {AbortSignal} lifetime
 * @returns {{ first: HTMLElement, others: HTMLElement, update: (content: ViewContent) => void }}
 *   `first` holds the controls that have no group
 */
export function controlPanel(onSet, lifetime) {
  const [first, others] = ["first-controls", "other-controls"].map((name) =>
    element("div", { class: name }),
  );
  /** @type {Control[]} */
  let all = [];
  const partsOf = partsByKey(lifetime, (shape) => {
    const control = /** @type {Control} */ (all.find((control) => shapeOf(control) === shape));
    /** @type {Setter} */
    const set = (value, isDone) => onSet(control.key, value, isDone);
    if (control.kind === "choice")
      return control.is_list ? list(set, control) : buttons(set, control);
    return control.kind === "slider" ? slider(set) : toggle(set);
  });
  const groupsOf = partsByKey(lifetime, group);

  /** @param {ViewContent} content */
  function update({ controls, typed_ranges: ranges, changes }) {
    all = controls;
    const parts = partsOf(controls.map(shapeOf));
    parts.forEach((part, at) => part.update(controls[at], ranges[controls[at].key]));
    /** @param {string} group */
    const nodesIn = (group) =>
      parts.filter((_, at) => controls[at].group === group).map(({ node }) => node);
    const names = [...new Set(controls.map(({ group }) => group))].filter(Boolean);
    const groups = groupsOf(names);
    names.forEach((name, at) => {
      const members = controls.filter(({ group }) => group === name);
      const moved = members.filter(({ key }) => key in changes).length;
      groups[at].update(members, nodesIn(name), moved, at === 0 && nodesIn("").length === 0);
    });
    arrange(first, nodesIn(""));
    arrange(
      others,
      groups.map(({ node }) => node),
    );
  }

  return { first, others, update };
}

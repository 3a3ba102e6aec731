// Pinning the option on screen, and the list of those that are pinned.

/** @import { Actions } from "./stock-page.js" */
/** @import { ViewContent } from "./types.js" */
import { currentPlace, queryOf, settingsOf } from "./address.js";
import { button, element, refiller } from "./dom.js";
import { announce } from "./messages.js";

export const MOST_PINS = 6;

/** @param {number} position */
const letter = (position) => String.fromCharCode(65 + position);

/**
 * @param {Actions} actions
 * @param {(settings: Record<string, string>) => void} show
 * @returns {{ pin: HTMLElement, list: HTMLElement, update: (content: ViewContent) => void }}
 */
export function pinControls(actions, show) {
  let onScreen = "";
  const pin = button(
    "Pin this option",
    () => {
      const { pins } = currentPlace();
      if (pins.includes(onScreen) || pins.length >= MOST_PINS) return;
      actions.changePins([onScreen], []);
      announce(`Pinned as option ${letter(pins.length)}.`);
    },
    { class: "primary" },
  );

  /**
   * @param {string} label
   * @param {number} position
   */
  function item(label, position) {
    const [name, pinned] = [letter(position), () => currentPlace().pins[position]];
    const remove = () => {
      actions.changePins([], [pinned()]);
      pin.focus({ preventScroll: true });
    };
    return element(
      "li",
      {},
      element("span", { class: `letter series-${position}` }, name),
      element("span", {}, label),
      button("Show", () => show(settingsOf(pinned())), {
        class: "link",
        "aria-label": `Show option ${name}`,
      }),
      button("Remove", remove, { class: "link", "aria-label": `Remove option ${name}` }),
    );
  }

  const list = element("div", { class: "pins", id: "pins", hidden: "" });
  const fill = refiller(list, (/** @type {string[]} */ labels) =>
    labels.length === 0
      ? []
      : [
          element("ul", { "aria-label": "Pinned options" }, ...labels.map(item)),
          button("Download a handout", actions.downloadHandout),
        ],
  );
  return {
    pin,
    list,
    update(content) {
      onScreen = queryOf(content.changes);
      const { pins } = currentPlace();
      const position = pins.indexOf(onScreen);
      const isFull = pins.length >= MOST_PINS;
      pin.textContent =
        position >= 0
          ? `Pinned as ${letter(position)}`
          : isFull
            ? `${MOST_PINS} are pinned`
            : "Pin this option";
      pin.setAttribute("aria-disabled", String(position >= 0 || isFull));
      pin.hidden = content.controls.length === 0;
      fill(content.pins);
    },
  };
}

// Pinning the option on screen, and the list of those that are pinned.

/** @import { Context } from "./stock-page.js" */
/** @import { Settings, View } from "./types.js" */
import { VIEWS, currentPlace } from "./address.js";
import { button, element, refiller } from "./dom.js";
import { reveal } from "./fold.js";
import { announce } from "./messages.js";
import { pinOf, settingsOf, viewOfPin, without } from "./settings.js";

export const MOST_PINS = 6;

/** @param {number} position */
const letter = (position) => String.fromCharCode(65 + position);

export class Pins {
  #view;
  #actions;
  #shown;
  #restate;
  #isTyping = false;
  /** @type {Map<string, string>} */
  #names = new Map();
  button = button("", () => this.#press(), { class: "pin", id: "pin", hidden: "" });
  list = element("section", { class: "pins", id: "pins", hidden: "" });
  #fill = refiller(this.list, (/** @type {[string, string][]} */ pins) =>
    pins.length === 0
      ? []
      : [
          element("h2", {}, "Your pins"),
          element("ul", {}, ...pins.map((pin, at) => this.#item(...pin, at))),
          button("Download a handout", () => this.#actions.downloadHandout()),
        ],
  );

  /**
   * @param {View} view
   * @param {Context["actions"]} actions
   * @param {() => Settings} shown the settings, with the option that the controls show
   * @param {(settings: Settings) => Promise<Settings>} restate them as the engine does
   */
  constructor(view, actions, shown, restate) {
    this.#view = view;
    this.#actions = actions;
    this.#shown = shown;
    this.#restate = restate;
  }

  /**
   * @param {string[]} pins
   * @param {string[]} names the engine's, for each of them
   */
  name(pins, names) {
    names.forEach((name, at) => this.#names.set(pins[at], name));
  }

  /** @param {boolean} [isTyping] so that the controls show an option that is not yet asked for */
  update(isTyping = this.#isTyping) {
    // An answer that arrives meanwhile is of the option before, and must not undo that.
    this.#isTyping = isTyping;
    const { pins } = currentPlace();
    const position = isTyping ? -1 : this.#position();
    const isNew = position < 0 && pins.length < MOST_PINS;
    const told = position < 0 ? `${MOST_PINS} are pinned` : `Pinned as ${letter(position)}`;
    // WebKit drops a click whose text node is replaced under it, as when the press ends some typing.
    /** @type {Text} */ (this.button.firstChild).data = isNew ? "Pin this option" : told;
    this.button.className = isNew ? "pin primary" : `pin down series-${position}`;
    if (isNew) this.button.removeAttribute("aria-label");
    else this.button.setAttribute("aria-label", `${told}. See the pins`);
    this.#fill(pins.map((pin) => [pin, this.#names.get(pin) ?? "Working it out…"]));
  }

  /** Of the option on screen among the pins, or -1. */
  #position() {
    const { pins, settings } = currentPlace();
    const forms = [this.#shown(), settings].map((each) => pinOf(each, this.#view));
    return pins.findIndex(
      (pin) => viewOfPin(pin) === this.#view && forms.includes(pinOf(settingsOf(pin), this.#view)),
    );
  }

  /** The pin is made at once, so that no later step can lose it, and is put in the engine's terms after. */
  async #press() {
    const [{ pins }, settings] = [currentPlace(), this.#shown()];
    if (this.#position() >= 0 || pins.length >= MOST_PINS) return reveal(this.list);
    const made = pinOf(settings, this.#view);
    const restating = this.#restate(settings);
    this.#actions.setPins([...pins, made], false);
    announce(`Pinned as option ${letter(pins.length)}, in the list under the controls.`);
    // If the stock is closed meanwhile, the pin stays as it was made, and means the same.
    const restated = pinOf(await restating.catch(() => settings), this.#view);
    const now = currentPlace().pins;
    if (restated === made || !now.includes(made)) return;
    this.#actions.setPins([...new Set(now.map((pin) => (pin === made ? restated : pin)))], true);
  }

  /**
   * @param {string} pin
   * @param {string} name
   * @param {number} position
   */
  #item(pin, name, position) {
    const view = viewOfPin(pin);
    const show = () => {
      const kept = without(currentPlace().settings, "assumptions", view);
      this.#actions.go({ view, settings: { ...kept, ...settingsOf(pin) } });
      scrollTo(0, 0);
      this.button.focus({ preventScroll: true });
    };
    const remove = () => {
      const others = currentPlace().pins.filter((other) => other !== pin);
      this.#actions.setPins(others, false);
      announce(`Option ${letter(position)} is removed.`);
      this.list.tabIndex = -1;
      (others.length > 0 ? this.list : this.button).focus({ preventScroll: true });
    };
    /** @type {(label: string, act: () => void) => HTMLElement} */
    const action = (label, act) =>
      button(label, act, { class: "link", "aria-label": `${label} option ${letter(position)}` });
    const home = view !== this.#view && element("span", { class: "quiet" }, ` (in ${VIEWS[view]})`);
    return element(
      "li",
      {},
      element("span", { class: `letter series-${position}` }, letter(position)),
      element("span", {}, name, home),
      action("Show", show),
      action("Remove", remove),
    );
  }
}

// Undo and redo, over states that are never changed in place.

import { button } from "./dom.js";

const MOST_STEPS = 200;

/** @template State */
export class Undo {
  /** @type {State[]} */
  #past = [];
  /** @type {State[]} */
  #future = [];
  /** @type {string | null} */
  #run = null;
  #swap;
  buttons = [button("Undo", () => this.step(false)), button("Redo", () => this.step(true))];

  /** @param {(state: State) => State} swap puts a state back, and gives the one that it replaces */
  constructor(swap) {
    this.#swap = swap;
    this.#mark();
  }

  /**
   * @param {State} state as it is before a change
   * @param {string | null} [run] changes in a row with the same name, as keys in one cell, are one step
   */
  remember(state, run = null) {
    if (run === null || run !== this.#run) this.#past = [...this.#past, state].slice(-MOST_STEPS);
    [this.#future, this.#run] = [[], run];
    this.#mark();
  }

  endRun() {
    this.#run = null;
  }

  forget() {
    [this.#past, this.#future, this.#run] = [[], [], null];
    this.#mark();
  }

  /** @param {boolean} isRedo */
  step(isRedo) {
    const [from, to] = isRedo ? [this.#future, this.#past] : [this.#past, this.#future];
    const state = from.pop();
    if (state !== undefined) to.push(this.#swap(state));
    this.#run = null;
    this.#mark();
  }

  /** A button that was truly disabled would drop the focus. */
  #mark() {
    [this.#past, this.#future].forEach(({ length }, at) =>
      this.buttons[at].setAttribute("aria-disabled", String(length === 0)),
    );
  }
}

// What if, Assumptions, Fit and Checks: a headline and chapters, beside any controls.

/** @import { Place } from "./address.js" */
/** @import { Context } from "./stock-page.js" */
/** @import { Chapter, Settings, View, ViewContent } from "./types.js" */
import { addressWith, currentPlace, settingsOf, splitSettings } from "./address.js";
import { chapterList } from "./chapters.js";
import { controlPanel } from "./controls.js";
import { button, element, refiller } from "./dom.js";
import { announce } from "./messages.js";
import { notice } from "./words.js";
import { pinControls } from "./pins.js";
import { runControls } from "./run-controls.js";

/** Moves of one control that follow closer than this are one step for Back. */
const SAME_MOVE_MS = 1200;

export class AnswerView {
  #name;
  #context;
  #hasControls;
  #headline = element("h2", { class: "headline" }, "Working it out…");
  #sentence = element("p", { class: "sentence" });
  #badge = element("span", { class: "badge" });
  #label = element("span");
  #reset = button("Back to the base", () => this.#leaveForBase(), { class: "link" });
  #mark = element(
    "p",
    { class: "standing mark", hidden: "" },
    this.#badge,
    this.#label,
    this.#reset,
  );
  #onward = element("a", { class: "onward", hidden: "" }, "What does this do to rebuilding?");
  #complaints = element("div", { hidden: "" });
  #fillComplaints = refiller(this.#complaints, (/** @type {string[]} */ all) => [
    notice("Take care", all),
  ]);
  #panel;
  #lead;
  #rest;
  #pins;
  #run;
  /** @type {Settings} */
  #settings = {};
  #asked = "";
  #lastMove = { key: "", time: 0 };
  /**
   * Drafts leave out the comparison, so the last one stands in.
   * @type {Chapter[]}
   */
  #comparison = [];

  /**
   * @param {View} name
   * @param {Context} context
   */
  constructor(name, context) {
    const { lifetime, actions, study, checks } = context;
    this.#name = name;
    this.#context = context;
    this.#hasControls = ["what-if", "assumptions"].includes(name);
    this.#panel = controlPanel((...move) => this.#move(...move), lifetime);
    this.#lead = chapterList("lead", lifetime);
    this.#rest = chapterList("rest", lifetime);
    const isWhatIf = name === "what-if";
    this.#pins = isWhatIf ? pinControls(actions, (settings) => actions.go({ settings })) : null;
    this.#run = isWhatIf ? runControls(study, actions) : null;
    if (name === "checks") checks.onFindings = () => lifetime.aborted || this.#ask(false);
    this.#headline.tabIndex = -1;
    const answer = element(
      "div",
      { class: "answer" },
      this.#mark,
      this.#sentence,
      name === "assumptions" && this.#onward,
      name === "checks" && checks.node,
      this.#complaints,
    );
    const pinning = this.#pins && element("div", { class: "pinning" }, this.#pins.list);
    const head = element("div", { class: "board-head" }, this.#headline, this.#pins?.pin ?? null);
    const controls = element("div", { class: "controls" }, this.#panel.first, this.#panel.others);
    const outcome = element(
      "div",
      { class: "outcome" },
      head,
      answer,
      this.#lead.node,
      pinning,
      this.#rest.node,
      this.#run?.node ?? null,
    );
    this.node = element(
      "div",
      { class: "board", id: "board", "data-state": "waiting" },
      this.#hasControls && controls,
      outcome,
    );
    this.node.classList.toggle("controlled", this.#hasControls);
  }

  /** @param {Place} place */
  follow(place) {
    const { assumptions } = splitSettings(place.settings);
    this.#settings = this.#name === "what-if" ? place.settings : assumptions;
    this.#onward.href = addressWith({ view: "what-if" });
    this.#onward.hidden = Object.keys(assumptions).length === 0;
    this.#ask(this.#hasControls, true);
    this.onStudyChange(false);
  }

  /** @param {boolean} hasNewRefits */
  onStudyChange(hasNewRefits) {
    this.#run?.update();
    this.node.dataset.ready = String(this.#context.answers.isReady);
    if (hasNewRefits && this.#name === "what-if") this.#ask(this.node.dataset.state === "waiting");
  }

  /**
   * @param {string} key
   * @param {string | null} value
   * @param {boolean} isDone
   */
  #move(key, value, isDone) {
    const settings = { ...this.#settings, [key]: value ?? "" };
    if (value === null) delete settings[key];
    this.#settings = settings;
    if (!isDone) return this.#ask(true, true);
    const isSameMove =
      this.#lastMove.key === key && performance.now() - this.#lastMove.time < SAME_MOVE_MS;
    this.#lastMove = { key, time: performance.now() };
    this.#go(settings, isSameMove);
  }

  /**
   * @param {Settings} settings
   * @param {boolean} replaces the last step of the history
   */
  #go(settings, replaces) {
    const { option } = splitSettings(this.#name === "what-if" ? {} : currentPlace().settings);
    this.#context.actions.go({ settings: { ...option, ...settings } }, replaces);
  }

  #leaveForBase() {
    this.#go({}, false);
    this.#headline.focus({ preventScroll: true });
  }

  /**
   * @param {boolean} wantsDraft
   * @param {boolean} [isOnlyIfNew]
   */
  #ask(wantsDraft, isOnlyIfNew = false) {
    const { units, pins } = currentPlace();
    const request = {
      units,
      settings: this.#settings,
      pins: this.#pins ? pins.map(settingsOf) : [],
    };
    if (isOnlyIfNew && JSON.stringify(request) === this.#asked) return;
    this.#asked = JSON.stringify(request);
    if (this.node.dataset.state !== "waiting") this.node.dataset.state = "asked";
    this.#context.answers.ask({
      view: this.#name,
      request,
      wantsDraft,
      onAnswer: (...answer) => this.#show(...answer),
    });
  }

  /**
   * @param {ViewContent} content
   * @param {{ isLatest: boolean, isFinal: boolean }} state
   */
  #show(content, { isLatest, isFinal }) {
    if (this.#context.lifetime.aborted) return;
    const isChanged = Object.keys(content.changes).length > 0;
    if (isFinal && this.#hasControls) announce(`${content.headline}. ${content.sentence}`);
    [this.#headline.textContent, this.#sentence.textContent] = [content.headline, content.sentence];
    const yours = this.#name === "assumptions" ? "Your assumptions" : "Your scenario";
    this.#badge.textContent = isChanged ? yours : "The base";
    this.#badge.classList.toggle("own", isChanged);
    [this.#label.textContent, this.#reset.hidden] = [
      content.label,
      !isChanged && content.complaints.length === 0,
    ];
    this.#mark.hidden = content.controls.length === 0;
    this.#fillComplaints(content.complaints);
    // An older answer would pull a slider back from under the finger.
    if (isLatest) this.#panel.update(content.controls);
    if (isLatest) this.#pins?.update(content);
    const [first, ...later] = content.chapters;
    const compared = later.filter(({ id }) => id === "options");
    if (compared.length > 0 || isFinal || content.pins.length === 0) this.#comparison = compared;
    const lead = this.#hasControls && first ? [first] : [];
    const rest = this.#hasControls ? later.filter(({ id }) => id !== "options") : content.chapters;
    this.#lead.update(lead, !isFinal);
    this.#rest.update([...this.#comparison, ...rest], !isFinal);
    this.node.dataset.state = !isLatest ? "asked" : isFinal ? "final" : "draft";
  }
}

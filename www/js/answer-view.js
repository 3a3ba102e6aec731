// What if, Catch limits and Assumptions: an answer, and the controls that move it.

/** @import { Place } from "./address.js" */
/** @import { Context } from "./stock-page.js" */
/** @import { Chapter, Settings, View, ViewContent } from "./types.js" */
import { addressWith, currentPlace } from "./address.js";
import { chapterList, foldedChapter } from "./chapters.js";
import { controlPanel } from "./controls.js";
import { Desk } from "./desk.js";
import { button, element } from "./dom.js";
import { announce } from "./messages.js";
import { Pins } from "./pins.js";
import { refitsOffer, runControls } from "./run-controls.js";
import { MAIN_KEYS, classOf, only, queryOf, settingsOf, without } from "./settings.js";
import { isWhy, why } from "./why.js";
import { complaintsBox } from "./words.js";
import { yearsSince } from "./years-since.js";

/** Moves of one control that follow closer than this are one step for Back. */
const SAME_MOVE_MS = 1200;

/** @param {Chapter} chapter */
const isComparison = ({ id }) => id === "options";

export class AnswerView {
  #name;
  #context;
  #headline = element("h2", { class: "headline", tabindex: "-1" }, "Working it out…");
  #sentence = element("p", { class: "sentence" });
  #badge = element("span", { class: "badge" });
  #label = element("span");
  #mark = element("p", { class: "standing mark", hidden: "" }, this.#badge, this.#label);
  #reset = button("Back to the base", () => this.#leaveForBase(), { class: "link", hidden: "" });
  #onward = element("a", { class: "onward", hidden: "" }, "What does this do to rebuilding?");
  #complaints = complaintsBox();
  #actions = element("div", { class: "actions desk-actions" });
  #panel;
  #why;
  #desk;
  #comparison;
  #rest;
  #pins;
  #run;
  #offer;
  #since;
  /**
   * The address's, and the place of a slider that is still held.
   * @type {Settings}
   */
  #settings = {};
  /**
   * The option that the controls were last set from, and the settings that it came of.
   * @type {{ option: Settings, of: string } | null}
   */
  #restated = null;
  #asked = "";
  #seasonYear = "";
  #lastMove = { key: "", time: 0 };

  /**
   * @param {View} name
   * @param {Context} context
   */
  constructor(name, context) {
    const { lifetime, actions, study } = context;
    this.#name = name;
    this.#context = context;
    /** @type {import("./controls.js").OnSet} */
    const onSet = (...move) => this.#move(...move);
    const hasOption = name in MAIN_KEYS;
    this.#panel = controlPanel(onSet, lifetime);
    this.#why = why("why", "The reasons for this answer", lifetime);
    this.#comparison = chapterList("comparison", lifetime);
    this.#rest = chapterList("rest", lifetime, foldedChapter);
    this.#pins = hasOption
      ? new Pins(
          name,
          actions,
          () => this.#shown(),
          (settings) => this.#restate(settings),
        )
      : null;
    this.#run = hasOption ? runControls(study, actions) : null;
    this.#offer = refitsOffer(study, actions);
    this.#since = name === "catch-limits" ? yearsSince(onSet, lifetime) : null;
    if (name === "assumptions") this.#actions.append(this.#onward);
    if (name === "catch-limits")
      this.#actions.append(
        button("Print the table", () => print()),
        button("Download a handout of it", () => actions.downloadHandout(this.#shown())),
      );
    const { first, others } = this.#panel;
    const controls = element(
      "div",
      { class: "panel" },
      first,
      this.#since?.shortcut ?? null,
      others,
      this.#reset,
    );
    controls.addEventListener("input", ({ target }) => {
      if (target instanceof HTMLInputElement && target.type === "number") this.#pins?.update(true);
    });
    for (const ending of ["change", "focusout"])
      controls.addEventListener(ending, () => this.#pins?.update(false), { capture: true });
    const answer = [this.#headline, " ", this.#why.button, this.#offer.node];
    this.#desk = new Desk(
      {
        kicker: element("div", { class: "kicker" }, this.#pins?.button ?? null, this.#mark),
        answer: element("div", { class: "answer" }, ...answer),
        sentence: this.#sentence,
        why: this.#why.panel,
        actions: this.#actions,
        controls,
        refits: this.#run?.node ?? null,
        sheet: this.#since?.node ?? null,
      },
      lifetime,
    );
    this.node = element(
      "div",
      { class: "board controlled", id: "board", "data-state": "waiting" },
      this.#complaints.node,
      this.#desk.node,
      this.#pins?.list ?? null,
      this.#comparison.node,
      this.#rest.node,
    );
  }

  /** @param {Place} place */
  follow(place) {
    this.#settings = place.settings;
    this.#onward.href = addressWith({ view: "what-if" });
    this.#onward.hidden = queryOf(only(place.settings, "assumptions")) === "";
    this.#ask(true, true);
    this.onStudyChange(false);
  }

  /** @param {boolean} hasNewRefits */
  onStudyChange(hasNewRefits) {
    this.#run?.update();
    this.node.dataset.ready = String(this.#context.answers.isReady);
    if (hasNewRefits && this.#pins) this.#ask(this.node.dataset.state === "waiting");
  }

  /**
   * @param {Settings} settings
   * @param {Settings} option
   * @returns {Settings} with it in place of this view's
   */
  #withOption(settings, option) {
    return { ...without(settings, this.#name), ...option };
  }

  /** @returns {Settings} that a move starts from: a released link's option is first put in today's keys */
  #start() {
    const key = MAIN_KEYS[this.#name];
    if (!key || key in this.#settings || !this.#restated) return this.#settings;
    return this.#withOption(this.#settings, this.#restated.option);
  }

  /** @returns {Settings} with the option that the controls show, whether or not its answer has come */
  #shown() {
    return this.#restated?.of === queryOf(this.#settings)
      ? this.#withOption(this.#settings, this.#restated.option)
      : this.#start();
  }

  /**
   * @param {Settings} settings
   * @returns {Promise<Settings>}
   */
  async #restate(settings) {
    if (this.#restated?.of === queryOf(this.#settings)) return settings;
    const request = { units: currentPlace().units, settings };
    const { restated } = await this.#context.answers.draft(this.#name, request);
    return queryOf(restated) === "" ? settings : this.#withOption(settings, restated);
  }

  /** @type {import("./controls.js").OnSet} */
  #move(key, value, isDone) {
    const isOfOption = classOf(key) === this.#name;
    const settings = { ...(isOfOption ? this.#start() : this.#settings), [key]: value ?? "" };
    if (value === null) delete settings[key];
    // A season keeps the year that its control showed, in views whose options start in another.
    if (key.startsWith("season.") && key !== "season.year" && this.#seasonYear)
      settings["season.year"] ??= this.#seasonYear;
    this.#settings = settings;
    if (!isDone) return this.#ask(true, true);
    const isSameMove =
      this.#lastMove.key === key && performance.now() - this.#lastMove.time < SAME_MOVE_MS;
    this.#lastMove = { key, time: performance.now() };
    this.#context.actions.go({ settings }, isSameMove);
  }

  #leaveForBase() {
    this.#context.actions.go({ settings: without(this.#settings, "assumptions", this.#name) });
    this.#headline.focus({ preventScroll: true });
  }

  /**
   * @param {boolean} wantsDraft
   * @param {boolean} [isOnlyIfNew]
   */
  #ask(wantsDraft, isOnlyIfNew = false) {
    const { units, pins } = currentPlace();
    const settings = this.#pins ? this.#settings : only(this.#settings, "assumptions", "facts");
    const request = { units, settings, pins: this.#pins ? pins.map(settingsOf) : [] };
    this.#pins?.update();
    if (isOnlyIfNew && JSON.stringify(request) === this.#asked) return;
    this.#asked = JSON.stringify(request);
    if (this.node.dataset.state !== "waiting") this.node.dataset.state = "asked";
    this.#context.answers.ask({
      view: this.#name,
      request,
      wantsDraft,
      onAnswer: (content, { isLatest, isFinal }) => {
        if (this.#context.lifetime.aborted) return;
        this.#pins?.name(pins, content.pins);
        this.#desk.steadily(() => {
          this.#showAnswer(content, isFinal);
          // An older answer would pull a slider back from under the finger.
          if (isLatest) this.#showControls(content, settings);
        });
        this.node.dataset.state = !isLatest ? "asked" : isFinal ? "final" : "draft";
      },
    });
  }

  /**
   * @param {ViewContent} content
   * @param {Settings} settings that it answers
   */
  #showControls(content, settings) {
    this.#panel.update(content);
    const season = content.controls.find(({ key }) => key === "season.year");
    this.#seasonYear = season?.kind === "slider" ? String(season.value) : "";
    this.#since?.update(content.updates);
    const isRestated = queryOf(content.restated) !== "";
    this.#restated = isRestated ? { option: content.restated, of: queryOf(settings) } : null;
    if (this.#pins) this.#pins.button.hidden = content.controls.length === 0;
    this.#pins?.update();
  }

  /**
   * @param {ViewContent} content
   * @param {boolean} isFinal
   */
  #showAnswer(
    { headline, sentence, label, changes, complaints, controls, chapters, pins },
    isFinal,
  ) {
    const isChanged = queryOf(without(changes, "facts")) !== "";
    const yours = this.#pins ? "Your scenario" : "Your assumptions";
    if (isFinal) announce(`${headline}. ${sentence}`);
    [this.#headline.textContent, this.#sentence.textContent] = [headline, sentence];
    [this.#badge.textContent, this.#label.textContent] = [isChanged ? yours : "The base", label];
    this.#badge.classList.toggle("own", isChanged);
    this.#desk.node.dataset.credit = label && `${isChanged ? yours : "The base"}: ${label}.`;
    this.#mark.hidden = controls.length === 0;
    this.#reset.hidden = !isChanged && complaints.length === 0;
    this.#complaints.update(complaints);
    const [lead, ...later] = chapters;
    this.#offer.update(
      Boolean(this.#pins) && controls.length > 0 && !lead && complaints.length === 0,
    );
    this.#actions.hidden = !lead;
    this.#desk.show(lead, !isFinal);
    // A draft leaves out what is slow to make, so the last of each stands in.
    const [reasons, compared] = [later.filter(isWhy), later.filter(isComparison)];
    if (isFinal || reasons.length > 0) this.#why.update(reasons, !isFinal);
    if (isFinal || compared.length > 0 || pins.length === 0)
      this.#comparison.update(compared, !isFinal);
    const told = this.#since?.take(later, !isFinal) ?? later;
    const rest = told.filter((chapter) => !isWhy(chapter) && !isComparison(chapter));
    this.#rest.update(rest, !isFinal);
  }
}

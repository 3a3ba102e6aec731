// Fit and Checks: a headline, and chapters to read.

/** @import { Context } from "./stock-page.js" */
/** @import { View, ViewContent } from "./types.js" */
import { currentPlace } from "./address.js";
import { chapterList } from "./chapters.js";
import { element } from "./dom.js";
import { only } from "./settings.js";
import { complaintsBox } from "./words.js";

export class ReadingView {
  #name;
  #context;
  #chapters;
  #headline = element("h2", { class: "headline" }, "Working it out…");
  #sentence = element("p", { class: "sentence" });
  #complaints = complaintsBox();
  #asked = "";

  /**
   * @param {View} name
   * @param {Context} context
   */
  constructor(name, context) {
    const { lifetime, checks } = context;
    this.#name = name;
    this.#context = context;
    this.#chapters = chapterList("rest", lifetime);
    if (name === "checks") checks.onFindings = () => lifetime.aborted || this.#ask();
    this.node = element(
      "div",
      { class: "board", id: "board", "data-state": "waiting" },
      this.#headline,
      this.#sentence,
      name === "checks" && checks.node,
      this.#complaints.node,
      this.#chapters.node,
    );
  }

  follow() {
    if (JSON.stringify(this.#request()) !== this.#asked) this.#ask();
  }

  onStudyChange() {}

  #request() {
    const { units, settings } = currentPlace();
    return { units, settings: only(settings, "assumptions", "facts") };
  }

  #ask() {
    const request = this.#request();
    this.#asked = JSON.stringify(request);
    if (this.node.dataset.state !== "waiting") this.node.dataset.state = "asked";
    const onAnswer = (/** @type {ViewContent} */ content) => this.#show(content);
    this.#context.answers.ask({ view: this.#name, request, wantsDraft: false, onAnswer });
  }

  /** @param {ViewContent} content */
  #show({ headline, sentence, complaints, chapters }) {
    if (this.#context.lifetime.aborted) return;
    [this.#headline.textContent, this.#sentence.textContent] = [headline, sentence];
    this.#complaints.update(complaints);
    this.#chapters.update(chapters, false);
    this.node.dataset.state = "final";
  }
}

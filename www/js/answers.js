// Answers to a moving control: a draft at once, and the refined view when the control rests.
//
// Drafts come from a second worker, so that they never wait behind a refinement.

/** @import { Study } from "./study.js" */
/** @import { Request, View, ViewContent } from "./types.js" */
import { takeWorker } from "./remote.js";
import { MAIN_KEYS } from "./settings.js";

const DRAFT = { trials: 1000, replicates: 250 };
const REST_MS = 250;

/**
 * @typedef {object} Question
 * @property {View} view
 * @property {Partial<Request>} request without its trials and replicates
 * @property {boolean} wantsDraft
 * @property {(content: ViewContent, state: { isLatest: boolean, isFinal: boolean }) => void} onAnswer
 */

export class Answers {
  #study;
  /** @type {{ worker: ReturnType<typeof takeWorker>, holds: string, isLoading: boolean } | null} */
  #drafter = null;
  /** @type {Question | null} */
  #latest = null;
  #isBusy = { draft: false, final: false };
  #timer = 0;

  /** @param {Study} study */
  constructor(study) {
    this.#study = study;
    study.lifetime.addEventListener("abort", () => {
      this.#latest = null;
      this.#drafter?.worker.end();
    });
  }

  /** Whether a control that is moved now gets its draft without waiting. */
  get isReady() {
    return this.#drafter?.holds === this.#refits();
  }

  /**
   * A newer question replaces any that is still waiting.
   * @param {Question} question
   */
  ask(question) {
    this.#latest = question;
    clearTimeout(this.#timer);
    this.#answer(question.wantsDraft ? "draft" : "final");
  }

  /**
   * A draft that no later question replaces.
   * @param {View} view
   * @param {Partial<Request>} request
   */
  draft(view, request) {
    return this.#content({ view, request }, "draft");
  }

  /** @param {"draft" | "final"} stage */
  async #answer(stage) {
    const [question, study] = [this.#latest, this.#study];
    if (!question || this.#isBusy[stage]) return;
    this.#isBusy[stage] = true;
    const isProjected = question.view in MAIN_KEYS;
    if (isProjected || question.view === "assumptions") this.#prepareDrafter(question);
    const wasRefitting = study.isRefitting && isProjected;
    const content = await this.#content(question, stage).catch((error) => study.onFailure(error));
    this.#isBusy[stage] = false;
    const isLatest = question === this.#latest;
    if (content && (isLatest || (stage === "draft" && question.view === this.#latest?.view)))
      question.onAnswer(content, { isLatest, isFinal: stage === "final" && !wasRefitting });
    if (isLatest && stage === "final") return;
    if (stage === "draft" && !isLatest && this.#latest?.wantsDraft)
      return void this.#answer("draft");
    clearTimeout(this.#timer);
    if (content) this.#timer = setTimeout(() => this.#answer("final"), REST_MS);
  }

  /**
   * @param {Pick<Question, "view" | "request">} question
   * @param {"draft" | "final"} stage
   * @returns {Promise<ViewContent>}
   */
  #content({ view, request }, stage) {
    const study = this.#study;
    if (stage === "final") {
      const replicates = study.isRefitting ? DRAFT.replicates : study.replicates;
      return study.call("content", view, { ...request, trials: study.trials, replicates });
    }
    const worker = this.isReady && !this.#drafter?.worker.hasEnded ? this.#drafter?.worker : null;
    return (
      worker?.call("content", view, this.#draftOf(request)) ??
      study.call("content", view, this.#draftOf(request))
    );
  }

  /**
   * @param {Partial<Request>} request
   * @returns {Partial<Request>}
   */
  #draftOf(request) {
    const trials = Math.min(this.#study.trials, DRAFT.trials);
    return { ...request, trials, replicates: DRAFT.replicates, is_draft: true };
  }

  /** Tells one set of the refits that drafts use from another. */
  #refits() {
    const { seed, done, assumed } = this.#study;
    // An assumption's draft is a fit, which needs no refits.
    if (this.#latest?.view === "assumptions") return "assumptions";
    return `${seed} ${Math.min(done, DRAFT.trials)} ${assumed}`;
  }

  /** @param {Question} question answered once unseen, which leaves the worker ready for the next */
  async #prepareDrafter({ view, request }) {
    const [study, isNew, refits] = [this.#study, this.#drafter === null, this.#refits()];
    const needsRefits = view !== "assumptions";
    if ((needsRefits && study.isRefitting) || this.isReady || this.#drafter?.isLoading) return;
    const drafter = (this.#drafter ??= { worker: takeWorker(), holds: "", isLoading: false });
    drafter.isLoading = true;
    try {
      if (isNew) await drafter.worker.call("open", study.entry.source);
      await drafter.worker.call("useSeed", study.seed);
      if (needsRefits) await this.#copyRefits(drafter.worker);
      await drafter.worker.call("content", view, this.#draftOf(request));
      drafter.holds = refits;
    } catch {
      // The study's own worker goes on making the drafts.
    }
    drafter.isLoading = false;
    study.onChange(false);
  }

  /** @param {ReturnType<typeof takeWorker>} worker gets the base's, and those of the study on screen */
  async #copyRefits(worker) {
    const { assumed, assumptions, done, entry, isAsCarried } = this.#study;
    if (done === 0) return;
    const isCarried = isAsCarried && done === entry.refits?.trials;
    const ofBase = (isCarried && entry.refits?.load()) || this.#study.call("save", DRAFT.trials);
    await worker.call("restore", await ofBase);
    if (assumed)
      await worker.call(
        "restore",
        await this.#study.call("save", DRAFT.trials, assumptions),
        assumptions,
      );
  }
}

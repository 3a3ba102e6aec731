// Chapters from the engine, set on the page and changed in place.

/** @import { Chapter, Figure, Table, Verdict } from "./types.js" */
import { chart } from "./chart.js";
import { arrange, element, partsByKey, refiller } from "./dom.js";
import { table, chapterWords } from "./words.js";

const GRADES = { passed: "Passed", caution: "Take care", failed: "Failed", open: "No verdict" };

/**
 * @param {Verdict} verdict
 * @returns {HTMLElement[]}
 */
function verdictWords({ grade, finding, rule }) {
  const mark = element("strong", { class: `verdict ${grade}` }, GRADES[grade]);
  return [
    element("p", { class: "finding" }, mark, " ", finding),
    element("p", { class: "quiet" }, rule),
  ];
}

/**
 * @param {HTMLElement} node holds the charts
 * @param {AbortSignal} lifetime
 * @returns {(figures: Figure[], isDraft: boolean) => void}
 */
export function chartList(node, lifetime) {
  const chartsOf = partsByKey(lifetime, (id, life) => chart(id, life, "h3"));
  return (figures, isDraft) => {
    const parts = chartsOf(figures.map(({ id }) => id));
    arrange(
      node,
      parts.map((part) => part.node),
    );
    node.hidden = parts.length === 0;
    parts.forEach((part, at) => part.update(figures[at], isDraft));
  };
}

/**
 * @param {string} id
 * @param {AbortSignal} lifetime
 * @returns {{ node: HTMLElement, update: (chapter: Chapter, isDraft: boolean) => void }}
 */
function chapterPart(id, lifetime) {
  const [title, words] = [element("h2"), element("div", { class: "words" })];
  const [tables, figures] = [
    element("div", { class: "tables" }),
    element("div", { class: "figures" }),
  ];
  const summary = element("summary");
  const fold = element("details", {}, summary);
  const node = element("section", { class: "chapter", id: `chapter-${id}` });
  const fillWords = refiller(
    words,
    (/** @type {Pick<Chapter, "verdict" | "paragraphs" | "warnings">} */ text) => [
      ...(text.verdict ? verdictWords(text.verdict) : []),
      ...chapterWords(text),
    ],
  );
  const fillTables = refiller(tables, (/** @type {Table[]} */ all) => all.flatMap(table));
  const fillFigures = chartList(figures, lifetime);
  /** @type {Chapter} */
  let latest;

  /**
   * @param {Chapter} chapter
   * @param {boolean} isDraft
   */
  function update(chapter, isDraft) {
    latest = chapter;
    const { verdict, paragraphs, warnings, is_folded: isFolded } = chapter;
    [title.textContent, title.hidden] = [chapter.title, chapter.title === ""];
    fillWords({ verdict, paragraphs, warnings });
    const kinds = [chapter.figures.length > 0 && "charts", chapter.tables.length > 0 && "numbers"];
    summary.textContent = `Show the ${kinds.filter(Boolean).join(" and ")}`;
    summary.setAttribute("aria-label", `${summary.textContent}: ${chapter.title}`);
    fold.hidden = !kinds.some(Boolean);
    // A comparison is read from its table; anything else, from its charts.
    const contents = id === "options" ? [tables, figures] : [figures, tables];
    arrange(node, isFolded ? [title, words, fold] : [title, words, ...contents]);
    if (isFolded && !fold.open) return;
    if (isFolded) arrange(fold, [summary, ...contents]);
    fillTables(chapter.tables);
    fillFigures(chapter.figures, isDraft);
  }

  fold.addEventListener("toggle", () => update(latest, false));
  return { node, update };
}

/**
 * @param {string} name of the list's class
 * @param {AbortSignal} lifetime
 * @returns {{ node: HTMLElement, update: (chapters: Chapter[], isDraft: boolean) => void }}
 */
export function chapterList(name, lifetime) {
  const [node, partsOf] = [element("div", { class: name }), partsByKey(lifetime, chapterPart)];
  return {
    node,
    update(chapters, isDraft) {
      const parts = partsOf(chapters.map(({ id }) => id));
      arrange(
        node,
        parts.map((part) => part.node),
      );
      parts.forEach((part, at) => part.update(chapters[at], isDraft));
    },
  };
}

// Chapters from the engine, set on the page and changed in place.

/** @import { Chapter, Figure, Table, Verdict } from "./types.js" */
import { chart } from "./chart.js";
import { arrange, element, partsByKey, refiller } from "./dom.js";
import { fold } from "./fold.js";
import { fitTablesIn, table } from "./table.js";
import { notice, paragraphs } from "./words.js";

/** @typedef {{ node: HTMLElement, update: (chapter: Chapter, isDraft: boolean) => void }} Part */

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
 * @param {AbortSignal} lifetime
 * @returns {(figures: Figure[], isDraft: boolean) => HTMLElement[]} their charts, for the caller to place
 */
export function chartNodes(lifetime) {
  const chartsOf = partsByKey(lifetime, (id, life) => chart(id, life, "h3"));
  return (figures, isDraft) =>
    chartsOf(figures.map(({ id }) => id)).map(({ node, update }, at) => {
      update(figures[at], isDraft);
      return node;
    });
}

/**
 * @param {HTMLElement} node holds the charts
 * @param {AbortSignal} lifetime
 * @returns {(figures: Figure[], isDraft: boolean) => void}
 */
export function chartList(node, lifetime) {
  const nodesOf = chartNodes(lifetime);
  return (figures, isDraft) => {
    arrange(node, nodesOf(figures, isDraft));
    node.hidden = figures.length === 0;
  };
}

/**
 * A chapter's pieces, for the caller to place.
 * @param {AbortSignal} lifetime
 */
export function chapterPieces(lifetime) {
  const [words, warnings, tables, figures] = ["words", "warnings", "tables", "figures"].map(
    (name) => element("div", { class: name, hidden: "" }),
  );
  const fillWords = refiller(words, (/** @type {[Verdict | null, string[]]} */ [verdict, all]) => [
    ...(verdict ? verdictWords(verdict) : []),
    ...paragraphs(all),
  ]);
  const fillWarnings = refiller(warnings, (/** @type {string[]} */ all) => [
    notice("Take care", all),
  ]);
  const fillTables = refiller(tables, (/** @type {Table[]} */ all) => all.flatMap(table));
  return {
    words,
    warnings,
    tables,
    figures,
    /** @param {Pick<Chapter, "verdict" | "paragraphs" | "warnings">} chapter */
    fillText(chapter) {
      fillWords([chapter.verdict, chapter.paragraphs]);
      fillWarnings(chapter.warnings);
    },
    /** @param {Table[]} all */
    fillTables(all) {
      fillTables(all);
      fitTablesIn(tables);
    },
    fillFigures: chartList(figures, lifetime),
  };
}

/**
 * A chapter whose words are on the page.
 * @param {string} id
 * @param {AbortSignal} lifetime
 * @returns {Part}
 */
export function openChapter(id, lifetime) {
  const { words, warnings, tables, figures, ...fill } = chapterPieces(lifetime);
  const [title, summary] = [element("h2"), element("summary")];
  const more = element("details", {}, summary);
  const node = element("section", { class: "chapter", id: `chapter-${id}` });
  /** @type {Chapter} */
  let latest;

  /** @type {Part["update"]} */
  function update(chapter, isDraft) {
    latest = chapter;
    [title.textContent, title.hidden] = [chapter.title, chapter.title === ""];
    fill.fillText(chapter);
    const kinds = [chapter.figures.length > 0 && "charts", chapter.tables.length > 0 && "numbers"];
    summary.textContent = `Show the ${kinds.filter(Boolean).join(" and ")}`;
    summary.setAttribute("aria-label", `${summary.textContent}: ${chapter.title}`);
    more.hidden = !kinds.some(Boolean);
    // A comparison is read from its table; anything else, from its charts.
    const contents = id === "options" ? [tables, warnings, figures] : [warnings, figures, tables];
    arrange(node, [title, words, ...(chapter.is_folded ? [warnings, more] : contents)]);
    if (chapter.is_folded && !more.open) return;
    if (chapter.is_folded) arrange(more, [summary, figures, tables]);
    fill.fillTables(chapter.tables);
    fill.fillFigures(chapter.figures, isDraft);
  }

  more.addEventListener("toggle", () => update(latest, false));
  return { node, update };
}

/**
 * A chapter that shows only its title, its grade and its warnings until it is opened.
 * @param {string} id
 * @param {AbortSignal} lifetime
 * @returns {Part}
 */
export function foldedChapter(id, lifetime) {
  const { words, warnings, tables, figures, ...fill } = chapterPieces(lifetime);
  const [title, grade] = [element("span"), element("strong")];
  const whole = fold(`fold-${id}`, element("span", {}, title, grade), words, figures, tables);
  const node = element("section", { id: `chapter-${id}` }, whole, warnings);
  /** @type {Chapter} */
  let latest;

  /** @type {Part["update"]} */
  function update(chapter, isDraft) {
    latest = chapter;
    const { verdict } = chapter;
    [title.textContent, grade.hidden] = [chapter.title || "More", !verdict];
    if (verdict)
      [grade.className, grade.textContent] = [`verdict ${verdict.grade}`, GRADES[verdict.grade]];
    fill.fillText(chapter);
    if (!whole.open && isDraft) return;
    fill.fillTables(chapter.tables);
    if (whole.open) fill.fillFigures(chapter.figures, isDraft);
  }

  whole.addEventListener("toggle", () => update(latest, false));
  return { node, update };
}

/**
 * @param {string} name of the list's class
 * @param {AbortSignal} lifetime
 * @param {(id: string, lifetime: AbortSignal) => Part} [make]
 * @returns {{ node: HTMLElement, update: (chapters: Chapter[], isDraft: boolean) => void }}
 */
export function chapterList(name, lifetime, make = openChapter) {
  const [node, partsOf] = [element("div", { class: name }), partsByKey(lifetime, make)];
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

// The same steps by touch on a phone, and by keyboard on a desktop.

import { pageTest, tabTo } from "./support.js";

export const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true };

/** As on iOS, a tap on a button or a link leaves the focus where it was. */
const keepFocus = (page) =>
  page.addInitScript(() =>
    addEventListener(
      "mousedown",
      (event) => event.target.closest("button, a, summary") && event.preventDefault(),
    ),
  );

/** Tab runs off the end of the page, so it goes whichever way the element lies. */
async function focus(page, locator) {
  await locator.waitFor();
  const isAbove = await locator.evaluate(
    (node) =>
      document.activeElement !== document.body &&
      node.compareDocumentPosition(document.activeElement) & Node.DOCUMENT_POSITION_FOLLOWING,
  );
  await tabTo(page, locator, isAbove ? "Shift+Tab" : "Tab");
}

function hand(page, isTouch) {
  async function strike(locator, key) {
    if (isTouch) return locator.tap();
    await focus(page, locator);
    await page.keyboard.press(key);
  }
  async function unfold(locator) {
    await locator.waitFor({ state: "attached" });
    const shut = locator.locator(
      "xpath=ancestor::*[parent::details[not(@open)]][not(self::summary)]/../summary",
    );
    while ((await shut.count()) > 0) await strike(shut.first(), "Enter");
  }
  return {
    isTouch,
    unfold,
    async press(locator, key = "Enter") {
      await unfold(locator);
      await strike(locator, key);
    },
    /** Without Enter. */
    async type(label, text) {
      const box = page.getByLabel(`${label}, exactly`);
      await unfold(box);
      await (isTouch ? box.tap() : focus(page, box));
      await page.keyboard.press("ControlOrMeta+a");
      await page.keyboard.type(String(text));
    },
  };
}

export const keyboard = (page) => hand(page, false);
export const finger = (page) => hand(page, true);

/** `run` gets the page, a hand and the test's context. */
export function byBothHands(name, run, { prepare, ...options } = {}) {
  pageTest(`${name}, by touch`, (page, context) => run(page, finger(page), context), {
    ...PHONE,
    ...options,
    prepare: (page) => Promise.all([keepFocus(page), prepare?.(page)]),
  });
  pageTest(`${name}, by keyboard`, (page, context) => run(page, keyboard(page), context), {
    ...options,
    prepare,
  });
}

export const named = (page, name, role = "button") =>
  page.getByRole(role, { name, includeHidden: true });

export const fields = (page) =>
  page.evaluate(() => location.hash).then((hash) => new URLSearchParams(hash.slice(1)));

/** Whether all of it is on the screen, with nothing over its middle. */
export const isInView = (locator) =>
  locator.evaluate((node) => {
    const { left, top, right, bottom } = node.getBoundingClientRect();
    const [line] = node.getClientRects();
    const front =
      line && document.elementFromPoint(line.x + line.width / 2, line.y + line.height / 2);
    return (
      top >= -1 &&
      left >= 0 &&
      bottom <= innerHeight + 1 &&
      right <= innerWidth &&
      node.contains(front)
    );
  });

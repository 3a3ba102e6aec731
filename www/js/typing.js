// Any action uses what the controls show. A tap on a phone leaves the focus in the box that was
// typed in, so its text would otherwise not count until Enter.

const ACTIONS = "a, button, summary";
const TYPED = "input:is([type=number], [type=text], :not([type])), textarea";

let wasRefused = false;

/** Stops the click that ended the typing: it was meant for another number than the one that stays. */
export function refuseTyping() {
  wasRefused = true;
}

addEventListener("pointerdown", () => (wasRefused = false), true);
addEventListener("keydown", () => (wasRefused = false), true);
addEventListener(
  "click",
  (event) => {
    if (!(event.target instanceof Element && event.target.closest(ACTIONS))) return;
    const box = document.activeElement;
    if (box instanceof HTMLElement && box.matches(TYPED)) box.blur();
    if (!wasRefused) return;
    wasRefused = false;
    event.preventDefault();
    event.stopPropagation();
  },
  true,
);

import { byId } from "./dom.js";
import { stepMatch } from "./reader.js";

/** @param {KeyboardEvent} event */
export function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
  if (event.target instanceof HTMLSelectElement || byId("ranges").contains(document.activeElement)) return;
  const action = actionFor(event.key);
  if (!action) return;
  event.preventDefault();
  action();
}

/**
 * @param {string} key
 * @returns {(() => void) | undefined}
 */
function actionFor(key) {
  const query = /** @type {HTMLInputElement} */ (byId("query"));
  const stops = [query, ...byId("hits").querySelectorAll("a")];
  const at = stops.indexOf(/** @type {HTMLAnchorElement} */ (document.activeElement));
  if (key === "ArrowDown" && at >= 0) return () => stops[at + 1]?.focus();
  if (key === "ArrowUp" && at > 0) return () => stops[at - 1].focus();
  if (at === 0) return undefined;
  if (key === "/") {
    return () => {
      query.focus();
      query.select();
    };
  }
  if (byId("reader").hidden) return undefined;
  if (key === "n") return () => stepMatch(1);
  if (key === "p" || key === "N") return () => stepMatch(-1);
  if (key === "Escape") return () => byId("close").click();
  return undefined;
}

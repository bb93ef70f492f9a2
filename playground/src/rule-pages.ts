import { byId } from "./dom.js";

/** HTML by rule, made from docs/rules by the build. It holds nothing of the user's. */
declare const RULE_PAGES: Record<string, string>;

const dialog = byId<HTMLDialogElement>("rules");
const chooser = byId<HTMLSelectElement>("rule");
const page = byId("rule-page");

export function showRule(id = chooser.value): void {
  chooser.value = id;
  page.innerHTML = RULE_PAGES[id] ?? "";
  if (!dialog.open) dialog.showModal();
  page.scrollTop = 0;
}

chooser.append(...Object.keys(RULE_PAGES).map((id) => new Option(id)));
chooser.onchange = () => showRule();
byId("close-rules").onclick = () => dialog.close();
dialog.onclick = ({ target }) => {
  const linked = (target as Element).closest<HTMLElement>("[data-rule]")?.dataset.rule;
  if (target === dialog) dialog.close();
  else if (linked) {
    showRule(linked);
    page.focus();
  }
};

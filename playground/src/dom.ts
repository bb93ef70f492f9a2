type Child = Node | string | false | undefined;

export function byId<Element extends HTMLElement>(id: string): Element {
  return document.getElementById(id) as Element;
}

/** Strings become text nodes, so nothing that the user wrote is ever read as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children.filter((child) => child !== false && child !== undefined));
  return made;
}

export function button(className: string, onClick: () => void, ...children: Child[]): HTMLButtonElement {
  return Object.assign(element("button", className, ...children), { type: "button", onclick: onClick });
}

/** A message, with what stands in backticks as code. */
export function prose(text: string): HTMLElement {
  const parts = text
    .split(/`([^`]+)`/)
    .map((part, at) => (at % 2 ? element("code", "", part) : part.replace(/\bline (?=\d)/g, "line\u00a0")));
  return element("span", "", ...parts);
}

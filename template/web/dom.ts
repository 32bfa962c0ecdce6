/** An element of index.html. */
export function find<Found extends HTMLElement = HTMLElement>(selector: string): Found {
  return document.querySelector(selector)!;
}

/** A new element. Strings become text, never markup, so what a chain says is safe here. */
export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export function notice(kind: "pending" | "done" | "failed", title: string, detail: string) {
  return make("p", { className: `notice ${kind}` }, make("strong", {}, title), ` ${detail}`);
}

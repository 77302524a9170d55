/** Builds an element for the grid or a chart. Strings become text nodes, so a name holding markup stays a name. */
export function element(tag: string, className: string, ...children: (string | Node)[]): HTMLElement {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children);
  return node;
}

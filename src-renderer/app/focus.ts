/** Moving the focus further than Tab does: a table of fifty names has hundreds of fields. */

const CONTROLS = 'button, input, select, summary, [tabindex]';
const TEXT_INPUT = 'input:not([type]), input[type=text]';

export const isField = (target: EventTarget | null): target is HTMLElement =>
  target instanceof HTMLElement && target.matches('select, input:not([type=radio], [type=range], [type=checkbox])');

const controlsIn = (scope: ParentNode) =>
  [...scope.querySelectorAll<HTMLElement>(CONTROLS)].filter(
    (control) => control.tabIndex >= 0 && !control.matches(':disabled') && control.checkVisibility(),
  );

/** The control that a key stands for is in the element whose `data-key` is that key. */
export function focusByKey(key: string): void {
  const holder = document.querySelector(`[data-key="${key}"]`);
  if (holder) controlsIn(holder).at(0)?.focus();
}

/** The first control after the panel that `from` is in, or the last one before it. */
function pastPanel(from: Element, backwards: boolean): HTMLElement | undefined {
  const panel = from.closest('.panel, header, footer') ?? from;
  const outside = controlsIn(from.closest('dialog') ?? document).filter((control) => !panel.contains(control));
  const follows = (control: Element) => (panel.compareDocumentPosition(control) & Node.DOCUMENT_POSITION_FOLLOWING) > 0;
  if (backwards) return outside.findLast((control) => !follows(control)) ?? outside.at(-1);
  return outside.find(follows) ?? outside.at(0);
}

/** The field in the same column of the next row, or of the one before. */
function inColumn(from: Element, backwards: boolean): HTMLElement | undefined {
  const cell = from.matches(TEXT_INPUT) ? from.closest('td') : null;
  const row = backwards ? cell?.parentElement?.previousElementSibling : cell?.parentElement?.nextElementSibling;
  return (cell && row?.children.item(cell.cellIndex)?.querySelector<HTMLElement>(TEXT_INPUT)) ?? undefined;
}

/** These keys work in a field, and F6 and the arrows in a dialog too. */
export function moveFocus(event: KeyboardEvent): void {
  const { key, target, shiftKey, ctrlKey, metaKey, altKey } = event;
  if (!(target instanceof Element) || ctrlKey || metaKey || altKey || event.isComposing) return;
  if (key === 'Escape' && isField(target) && !target.closest('dialog')) target.blur();

  const isVertical = (key === 'ArrowDown' || key === 'ArrowUp') && !shiftKey;
  const next = key === 'F6' ? pastPanel(target, shiftKey) : isVertical && inColumn(target, key === 'ArrowUp');
  if (!next) return;
  event.preventDefault();
  next.focus();
  if (isVertical && next instanceof HTMLInputElement) next.select();
}

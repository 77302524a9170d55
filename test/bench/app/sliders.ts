/** The time from a move of a what-if slider to the frame that shows its figures and both boundary charts. */
import type { Page } from 'playwright-core';
import { untilIdle } from './window.ts';

export interface Redraw {
  totalMs: number;
  /** The part of it from the call's leaving the page to its answer's arrival. */
  serviceMs: number;
  /** Until the figures are final. That is later if the redraw was at `fast`. */
  finalMs: number;
}

/** Each slider in turn, each time to a new figure, so that no two moves ask the same question. */
function moves(count: number): [label: string, size: number][] {
  const sliders: [label: string, step: number][] = [
    ['Spot', -0.5],
    ['Volatility', 0.5],
    ['Correlation', 0.01],
    ['Time', 3],
  ];
  return Array.from({ length: count }, (_, k) => {
    const [label, step] = sliders[k % sliders.length];
    return [label, step * (1 + Math.floor(k / sliders.length))];
  });
}

/** Runs in the page. */
async function timeMove(slider: HTMLInputElement, size: number): Promise<Redraw> {
  const plots = () => [...document.querySelectorAll('[role=img] svg')].map((plot) => plot.innerHTML);
  const figures = () => document.querySelector('[aria-label="What-if figures"] table')?.textContent;
  const before = [figures(), ...plots()];
  const isBusy = () => document.querySelector('[aria-label="What if"][aria-busy=true]') !== null;
  const isRedrawn = (): boolean => {
    if (answered === 0) return false;
    const after = [figures(), ...plots()];
    return after.length >= 3 && after.every((drawn, k) => drawn !== before[k]);
  };
  let [sent, answered] = [0, 0];
  const send = Reflect.get(WebSocket.prototype, 'send');
  const parse = JSON.parse;
  WebSocket.prototype.send = function (message) {
    sent ||= performance.now();
    send.call(this, message);
  };
  JSON.parse = (text: string): unknown => {
    if (text.startsWith('{"type":"result"') || text.includes('"provisional":{')) answered = performance.now();
    return parse(text);
  };
  const painted = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  const start = performance.now();
  slider.value = String(size);
  slider.dispatchEvent(new Event('input', { bubbles: true }));
  do await painted();
  while (isBusy() && !isRedrawn());
  const [totalMs, serviceMs] = [performance.now() - start, answered - sent];
  while (isBusy()) await painted();
  const finalMs = performance.now() - start;
  [WebSocket.prototype.send, JSON.parse] = [send, parse];
  if (!isRedrawn()) throw new Error('A move was not redrawn.');
  return { totalMs, serviceMs, finalMs };
}

/** Opens the position from the Book, and moves its sliders `count` times. */
export async function redraws(page: Page, label: string, count: number): Promise<Redraw[]> {
  await page.getByRole('navigation').getByRole('button', { name: 'Book' }).click();
  await page.getByRole('row').filter({ hasText: label }).locator('[col-id=position]').dblclick();
  await page.locator('[role=img] svg').nth(1).waitFor();
  await untilIdle(page, 'main');
  const timings: Redraw[] = [];
  for (const [name, size] of moves(count)) {
    timings.push(await page.getByRole('slider', { name, exact: true }).evaluate(timeMove, size));
  }
  return timings;
}

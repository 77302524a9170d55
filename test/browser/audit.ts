/**
 * axe-core on every screen, tab and dialog, in both themes. Reaching a place costs far more than checking it, so each
 * is checked by the test that is there anyway, and `otherTabs` sweeps up the tabs that its test had no reason to open.
 */
import { expect } from 'vitest';
import { accessibilityFaults, button, dialog, showTab } from './desk.ts';

/** The names of the tabs that have been checked on each page. */
const checked = new WeakMap();

const openTabs = (page) => page.locator('[role=tab][aria-selected=true]').allInnerTexts();

/** The open dialog, or else the whole window, unless `within` selects a part. */
export async function here(page, within) {
  const tabs = await openTabs(page);
  checked.set(page, [...(checked.get(page) ?? []), ...tabs]);
  expect.soft(await accessibilityFaults(page, within), tabs.join()).toEqual([]);
}

export async function tab(page, name) {
  await showTab(page, name);
  await here(page, '[role=tabpanel]');
}

export async function otherTabs(page) {
  const scope = (await dialog(page).count()) > 0 ? dialog(page) : page;
  const all = await scope.locator('[role=tab]').allInnerTexts();
  for (const name of all.filter((each) => !checked.get(page)?.includes(each))) await tab(page, name);
}

/** Each opens by the keyboard, closes on Escape, and hands the focus back to its button. */
export async function dialogs(page, openers) {
  for (const opener of openers) {
    await button(page, opener).press('Enter');
    await dialog(page).waitFor();
    expect.soft(await accessibilityFaults(page), opener).toEqual([]);
    await page.keyboard.press('Escape');
    await button(page, opener).and(page.locator(':focus')).waitFor();
  }
}

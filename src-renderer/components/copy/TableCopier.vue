<script setup lang="ts">
/**
 * Copies any table or grid for a spreadsheet: by a button on the one under the pointer, or by Ctrl+C
 * where no text is selected. The app has one of these.
 */
import { onBeforeUnmount, ref, shallowRef, useTemplateRef } from 'vue';
import { counted } from '../../../src-main/common/text.ts';
import { useMessages } from '../../state/messages.ts';
import { clipboardText } from './cells.ts';
import { cellsOf, copyableAround, copyableNear } from './sources.ts';

const BUTTON_WIDTH = 48;

const messages = useMessages();
const button = useTemplateRef<HTMLElement>('button');
/** Outside an open dialog the button would be inert, so it moves into it. */
const offer = shallowRef<{ table: HTMLElement; host: Element; top: string; left: string } | null>(null);
const copied = ref(false);

/** At the end of the first heading, where there is room and no figure, however far the table is scrolled. */
function placeOn(table: HTMLElement): { top: string; left: string } {
  const frames = [table];
  for (let frame = table.parentElement; frame; frame = frame.matches('dialog') ? null : frame.parentElement) {
    if (getComputedStyle(frame).overflowY !== 'visible') frames.push(frame);
  }
  const bounds = frames.map((frame) => frame.getBoundingClientRect());
  const firstEnd = table.querySelector('th, td, [role=columnheader]')?.getBoundingClientRect().right ?? 0;
  return {
    top: `${Math.max(...bounds.map(({ top }) => top))}px`,
    left: `${Math.max(firstEnd - BUTTON_WIDTH, ...bounds.map(({ left }) => left))}px`,
  };
}

function follow({ target }: Event) {
  if (!(target instanceof Element) || target === button.value) return;
  const table = copyableAround(target);
  if (table === offer.value?.table) return;
  offer.value = table && { table, host: table.closest('dialog') ?? document.body, ...placeOn(table) };
  copied.value = false;
}

async function copy(table: HTMLElement) {
  const cells = await cellsOf(table);
  await navigator.clipboard.writeText(clipboardText(cells));
  copied.value = table === offer.value?.table;
  const caution = table.closest('.faded, .unsettled, [aria-busy=true]') ? ' Their figures are stale.' : '';
  messages.say(`Copied ${counted(cells.length, 'row')}, ready to paste into a spreadsheet.${caution}`);
}

function onKey(event: KeyboardEvent) {
  const { key, ctrlKey, metaKey, altKey, shiftKey, target } = event;
  const pointedAt = offer.value?.table;
  // A key can change the screen under a pointer that has not moved.
  if (!ctrlKey && !metaKey) offer.value = null;
  if (key.toLowerCase() !== 'c' || !(ctrlKey || metaKey) || altKey || shiftKey || !(target instanceof Element)) return;
  const isTyping = target.matches('textarea, input:not([type=radio], [type=checkbox], [type=range])');
  if (isTyping || getSelection()?.isCollapsed === false) return;
  const table = copyableAround(target) ?? (pointedAt?.isConnected ? pointedAt : copyableNear(target));
  if (!table) return;
  event.preventDefault();
  copy(table).catch(messages.fail);
}

const listening = new AbortController();
const always = { capture: true, signal: listening.signal };
addEventListener('pointermove', follow, always);
addEventListener('pointerover', follow, always);
addEventListener('scroll', () => (offer.value = null), always);
addEventListener('keydown', onKey, always);
onBeforeUnmount(() => listening.abort());
</script>

<template>
  <Teleport v-if="offer" :to="offer.host">
    <button
      ref="button"
      type="button"
      tabindex="-1"
      :aria-label="copied ? 'Copied' : 'Copy table'"
      title="Copy for a spreadsheet (Ctrl+C)"
      :style="{ top: offer.top, left: offer.left, width: `${BUTTON_WIDTH}px` }"
      @click="copy(offer.table)"
    >
      {{ copied ? 'Copied' : 'Copy' }}
    </button>
  </Teleport>
</template>

<style scoped>
button {
  position: fixed;
  z-index: 10;
  height: 20px;
  padding: 0;
  color: var(--accent);
  font-size: 11px;
  translate: 0 2px;
}
</style>

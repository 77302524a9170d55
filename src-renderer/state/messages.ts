/** The line at the foot of the window, and the changes that can be undone. */
import { defineStore } from 'pinia';
import { shallowRef } from 'vue';
import { messageOf } from '../service/client.ts';

interface Change {
  text: string;
  undo: () => Promise<void>;
}

export const useMessages = defineStore('messages', () => {
  const current = shallowRef<{ text: string; failed?: boolean; undoable?: boolean } | null>(null);
  const changes: Change[] = [];

  function say(text: string, undo?: Change['undo']) {
    if (undo) changes.push({ text, undo });
    current.value = { text, undoable: undo !== undefined };
  }

  function fail(error: unknown) {
    current.value = { text: messageOf(error), failed: true };
  }

  async function undoLast() {
    const change = changes.pop();
    if (!change) {
      say('There is nothing to undo.');
      return;
    }
    await change.undo();
    say(`Undone: ${change.text}`);
  }

  return { current, say, fail, undoLast, dismiss: () => (current.value = null) };
});

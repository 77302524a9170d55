import { ref, shallowRef } from 'vue';
import { messageOf } from '../service/client.ts';

/** One piece of work at a time, and how the last one went. The status bar would be hidden behind the dialog. */
export function useAction() {
  const busy = ref(false);
  const outcome = shallowRef<{ text: string; failed: boolean } | null>(null);

  /** `work` resolves to what to tell the user, if anything. */
  async function act(work: () => Promise<string | undefined>) {
    if (busy.value) return;
    [busy.value, outcome.value] = [true, null];
    try {
      const text = await work();
      if (text) outcome.value = { text, failed: false };
    } catch (error) {
      outcome.value = { text: messageOf(error), failed: true };
    } finally {
      busy.value = false;
    }
  }

  return { busy, outcome, act };
}

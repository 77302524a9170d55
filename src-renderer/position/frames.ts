/** The time slider of a view that has a frame for each of several dates. */
import { computed, ref } from 'vue';
import { dayOf, type Drawn, type Subject } from './pictures/edges.ts';

/** A dividend is two frames at one time: just before it and just after. */
export function frameLabel(times: number[], index: number, subject: Subject): string {
  const day = dayOf(subject, times[index]);
  if (times[index] === times[index + 1]) return `${day}, cum-dividend`;
  if (times[index] === times[index - 1]) return `${day}, ex-dividend`;
  if (times[index] === 0) return `${day}, today`;
  return index === times.length - 1 ? `${day}, expiry` : day;
}

type Framed = Drawn<{ frames: { time: number }[] }>;

/** `opening` is the frame to show until the slider is moved. */
export function useFrames(drawn: () => Framed | null, opening = () => 0) {
  const chosen = ref<number>();
  const times = computed(() => drawn()?.view.frames.map((frame) => frame.time) ?? [0]);
  const index = computed({
    get: () => Math.min(chosen.value ?? opening(), times.value.length - 1),
    set: (value) => (chosen.value = value),
  });
  const slider = computed(() => {
    const subject = drawn()?.subject;
    const reading = subject ? frameLabel(times.value, index.value, subject) : '';
    return { label: 'Date', max: times.value.length - 1, reading };
  });
  return { index, slider };
}

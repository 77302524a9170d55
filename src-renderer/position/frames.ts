/** The time slider of a view that has a frame for each of several dates. */
import { computed, ref } from 'vue';
import { dayOf, type Drawn, type Subject } from '../boundary/edges.ts';

/** A dividend is two frames at one time: just before it and just after. */
export function frameLabel(times: number[], index: number, subject: Subject): string {
  const day = dayOf(subject, times[index]);
  if (times[index] === times[index + 1]) return `${day}, cum-dividend`;
  if (times[index] === times[index - 1]) return `${day}, ex-dividend`;
  if (times[index] === 0) return `${day}, today`;
  return index === times.length - 1 ? `${day}, expiry` : day;
}

/**
 * The slider stops at today, and at the frames that `shows` something: where exercise is ruled out there is nothing to
 * look at. It opens on the first of those. `index` is the frame's place in the view, and `stop` the slider's.
 */
export function useFrames<Frame extends { time: number }>(
  drawn: () => Drawn<{ frames: Frame[] }> | null,
  shows: (frame: Frame) => boolean,
) {
  const chosen = ref<number>();
  const frames = computed(() => drawn()?.view.frames ?? []);
  const stops = computed(() => {
    const kept = frames.value.flatMap((frame, i) => (shows(frame) || frame.time === 0 ? [i] : []));
    return kept.length > 0 ? kept : [0];
  });
  const opening = () => Math.max(stops.value.indexOf(frames.value.findIndex(shows)), 0);
  const stop = computed({
    get: () => Math.min(chosen.value ?? opening(), stops.value.length - 1),
    set: (value) => (chosen.value = value),
  });
  const index = computed(() => stops.value[stop.value]);
  const slider = computed(() => {
    const subject = drawn()?.subject;
    const times = frames.value.map(({ time }) => time);
    return {
      label: 'Date',
      max: stops.value.length - 1,
      reading: subject ? frameLabel(times, index.value, subject) : '',
    };
  });
  return { index, stop, slider };
}

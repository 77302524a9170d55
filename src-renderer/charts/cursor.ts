/** A pointer for the keyboard: the arrow keys move it over a chart, which answers as it does to the mouse. */
import type { XY } from './marks.ts';

/** As shares of the chart: fine enough to land on every cell of a matrix of fifty names, and with Shift a stride. */
const [STEP, STRIDE] = [0.01, 0.05];
const MIDDLE: XY = [0.5, 0.5];
const DIRECTIONS: Partial<Record<string, XY>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

function tell({ currentTarget }: Event, type: 'mousemove' | 'mouseout', [across, down]: XY) {
  const drawing = (currentTarget as Element).querySelector('svg, canvas');
  if (!drawing) return;
  const { left, top, width, height } = drawing.getBoundingClientRect();
  const place = { clientX: left + across * width, clientY: top + down * height };
  drawing.dispatchEvent(new MouseEvent(type, { ...place, bubbles: true }));
}

/** The listeners for the element that holds a chart. The first arrow puts the cursor in the middle. */
export function keyboardCursor() {
  let at: XY | undefined;
  return {
    keydown(event: KeyboardEvent) {
      const direction = DIRECTIONS[event.key];
      if (!direction) return;
      event.preventDefault();
      const length = event.shiftKey ? STRIDE : STEP;
      const moved = (share: number, way: number) => Math.min(Math.max(share + way * length, 0), 1);
      at = at ? [moved(at[0], direction[0]), moved(at[1], direction[1])] : MIDDLE;
      tell(event, 'mousemove', at);
    },
    blur(event: FocusEvent) {
      if (at) tell(event, 'mouseout', at);
      at = undefined;
    },
  };
}

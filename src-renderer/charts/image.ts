/** A chart as a PNG image that can stand alone: with its title, its explanation, its legend and its caution. */
import { getInstanceByDom } from 'echarts/core';
import type { Palette } from '../state/theme.ts';
import type { ColorScale, LegendKey, Picture } from './picture.ts';

/** Pixels of the image to each of the screen's, so that it prints sharply. */
const SHARPNESS = 2;
const [MARGIN, LINE_HEIGHT, GAP, KEY_GAP, MARK_WIDTH, SCALE_WIDTH, MARK_HEIGHT] = [14, 18, 5, 14, 16, 90, 10];
const DASHES = { line: [], dashed: [5, 3], dotted: [2, 2] };
const AREA_OPACITY = 0.28;

type Pen = CanvasRenderingContext2D;

/** Something that flows along a line, as a word does. It is drawn from its left edge and the line's middle. */
interface Piece {
  width: number;
  draw: (x: number, y: number) => void;
}

function text(pen: Pen, words: string, font: string, color: string): Piece {
  pen.font = font;
  return {
    width: pen.measureText(words).width,
    draw(x, y) {
      Object.assign(pen, { font, fillStyle: color, textBaseline: 'middle' });
      pen.fillText(words, x, y);
    },
  };
}

function mark(pen: Pen, { mark: kind, color }: LegendKey): Piece {
  return {
    width: MARK_WIDTH,
    draw(x, y) {
      pen.save();
      Object.assign(pen, { fillStyle: color, strokeStyle: color, lineWidth: 2 });
      pen.globalAlpha = kind === 'area' ? AREA_OPACITY : 1;
      pen.beginPath();
      if (kind === 'dot') pen.arc(x + MARK_WIDTH / 2, y, MARK_HEIGHT / 2, 0, 2 * Math.PI);
      else if (kind === 'area' || kind === 'block') pen.rect(x, y - MARK_HEIGHT / 2, MARK_WIDTH, MARK_HEIGHT);
      else {
        pen.setLineDash(DASHES[kind]);
        pen.moveTo(x, y);
        pen.lineTo(x + MARK_WIDTH, y);
        pen.stroke();
      }
      pen.fill();
      pen.restore();
    },
  };
}

function gradient(pen: Pen, { colors }: ColorScale): Piece {
  return {
    width: SCALE_WIDTH,
    draw(x, y) {
      const ramp = pen.createLinearGradient(x, y, x + SCALE_WIDTH, y);
      colors.forEach((color, i) => ramp.addColorStop(i / (colors.length - 1), color));
      pen.fillStyle = ramp;
      pen.fillRect(x, y - MARK_HEIGHT / 2, SCALE_WIDTH, MARK_HEIGHT);
    },
  };
}

/** An entry of the legend, which stays on one line. */
function entry(...parts: Piece[]): Piece {
  return {
    width: parts.reduce((width, part) => width + part.width + GAP, KEY_GAP - GAP),
    draw(x, y) {
      for (const part of parts) {
        part.draw(x, y);
        x += part.width + GAP;
      }
    },
  };
}

/** Each paragraph starts a line, and wraps at `width`. */
function layOut(paragraphs: Piece[][], width: number): { height: number; draw: (top: number) => void } {
  const placed: { piece: Piece; x: number; line: number }[] = [];
  let lines = 0;
  for (const pieces of paragraphs) {
    let x = Infinity;
    for (const piece of pieces) {
      if (x + piece.width > width) [x, lines] = [0, lines + 1];
      placed.push({ piece, x, line: lines });
      x += piece.width;
    }
  }
  return {
    height: lines * LINE_HEIGHT,
    draw: (top) => placed.forEach(({ piece, x, line }) => piece.draw(MARGIN + x, top + (line - 0.5) * LINE_HEIGHT)),
  };
}

async function drawingIn(plot: HTMLElement): Promise<HTMLImageElement> {
  const holder = plot.querySelector<HTMLElement>('[_echarts_instance_]');
  const chart = holder && getInstanceByDom(holder);
  if (!chart) throw new Error('The chart is not drawn yet. Try again in a moment.');
  const image = new Image();
  const flat = holder.querySelector('svg');
  // ECharts' own SVG text does not escape the quotes around a font's name. Asked for more pixels than the screen
  // has, it leaves a WebGL layer out.
  image.src = flat
    ? `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(flat))}`
    : chart.getDataURL();
  await image.decode();
  return image;
}

/** In base64. `plot` holds the chart as it is on screen, so a surface keeps the angle that it was turned to. */
export async function imageOf(
  plot: HTMLElement,
  { legend = [], scale, caution = '' }: Picture,
  { title, explanation }: { title: string; explanation: string },
  palette: Palette,
): Promise<string> {
  const { clientWidth: width, clientHeight: height } = plot;
  const drawing = await drawingIn(plot);
  const canvas = document.createElement('canvas');
  const pen = canvas.getContext('2d');
  if (!pen) throw new Error('This browser cannot draw an image.');
  const small = (words: string, color = palette.muted) => text(pen, words, `12px ${palette.font}`, color);
  const bold = (words: string) => text(pen, words, `600 14px ${palette.font}`, palette.text);
  const wordsOf = (sentence: string) => sentence.match(/\S+\s*/g) ?? [];
  const keys = [
    ...(scale ? [entry(small(`${scale.label}: ${scale.low}`), gradient(pen, scale), small(scale.high))] : []),
    ...legend.map((key) => entry(mark(pen, key), small(key.label))),
  ];
  const above = layOut([wordsOf(title).map(bold), wordsOf(explanation).map((word) => small(word))], width);
  const below = layOut([keys, wordsOf(caution).map((word) => small(word, palette.marker))], width);
  const plotTop = MARGIN + above.height + GAP;
  canvas.width = SHARPNESS * (width + 2 * MARGIN);
  canvas.height = SHARPNESS * (plotTop + height + GAP + below.height + MARGIN);
  pen.fillStyle = palette.panel;
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.scale(SHARPNESS, SHARPNESS);
  above.draw(MARGIN);
  pen.drawImage(drawing, MARGIN, plotTop, width, height);
  below.draw(plotTop + height + GAP);
  return canvas.toDataURL('image/png').replace(/^.*?,/, '');
}

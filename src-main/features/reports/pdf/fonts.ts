/**
 * Sets text in whichever font has each character. Roboto has Latin, Greek and Cyrillic. The Noto families come in
 * slices of a few hundred characters: only the slices in use are read, and only their glyphs in use are embedded.
 */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { create, type Font } from 'fontkit';
import type { TFontDictionary } from 'pdfmake/interfaces';

export const MAIN_FONT = 'Roboto';
/** In order of preference. The Chinese one also has kana, arrows and other symbols. */
const FALLBACKS = ['sc', 'jp', 'kr', 'hebrew', 'arabic', 'thai', 'devanagari'].map((script) => `noto-sans-${script}`);
/** They are variable fonts, and some are hairline unless told otherwise. */
const REGULAR_WEIGHT = 400;

const PLAIN = /^[\x20-\x7e−–“”’×·±≈…]*$/;
const RIGHT_TO_LEFT_PHRASE =
  /[\p{sc=Hebrew}\p{sc=Arabic}][\p{scx=Hebrew}\p{scx=Arabic} ]*[\p{scx=Hebrew}\p{scx=Arabic}]/gu;

const packages = createRequire(import.meta.url);
const graphemes = new Intl.Segmenter('en');

export interface Run {
  text: string;
  font: string;
}

interface FontSubset {
  name: string;
  file: string;
  ranges: number[][];
}

function slicesOf(family: string): FontSubset[] {
  const slices = packages(`@fontsource-variable/${family}/unicode.json`) as Record<string, string>;
  return Object.entries(slices).map(([key, ranges]) => {
    const name = `${family}-${key.replace(/[[\]]/g, '')}`;
    return {
      name,
      file: `@fontsource-variable/${family}/files/${name}-wght-normal.woff2`,
      ranges: ranges.split(',').map((range) => range.match(/[\da-f]+/gi)?.map((hex) => parseInt(hex, 16)) ?? []),
    };
  });
}

const codesOf = (text: string): number[] => Array.from(text, (character) => character.codePointAt(0) ?? 0);
const codeName = (code: number): string => `[U+${code.toString(16).toUpperCase().padStart(4, '0')}]`;

/** The font turns each word round, but words are always laid out from the left. */
const inReadingOrder = (text: string): string =>
  text.replace(RIGHT_TO_LEFT_PHRASE, (phrase) => phrase.split(' ').reverse().join(' '));

export class Typesetter {
  /** The fonts that the text set so far needs, as pdfmake takes them. */
  readonly fonts: TFontDictionary;
  /** Whether a character was written as its code, because no font has it. */
  hasGaps = false;
  private readonly faces = new Map<string, Font>();
  private readonly mainFile = packages.resolve('pdfmake/fonts/Roboto/Roboto-Regular.ttf');
  private readonly chosen = new Map<string, string | undefined>();
  private slices: FontSubset[] | undefined;

  constructor() {
    this.fonts = { [MAIN_FONT]: { normal: this.mainFile, bold: this.mainFile.replace(/Regular(?=\.ttf$)/, 'Medium') } };
  }

  set(text: string): string | Run[] {
    return PLAIN.test(text) ? text : this.runs(text);
  }

  /** The text as stretches of one font each. */
  runs(text: string): Run[] {
    const runs: Run[] = [];
    for (const { segment } of graphemes.segment(inReadingOrder(text.normalize('NFC')))) {
      for (const piece of this.piecesOf(segment)) {
        const last = runs.at(-1);
        if (last?.font === piece.font) last.text += piece.text;
        else runs.push(piece);
      }
    }
    return runs;
  }

  /** A letter stays in one font with its marks, if any font has them all. */
  private piecesOf(text: string): Run[] {
    if (!this.chosen.has(text)) this.chosen.set(text, this.fontFor(codesOf(text)));
    const font = this.chosen.get(text);
    if (font) return [{ text, font }];
    const characters = Array.from(text);
    if (characters.length > 1) return characters.flatMap((character) => this.piecesOf(character));
    this.hasGaps = true;
    return [{ text: codeName(codesOf(text)[0]), font: MAIN_FONT }];
  }

  private fontFor(codes: number[]): string | undefined {
    if (this.draws(this.mainFile, codes)) return MAIN_FONT;
    this.slices ??= FALLBACKS.flatMap(slicesOf);
    const [first] = codes;
    const slice = this.slices
      .filter(({ ranges }) => ranges.some((range) => first >= range[0] && first <= range[range.length - 1]))
      .find(({ file }) => this.draws(packages.resolve(file), codes));
    if (!slice) return undefined;
    // pdfmake hands the pair to PDFKit, which its types do not say. A weight given by name would be PDFKit's key for
    // the font, and every slice would be drawn with the first one's glyphs.
    const source = [packages.resolve(slice.file), { wght: REGULAR_WEIGHT }] as unknown as string;
    this.fonts[slice.name] = { normal: source, bold: source };
    return slice.name;
  }

  private draws(file: string, codes: number[]): boolean {
    const face = this.faces.get(file) ?? (create(readFileSync(file)) as Font);
    this.faces.set(file, face);
    return codes.every((code) => face.hasGlyphForCodePoint(code));
  }
}

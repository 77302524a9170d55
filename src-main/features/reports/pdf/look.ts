/** The page and its colours. Lengths are points. */
export const PAGE = { size: 'A4', width: 842, side: 32, top: 34, bottom: 40 } as const;
export const TEXT_WIDTH = PAGE.width - 2 * PAGE.side;

export const INK = {
  text: '#1a212c',
  muted: '#586374',
  line: '#dde2e9',
  lineStrong: '#aab3c0',
  raised: '#f0f3f7',
  warning: '#8a5200',
  /** The base, and then the scenarios. */
  series: ['#1f5fbf', '#d1560f', '#0e8a80', '#8552c4', '#b8497d', '#6b7a1e', '#1a212c'],
};

export const FONT_SIZE = { title: 17, heading: 11, body: 8.5, note: 7.5, table: 7, detail: 6 };

/**
 * Pictures of a job's exercise region and value, as plain data for charts. Times are years from today, and assets are
 * numbered as in the job. A null is a gap: there is no such figure at that point. Two frames or points at the same time
 * are the moments before and after a jump, as at a dividend.
 */

/** The two assets of a slice; the others stay at today's spots. */
export interface AssetPair {
  first: number;
  second: number;
}

export interface PlaneRequest extends AssetPair {
  kind: 'plane';
  /** Draws the first frame alone: today's, or that of the next moment at which exercise is not ruled out. */
  firstFrameOnly?: boolean;
  /** The two axes of an earlier picture. Each is kept for as long as today's spot and the near edges lie inside it. */
  keepRanges?: [[number, number], [number, number]];
}

export type ViewRequest =
  | { kind: 'time' }
  | ({ kind: 'mix' } & AssetPair)
  | PlaneRequest
  | { kind: 'simplex' }
  | { kind: 'moves' }
  | { kind: 'profile'; asset: number };

export type ViewKind = ViewRequest['kind'];

/** A point of the boundary, as the payoff's underlying level. */
export interface Edge {
  level: number;
  /** How far `level` may be off. */
  error: number;
  /** Whether that is small enough to trade on. Charts set the rest apart. */
  reliable: boolean;
}

/** A stretch of levels in which exercising is optimal. A null end is open: it runs off the range. */
export interface Band {
  from: Edge | null;
  to: Edge | null;
}

/** The exercise region against time, when `assets` move together from today's spots. */
export interface TimeView {
  kind: 'time';
  assets: number[];
  todayLevel: number;
  strike: number;
  /** Time never decreases. A jump, as at a dividend, is two points at the same time. */
  points: { time: number; bands: Band[]; dTime: number | null }[];
  /** Bermudan: the region exists at the points' times only, so do not join them. */
  discrete: boolean;
  dividendTimes: number[];
}

/** The boundary against the mix and time: the slices of a chart, or a surface. */
export interface MixView {
  kind: 'mix';
  /** The axis is `asset`'s share of its own amount wS plus that of `against`. */
  asset: number;
  against: number | 'strike';
  shares: number[];
  todayShare: number;
  todayLevel: number;
  times: number[];
  /** By time, then share: the edge nearest to the strike. */
  edges: (Edge | null)[][];
  /** The first and second derivatives of the level by the share, at the first of `times`. */
  slope: (number | null)[];
  curvature: (number | null)[];
}

export type Point = [x: number, y: number];

/** The exercise region in the plane of two spots, at several times. */
export interface PlaneView extends AssetPair {
  kind: 'plane';
  firstRange: [number, number];
  secondRange: [number, number];
  today: Point;
  frames: {
    time: number;
    /** One polygon for each sheet, clipped to the ranges: its outline, then any holes. */
    sheets: Point[][][];
    /** The boundary itself, without the stretches that are only the picture's frame. */
    edges: { points: Point[]; reliable: boolean }[];
  }[];
}

/** The boundary over every mix of a basket of three assets with positive weights. */
export interface SimplexView {
  kind: 'simplex';
  /** The simplex is cut into `divisions`² triangles. */
  divisions: number;
  /** Each triangle's corners, as the three assets' shares. */
  cells: number[][][];
  todayShares: number[];
  /** At each time, the edge at each triangle's centre. */
  frames: { time: number; edges: (Edge | null)[] }[];
}

/** How far each asset must move alone, today, to reach the edge of the exercise region. */
export interface MovesView {
  kind: 'moves';
  exerciseNow: boolean;
  /** For each of the job's assets; null where no move of that one alone reaches it. `error` is in units of `move`. */
  moves: ({ spot: number; move: number; error: number; reliable: boolean } | null)[];
}

/** Today's price, and one asset's delta and gamma, against that asset's spot. */
export interface ProfileView {
  kind: 'profile';
  asset: number;
  todaySpot: number;
  points: { spot: number; price: number; intrinsic: number; delta: number; gamma: number; exercise: boolean }[];
}

export type View = (TimeView | MixView | PlaneView | SimplexView | MovesView | ProfileView) & {
  /** A sentence to show with the chart, when a gap in it may not be a true one. */
  caveat?: string;
};
export type ViewOf<Kind extends ViewKind> = Extract<View, { kind: Kind }>;

/**
 * The boundary b = ln f over one period of the curves, with τ the time left in the period and L its length:
 *
 *     b(τ) = b₀ + ζ·Σ cⱼTⱼ(2ζ − 1),    ζ² = (τ/L)·(1 + λL)/(1 + λτ)
 *
 * The boundary leaves its known value b₀ at the period's end like √τ and levels off after a time 1/λ. So does ζ.
 */
import { add, at, both, bothAt, div, mul, mulAdd, set, sub } from '../shared/pair';

export const MOST_PANELS = 2048;
export const MOST_TERMS = 48;

/** This class and the others here only name the fields of static memory: none is ever constructed. */
export class Panel {
  length: f64 = 0;
  /** The yields r of the leg received and q of the leg paid. */
  received: f64 = 0;
  paid: f64 = 0;
  vol: f64 = 0;
  /** The inverse of the time after which drift and discounting outweigh diffusion. */
  stiffness: f64 = 0;
  /** λ */
  levelling: f64 = 0;
  /** b₀ */
  endValue: f64 = 0;
  /** The time from its end to expiry. */
  beyond: f64 = 0;
  terms: i32 = 0;
}

/** Parallel moves of the curves, for the Greeks. They move no quadrature point, so the figures are smooth in them. */
class Shift {
  received: f64 = 0;
  paid: f64 = 0;
  vol: f64 = 0;
}

/** The fields, then the coefficients. */
const FIELD_BYTES = 80;
const PANEL_BYTES = FIELD_BYTES + 8 * MOST_TERMS;
const PANELS = memory.data(MOST_PANELS * PANEL_BYTES, 16);

export const shift = changetype<Shift>(memory.data(24));

export function panelAt(index: i32): Panel {
  return changetype<Panel>(PANELS + usize(index * PANEL_BYTES));
}

export function coefficientsOf(panel: Panel): usize {
  return changetype<usize>(panel) + FIELD_BYTES;
}

/** ζ at two times left. */
export function stretch(panel: Panel, life: v128): v128 {
  const scaled = mul(life, both(1 / panel.length + panel.levelling));
  return f64x2.sqrt(div(scaled, mulAdd(life, both(panel.levelling), both(1))));
}

/** The time left at which ζ is `zeta`. */
export function lifeAt(panel: Panel, zeta: f64): f64 {
  const square = zeta * zeta;
  return (square * panel.length) / (1 + panel.levelling * panel.length * (1 - square));
}

/** b at two values of ζ, by Clenshaw's recurrence. */
export function boundaryAt(panel: Panel, zeta: v128): v128 {
  const coefficients = coefficientsOf(panel);
  const y = sub(add(zeta, zeta), both(1));
  const twice = add(y, y);
  let next = both(0);
  let afterNext = next;
  for (let j = panel.terms - 1; j > 0; j--) {
    const own = mulAdd(twice, next, sub(bothAt(coefficients, j), afterNext));
    afterNext = next;
    next = own;
  }
  return mulAdd(zeta, mulAdd(y, next, sub(bothAt(coefficients, 0), afterNext)), both(panel.endValue));
}

/** b at the period's start, where ζ and every Tⱼ are 1. */
export function startingBoundary(panel: Panel): f64 {
  let sum = panel.endValue;
  for (let j = 0; j < panel.terms; j++) sum += at(coefficientsOf(panel), j);
  return sum;
}

/** Lengthens the series with zeros, which leaves the boundary as it is. */
export function extend(panel: Panel, terms: i32): void {
  for (let j = panel.terms; j < terms; j++) set(coefficientsOf(panel), j, 0);
  panel.terms = terms;
}

/** The distance in b over which the value changes shape, with `life` to go. */
export function naturalLength(panel: Panel, life: f64): f64 {
  return panel.vol * Math.sqrt(life / (1 + panel.stiffness * life));
}

/** The ticket's fixed choices, in the desk's words. */
import { PAYOFF_KINDS, PAYOFFS } from '../../src-main/common/payoffs.ts';

export const KINDS = [
  { value: 'option', label: 'Option' },
  { value: 'shares', label: 'Shares' },
] as const;

export const RIGHTS = [
  { value: 'put', label: 'Put' },
  { value: 'call', label: 'Call' },
] as const;

export const PAYOFF_CHOICES = PAYOFF_KINDS.map((value) => ({ value, label: PAYOFFS[value].label }));

export const STYLES = [
  { value: 'american', label: 'American' },
  { value: 'european', label: 'European' },
  { value: 'bermudan', label: 'Bermudan' },
] as const;

export const METHODS = [
  { value: 'auto', label: 'Automatic' },
  { value: 'integral', label: 'Integral equation' },
  { value: 'front-fixed', label: 'Front fixing' },
  { value: 'layer', label: 'Layer potential' },
  { value: 'projection', label: 'Projection' },
  { value: 'obstacle', label: 'Obstacle (grid)' },
  { value: 'regression', label: 'Regression (simulation)' },
] as const;

export const ACCURACIES = [
  { value: 'fast', label: 'Fast' },
  { value: 'standard', label: 'Standard' },
  { value: 'high', label: 'High' },
] as const;

export const labelOf = (choices: readonly { value: string; label: string }[], value: string) =>
  choices.find((choice) => choice.value === value)?.label ?? value;

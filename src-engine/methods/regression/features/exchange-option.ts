/**
 * Margrabe's value of the right to receive a lognormal amount R and pay another, P. With s the deviation of ln(R/P),
 *
 *     value = R·Φ(ln(R/P)/s + s/2) − P·Φ(ln(R/P)/s − s/2)
 */
import { normalCdf, normalDensity } from '../../../math/normal.ts';
import { TINY } from './features.ts';

export class ExchangeOption {
  value = 0;
  /** The value's derivative by the amount received, and minus that by the amount paid. */
  receivedDelta = 0;
  paidDelta = 0;
  /** Its derivative by the deviation. */
  vega = 0;

  set(received: number, paid: number, deviation: number): void {
    const spread = Math.max(deviation, TINY);
    const distance = Math.log(received / paid) / spread || 0;
    this.receivedDelta = normalCdf(distance + spread / 2);
    this.paidDelta = normalCdf(distance - spread / 2);
    this.value = received * this.receivedDelta - paid * this.paidDelta;
    this.vega = received * normalDensity(distance + spread / 2);
  }
}

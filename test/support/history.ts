/** Made-up daily closes: lognormal, with one common factor, on weekdays up to `end`. */

function normals(seed) {
  let state = seed;
  const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

function weekdays(count, end) {
  const dates = [];
  for (const day = new Date(end); dates.length < count; day.setUTCDate(day.getUTCDate() - 1)) {
    if (day.getUTCDay() % 6 !== 0) dates.unshift(day.toISOString().slice(0, 10));
  }
  return dates;
}

/** A wide CSV. Asset i starts at 100 and has a volatility of 20% + 5% × (i mod 5). */
export function syntheticHistory({ names, days = 300, end = '2025-06-30', correlation = 0.4, seed = 20250630 }) {
  const normal = normals(seed);
  const prices = names.map(() => 100);
  const rows = weekdays(days, end).map((date) => {
    const common = normal();
    for (const i of prices.keys()) {
      const shock = Math.sqrt(correlation) * common + Math.sqrt(1 - correlation) * normal();
      prices[i] *= Math.exp(((0.2 + 0.05 * (i % 5)) / Math.sqrt(252)) * shock);
    }
    return [date, ...prices.map((price) => price.toFixed(4))];
  });
  return [['date', ...names], ...rows].map((row) => `${row.join(',')}\n`).join('');
}

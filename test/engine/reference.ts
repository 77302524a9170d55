/** Jobs with independent reference values; each case in cases/ names its source and its tolerances. */
import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { value } from '../../src-engine/index.ts';

export function referenceCases(file, only = /./) {
  const cases = JSON.parse(readFileSync(new URL(`./cases/${file}.json`, import.meta.url), 'utf8'));
  return cases.filter(({ name }) => only.test(name));
}

export function referenceJob(file, name) {
  return referenceCases(file).find((entry) => entry.name === name).job;
}

const flat = (figure) => [figure].flat(2);

/** `method` forces a method; `priceWithin` checks the price alone, to that tolerance. */
export function checkCase({ job, expect: wanted, refuse, uncertainty }, { method, priceWithin } = {}) {
  const run = () => value(method ? { ...job, method } : job);
  if (refuse) return expect(run).toThrow(new RegExp(refuse, 'i'));
  const result = run();
  const checks = priceWithin ? { price: { ...wanted.price, within: priceWithin } } : wanted;
  for (const [path, { value: reference, within }] of Object.entries(checks)) {
    const got = flat(path.split('.').reduce((node, key) => node?.[key], result));
    flat(reference).forEach((entry, i) => {
      if (within === undefined) expect(got[i], path).toBe(entry);
      else
        expect(Math.abs((got[i] ?? NaN) - entry), `${path}[${i}] is ${got[i]}, wanted ${entry}`).toBeLessThanOrEqual(
          within,
        );
    });
  }
  const error = Math.abs(result.price - wanted.price.value);
  expect(error, `errorEstimate is ${result.errorEstimate}`).toBeLessThanOrEqual(
    3 * result.errorEstimate + (uncertainty ?? wanted.price.within),
  );
  if (method) expect(result.method).toBe(method);
  return result;
}

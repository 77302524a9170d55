import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { FILES, openTestService } from '../../../support/service.ts';
import { allContents } from './releases/contents.ts';
import { contentsOf, databaseOf, fileIn, folderWith, RELEASES, rowsOf } from './support.ts';

test.each(RELEASES)('the database that %s wrote opens whole', async (release) => {
  const dataDir = folderWith(databaseOf(release));
  const written = rowsOf(fileIn(dataDir));
  expect(Object.keys(written).filter((table) => written[table].length === 0)).toEqual([]);
  const service = openTestService(dataDir);
  // The service shows neither single closes nor stored results.
  const { price_series, results } = written;
  expect(rowsOf(fileIn(dataDir))).toMatchObject({ price_series, results });
  // A later release may add fields, but not entries.
  expect(await allContents(service.call)).toMatchObject(contentsOf(release));
  await service.close();
});

test('the shipped schema has a fixture: docs/developer/schema.md says how to add one', () => {
  expect(RELEASES.map((name) => Number(name.split('-').at(-1)))).toContain(readdirSync(FILES.migrations).length);
});

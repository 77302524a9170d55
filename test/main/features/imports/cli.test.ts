import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runFrontfix, temporaryFolder } from '../../../support/app.ts';
import { samplePath } from './support.ts';

const dataDir = temporaryFolder();
const frontfix = (args, input) => runFrontfix([...args, '--data-dir', dataDir], { input });
const importing = (portfolio, args, input) => frontfix(['import', '--portfolio', portfolio, ...args], input);

test('import lists what it leaves out, names the options for a second time, and can be undone', async () => {
  const first = await importing('Desk', [samplePath('ib-portfolio')]);
  expect(first.status).toBe(0);
  expect(JSON.parse(first.stdout)).toMatchObject({ added: 3, portfolio: { name: 'Desk', currency: 'USD' } });
  expect(first.stderr).toMatch(/ib-portfolio\.csv, line 7: .*Futures/);
  expect(first.stderr).toMatch(/no figures for OAK and SPX/);

  const again = await importing('Desk', [samplePath('ib-activity')]);
  expect(again).toMatchObject({ status: 1, stdout: '', stderr: expect.stringMatching(/--replace.*--add.*--skip/) });
  const replaced = await importing('Desk', [samplePath('ib-activity'), '--replace']);
  expect(JSON.parse(replaced.stdout)).toMatchObject({ added: 6, removed: 3 });
  expect(JSON.parse((await importing('desk', ['--undo'])).stdout)).toMatchObject({ removed: 6, restored: 3 });

  const workbook = join(temporaryFolder(), 'desk.xlsx');
  await frontfix(['export', '--portfolio', 'Desk', '--out', workbook]);
  const termsIn = ({ stdout }) => JSON.parse(stdout).rows.map(({ terms }) => terms);
  expect(termsIn(await importing('Copy', [workbook]))).toEqual(termsIn(first));
});

test('a bad row or an open question gives status 1, and wrong usage 2', async () => {
  const bad = await importing('Piped', ['-'], 'Symbol,Qty\nOAK,5\nELM,many');
  expect(bad).toMatchObject({ status: 1, stderr: expect.stringMatching(/line 3: .*Quantity is "many"/) });
  expect(JSON.parse(bad.stdout).added).toBe(1);
  const open = await importing('Unsure', ['-'], 'Symbol;Qty\nOAK;1.500');
  expect(open).toMatchObject({ status: 1, stderr: expect.stringContaining('--decimal') });
  const dry = await importing('Unsure', ['-', '--decimal', 'comma', '--dry-run'], 'Symbol;Qty\nOAK;1.500');
  expect(JSON.parse(dry.stdout).rows[0].terms.quantity).toBe(1500);
  expect(await frontfix(['export', '--portfolio', 'Unsure'])).toMatchObject({ status: 1, stdout: '' });
  expect((await importing('Piped', ['-', '--add', '--skip'])).status).toBe(2);
});

test('all the questions about a file come at once', async () => {
  const text = 'Underlying;Expiry;Strike;Right;Qty;Label\nOAK;02/04/2027;1.500;Put;2;Café';
  const { status, stderr } = await importing('Asked', ['-'], Buffer.from(text, 'latin1'));
  expect(status).toBe(1);
  const flagsOf = (line) => /--[\w-]+/.exec(line)[0];
  expect(stderr.trim().split('\n').map(flagsOf)).toEqual(['--decimal', '--date-order', '--encoding']);
});

test('a file of bad rows is told of in a few lines, the cause first', async () => {
  const rows = Array.from({ length: 200 }, (_, i) => `OAK,x${i}`);
  const none = await importing('None', ['-'], ['Symbol,Qty', 'Total,', ...rows].join('\n'));
  expect(none.stderr.trim().split('\n')).toEqual([expect.stringMatching(/no position .* Line 3 .*"x0".* 199 more/)]);
  const some = await importing('Some', ['-'], ['Symbol,Qty', 'ELM,5', '/ES,1', '/CL,1', ...rows].join('\n'));
  const lines = some.stderr.trim().split('\n');
  expect(lines[0]).toMatch(/line 5: .*"x0"/);
  expect(lines).toContainEqual(expect.stringMatching(/lines 3 and 4: .*Futures/));
  expect(lines.length).toBeLessThan(10);
  expect(JSON.parse(some.stdout).leftOut).toHaveLength(202);
});

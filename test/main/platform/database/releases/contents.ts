/** Everything that the service can show of a workspace. */

/** More than any table of a fixture has rows. */
const LAST_ID = 60;
const KINDS = ['portfolios', 'positions', 'calibrations', 'scenarios', 'runs'];

const eachOf = (items, read) => Promise.all(items.map(({ id }) => read(id)));

export async function visibleContents(call) {
  const { settings, portfolios, calibrations } = await call('app.state', {});
  const history = (id) => call('calibrations.history', { id });
  return {
    settings,
    portfolios,
    positions: await eachOf(portfolios, (portfolioId) => call('positions.list', { portfolioId })),
    calibrations: await eachOf(calibrations, (id) => call('calibrations.get', { id })),
    histories: await eachOf(calibrations, history),
    scenarios: (await call('scenarios.list', {})).filter(({ id }) => id !== null),
    runs: await eachOf(await call('runs.list', {}), (id) => call('runs.get', { id })),
  };
}

function unlessMissing(error) {
  if (error.code !== 'not-found') throw error;
}

/** Also what undoing and restoring bring back, so it changes the workspace. */
export async function allContents(call) {
  const asSaved = await visibleContents(call);
  const undone = [];
  for (let id = LAST_ID; id > 0; id--)
    await call('imports.undo', { id }).then((each) => undone.push(each), unlessMissing);
  for (const kind of KINDS) {
    for (let id = 1; id <= LAST_ID; id++) await call(`${kind}.restore`, { id }).catch(unlessMissing);
  }
  return { asSaved, undone, restored: await visibleContents(call) };
}

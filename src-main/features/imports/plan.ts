/** What a statement would do to a portfolio, and doing it. */
import type { Database } from 'better-sqlite3';
import { nameKey, sameName } from '../../common/names.ts';
import { counted, listed } from '../../common/text.ts';
import { change } from '../../platform/database/database.ts';
import { badFile } from '../../platform/tables/options.ts';
import { problem, refusal } from '../../platform/validation.ts';
import { createPortfolio, findPortfolio, getPortfolio } from '../book/portfolios/storage.ts';
import { describe, namesOf } from '../book/positions/describe.ts';
import { listPositions } from '../book/positions/storage.ts';
import { getCalibration } from '../market/calibrations/storage.ts';
import { speller } from '../market/symbols/names.ts';
import type { ImportedRow, ImportOutcome, ImportPlan, ImportRequest, LeftOutRow, OverlapChoice } from './api.ts';
import { newRows, overlapOf } from './overlap.ts';
import type { Holding, Statement } from './statement.ts';
import { originsOf, recordImport } from './storage.ts';

const USUAL_CURRENCY = 'USD';

/** Pasted text has no name by which a later version of it could be known. */
const originOf = ({ broker }: Statement, file: string): string => broker ?? (/\.\w+$/.test(file) ? file : '');

/** A broker's row that names no currency is not taken to be in that of the few that do. */
function currencyOf({ holdings, exactNames }: Statement): string {
  const currencies = [...new Set(holdings.flatMap(({ currency }) => currency ?? (exactNames ? [] : USUAL_CURRENCY)))];
  return currencies.length === 1 && /^[A-Z]{3}$/.test(currencies[0]) ? currencies[0] : USUAL_CURRENCY;
}

function chosenAccounts({ accounts }: Statement, wanted: string[] | undefined): string[] {
  return (wanted ?? accounts).map((name, index) => {
    const found = accounts.find((account) => sameName(account, name));
    if (found !== undefined) return found;
    const rule =
      accounts.length > 0 ? `must be one of the file's: ${listed(accounts)}` : 'is not in the file, which names none';
    throw refusal([problem(`accounts[${index}]`, name, rule)]);
  });
}

function rowOf({ line, terms, account, notes }: Holding, spell: (name: string) => string): ImportedRow {
  const spelt =
    terms.kind === 'shares'
      ? { ...terms, name: spell(terms.name) }
      : { ...terms, legs: terms.legs.map((leg) => ({ ...leg, name: spell(leg.name) })) };
  return { line, terms: spelt, description: describe(spelt), ...(account && { account }), notes };
}

export function planImport(db: Database, statement: Statement, request: ImportRequest): ImportPlan {
  const portfolio = findPortfolio(db, request.portfolio);
  if (portfolio && request.currency && request.currency !== portfolio.currency) {
    throw refusal([problem('currency', request.currency, `must be the portfolio's, ${portfolio.currency}`)]);
  }
  const currency = portfolio?.currency ?? request.currency ?? currencyOf(statement);
  const accounts = chosenAccounts(statement, request.accounts);
  const book = portfolio ? listPositions(db, portfolio.id) : [];
  const assets = request.calibrationId ? getCalibration(db, request.calibrationId).market.assets : [];
  const known = assets.map(({ name }) => name);
  const spell = statement.exactNames ? (name: string) => name : speller(known);

  const isChosen = (account?: string): boolean => !account || !request.accounts || accounts.includes(account);
  const rows: ImportedRow[] = [];
  const leftOut: LeftOutRow[] = statement.leftOut.flatMap(({ account, ...row }) => (isChosen(account) ? [row] : []));
  for (const holding of statement.holdings) {
    const { line, text } = holding;
    if (!isChosen(holding.account)) {
      leftOut.push({ line, text, kind: 'no-position', reason: 'Its account was not chosen.' });
    } else if ((holding.currency ?? currency) !== currency) {
      const reason = `It is in ${holding.currency ?? ''}, and the portfolio is in ${currency}.`;
      leftOut.push({ line, text, kind: 'unsupported', reason });
    } else rows.push(rowOf(holding, spell));
  }

  const priced = new Set(known.map(nameKey));
  const arrival = { origin: originOf(statement, request.file.name), accounts, rows };
  return {
    layout: statement.layout,
    currency,
    accounts: statement.accounts,
    rows,
    leftOut: leftOut.sort((a, b) => a.line - b.line),
    warnings: statement.warnings,
    missingNames: [...new Set(rows.flatMap(namesOf))].filter((name) => !priced.has(nameKey(name))),
    overlap: portfolio ? overlapOf(arrival, book, originsOf(db, portfolio.id)) : null,
  };
}

/** Gives the gravest reason for which a row was left out. */
function nothingToBook(file: string, leftOut: LeftOutRow[]): Error {
  const byKind = Map.groupBy(leftOut, ({ kind }) => kind);
  const rows = byKind.get('bad') ?? byKind.get('unsupported') ?? leftOut;
  const first = rows.at(0);
  const cause = first ? ` Line ${first.line} (${first.text}): ${first.reason}` : '';
  const others = rows.length > 1 ? ` It has ${counted(rows.length - 1, 'more row')} left out.` : '';
  return badFile(file, `has no position that can be booked.${cause}${others}`);
}

/** The plan is made inside the transaction, so that two imports at once cannot both find the portfolio empty. */
export function commitImport(
  db: Database,
  statement: Statement,
  { onOverlap, ...request }: ImportRequest & { onOverlap?: OverlapChoice },
): ImportOutcome {
  return change(db, () => {
    const file = request.file.name;
    const { overlap, currency, leftOut, ...plan } = planImport(db, statement, request);
    if (overlap && !onOverlap) {
      throw refusal([problem('onOverlap', undefined, `must be replace, add or skip. ${overlap.message}`)]);
    }
    // A statement whose positions are all closed may empty an account. One that could not be read may not.
    const isRead = plan.accounts.length > 0 && leftOut.every(({ kind }) => kind !== 'bad');
    const closesAll = overlap !== null && onOverlap === 'replace' && isRead;
    if (plan.rows.length === 0 && !closesAll) throw nothingToBook(file, leftOut);
    const { id } = findPortfolio(db, request.portfolio) ?? createPortfolio(db, { name: request.portfolio, currency });
    const held = overlap?.positions ?? [];
    const rows = onOverlap === 'skip' ? newRows(plan.rows, held) : plan.rows;
    const replaced = onOverlap === 'replace-all' ? listPositions(db, id) : onOverlap === 'replace' ? held : [];
    const record = {
      portfolioId: id,
      file,
      origin: originOf(statement, file),
      rows,
      replaces: replaced.map((old) => old.id),
    };
    return {
      importId: rows.length + replaced.length > 0 ? recordImport(db, record) : null,
      portfolio: getPortfolio(db, id),
      added: rows.length,
      removed: replaced.length,
      skipped: plan.rows.length - rows.length,
    };
  });
}

/** Interactive Brokers' Flex report as XML. An OpenPosition's attributes are named as the columns of its CSV are. */
import { XmlDocument, type XmlElement } from 'xmldoc';
import { quote } from '../../../../src-engine/index.ts';
import { messageOf } from '../../../platform/errors.ts';
import type { ReadOptions } from '../../../platform/tables/api.ts';
import { decode } from '../../../platform/tables/decode.ts';
import { assertWithinLimit, badFile } from '../../../platform/tables/options.ts';
import type { Table } from '../../../platform/tables/table.ts';
import { columnsOf, fieldsOf, type Entry } from '../columns.ts';
import type { Listing } from '../holdings.ts';
import { INTERACTIVE_BROKERS } from './activity.ts';

const ROOT = 'FlexQueryResponse';
const OPENING_BYTES = 400;

/** Looks past a byte-order mark and the zero bytes of UTF-16. */
export function isMarkup(bytes: Buffer): boolean {
  const opening = bytes.toString('latin1', 0, OPENING_BYTES).replaceAll('\0', '');
  return /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?\s*<(\?xml|!|Flex|html)/i.test(opening);
}

function documentOf(file: string, text: string, firstLine: number): XmlDocument {
  if (!/<Flex\w+Response\b/.test(text)) {
    throw badFile(file, 'is XML or HTML, but not a Flex report: save the positions as CSV or XLSX.');
  }
  try {
    return new XmlDocument(text);
  } catch (error) {
    const [cause, place] = messageOf(error).split('\n');
    const line = firstLine + Number(/^Line: (\d+)/.exec(place)?.[1] ?? 0);
    throw badFile(file, `is not valid XML at line ${line}: ${cause.replace(/\.$/, '')}.`);
  }
}

/** A report that is broken out by day has a statement for each. The last of an account holds its positions. */
function statementsIn(file: string, text: string, report: XmlDocument): XmlElement[] {
  const error = report.childNamed('ErrorMessage');
  if (error) throw badFile(file, `is an error from the Flex service, not a report: ${quote(error.val.trim())}.`);
  // The parser takes a document that merely stops for a whole one.
  if (report.name === ROOT && !text.includes(`</${ROOT}`)) {
    throw badFile(file, `is cut short at line ${text.trimEnd().split('\n').length}: download it again.`);
  }
  const all = report.childNamed('FlexStatements')?.childrenNamed('FlexStatement') ?? [];
  const statements = all.filter((statement) => statement.childNamed('OpenPositions'));
  if (statements.length === 0) {
    throw badFile(file, 'is a Flex report without Open Positions: add that section to the query.');
  }
  const byAccount = Map.groupBy(statements, ({ attr }) => attr.accountId);
  return [...byAccount.values()].flatMap((own) => {
    const lastDay = own.at(-1)?.attr.toDate;
    return own.filter(({ attr }) => attr.toDate === lastDay);
  });
}

function entryOf(position: XmlElement, statement: XmlElement, firstLine: number): Entry {
  const line = firstLine + (position.line ?? 0);
  // The symbol and the quantity come first, to be quoted if the row is left out.
  const attributes: Record<string, string> = { symbol: '', position: '', ...position.attr };
  const row = { line, cells: Object.values(attributes).map((text) => text.trim()) };
  const fields = fieldsOf(row, columnsOf({ line, cells: Object.keys(attributes) }));
  return { row, fields: { ...fields, account: fields.account || statement.attr.accountId || '' } };
}

export function readFlexXml(file: string, bytes: Buffer, options: ReadOptions = {}): [Table, Listing] {
  assertWithinLimit([bytes.length]);
  const { text, confirm } = decode(file, bytes, options.encoding);
  const firstLine = text.slice(0, text.indexOf('<')).split('\n').length;
  const statements = statementsIn(file, text, documentOf(file, text, firstLine));
  const entries = statements.flatMap((statement) =>
    statement
      .childrenNamed('OpenPositions')
      .flatMap((section) => section.childrenNamed('OpenPosition'))
      .map((position) => entryOf(position, statement, firstLine)),
  );
  const accounts = statements.map(({ attr }) => attr.accountId);
  return [
    { file, separator: ',', rows: entries.map(({ row }) => row), options, confirm },
    { layout: 'Interactive Brokers Flex report', broker: INTERACTIVE_BROKERS, accounts, entries, leftOut: [] },
  ];
}

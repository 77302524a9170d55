/** Making a report, in a worker. Each format's libraries are loaded on demand. */
import type { ReportFormat } from './api.ts';
import type { BoundaryChart } from './charted.ts';
import type { ReportData } from './gather.ts';
import { reportOf } from './model.ts';
import { printed } from './print.ts';
import type { Report } from './report.ts';

const WRITERS: Record<ReportFormat, (report: Report, charts: BoundaryChart[]) => Promise<Buffer>> = {
  csv: async (report) => (await import('./csv.ts')).writeCsv(report),
  xlsx: async (report) => (await import('./xlsx.ts')).writeXlsx(report),
  pdf: async (report, charts) => (await import('./pdf/document.ts')).writePdf(report, charts),
};

export const REPORT_TASKS = {
  printReport: (data: ReportData) => printed(reportOf(data)),
  async writeReport({ data, charts, format }: { data: ReportData; charts: BoundaryChart[]; format: ReportFormat }) {
    const report = reportOf(data);
    return { base64: (await WRITERS[format](report, charts)).toString('base64'), notices: report.notices };
  },
};

export type ReportTasks = typeof REPORT_TASKS;

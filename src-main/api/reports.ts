export interface ReportCalls {}

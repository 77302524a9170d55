export interface ImportCalls {}

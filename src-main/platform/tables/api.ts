/** Files as calls carry them, and what reading one may have to ask or report. */

/** A file's content, at most 50 MB in one call. The screens never name a path. Pasted text is a file in UTF-8. */
export interface FileBytes {
  name: string;
  base64: string;
}

/** Answers that settle what a file leaves open. */
export interface ReadOptions {
  dateOrder?: 'dmy' | 'mdy';
  decimal?: 'point' | 'comma';
  /** A code page, such as `windows-1252`. */
  encoding?: string;
  /** A workbook's sheet, by name. */
  sheet?: string;
  /** The heading of a history's closes. */
  closeColumn?: string;
  /** Whether 4.5 or 0.045 stands for 4.5%, where there is no percent sign. */
  units?: 'percent' | 'decimal';
}

/** Ask again with `options[option]` set to the value of the chosen answer. */
export interface Question {
  option: keyof ReadOptions;
  message: string;
  choices: { value: string; label: string }[];
}

export interface BadRow {
  file: string;
  /** Counts from 1, as an editor does. */
  line: number;
  message: string;
}

/** Finding all the questions about some files in one go. */
import { ServiceError } from '../errors.ts';
import type { Question, ReadOptions } from './api.ts';
import { Ambiguity } from './options.ts';

export interface LaterQuestions {
  questions: Question[];
  /** What stopped the reading once every question had an answer. */
  refusal?: ServiceError;
}

/**
 * The questions behind `first`, found by reading on as if each had its first answer. Nothing is known of a workbook
 * before its sheet is.
 */
export async function laterQuestions(
  first: Question,
  options: ReadOptions,
  read: (options: ReadOptions) => Promise<unknown>,
): Promise<LaterQuestions> {
  if (first.option === 'sheet' || first.choices.length === 0) return { questions: [] };
  const supposed = { ...options, [first.option]: first.choices[0].value };
  try {
    await read(supposed);
    return { questions: [] };
  } catch (error) {
    if (!(error instanceof ServiceError)) throw error;
    if (!(error instanceof Ambiguity)) return { questions: [], refusal: error };
    if (supposed[error.question.option] !== undefined) return { questions: [] };
    const later = await laterQuestions(error.question, supposed, read);
    return { ...later, questions: [error.question, ...later.questions] };
  }
}

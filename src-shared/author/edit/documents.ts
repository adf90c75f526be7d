import { parseTree, type ParseError } from 'jsonc-parser';
import { InputError, invalid, StreamError } from '../../base/errors';
import { describeFinding, type Finding, type Severity } from '../../base/findings';
import { parseJson } from '../../base/text';
import { labelOf, valueAt, type SyntaxValues } from '../../bits/field';
import { walkTrace, type TraceNode } from '../../bits/trace';
import { formatJson, locator, type TextSpan } from '../../document/json';
import type { EditOf, Outcome, Subject } from './edits';
import { partAt, type PartPlace } from './parts';

export interface Review {
  /** With `blocks`, the text cannot be applied. A value outside its range is an error that can. */
  problems: (TextSpan & { severity: Severity; message: string; blocks: boolean })[];
  /** What would be written, by the paths of the text: descriptors, ranges, meanings and presets. Empty if something blocks. */
  trace: TraceNode[];
}

export const documentText = (subject: Subject, place: PartPlace): string =>
  `${formatJson(partAt(subject, place).values)}\n`;

function valuesOf(text: string): SyntaxValues {
  const values = parseJson(text, 'The document');
  if (typeof values === 'object' && values !== null && !Array.isArray(values)) return values as SyntaxValues;
  throw invalid('document.shape', 'the document must be a JSON object');
}

export function replaceDocument(subject: Subject, { text, ...place }: EditOf<'document'>): Outcome {
  const label = `Edit ${place.nal === undefined ? '' : `NAL unit ${place.nal} of `}unit ${place.unit} as text`;
  return { label, changes: partAt(subject, place).replace(valuesOf(text)).changes };
}

function spanOfJsonFault(text: string): TextSpan {
  const errors: ParseError[] = [];
  try {
    parseTree(text, errors, { allowTrailingComma: true });
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  const { offset = 0, length = 1 } = errors[0] ?? {};
  return { offset, length };
}

/** Says what applying a text would do, and changes nothing. */
export function reviewDocument(subject: Subject, place: PartPlace, text: string): Review {
  const part = partAt(subject, place);
  const locate = locator(text);
  const problemOf = (finding: Finding, blocks: boolean): Review['problems'][number] => {
    const isElsewhere = finding.unit !== undefined;
    const message = isElsewhere ? describeFinding(finding) : finding.message;
    return {
      ...locate(isElsewhere ? [] : (finding.path ?? [])),
      severity: blocks ? 'error' : finding.severity,
      message,
      blocks,
    };
  };
  try {
    const values = valuesOf(text);
    const { findings, trace } = part.replace(values);
    const review: Review = { problems: findings.map((finding) => problemOf(finding, false)), trace };
    walkTrace(trace, ({ name, indices, value, isDerived }, path) => {
      if (value === undefined || isDerived || valueAt(values, path) !== undefined) return;
      const message = `${labelOf(name, indices)} is missing, and will be ${JSON.stringify(value)}`;
      review.problems.push(problemOf({ severity: 'note', rule: 'document.preset', message, path }, false));
    });
    return review;
  } catch (error) {
    if (error instanceof StreamError) return { problems: [problemOf(error.finding, true)], trace: [] };
    if (!(error instanceof InputError)) throw error;
    return {
      problems: [{ ...spanOfJsonFault(text), message: error.message, severity: 'error', blocks: true }],
      trace: [],
    };
  }
}

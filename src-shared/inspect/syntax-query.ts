import { InputError } from '../base/errors';
import { labelOf } from '../bits/field';
import type { TraceNode } from '../bits/trace';

export type Searched = Pick<TraceNode, 'name' | 'indices' | 'value' | 'meaning'>;

const COMPARISONS: Record<string, (a: number, b: number) => boolean> = {
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

const COMPARISON_HELP = 'The comparisons are ==, !=, <, <=, > and >=.';

/** `*` stands for any run of characters. */
function fits(text: string, pattern: string): boolean {
  const [head = '', ...rest] = pattern.split('*');
  const tail = rest.pop();
  if (tail === undefined) return text === head;
  let at = text.startsWith(head) ? head.length : -1;
  for (const piece of rest) {
    const found = at < 0 ? -1 : text.indexOf(piece, at);
    at = found < 0 ? -1 : found + piece.length;
  }
  return at >= 0 && text.length - tail.length >= at && text.endsWith(tail);
}

function valueTest(operator: string, operand: string): (node: Searched) => boolean {
  if (operand === '') throw new InputError(`Give a value after ${operator}, as in pdu_projection_id == 3.`);
  if (/^[^"']*[=<>]/.test(operand))
    throw new InputError(/^[=<>]/.test(operand) ? COMPARISON_HELP : 'Put && or || between two comparisons.');
  const number = operand.startsWith('-') ? -Number(operand.slice(1)) : Number(operand);
  const compare = COMPARISONS[operator];
  if (compare) {
    if (Number.isNaN(number)) throw new InputError(`${operator} needs a number, which "${operand}" is not.`);
    return ({ value }) => typeof value === 'number' && compare(value, number);
  }
  // Any value: the way to name an element whole.
  if (operand === '*') return ({ value }) => value !== undefined && operator !== '!=';
  const text = operand.replace(/^(["'])(.*)\1$/, '$2');
  const isEqual = ({ value, meaning }: Searched): boolean =>
    typeof value === 'number' && !Number.isNaN(number)
      ? value === number
      : [value, meaning].some((each) => typeof each === 'string' && fits(each.toLowerCase(), text));
  return (node) => node.value !== undefined && isEqual(node) !== (operator === '!=');
}

/**
 * A part of a name, or a whole name and a comparison: `pdu_projection_id == 3`, `pdu_*_x > 0x10`, `ath_type == I_TILE`.
 * Letter case does not count. Without a name, a comparison is made with every element.
 */
export function parseSyntaxQuery(query: string): (node: Searched) => boolean {
  const [, typed = '', operator, operand = ''] = /^([^=!<>]*)(==|!=|<=|>=|<|>|=)?(.*)$/s.exec(query.toLowerCase())!;
  const name = typed
    .replaceAll(/\s*([[\]])\s*/g, '$1')
    .replace(/\(\s*\)/, '')
    .trim()
    .replaceAll(/\s+/g, '*');
  if (!operator && operand) throw new InputError(COMPARISON_HELP);
  const pattern = operator && name ? name : `*${name}*`;
  const hasValue = operator ? valueTest(operator, operand.trim()) : () => true;
  const hasIndices = name.includes('[');
  return (node) =>
    fits((hasIndices ? labelOf(node.name, node.indices) : node.name).toLowerCase(), pattern) && hasValue(node);
}

import { InputError } from '../base/errors';
import { parseSyntaxQuery, type Searched } from './syntax-query';

/** A condition on one element. Those with one `subject` name the same elements. */
interface Test {
  subject: string;
  matches(node: Searched): boolean;
}

export type Expression = Test | { operator: '&&' | '||'; operands: Expression[] };

/** The subject of a condition on the frame's number, which no element has as its name. */
const FRAME = 'frame';
const MOST_DEPTH = 100;

/** Operators, brackets and the conditions between them. Brackets and quotes inside a condition belong to it. */
function tokensOf(text: string): string[] {
  const tokens: string[] = [];
  let [term, depth] = ['', 0];
  const endTerm = (): void => {
    if (term.trim()) tokens.push(term.trim());
    [term, depth] = ['', 0];
  };
  for (const [piece] of text.matchAll(/"[^"]*"|(?<!\w)'[^']*'|&&|\|\||[^]/g)) {
    if (piece === '&' || piece === '|') throw new InputError(`Conditions are joined with && or ||, not with ${piece}.`);
    if (piece === '"') throw new InputError('A quote is not closed.');
    if (piece === '&&' || piece === '||' || (piece === '(' && !term.trim()) || (piece === ')' && depth === 0)) {
      endTerm();
      tokens.push(piece);
    } else {
      depth += Number(piece === '(') - Number(piece === ')');
      term += piece;
    }
  }
  endTerm();
  return tokens;
}

function testOf(term: string): Test {
  const matches = parseSyntaxQuery(term);
  const name = /^([^=!<>]*)[=!<>]/.exec(term)?.[1];
  return { subject: name?.trim().toLowerCase() ?? `*${term.toLowerCase()}*`, matches };
}

/** Conditions on one name become one, so that `x > 3 && x < 9` is about one element and not about two of a list. */
function joined(operator: '&&' | '||', all: Expression[]): Expression {
  const operands: Expression[] = [];
  for (const operand of all.flatMap((each) =>
    'operands' in each && each.operator === operator ? each.operands : each,
  )) {
    const at = operands.findIndex(
      (other) => 'subject' in other && 'subject' in operand && other.subject === operand.subject,
    );
    if (at < 0) operands.push(operand);
    else {
      const [a, b] = [operands[at], operand] as [Test, Test];
      const matches: Test['matches'] =
        operator === '&&' ? (node) => a.matches(node) && b.matches(node) : (node) => a.matches(node) || b.matches(node);
      operands[at] = { subject: a.subject, matches };
    }
  }
  return operands.length === 1 ? operands[0]! : { operator, operands };
}

/** Conditions as `parseSyntaxQuery` takes them, with `&&`, `||` and brackets. `&&` binds first. */
export function parseExpression(text: string): Expression {
  const tokens = tokensOf(text);
  let at = 0;

  function operand(depth: number): Expression {
    const [before, token] = [tokens[at - 1], tokens[at++]];
    if (depth > MOST_DEPTH) throw new InputError(`The query has more than ${MOST_DEPTH} brackets inside each other.`);
    if (token === undefined || token === '&&' || token === '||' || token === ')') {
      const place = before ? ` after ${before}` : token ? ` before ${token}` : '';
      throw new InputError(`Give a name or a comparison${place}, as in pdu_projection_id == 3.`);
    }
    if (token !== '(') return testOf(token);
    const inner = list('||', depth + 1);
    if (tokens[at++] !== ')') throw new InputError('A bracket is not closed.');
    return inner;
  }

  function list(operator: '&&' | '||', depth: number): Expression {
    const next = (): Expression => (operator === '||' ? list('&&', depth) : operand(depth));
    const operands = [next()];
    while (tokens[at] === operator) {
      at++;
      operands.push(next());
    }
    return joined(operator, operands);
  }

  const expression = list('||', 0);
  if (at < tokens.length)
    throw new InputError(
      tokens[at] === ')' ? 'A bracket is closed that is not open.' : `Put && or || before ${tokens[at]}.`,
    );
  return expression;
}

/**
 * The nodes of a scope that make an expression true, or nothing if it is false. `around` is the scope that holds this
 * one: its nodes can make a condition true, but are not given.
 */
export function evaluate<N extends Searched>(
  expression: Expression,
  scope: { nodes: readonly N[]; around: readonly N[]; frame: number | undefined },
): N[] | undefined {
  if ('subject' in expression) {
    const { subject, matches } = expression;
    if (subject === FRAME) return matches({ name: FRAME, indices: [], value: scope.frame }) ? [] : undefined;
    const found = scope.nodes.filter(matches);
    return found.length > 0 || scope.around.some(matches) ? found : undefined;
  }
  const results = expression.operands.map((operand) => evaluate(operand, scope));
  const holds = expression.operator === '&&' ? results.every(Boolean) : results.some(Boolean);
  return holds ? results.flatMap((nodes) => nodes ?? []) : undefined;
}

/** Whether it names no element, and so asks for the frames' NAL units themselves. */
export const isOfFramesAlone = (expression: Expression): boolean =>
  'subject' in expression ? expression.subject === FRAME : expression.operands.every(isOfFramesAlone);

import { findNodeAtLocation, parseTree, type Node } from 'jsonc-parser';
import type { Path } from '../base/findings';
import { shortestSingle } from '../base/math';
import { toBase64 } from './base64';

/** The fewest digits that give the same 32-bit float. JSON.stringify would lose the sign of a zero, and infinities. */
function formatNumber(value: number): string {
  if (Object.is(value, -0)) return '-0';
  if (Number.isSafeInteger(value)) return String(value);
  if (Number.isNaN(value)) return 'null';
  if (!Number.isFinite(value)) return value > 0 ? '1e999' : '-1e999';
  return String(shortestSingle(value));
}

const isFlat = (value: unknown): boolean =>
  Array.isArray(value) ? value.every(isFlat) : typeof value !== 'object' || value === null;

/** One element a line, with arrays of plain values on one line and bytes as base64. */
export function formatJson(value: unknown, indent = ''): string {
  if (typeof value === 'number') return formatNumber(value);
  if (value instanceof Uint8Array) return `"${toBase64(value)}"`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value ?? null);
  const inner = `${indent}  `;
  const block = (open: string, lines: string[], close: string): string =>
    lines.length === 0 ? open + close : `${open}\n${inner}${lines.join(`,\n${inner}`)}\n${indent}${close}`;
  if (Array.isArray(value)) {
    const items = Array.from(value, (item) => formatJson(item, inner));
    return isFlat(value) ? `[${items.join(', ')}]` : block('[', items, ']');
  }
  const members = Object.entries(value).filter(([, member]) => member !== undefined);
  return block(
    '{',
    members.map(([name, member]) => `${JSON.stringify(name)}: ${formatJson(member, inner)}`),
    '}',
  );
}

/** A stretch of a text, in UTF-16 code units. */
export interface TextSpan {
  offset: number;
  length: number;
}

/** Finds paths in a text. A path that is not there gets the name of the nearest structure that is. */
export function locator(text: string): (path: Path) => TextSpan {
  let root: Node | undefined;
  try {
    root = parseTree(text);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  return (path) => {
    for (let depth = path.length; root && depth >= 0; depth--) {
      const node = findNodeAtLocation(root, path.slice(0, depth));
      if (!node) continue;
      const property = node.parent?.type === 'property' ? node.parent : undefined;
      const shown = node.children ? property?.children?.[0] : (property ?? node);
      return { offset: (shown ?? node).offset, length: shown?.length ?? 1 };
    }
    return { offset: 0, length: 1 };
  };
}

/** Such as `units[1].nal_units[0].nal_unit_header`. */
export const formatPath = (path: Path): string =>
  path.map((step, i) => (typeof step === 'number' ? `[${step}]` : i > 0 ? `.${step}` : step)).join('');

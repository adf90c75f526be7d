import { findNodeAtLocation, getLocation, parseTree } from 'jsonc-parser';
import type { Path } from '@shared/base/findings';
import { codedValues, nodeAt, type TraceNode } from '@shared/bits/trace';
import { formatJson } from '@shared/document/json';
import { explain } from '@shared/syntax/glossary/lookup';

/** Only the NAL unit headers of video have this element. */
const scopeOf = (trace: TraceNode[]) => (nodeAt(trace, ['nal_unit_header', 'forbidden_zero_bit']) ? 'video' : 'v3c');

const childrenAt = (trace: TraceNode[], path: Path): TraceNode[] =>
  path.length === 0 ? trace : (nodeAt(trace, path)?.children ?? []);

/** The name of an array stands for its first entry. */
function nodeFor(trace: TraceNode[], path: Path): TraceNode | undefined {
  const at = path.findLastIndex((step) => typeof step === 'string');
  return nodeAt(trace, path) ?? childrenAt(trace, path.slice(0, at)).find(({ name }) => name === path[at]);
}

/** Paragraphs on the element or structure at a place in a document's text. `trace` is from its latest review. */
export function helpAt(trace: TraceNode[], text: string, offset: number): string[] {
  const { path, previousNode } = getLocation(text, offset);
  const node = previousNode && nodeFor(trace, path);
  if (!node) return [];
  const { name, descriptor, min, max, meaning } = node;
  const explanation = explain(name, scopeOf(trace));
  const facts = [
    descriptor,
    min !== undefined && max !== undefined && `${min} to ${max}`,
    meaning && `now: ${meaning}`,
    explanation?.clause,
  ];
  return [explanation?.text ?? name, facts.filter(Boolean).join(' · ')].filter(Boolean);
}

export interface Completion {
  label: string;
  text: string;
  detail?: string | undefined;
  help?: string | undefined;
}

/** For a name: the elements of the structure that the text lacks, with their presets. For a value: the named ones. */
export function completionsAt(trace: TraceNode[], text: string, offset: number): Completion[] {
  const { path, isAtPropertyKey } = getLocation(text, offset);
  if (!isAtPropertyKey) {
    const { labels, max, min = 0 } = nodeFor(trace, path) ?? {};
    const named = Object.entries(labels ?? (max === 1 && min === 0 ? ['off', 'on'] : []));
    return named
      .filter(([value]) => Number(value) <= (max ?? Infinity))
      .map(([value, name]) => ({ label: `${value}: ${name}`, text: value }));
  }
  const parent = path.slice(0, -1);
  // The name that is being typed would spoil the member behind it.
  const root = parseTree(text.slice(0, offset).replace(/"\w*$/, '') + text.slice(offset).replace(/^\w*"(?!\w)/, ''));
  const members = (root && findNodeAtLocation(root, parent)?.children) ?? [];
  const present = new Set(members.flatMap(({ children }) => (children?.[1] ? children[0]!.value : [])));
  const nodes = childrenAt(trace, parent);
  return Object.entries(codedValues(nodes))
    .filter(([name]) => !present.has(name))
    .map(([name, value]) => ({
      label: name,
      text: `"${name}": ${formatJson(value)},`,
      detail: nodes.find((node) => node.name === name)?.descriptor,
      help: explain(name, scopeOf(trace))?.text,
    }));
}

import { z } from 'zod';
import type { TraceNode } from '../bits/trace';
import type { SyntaxAddress } from '../base/findings';
import type { Part } from '../inspect/statistics';
import type { Explanation } from '../syntax/glossary/lookup';
import { index, syntaxAddress } from './schemas';
import { defineService, method } from './service';

/** A row of the Stream tree. Units and NAL units have their type as `name`. */
export interface TreeRow extends Omit<TraceNode, 'children'> {
  kind: 'unit' | 'nal' | 'structure' | 'element';
  address: SyntaxAddress;
  hasChildren: boolean;
  /** The frame that a NAL unit belongs to. */
  frame?: number | undefined;
  /** What a unit's bits are spent on. */
  part?: Part;
}

export interface RowDetails {
  row: TreeRow;
  /** From the unit down to the row's parent. */
  ancestors: TreeRow[];
  explanation?: Explanation;
  /** The first bits of an element, as 0s and 1s. */
  bits?: string;
}

export interface SearchResult {
  rows: TreeRow[];
  /** Of all matches, which may be more than `rows` holds. */
  count: number;
}

export interface UnitText {
  title: string;
  lines: { text: string; bitOffset: number; address: SyntaxAddress }[];
}

const MOST_BYTES_AT_ONCE = 2 ** 16;

export const syntaxService = defineService('syntax', {
  /** Without a parent, the units. */
  children: method(z.object({ parent: syntaxAddress.optional() })).returns<TreeRow[]>(),
  details: method(z.object({ address: syntaxAddress })).returns<RowDetails | undefined>(),
  /** The coded elements anywhere in a structure. */
  elements: method(z.object({ address: syntaxAddress })).returns<TreeRow[]>(),
  search: method(z.object({ query: z.string().max(500), most: index })).returns<SearchResult>(),
  text: method(z.object({ unit: index, nal: index.optional() })).returns<UnitText>(),
  bytes: method(z.object({ byteOffset: index, byteLength: index.max(MOST_BYTES_AT_ONCE) })).returns<Uint8Array>(),
});

import { z } from 'zod';
import type { Finding } from '../base/findings';
import { index, syntaxAddress } from '../base/schemas';
import type { FrameMatches, MatchedRow } from '../inspect/syntax-search';
import type { Series } from '../inspect/syntax-series';
import type { UnitText } from '../inspect/syntax-text';
import type { TreeRow } from '../inspect/syntax-tree';
import type { Explanation } from '../syntax/glossary/lookup';
import { filePath, nothing } from './schemas';
import { defineService, method } from './service';

export interface RowDetails {
  row: TreeRow;
  /** From the unit down to the row's parent. */
  ancestors: TreeRow[];
  explanation?: Explanation;
  /** The first bits of an element, as 0s and 1s. */
  bits?: string;
}

export interface SearchResult {
  rows: MatchedRow[];
  /** Of all matches, which may be more than `rows` holds. So is what follows. */
  count: number;
  /** By frame. */
  counts: Float64Array;
  series: Series[];
  byFrame: Record<number, FrameMatches>;
}

const MOST_BYTES_AT_ONCE = 2 ** 16;

export const syntaxService = defineService('syntax', {
  /** Without a parent, the units. */
  children: method(z.object({ parent: syntaxAddress.optional() })).returns<TreeRow[]>(),
  details: method(z.object({ address: syntaxAddress })).returns<RowDetails | undefined>(),
  /** The coded elements anywhere in a structure. */
  elements: method(z.object({ address: syntaxAddress })).returns<TreeRow[]>(),
  search: method(z.object({ query: z.string().max(4096), most: index })).returns<SearchResult>(),
  /** All of them, as CSV. */
  exportMatches: method(z.object({ query: z.string().max(4096), path: filePath })).returns(),
  /** The first unit of each group of frames. */
  groupStarts: method(nothing).returns<number[]>(),
  /** The faults met in reading the group of a frame. */
  findings: method(z.object({ frame: index })).returns<Finding[]>(),
  text: method(z.object({ unit: index, nal: index.optional() })).returns<UnitText>(),
  bytes: method(z.object({ byteOffset: index, byteLength: index.max(MOST_BYTES_AT_ONCE) })).returns<Uint8Array>(),
});

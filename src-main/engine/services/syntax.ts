import type { ByteSource } from '@shared/base/byte-source';
import { csvRows } from '@shared/formats/csv';
import { addressKey } from '@shared/inspect/syntax-address';
import {
  MATCH_COLUMNS,
  matchCells,
  matchOf,
  ownerOf,
  ownersAt,
  searchSyntax,
  type MatchedRow,
} from '@shared/inspect/syntax-search';
import { SeriesTable } from '@shared/inspect/syntax-series';
import { unitText } from '@shared/inspect/syntax-text';
import type { TreeRow } from '@shared/inspect/syntax-tree';
import { syntaxService, type SearchResult } from '@shared/protocol/syntax';
import { explain } from '@shared/syntax/glossary/lookup';
import { requireNotInput, writeWhole } from '../files/atomic';
import { implement, type CallContext } from '../host/implement';
import { forEachPaced } from '../host/paced';
import { treeOf } from '../host/tree';

const MOST_BITS_SHOWN = 64;

function bitsOf(source: ByteSource, { bitOffset, bitCount }: TreeRow): string {
  const skipped = bitOffset % 8;
  const bytes = source.read(Math.floor(bitOffset / 8), MOST_BITS_SHOWN / 8 + 1);
  const digits = Array.from(bytes, (byte) => byte.toString(2).padStart(8, '0')).join('');
  return digits.slice(skipped, skipped + Math.min(bitCount, MOST_BITS_SHOWN));
}

function forEachMatch(
  query: string,
  { session, signal, progress }: CallContext,
  visit: (row: MatchedRow) => unknown,
): Promise<void> {
  const tree = treeOf(session);
  return forEachPaced(searchSyntax(tree, query), signal, ({ unit, rows }) => {
    progress(unit, tree.bitstream.units.length);
    for (const row of rows) visit(row);
  });
}

export default implement(syntaxService, {
  children: ({ parent }, { session }) => treeOf(session).children(parent),
  findings: ({ frame }, { session }) => session.stream.bitstream.findings([frame]),
  text: ({ unit, nal }, { session }) => unitText(treeOf(session), unit, nal),
  bytes: ({ byteOffset, byteLength }, { session }) => session.stream.bitstream.source.read(byteOffset, byteLength),

  elements({ address }, { session }) {
    const below = (parent: TreeRow['address']): TreeRow[] =>
      treeOf(session)
        .children(parent)
        .flatMap((row) => (row.kind === 'element' ? [row] : below(row.address)));
    return below(address).filter(({ bitCount }) => bitCount > 0);
  },

  details({ address }, { session }) {
    const tree = treeOf(session);
    const ancestors = tree.lineage(address);
    const isVideo = address.nal !== undefined && ancestors[0]?.part !== 'atlas';
    const row = ancestors.pop();
    if (!row) return undefined;
    const bits = row.kind === 'element' ? bitsOf(tree.bitstream.source, row) : undefined;
    return { row, ancestors, bits, explanation: explain(row.name, isVideo ? 'video' : 'v3c') };
  },

  groupStarts: (_, { session }) => session.stream.bitstream.groups.map(({ units }) => units[0]!.index),

  async search({ query, most }, context) {
    const { bitstream } = context.session.stream;
    const table = new SeriesTable(bitstream.frameCount);
    const [rows, counts, owners] = [[] as MatchedRow[], new Float64Array(bitstream.frameCount), new Set<string>()];
    let count = 0;
    await forEachMatch(query, context, (row) => {
      if (count++ < most) rows.push(row);
      if (row.frame !== undefined) counts[row.frame]!++;
      if ((row.patch ?? row.view) !== undefined) owners.add(addressKey(ownerOf(row)!));
      table.add(row);
    });
    // An atlas frame or a view may stay in force for many frames.
    const byFrame: SearchResult['byFrame'] = {};
    await forEachPaced(owners.size > 0 ? counts.keys() : [], context.signal, (frame) => {
      const lit = ownersAt(bitstream, frame).flatMap(([key, owner]) => (owners.has(key) ? owner : []));
      const patches = lit.flatMap(({ atlas, patch }) => (patch === undefined ? [] : { atlas: atlas!, index: patch }));
      if (lit.length > 0) byFrame[frame] = { patches, views: [...new Set(lit.flatMap(({ view }) => view ?? []))] };
    });
    return { rows, count, counts, series: table.all, byFrame };
  },

  async exportMatches({ query, path }, context) {
    const { guard, tabs } = context.session;
    const file = guard.write(path);
    requireNotInput(file, tabs.paths);
    const lines = [csvRows([[...MATCH_COLUMNS]])];
    await forEachMatch(query, context, (row) => lines.push(csvRows([matchCells(matchOf(row))])));
    await writeWhole(file, lines.join(''));
  },
});

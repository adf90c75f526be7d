import type { ByteSource } from '@shared/base/byte-source';
import { parseSyntaxQuery } from '@shared/inspect/syntax-query';
import { unitText } from '@shared/inspect/syntax-text';
import type { TreeRow } from '@shared/inspect/syntax-tree';
import { syntaxService, type SearchResult } from '@shared/protocol/syntax';
import { explain } from '@shared/syntax/glossary/lookup';
import { implement } from '../host/implement';
import { forEachPaced } from '../host/paced';
import { treeOf } from '../host/tree';

const MOST_BITS_SHOWN = 64;

function bitsOf(source: ByteSource, { bitOffset, bitCount }: TreeRow): string {
  const skipped = bitOffset % 8;
  const bytes = source.read(Math.floor(bitOffset / 8), MOST_BITS_SHOWN / 8 + 1);
  const digits = Array.from(bytes, (byte) => byte.toString(2).padStart(8, '0')).join('');
  return digits.slice(skipped, skipped + Math.min(bitCount, MOST_BITS_SHOWN));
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

  async search({ query, most }, { session, signal, progress }) {
    const matches = parseSyntaxQuery(query);
    const tree = treeOf(session);
    const units = tree.children();
    const result: SearchResult = { rows: [], count: 0 };
    function* allRows(): Generator<[TreeRow, number]> {
      for (const [done, unit] of units.entries()) {
        progress(done, units.length);
        yield* tree.walk(unit);
      }
    }
    await forEachPaced(allRows(), signal, ([row]) => matches(row) && result.count++ < most && result.rows.push(row));
    return result;
  },
});

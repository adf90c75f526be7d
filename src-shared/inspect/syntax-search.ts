import type { SyntaxAddress } from '../base/findings';
import { labelOf } from '../bits/field';
import type { Cell } from '../formats/csv';
import type { Bitstream } from '../stream/bitstream';
import { metadataOf } from './follow-patch';
import { addressKey } from './syntax-address';
import { evaluate, isOfFramesAlone, parseExpression, type Expression } from './syntax-expression';
import { valueText } from './syntax-text';
import { SyntaxTree, type TreeRow } from './syntax-tree';

/** A row that a query has found, with what it belongs to. */
export interface MatchedRow extends TreeRow {
  atlas?: number | undefined;
  /** Its index in the atlas frame. */
  patch?: number | undefined;
  /** The ID of a MIV view. */
  view?: number | undefined;
}

/** The patches and views of one frame whose syntax holds a match. */
export interface FrameMatches {
  patches: { atlas: number; index: number }[];
  views: number[];
}

const PATCH = 'patch_information_data';
const OF_A_VIEW = new Set<unknown>(['camera_extrinsics', 'camera_intrinsics', 'depth_quantization', 'pruning_parents']);

/** The structure of the patch, view or SEI message that a row is part of. */
export function ownerOf({ address, name, indices }: TreeRow): SyntaxAddress | undefined {
  const { path = [] } = address;
  // A patch's mode stands in front of it.
  if (name === 'atdu_patch_mode') return { ...address, path: [...path.slice(0, -2), PATCH, ...indices] };
  const at = path.findIndex(
    (step, i) => (step === PATCH || step === 'sei_message' || OF_A_VIEW.has(step)) && typeof path[i + 1] === 'number',
  );
  return at < 0 ? undefined : { ...address, path: path.slice(0, at + 2) };
}

/** The structures of one view are one scope. */
function scopeOf(row: TreeRow): string {
  const [name, index] = ownerOf(row)?.path!.slice(-2) ?? [];
  return name === undefined ? '' : `${OF_A_VIEW.has(name) ? 'view' : name} ${index}`;
}

/** Of the rows of one NAL unit, or of a unit without its NAL units. */
function matchesAmong(rows: TreeRow[], expression: Expression, frame: number | undefined): TreeRow[] {
  if ('subject' in expression && !isOfFramesAlone(expression)) return rows.filter(expression.matches);
  const scopes = new Map<string, TreeRow[]>([['', []]]);
  for (const row of rows) {
    const key = scopeOf(row);
    (scopes.get(key) ?? scopes.set(key, []).get(key)!).push(row);
  }
  const outer = scopes.get('')!;
  if (isOfFramesAlone(expression))
    return rows[0]?.kind === 'nal' && evaluate(expression, { nodes: [], around: [], frame }) ? [rows[0]] : [];
  const found = new Set(
    [...scopes.values()].flatMap(
      (nodes) => evaluate(expression, { nodes, around: nodes === outer ? [] : outer, frame }) ?? [],
    ),
  );
  return rows.filter((row) => found.has(row));
}

/** The patches and views of a frame, by the keys of their structures. Views may share one. */
export function ownersAt(
  bitstream: Bitstream,
  frame: number,
): [key: string, Pick<MatchedRow, 'atlas' | 'patch' | 'view'>][] {
  const { atlases = [], common } = metadataOf(bitstream, frame) ?? {};
  type Entry = ReturnType<typeof ownersAt>[number];
  return [
    ...atlases.flatMap(({ atlasId: atlas, patches }) =>
      patches.map(({ address, index: patch }): Entry => [addressKey(address), { atlas, patch }]),
    ),
    ...(common?.views ?? []).flatMap(({ id: view, addresses }) =>
      Object.values(addresses).flatMap((address): Entry[] => (address ? [[addressKey(address), { view }]] : [])),
    ),
  ];
}

function placed(bitstream: Bitstream, rows: TreeRow[], frame: number | undefined): MatchedRow[] {
  const isOwned = frame !== undefined && rows.some(ownerOf);
  const owners = new Map(isOwned ? ownersAt(bitstream, frame).reverse() : []);
  return rows.map((row) => {
    const owner = ownerOf(row);
    const atlas = bitstream.units[row.address.unit]!.header.vuh_atlas_id;
    return { ...row, frame, atlas, ...(owner && owners.get(addressKey(owner))) };
  });
}

/**
 * The matches in bitstream order, a batch for each unit and NAL unit, empty ones too. What belongs to no frame, as a
 * V3C parameter set does, counts to the first frame of its group. A faulty query throws at once.
 */
export function searchSyntax(tree: SyntaxTree, query: string): Generator<{ unit: number; rows: MatchedRow[] }> {
  const [{ bitstream }, expression] = [tree, parseExpression(query)];
  function batchOf(rows: TreeRow[]): { unit: number; rows: MatchedRow[] } {
    const { unit } = rows[0]!.address;
    const { firstFrame, frameCount } = bitstream.groupOfUnit(unit);
    const frame = rows[0]!.frame ?? (frameCount > 0 ? firstFrame : undefined);
    return { unit, rows: placed(bitstream, matchesAmong(rows, expression, frame), frame) };
  }
  function* batches(): Generator<{ unit: number; rows: MatchedRow[] }> {
    for (const unit of tree.children()) {
      const rows: TreeRow[] = [];
      for (const [row] of tree.walk(unit)) {
        if (row.kind === 'nal') yield batchOf(rows.splice(0));
        rows.push(row);
      }
      yield batchOf(rows);
    }
  }
  return batches();
}

/** A syntax element, structure, unit or NAL unit that a query has found. */
export interface SyntaxMatch extends SyntaxAddress, Pick<MatchedRow, 'frame' | 'atlas' | 'patch' | 'view'> {
  /** With its indices. */
  name: string;
  value?: number | string | undefined;
  meaning?: string | undefined;
  /** From the start of the file. */
  bitOffset: number;
  bitCount: number;
}

export function matchOf(row: MatchedRow): SyntaxMatch {
  const { frame, atlas, patch, view, address, meaning, bitOffset, bitCount } = row;
  const value = row.descriptor === 'fl(32)' && Number.isFinite(row.value) ? Number(valueText(row)) : row.value;
  const name = labelOf(row.name, row.indices);
  return { frame, atlas, patch, view, name, value, meaning, ...address, bitOffset, bitCount };
}

/**
 * What matches a query such as `pdu_projection_id == 3 && (pdu_2d_pos_x > 10 || frame == 0)`, in bitstream order. The
 * conditions of an `&&` must hold within one patch, view or SEI message, or in the NAL unit around it.
 */
export function querySyntax({ bitstream }: { bitstream: Bitstream }, query: string): Generator<SyntaxMatch> {
  const batches = searchSyntax(new SyntaxTree(bitstream), query);
  function* matches(): Generator<SyntaxMatch> {
    for (const { rows } of batches) yield* rows.map(matchOf);
  }
  return matches();
}

export const MATCH_COLUMNS = [
  'frame',
  'atlas',
  'patch',
  'view',
  'name',
  'value',
  'meaning',
  'unit',
  'nal',
  'bitOffset',
  'bitCount',
] as const;

export const matchCells = (match: SyntaxMatch): Cell[] => MATCH_COLUMNS.map((column) => match[column]);

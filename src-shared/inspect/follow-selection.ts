import type { Path, SyntaxAddress } from '../base/findings';
import type { UnitEntry } from '../syntax/v3c/unit';
import { completeSelection } from './complete-selection';
import { followPatch, metadataOf } from './follow-patch';
import type { FramePick, Selection } from './selection';
import { addressKey } from './syntax-address';
import type { SyntaxTree, TreeRow } from './syntax-tree';

export interface FollowedSelection {
  selection: Selection;
  /** What stands for the pick in this frame. Absent if nothing does. */
  picked?: Selection | undefined;
  /** If nothing does: the frame that the syntax of `selection` belongs to. */
  syntaxFrame?: number | undefined;
}

/** `pdu_3d_offset_u` of an intra patch is `ipdu_3d_offset_u` of an inter patch. */
const stemOf = (name: unknown): string => `${name}`.replace(/^[a-z]*pdu_/, '').replace(/^delta_|_delta|_minus1$/g, '');

/** The same element in another patch or view, whose structure is at `base`; the structure itself if it has none. */
function sameIn(tree: SyntaxTree, base: SyntaxAddress, element: Path): SyntaxAddress {
  const structure = base.path?.findLast((step) => typeof step === 'string');
  const at = element.lastIndexOf(structure ?? '');
  const inner = at < 0 ? [] : element.slice(at + 2);
  if (inner.length === 0) return base;
  const exact = { ...base, path: [...base.path!, ...inner] };
  if (addressKey(tree.lineage(exact).at(-1)?.address ?? base) === addressKey(exact)) return exact;
  const stem = stemOf(inner.findLast((step) => typeof step === 'string'));
  const below = (parent: SyntaxAddress): TreeRow[] =>
    tree.children(parent).flatMap((row) => (row.hasChildren ? below(row.address) : [row]));
  return below(base).find(({ name }) => stemOf(name) === stem)?.address ?? base;
}

const subBitstreamOf = ({ header }: UnitEntry): string =>
  JSON.stringify(header, (key, value: unknown) => (key === 'vuh_v3c_parameter_set_id' ? undefined : value));

/** Slices and tiles have many types, of which one takes another's place from frame to frame. */
const roleOf = ({ name }: TreeRow): string => (/PS|SEI|AUD|EO[SB]|FD/.test(name) ? name : 'coded');

/** The unit or NAL unit that does for a frame what this one does for its own, as far as the path leads in it. */
function sameAt(tree: SyntaxTree, address: SyntaxAddress, frame: number): SyntaxAddress | undefined {
  const { bitstream } = tree;
  const kind = subBitstreamOf(bitstream.units[address.unit]!);
  const unitsOf = (units: readonly UnitEntry[]): UnitEntry[] => units.filter((unit) => subBitstreamOf(unit) === kind);
  const units = unitsOf(bitstream.groupOfFrame(frame).units);
  const reach = (place: SyntaxAddress | undefined): SyntaxAddress | undefined =>
    place && tree.lineage({ ...place, path: address.path }).at(-1)?.address;
  if (address.nal === undefined) return reach(units[0] && { unit: units[0].index });

  const own = tree.lineage({ unit: address.unit, nal: address.nal }).at(-1)!;
  const alike = (entries: UnitEntry[]): TreeRow[] =>
    entries
      .flatMap(({ index }) => tree.children({ unit: index }))
      .filter((row) => row.kind === 'nal' && roleOf(row) === roleOf(own));
  const ordinal = alike(unitsOf(bitstream.groupOfUnit(address.unit).units))
    .filter((row) => row.frame === own.frame)
    .findIndex((row) => addressKey(row.address) === addressKey(own.address));
  const rows = alike(units);
  const ofFrame = rows.filter((row) => row.frame === frame);
  const inForce = own.name.includes('PS') ? rows.findLast((row) => (row.frame ?? 0) <= frame) : undefined;
  return reach((ofFrame[ordinal] ?? ofFrame[0] ?? inForce)?.address);
}

function pickAt(tree: SyntaxTree, from: FramePick, frame: number, element: Path | undefined): Selection | undefined {
  const { picked } = from;
  // A sample stays where it is, but its point and its patch are others now.
  if (picked.sample) return { sample: picked.sample };
  const { selection, frame: own } = completeSelection(tree, picked, from.frame);
  const { patch, view, syntax } = selection;
  const isOfSyntax = picked.syntax !== undefined || picked.bits !== undefined;
  if (own === frame) return picked;
  const path = element ?? syntax?.path ?? [];
  const metadata = metadataOf(tree.bitstream, frame);
  if (patch) {
    const next = followPatch(tree.bitstream, { ...patch, frame: own }, frame);
    if (!next) return undefined;
    const { atlas, index } = next;
    const base = metadata!.atlases.find(({ atlasId }) => atlasId === atlas)!.patches[index]!.address;
    return { patch: { atlas, index }, ...(isOfSyntax && { syntax: sameIn(tree, base, path) }) };
  }
  if (view !== undefined) {
    const addresses = Object.values(metadata?.common?.views.find(({ id }) => id === view)?.addresses ?? {});
    const base = addresses.find((each) => path.includes(each?.path?.at(-2) ?? ''));
    return addresses.length > 0 ? { view, ...(isOfSyntax && base && { syntax: sameIn(tree, base, path) }) } : undefined;
  }
  if (!syntax) return isOfSyntax ? picked : {};
  if (completeSelection(tree, picked, frame).frame === frame) return picked;
  const same = metadata && sameAt(tree, { ...syntax, path }, frame);
  return same && { syntax: same };
}

/**
 * Takes a selection along to another frame, so that all panels show that one: a patch to what it has become, and an
 * element to the same element there. `element` is the path to look for, if the pick has lost it on the way.
 */
export function followSelection(tree: SyntaxTree, from: FramePick, frame: number, element?: Path): FollowedSelection {
  const picked = from.frame === frame && from.picked.sample ? from.picked : pickAt(tree, from, frame, element);
  const there = picked && completeSelection(tree, picked, frame);
  if (there?.frame === frame) return { selection: there.selection, picked };
  const { selection, frame: syntaxFrame } = completeSelection(tree, from.picked, from.frame);
  return { selection: { syntax: selection.syntax, bits: selection.bits }, syntaxFrame };
}

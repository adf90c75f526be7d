import { isReferredTo, referenceEntries, type ReferenceEntry } from '../atlas/references';
import { isLeading, isSubLayerNonReference } from '../syntax/atlas/nal-types';
import { activeReferenceCount } from '../syntax/atlas/tile-header';
import type { CheckedAccessUnit, NalRun } from './checked-group';

/** An entry of a tile's reference list. */
export interface Reference extends ReferenceEntry {
  isActive: boolean;
  /** Absent if no such frame is held for reference. */
  target: CheckedAccessUnit | undefined;
}

/** Whether later frames count their order and their removal times on from it (23090-5, 9.2.4.1 and F.3.13). */
export const isNonDiscardable = ({ nalType, temporalId }: NalRun): boolean =>
  temporalId === 0 && !isLeading(nalType) && !isSubLayerNonReference(nalType);

export const referencedBy = ({ tiles }: Pick<CheckedAccessUnit, 'tiles'>): Set<CheckedAccessUnit> =>
  new Set(tiles.flatMap(({ references }) => references.flatMap(({ target }) => target ?? [])));

/**
 * Fills in the references of each tile by 23090-5, 9.2.4.3 and 9.2.4.4: a frame that one frame's lists leave out is
 * gone for good. Decoding is more lenient, and looks further back.
 */
export function resolveReferences(accessUnits: readonly CheckedAccessUnit[]): void {
  let held: CheckedAccessUnit[] = [];
  for (const unit of accessUnits) {
    const candidates = unit.startsSequence ? [] : held;
    for (const tile of unit.tiles) {
      const { value: header } = tile.header;
      // The list of a tile that names other parameter sets than its frame's may not be there.
      if (!header.ref_list_struct && !unit.asps.ref_list_struct?.[header.ath_ref_atlas_frame_list_idx ?? 0]) continue;
      const activeCount = activeReferenceCount(header, unit);
      tile.references = referenceEntries(header, unit, unit.orderCount)
        .slice(0, MOST_ENTRIES)
        .map((entry, i) => ({
          ...entry,
          isActive: i < activeCount,
          target: candidates.find((frame) => isReferredTo(entry, frame)),
        }));
    }
    held = [unit, ...referencedBy(unit)];
  }
}

/** A longer list is out of range, which reading reports. */
const MOST_ENTRIES = 16;

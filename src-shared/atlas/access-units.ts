import type { LocatedSei } from '../syntax/sei/message';
import { SeiLifetimes } from '../syntax/sei/persistence';
import type { CodedFrame } from './frame';
import type { Readings } from './readings';

/** A coded frame while its NAL units are being gathered. */
export interface AccessUnit extends Omit<CodedFrame, 'activeSei'> {
  /** Counts the coded sequences of the group. */
  sequence: number;
  isOutput: boolean;
}

export const inOutputOrder = <U extends Pick<AccessUnit, 'sequence' | 'orderCount'>>(units: readonly U[]): U[] =>
  units.toSorted((a, b) => a.sequence - b.sequence || a.orderCount - b.orderCount);

/** What decides which SEI messages are in force, besides those of the frames. */
export interface SeiStart extends Pick<Readings, 'filterLifetime'> {
  /** The messages of earlier groups that last to the end of the bitstream. */
  inherited: readonly LocatedSei[];
}

/** For frames in output order. */
export function lifetimesOf(ordered: readonly AccessUnit[], { inherited, filterLifetime }: SeiStart): SeiLifetimes {
  const lifetimes = new SeiLifetimes(inherited, filterLifetime);
  ordered.forEach(({ sei, sequence }, i) => lifetimes.addFrame(sei, sequence !== ordered[i - 1]?.sequence));
  return lifetimes;
}

/** The frames that are output, in output order, each with what `contentOf` gives. */
export function outputFrames<U extends AccessUnit, Content>(
  units: readonly U[],
  start: SeiStart,
  contentOf: (unit: U) => Content,
): (CodedFrame & Content)[] {
  const ordered = inOutputOrder(units);
  const lifetimes = lifetimesOf(ordered, start);
  return ordered.flatMap((unit, i) => {
    if (!unit.isOutput) return [];
    const { decodeIndex, orderCount, nalType, temporalId, isRandomAccess, byteLength, sei } = unit;
    return {
      ...{ decodeIndex, orderCount, nalType, temporalId, isRandomAccess, byteLength, sei },
      // Messages that add to each other pile up, so a list for each frame would grow with the square of their number.
      get activeSei() {
        return lifetimes.activeAt(i);
      },
      ...contentOf(unit),
    };
  });
}

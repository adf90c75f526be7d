import type { LocatedSei } from '../syntax/sei/message';
import { activeSeiAt } from '../syntax/sei/persistence';
import type { CodedFrame } from './frame';

/** A coded frame while its NAL units are being gathered. */
export interface AccessUnit extends Omit<CodedFrame, 'activeSei'> {
  /** Counts the coded sequences of the group. */
  sequence: number;
  isOutput: boolean;
}

/** Puts frames in output order, and gives each the SEI messages that are in force at it. */
export function inOutputOrder<U extends AccessUnit>(units: readonly U[]): (U & { activeSei: LocatedSei[] })[] {
  let active: LocatedSei[] = [];
  const ordered = [...units].sort((a, b) => a.sequence - b.sequence || a.orderCount - b.orderCount);
  const frames = ordered.map((unit, i) => ({
    ...unit,
    activeSei: (active = activeSeiAt(active, unit.sei, unit.sequence !== ordered[i - 1]?.sequence)),
  }));
  return frames.filter(({ isOutput }) => isOutput);
}

export const codedFrameOf = (unit: CodedFrame): CodedFrame => {
  const { decodeIndex, orderCount, nalType, temporalId, isRandomAccess, byteLength, sei, activeSei } = unit;
  return { decodeIndex, orderCount, nalType, temporalId, isRandomAccess, byteLength, sei, activeSei };
};

import type { Conventions, FrameMetadata } from '../atlas/frame';
import type { ByteSource } from '../base/byte-source';
import { InputError } from '../base/errors';
import type { Finding } from '../base/findings';
import { lastAtOrBelow } from '../base/math';
import type { TraceNode } from '../bits/trace';
import type { UnitEntry } from '../syntax/v3c/unit';
import type { Toolset } from '../toolsets';
import { Group } from './group';
import { splitIntoGroups } from './grouping';
import { indexUnits } from './unit-index';
import { nalSyntax, unitSyntax, type UnitSyntax } from './unit-syntax';

/** How many groups keep what they have parsed. */
const KEPT_GROUPS = 16;

/** A V3C sample stream. Opening it indexes the units; everything else is read when it is asked for. */
export class Bitstream {
  readonly sizePrecision: number;
  readonly units: UnitEntry[];
  readonly groups: Group[] = [];
  /** The faults in the framing, the unit headers and the V3C parameter sets. */
  readonly containerFindings: Finding[];
  private readonly firstUnits: number[];
  private firstFrames: number[] | undefined;

  constructor(
    readonly source: ByteSource,
    conventions: Partial<Conventions> = {},
  ) {
    const index = indexUnits(source);
    const grouping = splitIntoGroups(source, index.units);
    this.sizePrecision = index.sizePrecision;
    this.units = index.units;
    this.containerFindings = [...index.findings, ...grouping.findings];
    const recent = new Set<Group>();
    const touch = (group: Group): void => {
      recent.delete(group);
      recent.add(group);
      if (recent.size <= KEPT_GROUPS) return;
      const [oldest] = recent;
      recent.delete(oldest!);
      oldest!.forget();
    };
    for (const { units, vps } of grouping.groups) {
      this.groups.push(new Group({ source, conventions, touch }, this.groups.length, units, vps, this.groups.at(-1)));
    }
    this.firstUnits = this.groups.map(({ units }) => units[0]!.index);
  }

  /** That of the first usable V3C parameter set. */
  get toolset(): Toolset | undefined {
    return this.groups.find(({ vps }) => vps)?.toolset;
  }

  get frameCount(): number {
    const last = this.groups.at(-1);
    return last ? last.firstFrame + last.frameCount : 0;
  }

  groupOfFrame(frame: number): Group {
    const count = this.frameCount;
    if (!Number.isInteger(frame) || frame < 0 || frame >= count) {
      throw new InputError(
        `There is no frame ${frame}: the stream has ${count > 0 ? `frames 0 to ${count - 1}` : 'no frames'}.`,
      );
    }
    this.firstFrames ??= this.groups.map(({ firstFrame }) => firstFrame);
    return this.groups[lastAtOrBelow(this.firstFrames, frame)]!;
  }

  groupOfUnit(unit: number): Group {
    return this.groups[lastAtOrBelow(this.firstUnits, this.unit(unit).index)]!;
  }

  frame(index: number): FrameMetadata {
    return this.groupOfFrame(index).frame(index);
  }

  /** With its header, without its size field. */
  unitBytes(unit: number): Uint8Array {
    const { byteOffset, byteLength } = this.unit(unit);
    return this.source.read(byteOffset, byteLength);
  }

  /** The unit's own elements, and a list of its NAL units. */
  unitSyntax(unit: number): UnitSyntax {
    return unitSyntax(this.source, this.groupOfUnit(unit), this.unit(unit), this.sizePrecision);
  }

  nalSyntax(unit: number, nal: number): TraceNode[] {
    return nalSyntax(this.source, this.groupOfUnit(unit), this.unit(unit), nal);
  }

  /** The faults met in reading the stream, or in the groups of some frames. This parses their atlas data. */
  findings(frames?: readonly number[]): Finding[] {
    if (!frames) return [...this.containerFindings, ...this.groups.flatMap((group) => group.findings())];
    const groups = new Set(frames.map((frame) => this.groupOfFrame(frame)));
    const isAbout = ({ unit }: Finding): boolean =>
      unit !== undefined && unit < this.units.length && groups.has(this.groupOfUnit(unit));
    return [...this.containerFindings.filter(isAbout), ...[...groups].flatMap((group) => group.findings())];
  }

  private unit(index: number): UnitEntry {
    const entry = this.units[index];
    if (!entry) throw new InputError(`There is no unit ${index}: the stream has ${this.units.length}.`);
    return entry;
  }
}

import type { FrameMetadata } from '../atlas/frame';
import { definedIn, usualReadings, type GivenReadings, type Readings } from '../atlas/readings';
import type { ByteSource } from '../base/byte-source';
import { InputError } from '../base/errors';
import { distinctFindings, type Finding } from '../base/findings';
import { lastAtOrBelow } from '../base/math';
import type { TraceNode } from '../bits/trace';
import { toolsetOf } from '../syntax/v3c/components';
import type { UnitEntry } from '../syntax/v3c/unit';
import type { Vps } from '../syntax/v3c/vps';
import type { Toolset } from '../toolsets';
import { frameFindings } from './frame-findings';
import { Group } from './group';
import { splitIntoGroups } from './grouping';
import { oldDraftOf } from './old-drafts';
import { StreamReadings } from './readings';
import { surveyOf } from './readings/survey';
import { indexUnits } from './unit-index';
import { nalSyntax, unitSyntax, type UnitSyntax } from './unit-syntax';
import { unknownInVps } from './unknown-tools';

/** How many groups keep what they have parsed. */
const KEPT_GROUPS = 16;

/** A V3C sample stream. Opening it indexes the units; everything else is read when it is asked for. */
export class Bitstream {
  readonly sizePrecision: number;
  readonly units: UnitEntry[];
  readonly groups: Group[] = [];
  /** The faults in the framing, the unit headers and the V3C parameter sets. */
  readonly containerFindings: Finding[];
  /** Set if the stream is from a draft of the standard, of which only the video can be read. */
  readonly oldDraft: Finding | undefined;
  private readonly readingsByToolset = new Map<Toolset, StreamReadings>();
  private readonly firstUnits: number[];
  private firstFrames: number[] | undefined;

  constructor(
    readonly source: ByteSource,
    /** Overrides the readings that are otherwise told from the stream. */
    private readonly given: GivenReadings = {},
  ) {
    const index = indexUnits(source);
    this.oldDraft = oldDraftOf(source, index.units);
    const grouping = splitIntoGroups(source, index.units, { isReadable: !this.oldDraft });
    this.sizePrecision = index.sizePrecision;
    this.units = index.units;
    this.containerFindings = this.oldDraft
      ? [this.oldDraft, ...index.findings.filter(({ rule }) => rule.startsWith('stream.'))]
      : [...index.findings, ...grouping.findings];
    const recent = new Set<Group>();
    const touch = (group: Group): void => {
      recent.delete(group);
      recent.add(group);
      if (recent.size <= KEPT_GROUPS) return;
      const [oldest] = recent;
      recent.delete(oldest!);
      oldest!.forget();
    };
    const context = { source, oldDraft: this.oldDraft, readingsOf: (vps: Vps) => this.readingsOf(vps), touch };
    for (const { units, vps } of grouping.groups) {
      this.groups.push(new Group(context, this.groups.length, units, vps, this.groups.at(-1)));
    }
    this.firstUnits = this.groups.map(({ units }) => units[0]!.index);
  }

  /** That of the first usable V3C parameter set. */
  get toolset(): Toolset | undefined {
    return this.groups.find(({ vps }) => vps)?.toolset;
  }

  /** Those of the first toolset. An open `Stream` also holds pictures against them; this class alone has no decoder. */
  get readings(): Readings {
    return this.groups.find(({ vps }) => vps)?.readings ?? usualReadings(undefined, this.given);
  }

  /** What to give an edited copy of the stream, so that an edit cannot tip the evidence. */
  readingsToKeep(given = this.given): GivenReadings {
    const vps = this.groups.find((group) => group.vps)?.vps;
    return { ...(vps && this.readingsOf(vps).told), ...definedIn(given) };
  }

  /** All groups of a toolset share them. */
  readingsOf(vps: Vps): StreamReadings {
    const toolset = toolsetOf(vps);
    if (!this.readingsByToolset.has(toolset)) {
      const groups = this.groups.filter((group) => group.toolset === toolset);
      this.readingsByToolset.set(toolset, new StreamReadings(groups[0]!.vps!, this.given, surveyOf(groups)));
    }
    return this.readingsByToolset.get(toolset)!;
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

  /** What must be known before any result is trusted: an old draft, an unknown toolset, weak readings. It parses little. */
  streamFindings(): Finding[] {
    if (this.oldDraft) return [this.oldDraft];
    const { vps, units } = this.groups.find((group) => group.vps) ?? {};
    return vps ? [...unknownInVps(vps, units![0]!.index), ...this.readingsOf(vps).doubts()] : [];
  }

  /** The faults and doubts met in reading the stream, or in the groups of some frames. This parses their atlas data. */
  findings(frames?: readonly number[]): Finding[] {
    const groups = frames ? [...new Set(frames.map((frame) => this.groupOfFrame(frame)))] : this.groups;
    const own = groups.flatMap((group) => [...group.findings(), ...group.cautions()]);
    return distinctFindings([...(frames ? this.containerFindingsOf(groups) : this.containerFindings), ...own]);
  }

  /** Those of `findings` that bear on one frame, and why it has no points if it has none. */
  findingsOfFrame(metadata: FrameMetadata): Finding[] {
    const group = this.groupOfFrame(metadata.index);
    const framing = this.containerFindingsOf([group]).filter(({ severity }) => severity !== 'note');
    return [...framing, ...group.cautions(), ...frameFindings(group, metadata)];
  }

  private containerFindingsOf(groups: readonly Group[]): Finding[] {
    return this.containerFindings.filter(
      (finding) =>
        finding === this.oldDraft ||
        (finding.unit !== undefined &&
          finding.unit < this.units.length &&
          groups.includes(this.groupOfUnit(finding.unit))),
    );
  }

  private unit(index: number): UnitEntry {
    const entry = this.units[index];
    if (!entry) throw new InputError(`There is no unit ${index}: the stream has ${this.units.length}.`);
    return entry;
  }
}

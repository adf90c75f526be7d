import type { SyntaxValues } from '../../bits/field';
import { SEI_MESSAGES } from './catalogue';
import type { ActiveSubBitstreams } from './general';
import type { LocatedSei } from './message';
import type { GeometryUpscaling } from './miv';
import type { AtlasFrameTiming, BufferingPeriod } from './timing';
import type { ViewingSpace } from './viewing-space';
import type { AttributeSmoothing, AttributeTransformation, GeometrySmoothing, OccupancySynthesis } from './vpcc';

interface Lifetime {
  sei: LocatedSei;
  scope: Scope;
  /** The frames, in output order, from `first` up to `end`. */
  first: number;
  end: number;
}

type Scope = 'frame' | 'sequence' | 'group' | 'bitstream';

/** The frames at which each message of a sub-bitstream is in force, within one group (23090-5, Table F-2). */
export class SeiLifetimes {
  private readonly all: Lifetime[] = [];
  private readonly byScope: Record<Scope, Lifetime[]> = { frame: [], sequence: [], group: [], bitstream: [] };
  /** By payload type, and by ID where a message has one. */
  private readonly bySubject = new Map<string, Lifetime[]>();
  private frame = -1;

  constructor(
    inherited: readonly LocatedSei[],
    private readonly filterLifetime: 'sequence' | 'group',
  ) {
    for (const sei of inherited) this.add(sei);
  }

  /** Takes the frames in output order. */
  addFrame(own: readonly LocatedSei[], startsSequence: boolean): void {
    this.frame++;
    this.end(this.byScope.frame);
    if (startsSequence) this.end(this.byScope.sequence);
    for (const sei of own) this.add(sei);
  }

  /** Oldest first, with the frame's own. */
  activeAt(frame: number): LocatedSei[] {
    return this.all.filter(({ first, end }) => first <= frame && frame < end).map(({ sei }) => sei);
  }

  /** Those that go on into the next group. */
  get lasting(): LocatedSei[] {
    return this.byScope.bitstream.filter(({ end }) => end === Infinity).map(({ sei }) => sei);
  }

  private add(sei: LocatedSei): void {
    const { payloadType } = sei.message;
    const definition = SEI_MESSAGES[payloadType];
    const payload = definition && (sei.message[definition.name] as SyntaxValues | undefined);
    if (!payload) return;
    const { until, flag, cancel, reset, key } = definition;
    const subject = `${payloadType} ${key === undefined ? '' : (payload[key] as number)}`;
    const namesakes = this.bySubject.get(subject) ?? this.bySubject.set(subject, []).get(subject)!;
    const isCancel = cancel !== undefined && payload[cancel] === 1;
    const addsToEarlier = !until || reset === true || (reset !== undefined && payload[reset] === 0);
    const persists = until !== undefined && (flag === undefined || payload[flag] === 1);
    // A message for one frame only sets the lasting ones aside: it takes a reset, or the same persistence, to end them.
    const setAside =
      isCancel || persists || reset !== undefined
        ? []
        : namesakes.filter(({ end, scope }) => end === Infinity && scope !== 'frame');
    if (isCancel || !addsToEarlier) this.end(namesakes);
    if (isCancel) return;
    const scope: Scope = !persists ? 'frame' : until === 'filter' ? this.filterLifetime : until;
    const added: Omit<Lifetime, 'end'>[] = [
      { sei, scope, first: this.frame },
      ...setAside.map((earlier) => ({ ...earlier, first: this.frame + 1 })),
    ];
    for (const lifetime of added.map((each): Lifetime => ({ ...each, end: Infinity })))
      for (const list of [this.all, namesakes, this.byScope[lifetime.scope]]) list.push(lifetime);
  }

  private end(lifetimes: Lifetime[]): void {
    for (const lifetime of lifetimes.splice(0)) lifetime.end = Math.min(lifetime.end, this.frame);
  }
}

interface Payloads {
  active_sub_bitstreams: ActiveSubBitstreams;
  buffering_period: BufferingPeriod;
  atlas_frame_timing: AtlasFrameTiming;
  decoded_atlas_information_hash: SyntaxValues;
  attribute_transformation_params: AttributeTransformation;
  occupancy_synthesis: OccupancySynthesis;
  geometry_smoothing: GeometrySmoothing;
  attribute_smoothing: AttributeSmoothing;
  viewing_space: ViewingSpace;
  viewing_space_handling: Partial<Record<`vs_handling_${'device_class' | 'application_class' | 'method'}`, number[]>>;
  geometry_upscaling_parameters: GeometryUpscaling;
}

/** The messages of one kind, oldest first. */
export const findSei = <Name extends keyof Payloads>(
  messages: readonly LocatedSei[],
  name: Name,
): (LocatedSei & { payload: Payloads[Name] })[] =>
  messages.flatMap((sei) =>
    sei.message[name] ? { ...sei, payload: sei.message[name] as unknown as Payloads[Name] } : [],
  );

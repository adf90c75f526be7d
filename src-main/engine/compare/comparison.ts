import { InputError, invalid, StreamError } from '@shared/base/errors';
import type { Finding } from '@shared/base/findings';
import type { ReconstructionOptions } from '@shared/cloud/options';
import { alignBy } from '@shared/compare/align';
import type { SideName, Transform } from '@shared/compare/metrics/cloud-metrics';
import { pictureByteLength, type Picture } from '@shared/video/picture';
import type { LongWork } from '../abort';
import type { CloudInput } from './cloud-input';
import type { FrameVideo, Side } from './side';

export interface CompareOptions extends LongWork {
  /** By default every frame that both have. `last` is inclusive. */
  frames?: { first: number; last?: number | undefined } | undefined;
  reconstruction?: ReconstructionOptions | undefined;
  /** For the points of B. */
  transform?: Transform | undefined;
}

export const SIDES = ['a', 'b'] as const;

export const spanOf = (frames: readonly number[]): string =>
  frames.length === 0
    ? 'no frames'
    : frames.length === 1
      ? `frame ${frames[0]}`
      : `${frames.length} frames from ${frames[0]} to ${frames.at(-1)}`;

/** Two sides, frame by frame: what `diff` and `metrics` share. */
export class Comparison {
  /** Those asked for that both have. */
  readonly frames: number[];
  /** Those asked for that only one has, although the other is meant to be whole. */
  readonly unpaired: { frame: number; side: SideName }[];
  readonly notes: Set<string>;
  /** Of the pictures that were lent, as they are in the YUV files if one side has those. */
  protected comparedBytes = 0;
  private readonly found = new Map<string, Finding>();

  constructor(
    readonly a: Side,
    readonly b: Side,
    readonly options: CompareOptions,
  ) {
    const { first = 0, last = Infinity } = options.frames ?? {};
    const [ours, theirs] = [a, b].map(
      ({ frames }) => new Set(frames.filter((frame) => frame >= first && frame <= last)),
    );
    this.frames = [...ours!].filter((frame) => theirs!.has(frame));
    if (this.frames.length === 0 && (options.frames || !a.stream || !b.stream)) {
      const asked = options.frames ? ' of those asked for' : '';
      throw new InputError(`No frame${asked} is in both: A has ${spanOf(a.frames)}, B has ${spanOf(b.frames)}.`);
    }
    const only = (side: SideName, own: Set<number>, other: Set<number>) =>
      [...own].filter((frame) => !other.has(frame)).map((frame) => ({ frame, side }));
    this.unpaired = [
      ...(b.isExcerpt ? [] : only('a', ours!, theirs!)),
      ...(a.isExcerpt ? [] : only('b', theirs!, ours!)),
    ];
    this.unpaired.sort((x, y) => x.frame - y.frame);
    this.notes = new Set([...a.notes, ...b.notes]);
    for (const side of SIDES) this.report(side, undefined, this[side].stream?.bitstream.streamFindings() ?? []);
  }

  get hasClouds(): boolean {
    return [this.a, this.b].every(({ stream, cloudFile }) => stream ?? cloudFile);
  }

  get hasVideos(): boolean {
    return Boolean(this.a.videosAt && this.b.videosAt);
  }

  get summary(): { a: string; b: string; notes: string[]; findings: Finding[] } {
    return { a: this.a.name, b: this.b.name, notes: [...this.notes], findings: [...this.found.values()] };
  }

  /** Keeps each finding once, with its side in front. */
  report(side: SideName, frame: number | undefined, findings: readonly Finding[]): void {
    for (const finding of findings) {
      const message = `${side.toUpperCase()}: ${finding.message}`;
      if (!this.found.has(message)) this.found.set(message, { frame, ...finding, message });
    }
  }

  /** Gives nothing, and reports why, if the side's stream is at fault. */
  async surviving<T>(side: SideName, frame: number, work: () => T | Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof StreamError)) throw error;
      this.report(side, frame, [error.finding]);
      return undefined;
    }
  }

  /** Nothing if a stream's frame cannot be decoded. */
  async cloudsAt(frame: number, origins = false): Promise<Record<SideName, CloudInput> | undefined> {
    const { signal, reconstruction, transform } = this.options;
    // A file may be TMC2's output. Two streams break ties alike either way, and the quicker way serves.
    const exactColours = reconstruction?.exactColours || !this.a.stream || !this.b.stream;
    const sourceOf = async (side: SideName): Promise<CloudInput['source'] | undefined> => {
      const { stream, cloudFile } = this[side];
      if (!stream) return cloudFile!(frame);
      const { cloud, findings } = await stream.points(frame, { ...reconstruction, exactColours, origins, signal });
      this.report(side, frame, findings);
      return cloud.count > 0 || findings.every(({ severity }) => severity === 'note') ? cloud : undefined;
    };
    const [a, b] = await Promise.all(SIDES.map((side) => this.surviving(side, frame, () => sourceOf(side))));
    return a && b ? { a: { source: a }, b: { source: b, transform } } : undefined;
  }

  /** By name. Files need not hold all the videos of a stream: those that they lack are left out, with a note. */
  videosAt(frame: number): { name: string; a?: FrameVideo; b?: FrameVideo }[] {
    const [ours, theirs] = SIDES.map((side) => this[side].videosAt!(frame));
    const order = (video: FrameVideo): number => ours!.findIndex(({ name }) => name === video.name);
    return alignBy(
      ours!,
      [...theirs!].sort((x, y) => order(x) - order(y)),
      ({ name }) => name,
    ).flatMap((pair) => {
      const { name } = (pair.a ?? pair.b)!;
      if (SIDES.every((side) => pair[side] ?? this[side].stream)) return { name, ...pair };
      this.notes.add(`There is no file for ${name}, so it is not compared.`);
      return [];
    });
  }

  /** Lends both pictures of a map. Gives nothing if one cannot be had. */
  async withPictures<T>(
    frame: number,
    videos: Record<SideName, FrameVideo>,
    map: number,
    work: (a: Picture, b: Picture) => T,
  ): Promise<T | undefined> {
    const taken = await Promise.allSettled(
      SIDES.map((side) => this.surviving(side, frame, () => videos[side].take(map, this.options.signal))),
    );
    const held = taken.map((result) => (result.status === 'fulfilled' ? result.value : undefined));
    try {
      for (const result of taken) if (result.status === 'rejected') throw result.reason;
      for (const [i, side] of SIDES.entries()) {
        const doubt = held[i]?.doubt;
        if (doubt)
          this.report(side, frame, [invalid('video.damaged', `${videos[side].name} may be wrong: ${doubt}`).finding]);
      }
      if (!held[0] || !held[1]) return undefined;
      const whole: [Picture, Picture] = [held[0].picture, held[1].picture];
      this.comparedBytes += pictureByteLength(whole[this.a.stream ? 1 : 0]);
      return work(...this.comparableParts(videos.a, whole));
    } finally {
      for (const picture of held) picture?.release();
    }
  }

  /** Decoders write geometry and occupancy with or without chroma, which carries nothing there. */
  private comparableParts({ name, component }: FrameVideo, pair: [Picture, Picture]): [Picture, Picture] {
    const isOneGrey = pair.filter(({ chroma }) => chroma === '400').length === 1;
    if (!isOneGrey || (this.a.stream && this.b.stream) || !['geometry', 'occupancy'].includes(component)) return pair;
    this.notes.add(`One side has ${name} as 4:0:0, so only its luma is compared.`);
    const lumaOf = (picture: Picture): Picture => ({ ...picture, chroma: '400', planes: picture.planes.slice(0, 1) });
    return [lumaOf(pair[0]), lumaOf(pair[1])];
  }
}

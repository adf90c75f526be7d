import { setImmediate } from 'node:timers/promises';
import { InputError } from '@shared/base/errors';
import { sumOf } from '@shared/base/math';
import { atlasDifference } from '@shared/compare/atlas';
import { comparePictures, describeFormat, haveSameFormat } from '@shared/compare/metrics/picture-metrics';
import {
  ABSENT,
  STAGES,
  type Difference,
  type DiffReport,
  type DiffStage,
  type Mismatch,
  type SettingDifference,
} from '@shared/compare/report';
import { settingDifferences } from '@shared/compare/settings';
import { framingDifference, syntaxDifferences } from '@shared/compare/syntax';
import type { StreamPair } from '@shared/compare/syntax-tree';
import { planeSize, type Picture } from '@shared/video/picture';
import { mapInOrder } from '../abort';
import compareClouds from '../jobs/compare-clouds';
import { runJob, THREAD_COUNT } from '../pool';
import { Comparison, SIDES, spanOf, type CompareOptions } from './comparison';
import type { Side } from './side';

export interface DiffOptions extends CompareOptions {
  /** List the first difference of each stage in every frame, not only in the first frame that has one. */
  all?: boolean | undefined;
}

function pictureMismatch(video: string, map: number, label: string, a: Picture, b: Picture): Mismatch | undefined {
  if (!haveSameFormat(a, b)) return { subject: `${label}: format`, a: describeFormat(a), b: describeFormat(b) };
  const planes = comparePictures(a, b);
  const plane = planes.findIndex(({ first }) => first);
  if (plane < 0) return undefined;
  const { x, y, ...values } = planes[plane]!.first!;
  const { width, height } = planeSize(a, plane);
  const inPicture = { x: width < a.width ? 2 * x : x, y: height < a.height ? 2 * y : y };
  const differing = sumOf(planes, (each) => each.differing);
  const total = sumOf(a.planes, ({ length }) => length);
  const detail = `${differing} of ${total} samples differ, by at most ${Math.max(...planes.map(({ largest }) => largest))}`;
  return {
    subject: `${label}: plane ${plane}, x ${x}, y ${y}`,
    ...values,
    detail,
    sample: { video, map, plane, x, y, inPicture },
  };
}

class Diff extends Comparison {
  private readonly streams: StreamPair | undefined = this.a.stream &&
    this.b.stream && { a: this.a.stream.bitstream, b: this.b.stream.bitstream };
  private readonly settings = new Map<string, SettingDifference>();
  private readonly differences: Difference[] = [];
  private readonly stages: DiffReport['stages'] = {
    syntax: this.streams ? 'same' : 'not compared',
    atlas: this.streams ? 'same' : 'not compared',
    video: this.hasVideos ? 'same' : 'not compared',
    points: this.hasClouds ? 'same' : 'not compared',
  };
  private syntax: { group: number; byFrame: Map<number, () => Mismatch> } | undefined;

  async run(listsAll: boolean): Promise<DiffReport> {
    if (Object.values(this.stages).every((state) => state === 'not compared')) {
      throw new InputError(
        'Rendered views are never the same as their source to the sample. Measure them with "metrics".',
      );
    }
    const isOpen = (stage: DiffStage): boolean =>
      this.stages[stage] !== 'not compared' && (listsAll || this.stages[stage] !== 'different');
    const compareFrame = async (frame: number): Promise<Difference[]> => {
      const found: Difference[] = [];
      await setImmediate();
      await this.compareSettings(frame);
      for (const stage of STAGES) {
        const mismatch = isOpen(stage) && (await this.compareStage(stage, frame));
        if (mismatch) found.push({ frame, stage, ...mismatch });
      }
      return found;
    };
    let done = 0;
    for await (const found of mapInOrder(this.frames, THREAD_COUNT, compareFrame, this.options.signal)) {
      for (const difference of found) if (isOpen(difference.stage)) this.add(difference);
      this.options.progress?.(++done, this.frames.length);
    }
    this.compareRemainders();
    const { stages, differences } = this;
    // Streams of the same bytes are the same even where we cannot decode them.
    const isSure =
      Object.values(stages).every((state) => state !== 'incomplete') ||
      (stages.syntax === 'same' && !this.options.frames);
    const identical = differences.length === 0 && isSure;
    return {
      ...this.summary,
      identical,
      framesCompared: this.frames.length,
      settings: [...this.settings.values()],
      stages,
      differences,
    };
  }

  private add(difference: Difference): void {
    this.stages[difference.stage] = 'different';
    this.differences.push(difference);
  }

  private giveUp(stage: DiffStage): undefined {
    if (this.stages[stage] === 'same') this.stages[stage] = 'incomplete';
    return undefined;
  }

  private async compareSettings(frame: number): Promise<void> {
    if (!this.streams || !(await this.metadataAt(frame))) return;
    for (const setting of settingDifferences(this.streams, frame)) {
      const key = `${setting.place} ${setting.name}`;
      if (!this.settings.has(key)) this.settings.set(key, setting);
    }
  }

  private async metadataAt(frame: number) {
    const [a, b] = await Promise.all(
      SIDES.map((side) => this.surviving(side, frame, () => this.streams![side].frame(frame))),
    );
    return a && b && { a, b };
  }

  private async compareStage(stage: DiffStage, frame: number): Promise<Mismatch | undefined> {
    if (stage === 'syntax') return this.compareSyntax(frame);
    if (stage === 'video') return this.compareVideos(frame);
    if (stage === 'points') return this.comparePoints(frame);
    const metadata = await this.metadataAt(frame);
    return metadata ? atlasDifference(metadata.a, metadata.b) : this.giveUp(stage);
  }

  private compareSyntax(frame: number): Mismatch | undefined {
    const group = this.streams!.a.groupOfFrame(frame).index;
    if (this.syntax?.group !== group) this.syntax = { group, byFrame: syntaxDifferences(this.streams!, group, frame) };
    return this.syntax.byFrame.get(frame)?.();
  }

  private async compareVideos(frame: number): Promise<Mismatch | undefined> {
    const videos = this.videosAt(frame);
    if (videos.length === 0) this.giveUp('video');
    for (const { name, a, b } of videos) {
      if (!a || !b) return { subject: name, a: a ? 'present' : ABSENT, b: b ? 'present' : ABSENT };
      if (a.mapCount !== b.mapCount)
        return { subject: `${name}: pictures for each frame`, a: a.mapCount, b: b.mapCount };
      for (let map = 0; map < a.mapCount; map++) {
        const result = await this.withPictures(frame, { a, b }, map, (ours, theirs) => {
          return { mismatch: pictureMismatch(name, map, a.mapCount > 1 ? `${name}, map ${map}` : name, ours, theirs) };
        });
        if (!result) this.giveUp('video');
        else if (result.mismatch) return result.mismatch;
      }
    }
    return undefined;
  }

  private async comparePoints(frame: number): Promise<Mismatch | undefined> {
    const clouds = await this.cloudsAt(frame);
    if (!clouds) return this.giveUp('points');
    const { mismatch, notes } = await runJob(compareClouds, clouds, this.options);
    for (const note of notes) this.notes.add(note);
    return mismatch;
  }

  /** What lies outside the frames that both have. */
  private compareRemainders(): void {
    const stage = STAGES.find((tried) => this.stages[tried] !== 'not compared')!;
    const [unpaired] = this.unpaired;
    if (unpaired) {
      const [a, b] = SIDES.map((side) => (side === unpaired.side ? 'present' : ABSENT));
      const detail = `A has ${spanOf(this.a.frames)}, B has ${spanOf(this.b.frames)}`;
      this.add({ frame: unpaired.frame, stage, subject: 'the frame', a: a!, b: b!, detail });
      this.differences.sort((x, y) => x.frame - y.frame);
    }
    if (this.options.frames) return;
    const frame = this.frames.at(-1) ?? 0;
    const framing = this.streams && this.stages.syntax === 'same' && framingDifference(this.streams);
    if (framing) this.add({ frame, stage, ...framing });
    const [a = this.comparedBytes, b = this.comparedBytes] = [this.a.videoBytes, this.b.videoBytes];
    if (this.stages.video === 'same' && a !== b) {
      this.add({
        frame,
        stage,
        subject: 'bytes of decoded video',
        a,
        b,
        detail: 'the files hold more pictures than the stream',
      });
    }
  }
}

/** Where two sides part: the first difference at each stage, and the settings that differ. */
export const diff = (a: Side, b: Side, options: DiffOptions = {}): Promise<DiffReport> =>
  new Diff(a, b, options).run(options.all ?? false);

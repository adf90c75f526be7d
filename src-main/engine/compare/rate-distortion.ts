import path from 'node:path';
import { InputError } from '@shared/base/errors';
import type { Finding } from '@shared/base/findings';
import { bdRatesOf, bitsPerFrame, rdPointOf, type RdPoint, type RdReport } from '@shared/compare/rd/report';
import { frameRateOf } from '@shared/stream/summary';
import { spanOf } from './comparison';
import { measureSides, withInputs, type MeasureFilesOptions } from './files';
import { kindOf } from './open';
import { hasViews } from './views';

export interface RdInput {
  /** The first series is the anchor of BD-rates. */
  series: string;
  file: string;
}

export type RdOptions = Omit<MeasureFilesOptions, 'parts' | 'patches' | 'video'>;

/** Measures each stream against one source, with one peak and over the same frames. */
export async function rateDistortion(
  source: string,
  inputs: readonly RdInput[],
  options: RdOptions = {},
): Promise<RdReport> {
  const odd = inputs.find(({ file }) => kindOf(file) !== 'stream');
  if (odd) throw new InputError(`${odd.file} is no V3C stream, so it has no rate. The source comes first.`);
  const points = new Map<string, RdPoint[]>();
  const [notes, frameRates, spans] = [new Set<string>(), new Set<number>(), new Set<string>()];
  const findings: Finding[] = [];
  let { peak } = options;
  for (const [i, { series, file }] of inputs.entries()) {
    const progress = (done: number, total: number): void => options.progress?.(i * total + done, inputs.length * total);
    await withInputs([source, file], options, async (a, b) => {
      const { bitstream, frameCount } = b.stream!;
      const parts = [hasViews({ a, b }) ? 'views' : 'clouds'] as const;
      const report = await measureSides(a, b, { ...options, peak, parts, progress });
      peak ??= report.clouds?.peak;
      const { frameRate } = frameRateOf(bitstream);
      const point = rdPointOf({ file, frameCount, byteLength: bitstream.source.byteLength }, frameRate, report);
      points.set(series, [...(points.get(series) ?? []), point]);

      const name = path.basename(file);
      const measured = (report.clouds ?? report.views[0])?.frames.map(({ frame }) => frame) ?? [];
      if (measured.length < frameCount)
        notes.add(
          `${name} has ${frameCount} frames, which all count for its rate, but PSNR is of ${spanOf(measured)}.`,
        );
      frameRates.add(frameRate);
      spans.add(spanOf(measured));
      for (const note of report.notes) notes.add(note);
      for (const finding of report.findings)
        findings.push({ ...finding, message: finding.message.replace(/^B:/, () => `${name}:`) });
    });
  }
  if (frameRates.size > 1)
    notes.add(`The streams have different frame rates (${[...frameRates].join(', ')}), which shows in kbit/s.`);
  if (spans.size > 1)
    notes.add('The streams were not all measured on the same frames, so their figures do not compare.');
  if (peak) notes.add(`Geometry PSNR has the peak ${peak}.`);
  const series = [...points].map(([name, own]) => ({
    name,
    points: own.sort((x, y) => bitsPerFrame(x) - bitsPerFrame(y)),
  }));
  return { source: path.basename(source), series, bdRates: bdRatesOf(series), notes: [...notes], findings };
}

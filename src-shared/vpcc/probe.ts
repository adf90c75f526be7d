import { surviving } from '../base/errors';
import type { Finding } from '../base/findings';
import type { SampleHistory, SamplePosition } from '../cloud/history';
import type { ReconstructionOptions } from '../cloud/options';
import type { DecodedFrame } from '../nominal/decoded-frame';
import { unpackFrame } from '../nominal/unpack';
import type { AtlasReconstruction } from './atlas-reconstruction';
import { PointRecorder } from './point-steps';
import { packSample } from './points';
import { reconstructAtlas } from './reconstruct';
import { accountOf, unprojectedPatchAt } from './sample-steps';

/** A sample has the points that take its attributes, those that its EOM code adds, and a RAW point that it helps to place. */
function recordersOf(
  state: AtlasReconstruction,
  at: SamplePosition,
  byPoint: Map<number, PointRecorder>,
): PointRecorder[] {
  const { x, y, aux = false } = at;
  if (x < 0 || y < 0 || x > 0x7fff || y > 0x7fff) return [];
  const [sample, raw] = [packSample(x, y), unprojectedPatchAt(state, at)];
  return state.points.runs.flatMap((run) => {
    const { patch, start, end } = run;
    const numbers: number[] = [];
    const collect = (samples: Int32Array | number[]): void => {
      for (let i = samples.indexOf(sample); i >= 0; i = samples.indexOf(sample, i + 1)) numbers.push(i);
    };
    if (patch.type === 'raw') {
      const place = (y - patch.box.y) * patch.box.width + x - patch.box.x;
      if (patch === raw && place < 3 * (end - start)) numbers.push(place % (end - start));
    } else if (patch.isAuxiliary === aux) collect(state.points.samples.subarray(start, end));
    if (!aux) collect(state.eomSources.get(run) ?? []);
    return [...new Set(numbers)].map((number) => {
      const point = start + number;
      if (!byPoint.has(point)) byPoint.set(point, new PointRecorder(state, run, point));
      return byPoint.get(point)!;
    });
  });
}

function probeAtlas(
  frame: DecodedFrame,
  atlasId: number,
  at: SamplePosition[],
  options: ReconstructionOptions,
): SampleHistory[] {
  const none = (reason: string): SampleHistory[] =>
    at.map((position) => ({ ...position, steps: [], points: [], reason }));
  const atlas = frame.metadata.atlases.find((other) => other.atlasId === atlasId);
  if (!atlas) return none(`The frame has no atlas ${atlasId}`);

  const byPoint = new Map<number, PointRecorder>();
  const findings: Finding[] = [];
  let recorders: PointRecorder[][] = [];
  const state = reconstructAtlas(frame, atlas, options, findings, (after, current) => {
    if (after !== 'points') return byPoint.forEach((recorder) => recorder.after(after));
    recorders = at.map((position) => recordersOf(current, position, byPoint));
    current.beforeSmoothing = (smoothing) => byPoint.forEach((recorder) => recorder.beforeSmoothing(smoothing));
  });
  if (!state)
    return none(
      `The atlas gives no points: ${[...frame.findings, ...findings].map(({ message }) => message).join('; ')}`,
    );

  const histories = new Map([...byPoint.values()].map((recorder) => [recorder, recorder.finish()]));
  return at.map((position, i) => {
    const { reason, ...account } = accountOf(state, position);
    const points = recorders[i]!.map((recorder) => histories.get(recorder)!);
    return { ...position, ...account, points, ...(points.length === 0 && { reason }) };
  });
}

/** What became of some samples. It watches a whole reconstruction, so its points are those of the cloud. */
export function probeVpcc(
  packed: DecodedFrame,
  at: SamplePosition[],
  options: ReconstructionOptions = {},
): SampleHistory[] {
  const frame = surviving([], () => unpackFrame(packed)) ?? packed;
  const byAtlas = new Map(
    [...new Set(at.map(({ atlas }) => atlas))].map((id) => [
      id,
      probeAtlas(
        frame,
        id,
        at.filter(({ atlas }) => atlas === id),
        options,
      ),
    ]),
  );
  return at.map(({ atlas }) => byAtlas.get(atlas)!.shift()!);
}

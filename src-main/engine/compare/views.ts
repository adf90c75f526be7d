import { describeFormat, haveSameFormat } from '@shared/compare/metrics/picture-metrics';
import { inFormatOf } from '@shared/compare/metrics/view-format';
import type { Camera } from '@shared/space/camera';
import { traitsOf } from '@shared/toolsets';
import type { Picture } from '@shared/video/picture';
import { SIDES, type Comparison } from './comparison';

export interface ViewPair {
  name: string;
  camera: Camera;
  /** In one format. Nothing if a stream cannot be rendered. */
  pictures(): Promise<[Picture, Picture] | undefined>;
}

export const hasViews = ({ a, b }: Pick<Comparison, 'a' | 'b'>): boolean =>
  [a, b].every(({ views, stream }) => views ?? traitsOf(stream?.bitstream.toolset).hasViews);

/** The source views if one side has them; else the views of A, rendered from both streams. */
export function viewsAt(comparison: Comparison, frame: number): ViewPair[] {
  const { a, b, options, notes } = comparison;
  const sources =
    a.views ??
    b.views ??
    (a.stream!.metadata(frame).common?.views ?? [])
      .filter(({ isInpaint }) => !isInpaint)
      .map((view) => ({ name: `v${view.id}`, cameraAt: () => view, read: undefined }));
  return sources.flatMap(({ name, cameraAt, read }) => {
    const camera = cameraAt(frame);
    if (!camera) notes.add(`The stream has no view ${name}. Give the sequence file to measure a view that it lacks.`);
    if (!camera) return [];
    const pictureOf = async (side: 'a' | 'b'): Promise<Picture | undefined> => {
      const { stream } = comparison[side];
      if (!stream) return read!(frame);
      const rendered = await stream.render(frame, camera, { ...options.reconstruction, signal: options.signal });
      comparison.report(side, frame, rendered.findings);
      return rendered.picture;
    };
    async function pictures(): Promise<[Picture, Picture] | undefined> {
      const [ours, theirs] = await Promise.all(
        SIDES.map((side) => comparison.surviving(side, frame, () => pictureOf(side))),
      );
      if (!ours || !theirs) return undefined;
      const pair: [Picture, Picture] = b.views ? [inFormatOf(theirs, ours), theirs] : [ours, inFormatOf(ours, theirs)];
      if (haveSameFormat(...pair)) return pair;
      notes.add(`View ${name} is not measured: A is ${describeFormat(pair[0])}, B is ${describeFormat(pair[1])}.`);
      return undefined;
    }
    return { name, camera, pictures };
  });
}

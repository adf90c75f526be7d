import type { ReactNode } from 'react';
import {
  compareService,
  POINT_MEASURES,
  type ComparedClouds,
  type CompareSetting,
  type PointMeasure,
} from '@shared/protocol/compare';
import { Button, Select } from '../../components/controls';
import type { ColourScale } from '../../graphics/colour-maps';
import { useFrames, type Frames } from '../../graphics/use-frames';
import { mostPointsDrawn } from '../../graphics/webgl';
import { useCompare } from './store';

const TITLES: Record<PointMeasure, string> = {
  d1: 'Distance (D1)',
  d2: 'Distance along the normal (D2)',
  y: 'Luma error',
};

/** The clouds of the current frame with their errors. Normals are estimated only when D2 is looked at. */
export function useErrors(setting: CompareSetting): Frames<ComparedClouds> {
  const measure = useCompare((state) => state.measure);
  const peak = useCompare((state) => state.peak);
  return useFrames(compareService.clouds, {
    ...setting,
    measure,
    peak,
    estimateNormals: measure === 'd2',
    mostPoints: mostPointsDrawn(),
  });
}

export const errorScaleOf = ({ largestError }: ComparedClouds): ColourScale => ({
  map: 'viridis',
  min: 0,
  max: largestError || 1,
});

/** The note on missing normals is for the command line: here D2 is one choice away. */
export const errorNotesOf = ({ notes }: ComparedClouds): string[] =>
  notes.filter((note) => !note.startsWith('D2 is not measured'));

export function MeasureControls({ data }: { data: ComparedClouds }): ReactNode {
  const measure = useCompare((state) => state.measure);
  const isTransformed = useCompare((state) => state.transform !== undefined);
  const transform = isTransformed ? undefined : data.suggestedTransform;
  return (
    <>
      <Select
        label="Error"
        value={measure}
        options={POINT_MEASURES.map((each) => [each, TITLES[each]])}
        onChange={(value) => useCompare.setState({ measure: value })}
      />
      {(transform ?? isTransformed) && (
        <Button onClick={() => useCompare.setState({ transform })}>
          {transform ? 'Fit B onto A' : 'Undo the fit of B'}
        </Button>
      )}
    </>
  );
}

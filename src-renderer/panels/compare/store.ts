import type { CompareSetting, Other, PointMeasure } from '@shared/protocol/compare';
import type { Orbit } from '../../graphics/cloud/orbit';
import type { Framing } from '../../graphics/picture/framing';
import { choosePath } from '../../host/choose';
import { showPanel } from '../../store/layout';
import { streamState } from '../../store/stream-state';
import { useStudio } from '../../store/studio';

export type Tab = 'summary' | 'syntax' | 'pictures' | 'clouds' | 'patches' | 'metrics';

interface CompareState extends Pick<CompareSetting, 'version' | 'firstFrame' | 'video' | 'transform'> {
  other?: Other | undefined;
  tab: Tab;
  listsAll: boolean;
  onlyDifferences: boolean;
  /** The open rows of the syntax tree. */
  open?: string[] | undefined;
  picture?: string | undefined;
  plane: number;
  /** In the samples of plane 0. */
  picked?: { x: number; y: number } | undefined;
  framing?: Framing | undefined;
  atlasFraming?: Framing | undefined;
  orbit?: Orbit | undefined;
  showsTexture: boolean;
  measure: PointMeasure;
  peak?: number | undefined;
}

const INITIAL: CompareState = {
  version: 0,
  firstFrame: 0,
  tab: 'summary',
  listsAll: false,
  onlyDifferences: false,
  plane: 0,
  showsTexture: false,
  measure: 'd1',
};

export const useCompare = streamState(INITIAL);

let lastVersion = 0;

export function compareWith(other: Other | undefined): void {
  useCompare.setState({ ...INITIAL, other, version: ++lastVersion, firstFrame: useStudio.getState().frame }, true);
  showPanel('compare');
}

export const readAgain = (): void => useCompare.setState({ version: ++lastVersion });

export async function chooseOther(kind: 'open' | 'folder'): Promise<void> {
  const path = await choosePath({
    kind,
    title: kind === 'open' ? 'Compare with a stream, PLY or YUV file' : 'Compare with a folder of PLY or YUV files',
  });
  if (path !== undefined) compareWith({ path });
}

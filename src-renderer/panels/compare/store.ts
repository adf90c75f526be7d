import type { SideName } from '@shared/compare/metrics/cloud-metrics';
import type { CompareSetting, Other, PointMeasure } from '@shared/protocol/compare';
import type { Orbit } from '../../graphics/cloud/orbit';
import type { Framing } from '../../graphics/picture/framing';
import { choosePath } from '../../host/choose';
import { showPanel } from '../../store/layout';
import { openFile } from '../../store/session';
import { streamState } from '../../store/stream-state';
import { setFrame, useStudio } from '../../store/studio';
import { showTab } from '../../store/tabs';

/** A tab is compared as it is at the time. */
type Choice = Exclude<Other, { tab: number }> | { tab: number };

export type Tab = 'summary' | 'syntax' | 'pictures' | 'clouds' | 'patches' | 'metrics';

interface CompareState extends Pick<CompareSetting, 'version' | 'firstFrame' | 'video' | 'transform'> {
  other?: Choice | undefined;
  /** B is a stream that can have a tab. */
  canSwap?: boolean;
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
  /** A PLY file with the source's normals, or a folder of them. */
  normals?: string | undefined;
  /** Set while A and B share one place: they change by themselves, or only by hand. */
  flicker?: 'running' | 'held' | undefined;
  /** The one that is shown there. */
  side: SideName;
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
  side: 'a',
};

export const useCompare = streamState(INITIAL);

let lastVersion = 0;

export function compareWith(other: Choice | undefined): void {
  useCompare.setState({ ...INITIAL, other, version: ++lastVersion, firstFrame: useStudio.getState().frame }, true);
  showPanel('compare');
}

export const readAgain = (): void => useCompare.setState({ version: ++lastVersion });

export const flip = (flicker: 'running' | 'held'): void =>
  useCompare.setState(({ side }) => ({ flicker, side: side === 'a' ? 'b' : 'a' }));

/** Makes B the shown stream and A its other, at the same frame and with the same view. B must be a stream. */
export async function swap(): Promise<void> {
  const [state, { stream, frame }] = [useCompare.getState(), useStudio.getState()];
  const { other } = state;
  if (!stream || typeof other !== 'object') return;
  if ('tab' in other) showTab(other.tab);
  else await openFile(other.path);
  if (useStudio.getState().stream?.id === stream.id) return;
  useCompare.setState({ ...state, other: { tab: stream.id }, version: ++lastVersion, transform: undefined }, true);
  setFrame(frame);
  showPanel('compare');
}

export async function chooseNormals(kind: 'open' | 'folder'): Promise<void> {
  const normals = await choosePath({ kind, title: "The source's normals, as PLY with nx, ny and nz" });
  if (normals !== undefined) useCompare.setState({ normals });
}

export async function chooseOther(kind: 'open' | 'folder'): Promise<void> {
  const path = await choosePath({
    kind,
    title: kind === 'open' ? 'Compare with a stream, PLY or YUV file' : 'Compare with a folder of PLY or YUV files',
  });
  if (path !== undefined) compareWith({ path });
}

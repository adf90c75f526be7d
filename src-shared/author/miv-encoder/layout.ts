import { InputError } from '../../base/errors';
import { clamp, sumOf } from '../../base/math';
import type { Size } from '../../space/box';
import type { Camera } from '../../space/camera';
import { Packer, type Placement } from '../packing';
import { clustersOf, type Cluster } from './clusters';
import type { ViewSurvey } from './pruning';
import { BLOCK_SIZE, LEAST_ATLAS_SIDE, MOST_ATLAS_SAMPLES, MOST_ATLAS_SIDE, MOST_ATLASES } from './settings';
import { blocksIn } from './source-view';

export interface PlacedPatch {
  /** Among the coded views. */
  view: number;
  cluster: Cluster;
  place: Placement;
  /** In samples of the view: that of the cluster, less what lies outside the view. */
  size: Size;
}

/** How the disparities of a view become geometry samples. Those below `threshold` are unoccupied. */
export interface Quantization {
  low: number;
  high: number;
  threshold: number;
}

export interface GroupLayout {
  /** By atlas, in coding order. */
  patches: PlacedPatch[][];
  /** By view. */
  quantizations: Quantization[];
}

/** The part of the geometry's range by which coding may move a sample without changing its occupancy. */
const OCCUPANCY_MARGIN = 1 / 32;

/** Unoccupied samples are 0 and the farthest is twice the threshold, for which the range is widened. */
function quantizationOf({ least, most, hasGaps, kept }: ViewSurvey, bitDepth: number): Quantization {
  const [far, near] = least <= most ? [least, Math.max(most, 1.01 * least)] : [1, 2];
  const threshold = hasGaps || kept.includes(0) ? OCCUPANCY_MARGIN * 2 ** bitDepth : 0;
  const step = (near - far) / (2 ** bitDepth - 1 - 2 * threshold);
  return { low: Math.fround(far - 2 * threshold * step), high: Math.fround(near), threshold };
}

/** In blocks: a whole number of the widest view, so that the atlas comes out about square. */
function atlasLimits(cameras: readonly Camera[], blockCount: number): Size {
  const [widest, tallest] = (['width', 'height'] as const).map((side) =>
    Math.max(...cameras.map((camera) => blocksIn(camera[side]))),
  ) as [number, number];
  const [mostBlocks, longest] = [MOST_ATLAS_SAMPLES / BLOCK_SIZE ** 2, MOST_ATLAS_SIDE / BLOCK_SIZE];
  const across = Math.max(1, Math.floor(Math.sqrt(Math.min(blockCount, mostBlocks)) / widest));
  const width = Math.max(across * widest, LEAST_ATLAS_SIDE / BLOCK_SIZE);
  return { width, height: clamp(Math.floor(mostBlocks / width), tallest, longest) };
}

function pack(
  cameras: readonly Camera[],
  surveys: readonly ViewSurvey[],
  limits: Size,
): { packer: Packer; patches: PlacedPatch[] }[] {
  const clusters = surveys.flatMap(({ kept }, view) =>
    clustersOf(kept, blocksIn(cameras[view]!.width)).map((cluster) => ({ view, cluster })),
  );
  clusters.sort((a, b) => b.cluster.width * b.cluster.height - a.cluster.width * a.cluster.height);
  const atlases: { packer: Packer; patches: PlacedPatch[] }[] = [];
  for (const { view, cluster } of clusters) {
    const { width, height } = cameras[view]!;
    const size = {
      width: Math.min(BLOCK_SIZE * cluster.width, width - BLOCK_SIZE * cluster.x),
      height: Math.min(BLOCK_SIZE * cluster.height, height - BLOCK_SIZE * cluster.y),
    };
    for (let index = 0, place; !place; index++) {
      if (index === MOST_ATLASES)
        throw new InputError(`The views need more than ${MOST_ATLASES} atlases. Choose fewer views.`);
      const atlas = (atlases[index] ??= { packer: new Packer(limits.width, limits.height), patches: [] });
      place = atlas.packer.place(cluster);
      if (place) atlas.patches.push({ view, cluster, place, size });
    }
  }
  return atlases;
}

/** Packs each group of frames. All get the same atlases, since TMIV's decoder takes no change of their sizes. */
export function layOut(
  cameras: readonly Camera[],
  groups: readonly ViewSurvey[][],
  bitDepth: number,
): { sizes: Size[]; layouts: GroupLayout[] } {
  const blockCount = (surveys: ViewSurvey[]): number => sumOf(surveys, ({ kept }) => sumOf(kept));
  const limits = atlasLimits(cameras, Math.max(...groups.map(blockCount)));
  const packed = groups.map((surveys) => pack(cameras, surveys, limits));
  const sizes = Array.from({ length: Math.max(...packed.map(({ length }) => length)) }, (_, atlas) => ({
    width: BLOCK_SIZE * limits.width,
    height: Math.max(LEAST_ATLAS_SIDE, ...packed.map((atlases) => BLOCK_SIZE * (atlases[atlas]?.packer.height ?? 0))),
  }));
  const layouts = groups.map((surveys, group) => ({
    patches: sizes.map((_, atlas) => packed[group]![atlas]?.patches ?? []),
    quantizations: surveys.map((survey) => quantizationOf(survey, bitDepth)),
  }));
  return { sizes, layouts };
}

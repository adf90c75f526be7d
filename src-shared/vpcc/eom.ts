// 23090-5, H.11.3
import type { Patch } from '../atlas/frame';
import { turnBack } from '../atlas/projection';
import { sumOf } from '../base/math';
import { valueAt, type AtlasInput } from './atlas-input';
import { Column } from './column';
import type { Occupancy } from './occupancy';
import { patchFault, type PatchLayout } from './patch-layout';
import { kindOf, packSample } from './points';
import { mapCoordinates, type PointSource } from './projected-points';

const EOM = kindOf('eom');

/** An occupancy sample has at most 16 bits. */
const MOST_CODE_BITS = 16;

/** The depth of the second map behind the first, which TMC2 takes from the samples as they stand. */
function gapAt({ geometry, description }: AtlasInput, x: number, y: number): number {
  const far = valueAt(geometry[1]!, x, y);
  return Math.max(0, description.mapPredictors[1] === undefined ? far - valueAt(geometry[0]!, x, y) : far);
}

/** Bit i stands for a point i + 1 behind the first map. With one map TMC2's code is a bit wider than the text's. */
export function eomCodeAt(input: AtlasInput, occupancy: Occupancy, x: number, y: number): number {
  const bits =
    input.geometry.length > 1 ? gapAt(input, x, y) - 1 : (input.atlas.asps.asps_eom_fix_bit_count_minus1 ?? 0) + 1;
  return bits < 1 || bits > MOST_CODE_BITS ? 0 : Math.max(0, (1 << bits) - occupancy.valueAt(x, y));
}

/** The points of a projected patch's own maps. With one map, TMC2 gives a sample without a code its point twice. */
export function addEomSurfaces(
  { input, occupied, stages, points }: PointSource,
  layout: PatchLayout,
  occupancy: Occupancy,
): void {
  const column = new Column(layout, points);
  const coordinates: number[] = [];
  layout.forEachSample((u, v, x, y) => {
    if (!occupied.has(x, y)) return;
    column.moveTo(u, v, x, y);
    mapCoordinates(column, input, coordinates);
    if (coordinates.length > 1) coordinates[1] = coordinates[0]! + layout.projection.direction * gapAt(input, x, y);
    for (let map = 0; map < coordinates.length; map++)
      if (!stages.duplicateRemoval || coordinates.indexOf(coordinates[map]!) === map)
        column.add(coordinates[map]!, map);
    if (coordinates.length === 1 && !stages.duplicateRemoval && eomCodeAt(input, occupancy, x, y) === 0)
      column.add(coordinates[0]!, 0);
  });
}

/** The sample that holds the attributes of an EOM patch's n-th point: they fill its blocks one after another. */
function attributeSample({ box }: Patch, n: number, blockSize: number): number {
  const block = Math.floor(n / blockSize ** 2);
  const blocksInRow = Math.ceil(box.width / blockSize);
  const x = box.x + (block % blocksInRow) * blockSize + (n % blockSize);
  const y = box.y + Math.floor(block / blocksInRow) * blockSize + (Math.floor(n / blockSize) % blockSize);
  return packSample(Math.min(x, 0x7fff), Math.min(y, 0x7fff));
}

/**
 * The points between the surfaces, for the projected patches of the tile that an EOM patch names. Gives for each
 * point the sample whose code made it.
 */
export function addEomPoints(
  source: PointSource,
  patch: Patch,
  layouts: PatchLayout[],
  occupancy: Occupancy,
): number[] {
  const { input, occupied, points } = source;
  const sources: number[] = [];
  // The codes span the gap between the first two maps, so they mean nothing without both.
  const lacksMap = input.maps.length < Math.min(2, input.description.mapCount) || input.maps[0] !== 0;
  if (lacksMap || (patch.isAuxiliary && !input.activity.hasAuxiliary)) return sources;
  for (const { patchIndex } of patch.eom!) {
    const isReversed =
      input.atlas.asps.asps_patch_precedence_order_flag && input.atlas.readings.eomOrder === 'from-last';
    const layout = isReversed
      ? layouts[layouts.length - 1 - patchIndex]
      : layouts.find((other) => other.patch.indexInTile === patchIndex);
    if (!layout) continue;
    const start = points.count;

    const column = new Column(layout, points);
    layout.forEachSample((u, v, x, y) => {
      let code = occupied.has(x, y) ? eomCodeAt(input, occupancy, x, y) : 0;
      if (code === 0) return;
      column.moveTo(u, v, x, y);
      for (let coordinate = layout.coordinateOf(valueAt(input.geometry[0]!, x, y)); code > 0; code >>= 1) {
        coordinate += layout.projection.direction;
        if ((code & 1) === 0) continue;
        column.add(coordinate, EOM, attributeSample(patch, sources.length, input.blocks.blockSize));
        sources.push(packSample(x, y));
      }
    });
    turnBack(points.positions, start, points.count, layout.projection, input.bitDepth3d);
  }
  // TMC2's counts are right only in their sum.
  const expected = sumOf(patch.eom!, ({ pointCount }) => pointCount);
  if (sources.length !== expected) {
    const fault = `is for ${expected} EOM points, but the occupancy of its patches gives ${sources.length}`;
    input.findings.push(patchFault(patch, 'reconstruction.eom-count', 'V3C H.11.3', fault));
  }
  return sources;
}

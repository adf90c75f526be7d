import { requireWithin } from '../../base/limits';
import { clamp, largestOf, sumOf } from '../../base/math';
import type { Box } from '../../space/box';
import { PARTITION_UNIT } from '../../syntax/atlas/tile-information';
import { Packer, placeTogether, type Shape } from '../packing';
import { CELL_SIDE } from './cells';
import type { Piece } from './projection';
import type { SegmentedFrame } from './segmentation';
import { BLOCK_SIZE, DEPTH_LEVELS, type Rate } from './settings';
import { gatherSheets, type Sheet, type SheetFrame } from './sheets';
import type { LoosePoint } from './voxels';

const TILES_IN_BLOCK = BLOCK_SIZE / CELL_SIDE;
/** In blocks, between lossy patches. It keeps the step from one depth to the next away from their points. */
const LOSSY_GAP = 1;
/** In blocks: how far a sheet may slide in the atlas from one frame to the next, so as to take less room. */
const MOST_SLIDE = 1;
/** The occupancy video may be a quarter as large, and x265 takes no picture smaller than 64 samples. */
const LEAST_SIDE = 4 * PARTITION_UNIT;

export interface PlacedPatch {
  /** The same in each frame that has the patch. */
  sheet: number;
  pieces: Piece[];
  /** In blocks. */
  box: Box;
  offsetU: number;
  offsetV: number;
  offsetD: number;
}

/** The RAW points of one cube, as wide as the auxiliary video. */
export interface RawPatch {
  /** The corner of the cube, in cubes. */
  cube: [x: number, y: number, z: number];
  points: LoosePoint[];
  /** In blocks. */
  y: number;
  height: number;
}

export interface PackedFrame {
  /** In coding order. */
  patches: PlacedPatch[];
  rawPatches: RawPatch[];
}

/** In samples. The auxiliary video's height is 0 if there are no RAW points. */
export interface AtlasSizes {
  width: number;
  height: number;
  auxiliaryWidth: number;
  auxiliaryHeight: number;
}

/** A sheet in one frame, in blocks. It takes a gap with it to the right and below. */
interface Footprint extends Required<Shape> {
  source: SheetFrame;
  /** Its corner in space, and within the room of its sheet. */
  u: number;
  v: number;
  x: number;
  y: number;
}

const wholeUnits = (samples: number): number => Math.ceil(samples / PARTITION_UNIT) * PARTITION_UNIT;
const blockOf = (tile: number): number => Math.floor(tile / TILES_IN_BLOCK);

function footprintOf(source: SheetFrame, gap: number): Footprint {
  const { span, pieces } = source;
  const [u, v] = [blockOf(span.u[0]), blockOf(span.v[0])];
  const [width, height] = [blockOf(span.u[1]) - u + 1 + gap, blockOf(span.v[1]) - v + 1 + gap];
  const used = new Uint8Array(width * height);
  for (const { tiles } of pieces) {
    for (let at = 0; at < tiles.length; at += 3) {
      const corner = (blockOf(tiles[at + 1]!) - v) * width + blockOf(tiles[at]!) - u;
      for (let y = 0; y <= gap; y++) for (let x = 0; x <= gap; x++) used[corner + y * width + x] = 1;
    }
  }
  return { source, width, height, used, u, v, x: 0, y: 0 };
}

/** Along one axis. A sheet slides only where it sticks out of its room so far on one side, and has room on the other. */
function slide(footprints: Footprint[], inSpace: 'u' | 'v', inRoom: 'x' | 'y', side: 'width' | 'height'): void {
  let [shift, start, end] = [0, footprints[0]![inSpace], footprints[0]![inSpace] + footprints[0]![side]];
  for (const footprint of footprints) {
    const before = footprint[inSpace] + shift - start;
    const after = end - (footprint[inSpace] + shift + footprint[side]);
    shift += clamp(clamp(0, Math.min(-before, after), Math.max(-before, after)), -MOST_SLIDE, MOST_SLIDE);
    footprint[inRoom] = footprint[inSpace] + shift;
    [start, end] = [Math.min(start, footprint[inRoom]), Math.max(end, footprint[inRoom] + footprint[side])];
  }
  for (const footprint of footprints) footprint[inRoom] -= start;
}

function footprintsOf(sheet: Sheet, gap: number): Footprint[] {
  const footprints = sheet.map((frame) => footprintOf(frame, gap));
  slide(footprints, 'u', 'x', 'width');
  slide(footprints, 'v', 'y', 'height');
  return footprints;
}

function rawPatchesOf(raw: readonly LoosePoint[], width: number): RawPatch[] {
  const patches = new Map<string, RawPatch>();
  for (const point of raw) {
    const cube = [0, 1, 2].map((axis) => Math.floor(point[axis]! / DEPTH_LEVELS)) as RawPatch['cube'];
    const patch = patches.get(cube.join()) ?? { cube, points: [], y: 0, height: 0 };
    patches.set(cube.join(), patch);
    patch.points.push(point);
  }
  let y = 0;
  for (const patch of patches.values()) {
    // In this order coordinates change slowly, which the video codes best.
    patch.points.sort((a, b) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2]);
    patch.y = y;
    y += patch.height = Math.ceil((3 * patch.points.length) / (width * BLOCK_SIZE));
  }
  return [...patches.values()];
}

/** Each sheet gets one place for all its frames. The height is in samples. */
function pack(
  sheets: readonly Footprint[][],
  frameCount: number,
  width: number,
  gap: number,
): { height: number; frames: PlacedPatch[][] } {
  // The gap of the last column and row may lie outside.
  const packers = Array.from({ length: frameCount }, () => new Packer(width / BLOCK_SIZE + gap));
  const frames = packers.map((): PlacedPatch[] => []);
  sheets.forEach((footprints, sheet) => {
    const corner = placeTogether(footprints.map((shape) => ({ ...shape, packer: packers[shape.source.frame]! })));
    for (const { source, u, v, x, y, ...size } of footprints) {
      frames[source.frame]!.push({
        sheet,
        pieces: source.pieces,
        box: { x: corner.x + x, y: corner.y + y, width: size.width - gap, height: size.height - gap },
        offsetU: BLOCK_SIZE * u,
        offsetV: BLOCK_SIZE * v,
        offsetD: source.offsetD,
      });
    }
  });
  return { height: BLOCK_SIZE * (largestOf(packers, ({ height }) => height) - gap), frames };
}

/** Places the patches of a group of frames, which share one size of atlas: about square, or as wide as a sheet needs. */
export function layOut(
  segmented: readonly SegmentedFrame[],
  { qp }: Rate,
): { sizes: AtlasSizes; frames: PackedFrame[] } {
  const gap = qp ? LOSSY_GAP : 0;
  const areaOf = ({ width, height }: Shape): number => width * height;
  const sheets = gatherSheets(segmented.map(({ pieces }) => pieces))
    .map((sheet) => footprintsOf(sheet, gap))
    .map((footprints) => ({ footprints, area: largestOf(footprints, areaOf) }))
    .sort((a, b) => b.area - a.area)
    .map(({ footprints }) => footprints);
  const all = sheets.flat();
  const side = Math.max(
    Math.sqrt(sumOf(all, areaOf) / segmented.length),
    largestOf(all, ({ x, width }) => x + width),
  );
  const width = Math.max(LEAST_SIDE, wholeUnits(BLOCK_SIZE * side));
  const packed = pack(sheets, segmented.length, width, gap);

  const auxiliaryWidth = wholeUnits(Math.max(1, Math.sqrt(3 * largestOf(segmented, ({ raw }) => raw.length))));
  const frames = segmented.map(({ raw }, frame) => ({
    patches: packed.frames[frame]!,
    rawPatches: rawPatchesOf(raw, auxiliaryWidth / BLOCK_SIZE),
  }));
  const auxiliaryRows = largestOf(frames.flatMap(({ rawPatches }) => rawPatches.map(({ y, height }) => y + height)));
  const sizes = {
    width,
    height: Math.max(LEAST_SIDE, wholeUnits(packed.height)),
    auxiliaryWidth,
    auxiliaryHeight: wholeUnits(auxiliaryRows * BLOCK_SIZE),
  };
  requireWithin('samples in an atlas or picture', sizes.width * sizes.height);
  return { sizes, frames };
}

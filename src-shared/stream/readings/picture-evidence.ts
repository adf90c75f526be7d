// What the decoded pictures of a V-PCC frame tell of the readings.
import { blockToPatch, patchAt, type BlockToPatch } from '../../atlas/block-to-patch';
import type { AtlasFrame, Patch } from '../../atlas/frame';
import { placedAnew } from '../../atlas/placement';
import type { Readings } from '../../atlas/readings';
import { sumOf } from '../../base/math';
import type { Box } from '../../space/box';
import { blockSizeOf } from '../../syntax/atlas/asps';
import type { AtlasDescription, NominalFormat } from '../../syntax/v3c/components';
import type { Picture, Samples } from '../../video/picture';
import { isTurned, mirroredSlack, type BitDepthName } from './usage';
import { weigh, type Verdict } from './verdict';

/** The first picture of each component of one atlas, as it was decoded. */
export interface AtlasPictures {
  atlas: AtlasFrame;
  description: AtlasDescription;
  occupancy?: Picture | undefined;
  geometry?: Picture | undefined;
  /** By attribute. */
  attributes: (Picture | undefined)[];
}

/** The bits by which a video is deeper than nominal, where a reading decides what becomes of them. */
export function excessOf(component: string, codedBitDepth: number, nominal: NominalFormat | undefined): number {
  if (!nominal || nominal.isMsbAligned) return 0;
  return Math.max(0, codedBitDepth - Math.max(nominal.bitDepth, component === 'occupancy' ? 8 : 0));
}

/** The least coded value that is occupied (B.3.2 and B.3.9). */
function leastOccupied({ atlas, description, occupancy }: AtlasPictures, reading: Readings[BitDepthName]): number {
  const nominal = description.occupancy!;
  const coded = occupancy!.bitDepth;
  const threshold = atlas.asps.asps_eom_patch_enabled_flag
    ? 0
    : Math.floor(nominal.threshold * 2 ** (nominal.bitDepth - 8));
  if (nominal.isMsbAligned) return Math.ceil((threshold + 1) * 2 ** (coded - nominal.bitDepth));
  const step = reading === 'scaled' ? 2 ** excessOf('occupancy', coded, nominal) : 1;
  return (threshold + 1) * step - (step >> 1);
}

/** The occupancy of an atlas, by the samples of the atlas. */
export class OccupiedArea {
  private readonly least: number;

  constructor(
    private readonly pictures: AtlasPictures,
    reading: Readings[BitDepthName],
  ) {
    this.least = leastOccupied(pictures, reading);
  }

  has(x: number, y: number): boolean {
    const { atlas, occupancy } = this.pictures;
    if (x < 0 || y < 0 || x >= atlas.width || y >= atlas.height) return false;
    const { width, height, planes } = occupancy!;
    return (
      planes[0]![Math.floor((y * height) / atlas.height) * width + Math.floor((x * width) / atlas.width)]! >= this.least
    );
  }

  /** Visits the occupied samples of a box at the resolution of the occupancy video, until `visit` gives true. */
  some(box: Box, visit: (x: number, y: number) => boolean | void = () => true): boolean {
    const { atlas, occupancy } = this.pictures;
    const step = Math.max(1, Math.floor(atlas.width / occupancy!.width));
    for (let y = Math.max(0, box.y); y < Math.min(atlas.height, box.y + box.height); y += step)
      for (let x = Math.max(0, box.x); x < Math.min(atlas.width, box.x + box.width); x += step)
        if (this.has(x, y) && visit(x, y)) return true;
    return false;
  }
}

const blockAt = ({ blockSize: size, width }: BlockToPatch, at: number): Box => ({
  x: (at % width) * size,
  y: Math.floor(at / width) * size,
  width: size,
  height: size,
});

/** The blocks that `isOccupied` takes for occupied and that no patch owns, among those that `rivals` would own. */
export function orphanCount(owners: BlockToPatch, rivals: BlockToPatch, isOccupied: (block: Box) => boolean): number {
  return owners.patches.filter((owner, at) => owner < 0 && rivals.patches[at]! >= 0 && isOccupied(blockAt(owners, at)))
    .length;
}

export const ownersUnder = (atlas: AtlasFrame, patchSize: Readings['patchSize']): BlockToPatch =>
  blockToPatch({ ...atlas, patches: placedAnew(atlas, { patchSize }) });

/** The one turned orientation whose samples do not move with the size of the patch. */
const TRANSPOSED = 1;

type Seen = [pictures: AtlasPictures, area: OccupiedArea][];

export function patchSizeVerdicts(seen: Seen): Verdict<'patchSize'>[] {
  const orphans = (patchSize: Readings['patchSize']): number =>
    sumOf(seen, ([{ atlas }, area]) => {
      const rivals = ownersUnder(atlas, patchSize === 'in-atlas' ? 'before-orientation' : 'in-atlas');
      return orphanCount(ownersUnder(atlas, patchSize), rivals, (block) => area.some(block));
    });
  // Where patches lie on top of each other, all blocks have an owner either way. But a patch is no larger than it must be.
  const loose = (patchSize: Readings['patchSize']): number =>
    sumOf(seen, ([{ atlas }, area]) => {
      const size = blockSizeOf(atlas.asps);
      const isLoose = ({ box }: Patch): boolean =>
        !area.some({ ...box, x: box.x + box.width - size, width: size }) ||
        !area.some({ ...box, y: box.y + box.height - size, height: size });
      return placedAnew(atlas, { patchSize }).filter((patch) => isTurned(patch) && isLoose(patch)).length;
    });
  const disputed = sumOf(seen, ([{ atlas }, area]) => {
    const [ours, theirs] = [ownersUnder(atlas, 'in-atlas'), ownersUnder(atlas, 'before-orientation')];
    const moves = (owner: number, at: number): boolean => {
      const patch = atlas.patches[owner];
      return (
        owner !== theirs.patches[at] || (patch !== undefined && isTurned(patch) && patch.orientation !== TRANSPOSED)
      );
    };
    return ours.patches.filter((owner, at) => moves(owner, at) && area.some(blockAt(ours, at))).length;
  });
  return [
    weigh('patchSize', 'occupied blocks that no patch owns', orphans),
    weigh('patchSize', 'turned patches whose last column or row of blocks is empty', loose),
    ...(disputed > 0
      ? [{ evidence: `the points of ${disputed} occupied block(s) depend on it`, isContested: true }]
      : []),
  ];
}

/** A mirrored patch that ends inside a block leaves a strip unused: at its start in TMC2, and at its end in the standard. */
export const mirrorEdgeVerdict = (seen: Seen, patchSize: Readings['patchSize']): Verdict<'mirrorEdge'> =>
  weigh('mirrorEdge', 'occupied samples that mirrored patches would leave out', (edge) =>
    sumOf(seen, ([{ atlas }, area]) => {
      const owners = ownersUnder(atlas, patchSize);
      let count = 0;
      for (const patch of placedAnew(atlas, { patchSize })) {
        const [{ box }, [slackX, slackY]] = [patch, mirroredSlack(patch, atlas)];
        const [x, y] = edge === 'patch' ? [box.x + box.width, box.y + box.height] : [box.x, box.y];
        for (const strip of [
          { ...box, x, width: slackX },
          { ...box, y, height: slackY },
        ])
          area.some(strip, (atX, atY) => void (count += Number(patchAt(owners, atX, atY) === patch.index)));
      }
      return count;
    }),
  );

/** A plain loop, since `largestOf` takes a tenth of a second for a picture. */
function largestSample(samples: Samples): number {
  let largest = 0;
  for (let i = 0; i < samples.length; i++) if (samples[i]! > largest) largest = samples[i]!;
  return largest;
}

/** Lossy coding may overshoot the nominal range, but not by this factor. */
const OVERSHOOT = 1.25;

const tooLarge = (found: number, { bitDepth }: NominalFormat): Verdict<BitDepthName> | undefined =>
  found > OVERSHOOT * 2 ** bitDepth
    ? { value: 'scaled', evidence: `samples reach ${found}, far past the nominal range of ${bitDepth} bits` }
    : undefined;

export function occupancyBitDepthVerdict(pictures: AtlasPictures): Verdict<BitDepthName> | undefined {
  const { occupancy, description, atlas } = pictures;
  const excess = excessOf('occupancy', occupancy?.bitDepth ?? 0, description.occupancy);
  if (!occupancy || excess === 0) return undefined;
  const [least, leastScaled] = [leastOccupied(pictures, 'clipped'), leastOccupied(pictures, 'scaled')];
  let [bits, largest, agreed, disputed] = [0, 0, 0, 0];
  for (const sample of occupancy.planes[0]!) {
    bits |= sample;
    if (sample > largest) largest = sample;
    if (sample >= leastScaled) agreed++;
    else if (sample >= least) disputed++;
  }
  if (agreed + disputed === 0) return undefined;
  const step = 2 ** excess;
  if (disputed > agreed)
    return {
      value: 'clipped',
      evidence: `scaled down, ${disputed} of ${agreed + disputed} occupied samples would be empty`,
    };
  if (bits % step === 0) return { value: 'scaled', evidence: `all samples are multiples of ${step}` };
  const past = tooLarge(largest, { ...description.occupancy!, bitDepth: occupancy.bitDepth - excess });
  if (past) return past;
  if (disputed === 0 || atlas.asps.asps_eom_patch_enabled_flag)
    return { value: 'clipped', evidence: `the samples lie within the nominal range, and are not multiples of ${step}` };
  return { evidence: `${disputed} of ${agreed + disputed} samples are occupied only if they are not scaled down` };
}

/** That so many patches of different depths all stay in the lowest part of their ranges is no chance. */
const LEAST_FITTING_DEPTHS = 8;

/** Depths that are scaled up leave the ranges of their patches. Depths that are not fill them. */
export function geometryBitDepthVerdict(
  pictures: AtlasPictures,
  area: OccupiedArea,
): Verdict<BitDepthName> | undefined {
  const { atlas, geometry, description } = pictures;
  const excess = excessOf('geometry', geometry?.bitDepth ?? 0, description.geometry);
  if (!geometry || excess === 0) return undefined;
  const samples = geometry.planes[0]!;
  const past = tooLarge(largestSample(samples), description.geometry!);
  if (past) return past;
  const owners = blockToPatch(atlas);
  const patches = atlas.patches
    .filter(({ type }) => type === 'projected')
    .map(({ index, box, rangeD }) => {
      let deepest = 0;
      area.some(box, (x, y) => {
        if (patchAt(owners, x, y) !== index) return;
        const row = Math.floor((y * geometry.height) / atlas.height) * geometry.width;
        deepest = Math.max(deepest, samples[row + Math.floor((x * geometry.width) / atlas.width)]!);
      });
      return { deepest, range: rangeD + 1 };
    });
  const deep = patches.filter(({ deepest }) => deepest > 0);
  if (deep.length === 0) return undefined;
  // Ranges are coded in steps, which TMC2 rounds up and other encoders round down.
  const steps = patches.reduce((bits, { range }) => (range > 1 ? bits | range : bits), 0);
  const step = steps & -steps;
  const leaving = (slack: number): number =>
    deep.filter(({ deepest, range }) => deepest > OVERSHOOT * (range + slack)).length;
  const evidence = `unscaled, the samples of ${leaving(0)} of ${deep.length} patches leave their depth ranges`;
  if (leaving(step) > deep.length / 8) return { value: 'scaled', evidence };
  if (leaving(0) > 0) return { evidence, isContested: true };
  const filled = deep.filter(({ deepest, range }) => deepest > range / 2);
  const isOverstated = filled.some(({ deepest, range }) => deepest / 2 ** excess < range - step);
  const isVaried = filled.length > 0 && new Set(deep.map(({ deepest }) => deepest)).size >= LEAST_FITTING_DEPTHS;
  if (atlas.asps.asps_normal_axis_max_delta_value_enabled_flag && (isOverstated || isVaried))
    return { value: 'clipped', evidence };
  return {
    evidence: `all samples lie within the nominal range of ${description.geometry!.bitDepth} bits`,
    isContested: true,
  };
}

export function attributeBitDepthVerdict({
  attributes,
  description,
}: AtlasPictures): Verdict<BitDepthName> | undefined {
  const verdicts = attributes.flatMap((picture, i): Verdict<BitDepthName>[] => {
    const nominal = description.attributes[i]!;
    if (!picture || excessOf('attribute', picture.bitDepth, nominal) === 0) return [];
    const planes = picture.planes.slice(0, nominal.partitions[0]);
    // The last plane is the quickest to tell: chroma without colour lies in the middle of the coded range.
    for (const plane of planes.toReversed()) {
      const past = tooLarge(largestSample(plane), nominal);
      if (past) return [past];
    }
    const evidence = `all samples lie within the nominal range of ${nominal.bitDepth} bits`;
    const hasChroma = planes.length === 3 && picture.chroma !== '444';
    return [hasChroma ? { value: 'clipped', evidence: `${evidence}, chroma too` } : { evidence }];
  });
  return verdicts.find(({ value }) => value) ?? verdicts[0];
}

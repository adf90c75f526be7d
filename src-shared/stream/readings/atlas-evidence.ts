// What atlas data alone tells of the readings.
import { planeOf } from '../../atlas/far-planes';
import type { AtlasFrame, Patch } from '../../atlas/frame';
import { patchAxes } from '../../atlas/orientation';
import { homeOf, placedAnew, type Placement } from '../../atlas/placement';
import { PROJECTIONS } from '../../atlas/projection';
import { valuesOf, type Readings } from '../../atlas/readings';
import { countFrom, sumOf } from '../../base/math';
import { isInside } from '../../space/box';
import { NalType } from '../../syntax/atlas/nal-types';
import type { Vps } from '../../syntax/v3c/vps';
import type { ToolsetTraits } from '../../toolsets';
import type { Sample } from './survey';
import { frameAfterFilter } from './usage';
import { weigh, type Verdict } from './verdict';

const framesOf = (sample: Sample): AtlasFrame[] => sample.flatMap(({ frames }) => frames);

/** What the reference encoder writes and the standard does not ask for, if the stream has it. */
export function marksOf(vps: Vps, sample: Sample, { referenceProgram }: ToolsetTraits): string | undefined {
  const first = sample[0]?.accessUnits[0];
  if (!first) return undefined;
  const { afps_extension_present_flag, afps_miv_extension_present_flag, afps_extension_7bits } = first.afps;
  if (
    referenceProgram === 'TMC2' &&
    afps_extension_present_flag &&
    !afps_miv_extension_present_flag &&
    !afps_extension_7bits
  )
    return 'the AFPS has an empty extension, as TMC2 writes it';
  const hasConstraints = vps.profile_tier_level.ptl_toolset_constraints_present_flag === 1;
  if (referenceProgram === 'TMIV' && hasConstraints && first.nalType === NalType.IDR_N_LP)
    return 'the stream has toolset constraints and starts with NAL_IDR_N_LP, as TMIV writes it';
  return undefined;
}

/** TMC2 13 and 14 never set the profile, and their decoders never look at it. */
export function recZeroVerdict(
  { profile_tier_level: ptl }: Vps,
  { hasReconstructionProfiles }: ToolsetTraits,
): Verdict<'recZero'> | undefined {
  const isEarly =
    hasReconstructionProfiles && ptl.ptl_profile_reconstruction_idc === 0 && ptl.ptl_reserved_0xffff_16bits === 0;
  return isEarly
    ? { value: 'all-stages', evidence: 'the reserved bits of the profile are zeros, as TMC2 13 and 14 write them' }
    : undefined;
}

/** Predicted patches are not counted, since they would repeat one fault in every frame. */
const strayCount = (sample: Sample, placement: Partial<Placement>): number =>
  sumOf(framesOf(sample), (frame) =>
    sumOf(placedAnew(frame, placement), (patch) =>
      Number(
        patch.type === 'projected' && patch.mode === 'intra' && !isInside(patch.box, frame.tiles[patch.tileIndex]!.box),
      ),
    ),
  );

/** Whatever the readings of size and origin that are not fixed. */
const fewestStrays = (sample: Sample, fixed: Partial<Placement> = {}): number =>
  Math.min(
    ...(fixed.patchOrigin ? [fixed.patchOrigin] : valuesOf('patchOrigin')).flatMap((patchOrigin) =>
      valuesOf('patchSize').map((patchSize) => strayCount(sample, { patchSize, patchOrigin })),
    ),
  );

export const partitionsVerdict = (sampleUnder: (partitions: Readings['partitions']) => Sample): Verdict<'partitions'> =>
  weigh('partitions', 'tiles that are unreadable or missing, and patches that leave their tiles', (partitions) => {
    const sample = sampleUnder(partitions);
    const missing = sumOf(framesOf(sample), ({ tiles }) => tiles.filter(({ type }) => !type).length);
    const unread = sumOf(sample, ({ findings }) => findings.filter(({ severity }) => severity === 'error').length);
    return missing + unread + fewestStrays(sample);
  });

export const rawSizeVerdict = (sampleUnder: (rawSize: Readings['rawSize']) => Sample): Verdict<'rawSize'> =>
  weigh('rawSize', 'RAW and EOM patches that leave their tiles or cannot hold their points', (rawSize) =>
    sumOf(framesOf(sampleUnder(rawSize)), ({ patches, tiles }) =>
      sumOf(patches, (patch) => {
        if (patch.type === 'projected') return 0;
        const needed = 3 * (patch.rawPointCount ?? 0) + sumOf(patch.eom ?? [], ({ pointCount }) => pointCount);
        const home = homeOf(patch, tiles[patch.tileIndex]!);
        return Number(needed > patch.w * patch.h || (home !== undefined && !isInside(patch.box, home)));
      }),
    ),
  );

const STRAYS = 'patches that leave their tiles';

/** One stray V-PCC patch is more likely a fault, or an edit, than another encoder. */
const leastFor =
  (usual: string, { hasPlanes }: ToolsetTraits) =>
  (winner: string) =>
    hasPlanes && winner !== usual ? 2 : 1;

export const patchOriginVerdict = (sample: Sample, usual: Readings, traits: ToolsetTraits): Verdict<'patchOrigin'> =>
  weigh(
    'patchOrigin',
    STRAYS,
    (patchOrigin) => fewestStrays(sample, { patchOrigin }),
    leastFor(usual.patchOrigin, traits),
  );

export const patchSizeVerdict = (
  sample: Sample,
  patchOrigin: Readings['patchOrigin'],
  usual: Readings,
  traits: ToolsetTraits,
): Verdict<'patchSize'> =>
  weigh(
    'patchSize',
    STRAYS,
    (patchSize) => strayCount(sample, { patchSize, patchOrigin }),
    leastFor(usual.patchSize, traits),
  );

/** TMC2's all-intra streams have an IDR for each frame, and are told by the order count that goes on through them. */
export function filterLifetimeVerdict(sample: Sample): Verdict<'filterLifetime'> {
  const { orderCount, nalType } = sample.map(frameAfterFilter).find(Boolean)!;
  return nalType === NalType.IDR_N_LP && orderCount > 0
    ? { value: 'group', evidence: 'the order count goes on through IDR frames, as in the all-intra streams of TMC2' }
    : { value: 'sequence', evidence: 'a sequence starts within a group in a way that TMC2 never writes' };
}

export const earlyDialectVerdict = (sample: Sample): Verdict<'farPlanes'> | undefined =>
  framesOf(sample).some(({ asps }) => asps.asps_dialect === 'TMC2 21')
    ? { value: 'from-top', evidence: 'the ASPS has the dialect of TMC2 up to release 21' }
    : undefined;

type Range = [least: number, most: number];

/** More would only take time. */
const [MOST_FRAMES, MOST_PATCHES] = [4, 500];

function spaceOf(patch: Patch, plane: number): Range[] {
  const { axisU, axisV, axisD, direction } = PROJECTIONS[patch.projectionId]!;
  const { sizeU, sizeV } = patchAxes(patch);
  const space: Range[] = [];
  space[axisU] = [patch.offsetU, patch.offsetU + sizeU * patch.lodX];
  space[axisV] = [patch.offsetV, patch.offsetV + sizeV * patch.lodY];
  space[axisD] = direction > 0 ? [plane, plane + patch.rangeD] : [plane - patch.rangeD, plane];
  return space;
}

/** How many far-side patches touch no near-side one, or have their plane outside what the other axes' patches span. */
function adriftCount(frame: AtlasFrame, placement: Placement, reading: Readings['farPlanes']): number {
  const patches = placedAnew(frame, placement)
    .filter(({ type, projectionId }) => type === 'projected' && projectionId < 6)
    .slice(0, MOST_PATCHES);
  const offsets = patches.reduce((bits, { offsetD }) => bits | offsetD, 0);
  const depthStep = offsets & -offsets;
  const placed = patches.map((patch) => {
    const plane = planeOf(patch, frame, reading);
    return { ...PROJECTIONS[patch.projectionId]!, plane, space: spaceOf(patch, plane) };
  });
  const spans = countFrom(0, 3).map((axis): Range => {
    const across = placed.filter(({ axisD }) => axisD !== axis).flatMap(({ space }) => space[axis]!);
    return across.length > 0 ? [Math.min(...across), Math.max(...across)] : [-Infinity, Infinity];
  });
  const touches = (a: Range[], b: Range[]): boolean =>
    a.every(([least, most], axis) => least <= b[axis]![1] + 1 && most >= b[axis]![0] - 1);
  return placed.filter(({ direction, axisD, plane, space }) => {
    const [least, most] = spans[axisD]!;
    const isHeld = (): boolean => placed.some((other) => other.direction > 0 && touches(space, other.space));
    return direction < 0 && (plane < least || plane > most + depthStep || !isHeld());
  }).length;
}

/**
 * No element tells the far planes of TMC2 up to release 21 from the standard's, but a surface holds together in only
 * one reading. Some encoders understate depth ranges, which sets patches adrift in both. So the standard's reading,
 * which later releases share, stays unless the evidence is clear, and is in doubt only if the evidence leans against it.
 */
export function farPlanesVerdict(sample: Sample, placement: Placement): Verdict<'farPlanes'> {
  const frames = framesOf(sample).slice(0, MOST_FRAMES);
  const [origin, top] = valuesOf('farPlanes').map((reading) =>
    sumOf(frames, (frame) => adriftCount(frame, placement, reading)),
  ) as [number, number];
  const evidence = `far-side patches apart from the surface: ${origin} under from-origin, ${top} under from-top`;
  if (origin > 6 * top + frames.length) return { value: 'from-top', evidence };
  if (origin > 2 * top + frames.length) return { evidence, isContested: true };
  return {
    value: 'from-origin',
    evidence,
    isDefault: top <= 6 * origin + frames.length,
  };
}

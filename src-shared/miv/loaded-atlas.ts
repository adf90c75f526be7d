import { mivKernels, structure, take, takeCopy, type Address } from '../kernels/miv';
import type { MivAtlas } from './atlases';
import { upscaleGeometry } from './geometry-scaling';
import { constantPlane, nominalOf, nominalPlane, type ScaledPlane } from './planes';

export const OPAQUE = 0xffff;

/** An atlas whose videos have been copied into the kernels' memory, and upscaled there. */
export interface LoadedAtlas extends MivAtlas {
  /** Of its `Atlas` structure. */
  address: Address;
  /** The geometry after upscaling, where that is done; all 0 without geometry. */
  levels: ScaledPlane;
}

/** All ones, and no less than any nominal value of a sound picture. */
export const maskOf = ({ conversion, bitDepth }: ScaledPlane): number =>
  2 ** (32 - Math.clz32(nominalOf(conversion, 2 ** bitDepth - 1))) - 1;

/** `samples` are nominal, and in the kernels' memory. */
function describePlane(plane: ScaledPlane, samples: Address): Address {
  const tables = [plane.columns, plane.rows].map((table) => takeCopy(Int32Array, table).byteOffset);
  return structure([], [samples, ...tables, plane.width, maskOf(plane)]);
}

function loadPlane(plane: ScaledPlane): Address {
  const { right, left, largest } = plane.conversion;
  const { byteOffset, length } = takeCopy(Uint16Array, plane.samples);
  if (right > 0 || left > 0 || largest < 2 ** plane.bitDepth - 1)
    mivKernels().makeNominal(byteOffset, length, right, left, largest);
  return describePlane(plane, byteOffset);
}

/** An atlas without transparency is opaque. */
function loadTransparency({ transparency, frame }: MivAtlas): number[] {
  const { plane, bitDepth } = transparency ?? { plane: constantPlane(1, frame), bitDepth: 1 };
  const opacities = take(Uint16Array, maskOf(plane) + 1);
  opacities.forEach((_, value) => (opacities[value] = Math.round((value * OPAQUE) / (2 ** bitDepth - 1))));
  return [loadPlane(plane), transparency ? 1 : 0, opacities.byteOffset];
}

/** It lasts as long as what is taken from the kernels' memory at this moment. */
export function loadAtlas(atlas: MivAtlas): LoadedAtlas {
  const { frame, blocks, occupancy, geometry, texture, textureOffsets, format } = atlas;
  const coded = geometry?.plane ?? constantPlane(0, frame);
  const grey = constantPlane(2 ** (format.bitDepth - 1), frame);
  const layout = [
    frame.width,
    frame.height,
    takeCopy(Int32Array, blocks.patches).byteOffset,
    Math.log2(blocks.blockSize),
    blocks.width,
  ];
  const others = [
    ...(texture ?? [grey, grey, grey]).map(loadPlane),
    2 ** format.bitDepth - 1,
    takeCopy(Int32Array, [0, 0, 0, 0, ...textureOffsets.flatMap((offset) => [...offset, 0])]).byteOffset,
    ...(occupancy ? [loadPlane(occupancy.plane), occupancy.threshold + 1] : [0, 0]),
    ...loadTransparency(atlas),
  ];
  const withGeometry = (plane: Address): Address => structure([], [...layout, plane, ...others]);
  const address = withGeometry(loadPlane(coded));
  if (!geometry?.upscaling) return { ...atlas, address, levels: coded };

  const samples = take(Uint16Array, frame.width * frame.height);
  upscaleGeometry(address, geometry.upscaling, texture !== undefined, samples);
  const levels = nominalPlane(samples, frame, 32 - Math.clz32(maskOf(coded)), frame);
  return { ...atlas, address: withGeometry(describePlane(levels, samples.byteOffset)), levels };
}

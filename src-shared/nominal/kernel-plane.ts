import { kernelArray } from '../kernels';
import type { NominalFormat } from '../syntax/v3c/components';
import { planeSize, subsamplingOf, type Picture } from '../video/picture';
import { depthConversion } from './bit-depth';

/** Copies a plane of V-PCC video into the kernels' memory, and gives the fields of its `Plane` there. */
export function kernelPlane(name: string, picture: Picture, plane: number, nominal: NominalFormat): number[] {
  const { width, height } = planeSize(picture, plane);
  const { addend, right, left, largest } = depthConversion(picture.bitDepth, nominal);
  const samples = picture.planes[plane];
  const copy = samples && kernelArray(name, Uint8Array, samples.byteLength);
  copy?.set(new Uint8Array(samples!.buffer, samples!.byteOffset, samples!.byteLength));

  return [
    copy?.byteOffset ?? 0,
    samples instanceof Uint16Array ? 1 : 0,
    width,
    height,
    ...subsamplingOf(picture, plane),
    addend,
    right,
    left,
    largest,
  ];
}

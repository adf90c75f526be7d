import { md5 } from '@noble/hashes/legacy';
import { bytesToHex } from '@noble/hashes/utils';
import { crc16 } from '../bits/crc';
import { planeSize, type Picture, type Samples } from './picture';
import type { PictureHash, VideoFormat } from './types';

/** Gives hexadecimal digits. Node's is several times faster than the one that runs everywhere. */
export type Md5 = (bytes: Uint8Array) => string;

function checksum(samples: Samples, width: number): number {
  const isWide = samples.BYTES_PER_ELEMENT === 2;
  let sum = 0;
  for (let y = 0, at = 0; at < samples.length; y++) {
    const rowMask = (y & 0xff) ^ (y >> 8);
    for (let x = 0; x < width; x++) {
      const sample = samples[at++]!;
      const mask = rowMask ^ (x & 0xff) ^ (x >> 8);
      sum = (sum + ((sample & 0xff) ^ mask) + (isWide ? (sample >> 8) ^ mask : 0)) | 0;
    }
  }
  return sum >>> 0;
}

/** H.274, 8.8.2: for each plane, as `PictureHash` holds it. */
function hashPicture(
  picture: Picture,
  method: PictureHash['method'],
  md5Of: Md5 = (bytes) => bytesToHex(md5(bytes)),
): string[] {
  return picture.planes.map((plane, i) => {
    const bytes = new Uint8Array(plane.buffer, plane.byteOffset, plane.byteLength);
    if (method === 'md5') return md5Of(bytes);
    return method === 'crc'
      ? crc16(bytes).toString(16).padStart(4, '0')
      : checksum(plane, planeSize(picture, i).width).toString(16).padStart(8, '0');
  });
}

export type HashVerdict =
  | { result: 'match' }
  | { result: 'mismatch'; plane: number; expected: string; found: string }
  | { result: 'unverifiable'; reason: string };

/** `format` is that of the picture's segment. A hash covers the picture before cropping. */
export function checkPictureHash(picture: Picture, hash: PictureHash, format: VideoFormat, md5Of?: Md5): HashVerdict {
  const { width, height } = format.codedSize ?? format;
  if (picture.width !== width || picture.height !== height)
    return { result: 'unverifiable', reason: 'the hash covers samples that are cropped away' };
  if (picture.bitDepth !== format.bitDepth || picture.chroma !== format.chroma)
    return { result: 'unverifiable', reason: 'the picture has been converted from the coded format' };
  const found = hashPicture(picture, hash.method, md5Of);
  const plane = hash.planes.findIndex((expected, i) => expected !== found[i]);
  return plane < 0
    ? { result: 'match' }
    : { result: 'mismatch', plane, expected: hash.planes[plane]!, found: found[plane] ?? '' };
}

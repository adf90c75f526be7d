import type { Finding } from '@shared/base/findings';
import type { HashVerdict } from '@shared/video/hash';
import { pictureByteLength, pictureIn, type Picture, type PictureFormat } from '@shared/video/picture';

/**
 * Shared memory goes back to the system only once every thread that saw it has collected its garbage, which idle
 * threads never do. So buffers are counted and used again, by all streams, and few are ever let go.
 */
const spare: SharedArrayBuffer[] = [];
const MOST_SPARE_BYTES = 2 ** 30;

function takeBuffer(byteLength: number): SharedArrayBuffer {
  const at = spare.findLastIndex((buffer) => buffer.byteLength >= byteLength && buffer.byteLength <= 2 * byteLength);
  // With some room, it also serves a later group whose frames are a little larger. Pages cost only once touched.
  return at >= 0 ? spare.splice(at, 1)[0]! : new SharedArrayBuffer(Math.ceil(byteLength * 1.25));
}

function returnBuffer(buffer: SharedArrayBuffer): void {
  spare.push(buffer);
  let total = spare.reduce((sum, { byteLength }) => sum + byteLength, 0);
  while (total > MOST_SPARE_BYTES) total -= spare.shift()!.byteLength;
}

/** A picture in memory that worker threads share. It is good until its last holder releases it. */
export class SharedPicture {
  readonly picture: Picture;
  /** All its planes, as in a planar YUV file. */
  readonly bytes: Uint8Array<SharedArrayBuffer>;
  /** Why its samples may not be what the encoder meant, with the place in the stream that is to blame. */
  fault: Finding | undefined;
  /** What its decoded picture hash says of it. Nothing if it has none, or if the hash could not be taken. */
  hash: HashVerdict | undefined;
  private holders = 1;

  constructor(format: PictureFormat) {
    const byteLength = pictureByteLength(format);
    this.bytes = new Uint8Array(takeBuffer(byteLength), 0, byteLength);
    this.picture = pictureIn(format, this.bytes.buffer);
  }

  /** The message of `fault`. */
  get doubt(): string | undefined {
    return this.fault?.message;
  }

  hold(): this {
    this.holders++;
    return this;
  }

  release(): void {
    if (--this.holders === 0) returnBuffer(this.bytes.buffer);
  }
}

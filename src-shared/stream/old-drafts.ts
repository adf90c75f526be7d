// Releases 10 to 12 of TMC2 frame their units as the standard does, but their parameter sets and atlas data are those of
// its drafts. Their video is a byte stream with start codes, behind a length of four bytes.
import type { ByteSource } from '../base/byte-source';
import { fromBigEndian } from '../base/bytes';
import type { Finding } from '../base/findings';
import { UNIT_HEADER_BYTES, type UnitEntry } from '../syntax/v3c/unit';
import { sniffCodec, SNIFFED_BYTES } from '../video/annexb';
import { indexVideo } from '../video/indexing';
import { unitsByVideo, videoIdOf, type SubBitstream } from './sub-bitstreams';

const LENGTH_BYTES = 4;
const VIDEO_START = UNIT_HEADER_BYTES + LENGTH_BYTES;

/** A NAL unit of the standard's framing cannot start with two zero bytes. */
function hasDraftVideo(source: ByteSource, { byteOffset, declaredLength }: UnitEntry): boolean {
  const head = source.read(byteOffset + UNIT_HEADER_BYTES, LENGTH_BYTES + 4);
  const code = head.subarray(LENGTH_BYTES);
  const hasStartCode = code.length === 4 && (fromBigEndian(code) === 1 || fromBigEndian(code.subarray(0, 3)) === 1);
  return hasStartCode && fromBigEndian(head.subarray(0, LENGTH_BYTES)) === declaredLength - VIDEO_START;
}

/** What there is to say of the stream, if it is from such a draft. */
export function oldDraftOf(source: ByteSource, units: readonly UnitEntry[]): Finding | undefined {
  const video = units.find(({ header }) => videoIdOf(header));
  if (!video || !hasDraftVideo(source, video)) return undefined;
  return {
    severity: 'warning',
    rule: 'input.old-draft',
    clause: 'V3C 8.3',
    message:
      'the stream is from an old draft of V-PCC (TMC2 release 10 to 12), whose syntax is not that of the standard; ' +
      'its video can be listed and exported with --video or --yuv, but its patches and points cannot be read',
  };
}

/** Occupancy has a picture for each frame, which tells how many maps share the other videos. */
export function draftVideosOf(source: ByteSource, units: readonly UnitEntry[]): SubBitstream[] {
  const videos = unitsByVideo(units).map((video) => {
    const [{ byteOffset, byteLength }] = video.units as [UnitEntry];
    const codec = sniffCodec(
      source.read(byteOffset + VIDEO_START, Math.min(SNIFFED_BYTES, Math.max(0, byteLength - VIDEO_START))),
    );
    const marked = video.units.map((unit) => ({ ...unit, byteStreamStart: VIDEO_START }));
    return { ...video, index: indexVideo(source, marked, codec ?? 'hevc') };
  });
  const frameCount = videos.find(({ id }) => id.component === 'occupancy')?.index.pictures.length;
  return videos.map((video) => ({
    ...video,
    picturesPerFrame: frameCount ? Math.max(1, Math.round(video.index.pictures.length / frameCount)) : 1,
  }));
}

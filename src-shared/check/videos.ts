import type { ByteSource } from '../base/byte-source';
import type { Finding } from '../base/findings';
import type { Group } from '../stream/group';
import type { SubBitstream } from '../stream/sub-bitstreams';
import type { AtlasDescription, NominalFormat } from '../syntax/v3c/components';
import type { VideoId } from '../syntax/v3c/video-id';
import { traceVideoNal } from '../video/trace';
import type { Place } from './rule';

/** A NAL unit of a video, by its index in the sub-bitstream. */
export function placeOfVideoNal(group: Group, video: SubBitstream, at: number | undefined): Place {
  const { id, index, units } = video;
  const entry = index.nals[at ?? -1];
  if (!entry) return { unit: units[0]!.index, atlas: id.atlas };
  const frame = entry.picture === undefined ? undefined : group.frameOfPicture(video, entry.picture);
  return { unit: entry.unit, nal: entry.nal, atlas: id.atlas, frame };
}

export const placeOfPicture = (group: Group, video: SubBitstream, picture: number): Place =>
  placeOfVideoNal(group, video, video.index.pictures[picture]?.firstSlice);

/** Each format that a video has, with the parameter set or picture that brings it in. */
export function formatsOf(group: Group, video: SubBitstream) {
  const { segments, nals, pictures } = video.index;
  return segments
    .filter(({ format }, i) => JSON.stringify(format) !== JSON.stringify(segments[i - 1]?.format))
    .map(({ format, firstPicture }) => {
      const firstSlice = pictures[firstPicture]?.firstSlice;
      const sps = nals[firstSlice ?? -1]?.needs?.find((i) => /SPS|sequence/i.test(nals[i]!.typeName));
      return {
        format,
        place: {
          ...placeOfVideoNal(group, video, sps ?? firstSlice),
          frame: placeOfPicture(group, video, firstPicture).frame,
        },
      };
    });
}

/** Nothing for packed video, whose components each have their own. */
export const nominalFormatOf = (
  atlas: AtlasDescription,
  { component, attribute }: VideoId,
): NominalFormat | undefined =>
  component === 'attribute' ? atlas.attributes[attribute] : component === 'packed' ? undefined : atlas[component];

/** The faults inside SEI payloads, which indexing a video passes over. */
export const videoSeiFindings = (source: ByteSource, { videos }: Group): Finding[] =>
  videos.flatMap(({ index }) => {
    const known = new Set(index.findings.map(({ bitOffset }) => bitOffset));
    const found = index.nals.flatMap(({ typeName, unit, nal }, i) =>
      typeName.includes('SEI')
        ? traceVideoNal(source, index, i).findings.map((finding) => ({ unit, nal, ...finding }))
        : [],
    );
    return found.filter(({ bitOffset }) => !known.has(bitOffset));
  });

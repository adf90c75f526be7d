import type { SyntaxAddress } from '../../base/findings';
import { countFrom } from '../../base/math';
import type { Size } from '../../space/box';
import type { Bitstream } from '../../stream/bitstream';
import type { VideoId } from '../../syntax/v3c/video-id';
import { annotationsOf, type AnnotatedRegion, type DepthRepresentation } from '../../video/annotations';

type Addressed<T> = Omit<T, 'nal'> & { address: SyntaxAddress };

/** What the messages of H.274 in a video say of one of a frame's pictures. */
export interface VideoAnnotations {
  /** The sub-bitstream, but with the map that this picture carries. */
  id: VideoId;
  size: Size;
  regions: Addressed<AnnotatedRegion>[];
  depth?: Addressed<DepthRepresentation>;
}

/** Only for the pictures that have any. */
export function videoAnnotationsAt(bitstream: Bitstream, frame: number): VideoAnnotations[] {
  const group = bitstream.groupOfFrame(frame);
  return group.videos.flatMap((video) => {
    const { id, index, picturesPerFrame } = video;
    const addressed = <T extends { nal: number }>({ nal, ...rest }: T): Addressed<T> => ({
      ...rest,
      address: { unit: index.nals[nal]!.unit, nal: index.nals[nal]!.nal },
    });
    return countFrom(0, picturesPerFrame).flatMap((map) => {
      const { picture } = group.pictureAt(video, frame, map);
      const { regions, depth } = annotationsOf(bitstream.source, index, picture);
      if (regions.length === 0 && !depth) return [];
      const { width, height } = index.segments.findLast(({ firstPicture }) => firstPicture <= picture)!.format;
      return {
        id: { ...id, map: id.map + map },
        size: { width, height },
        regions: regions.map(addressed),
        depth: depth && addressed(depth),
      };
    });
  });
}

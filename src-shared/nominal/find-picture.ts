import { FIRST_VIDEO, videoName, type VideoId } from '../syntax/v3c/video-id';
import type { Picture } from '../video/picture';
import type { VideoColour } from '../video/types';
import type { DecodedVideo } from './decoded-frame';

/** 23090-5, B.3.1: the picture of one map, from a video of its own or from the one that all maps share. */
export function findPicture(
  videos: DecodedVideo[],
  wanted: Pick<VideoId, 'atlas' | 'component'> & Partial<VideoId>,
): { picture: Picture; colour: VideoColour } | undefined {
  const id = { ...FIRST_VIDEO, ...wanted };
  const videoOf = (map: number) => videos.find((video) => videoName(video.id) === videoName({ ...id, map }));
  const own = videoOf(id.map);
  const [video, picture] = own ? [own, own.pictures[0]] : [videoOf(0), videoOf(0)?.pictures[id.map]];
  return video && picture && { picture, colour: video.colour };
}

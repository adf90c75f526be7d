import type { FrameMetadata } from '../atlas/frame';
import type { Finding } from '../base/findings';
import type { VideoId } from '../syntax/v3c/video-id';
import type { Picture } from '../video/picture';
import type { VideoColour } from '../video/types';

/** What one video sub-bitstream gives to one frame. */
export interface DecodedVideo {
  id: VideoId;
  colour: VideoColour;
  /** One for each map that the sub-bitstream carries, in map order. */
  pictures: Picture[];
}

/** All that reconstruction needs of one frame. Plain data, so that it can cross to a worker thread. */
export interface DecodedFrame {
  metadata: FrameMetadata;
  /** A sub-bitstream that is absent or could not be decoded is left out, and `findings` says why. */
  videos: DecodedVideo[];
  findings: Finding[];
}

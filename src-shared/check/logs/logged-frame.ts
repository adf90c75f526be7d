import type { FrameMetadata } from '../../atlas/frame';
import type { VideoId } from '../../syntax/v3c/video-id';
import type { FrameHashes } from './frame-hashes';

export interface LoggedFrame {
  metadata: FrameMetadata;
  /** Absent where the video was left undecoded. */
  hashes: FrameHashes | undefined;
}

/** The frames of one group, in output order, and its videos. */
export interface LoggedGroup {
  frames: LoggedFrame[];
  videos: { id: VideoId; picturesPerFrame: number }[];
}

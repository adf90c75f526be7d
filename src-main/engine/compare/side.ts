import type { Camera } from '@shared/space/camera';
import type { Component } from '@shared/syntax/v3c/video-id';
import type { Picture } from '@shared/video/picture';
import type { Stream } from '../stream';

export interface HeldPicture {
  picture: Picture;
  /** Why its samples may be wrong. */
  doubt?: string | undefined;
  release(): void;
}

/** The pictures of one video at one frame. */
export interface FrameVideo {
  name: string;
  component: Component;
  mapCount: number;
  take(map: number, signal?: AbortSignal): Promise<HeldPicture>;
}

/** A picture that shows what a camera sees. */
export interface SourceView {
  name: string;
  /** Absent if the stream has no such view at that frame. */
  cameraAt(frame: number): Camera | undefined;
  read(frame: number): Picture;
}

/** One of the two things that are compared. It has the members that its kind of input can give. */
export interface Side {
  name: string;
  /** In rising order. */
  frames: readonly number[];
  /** It is meant to hold only some frames, as one PLY file does: the rest is no difference. */
  isExcerpt: boolean;
  /** How its files were taken. */
  notes: string[];
  stream?: Stream;
  cloudFile?(frame: number): string;
  videosAt?(frame: number): FrameVideo[];
  /** The size of all its YUV files. */
  videoBytes?: number;
  views?: SourceView[];
}

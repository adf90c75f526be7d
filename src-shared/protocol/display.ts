import { z } from 'zod';
import type { FrameMetadata } from '../atlas/frame';
import type { Finding } from '../base/findings';
import { index } from '../base/schemas';
import type { DisplayCloud } from '../inspect/display/cloud';
import type { Segment } from '../inspect/display/contours';
import { pictureChoice, type ChosenPicture } from '../inspect/display/pictures';
import type { DisplayViews } from '../inspect/display/views';
import type { Box } from '../space/box';
import { reconstructionOptions } from './schemas';
import { defineEvent, defineService, method } from './service';

/** Stands for a result that has been sent as `parcelPart` events, under the `ticket` of the request. */
export interface Parcel<T> {
  byteLength: number;
  /** Carries the type only. */
  content?: T;
}

export const parcelPart = defineEvent<{
  ticket: number;
  byteOffset: number;
  wholeByteLength: number;
  bytes: Uint8Array;
}>('display.part');

/** What a panel draws comes with its own atlas data, so that overlays are never a frame ahead of the pictures. */
export interface ShownFrame {
  metadata: FrameMetadata;
  findings: Finding[];
}

export interface AtlasPictures extends ShownFrame {
  /** The IDs of the atlases that were asked for. */
  atlases: number[];
  pictures: ChosenPicture[];
  /** Where the patch that an inter patch is predicted from lay. */
  references: { atlas: number; patch: number; box: Box }[];
}

export interface SceneFrame extends ShownFrame {
  /** Its `values` are how far smoothing moved each point, if they were asked for. */
  cloud: DisplayCloud;
  /** MIV: the outlines of the viewing space, if one is signalled. */
  viewingSpace?: Segment[] | undefined;
}

export interface ViewsFrame extends ShownFrame {
  views: DisplayViews;
}

const ofFrame = z.object({ frame: index, ticket: index });
const thinning = z.object({ mostPoints: index.min(1).optional() });

export const displayService = defineService('display', {
  /** With `previewWidth`, pictures may be cut down to about so many columns. */
  pictures: method(ofFrame.extend({ ...pictureChoice.shape, previewWidth: index.min(1).optional() })).returns<
    Parcel<AtlasPictures>
  >(),
  /** `next` tells of a request for more points that is to follow, so that one reconstruction serves both. */
  cloud: method(
    ofFrame.extend({
      ...thinning.shape,
      options: reconstructionOptions,
      displacement: z.boolean(),
      next: thinning.optional(),
    }),
  ).returns<Parcel<SceneFrame>>(),
  views: method(ofFrame.extend({ options: reconstructionOptions })).returns<Parcel<ViewsFrame>>(),
});

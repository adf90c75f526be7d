import type { Finding } from '../base/findings';
import { nothing } from './schemas';
import { defineService, method } from './service';

/** What decoding has shown of the frames that were asked for so far. Of the other frames nothing is known. */
export interface VerifiedPictures {
  /** The frames whose pictures have been decoded and judged, in rising order. */
  frames: number[];
  /** Their pictures, by what the decoded picture hash says. */
  hashes: { matched: number; failed: number; absent: number };
  /** Their pictures that are lost, damaged, or predicted from such a one. */
  findings: Finding[];
}

export const picturesService = defineService('pictures', {
  /** Decodes nothing, so it can be asked after each frame that is shown. */
  verified: method(nothing).returns<VerifiedPictures>(),
});

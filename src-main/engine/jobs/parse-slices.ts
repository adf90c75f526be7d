import { StreamError } from '@shared/base/errors';
import type { SliceFault } from '@shared/video/hevc/plan';
import { sliceDataFault } from '@shared/video/hevc/slice-data';
import { defineJob } from '../pool/job';

function faultIn(nals: Uint8Array[]): SliceFault | undefined {
  try {
    return sliceDataFault(nals);
  } catch (error) {
    if (!(error instanceof StreamError)) throw error;
    // A tool that we cannot parse, or a limit of ours, is no fault of the picture.
    return error.finding.severity === 'error' ? { message: error.message, nal: nals.length - 1, bit: 0 } : undefined;
  }
}

/** The first fault in the slice data of each HEVC picture, which is given as its parameter sets and slices. */
export default defineJob('parse-slices', (pictures: Uint8Array[][]) => pictures.map(faultIn));

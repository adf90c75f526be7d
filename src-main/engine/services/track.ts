import { trackPatch, type PatchTrack } from '@shared/inspect/patch-track';
import { trackService } from '@shared/protocol/track';
import { implement } from '../host/implement';
import { forEachPaced } from '../host/paced';

export default implement(trackService, {
  async patch(from, { session, signal }) {
    const result: PatchTrack = { chain: [], track: [], isCut: false };
    await forEachPaced(trackPatch(session.stream.bitstream, from, result), signal);
    return result;
  },
});

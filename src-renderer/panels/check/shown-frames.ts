import { checkService } from '@shared/protocol/check';
import { picturesService } from '@shared/protocol/pictures';
import { syntaxService } from '@shared/protocol/syntax';
import { call } from '../../engine/client';
import { streamState } from '../../store/stream-state';
import { addFindings, onFrameDecoded, useStudio } from '../../store/studio';
import { reportError } from '../../store/toasts';
import { MOST_BYTES_UNASKED, useCheck } from './store';

interface Verified {
  revision?: number;
  /** How many frames have had their pictures judged. */
  frameCount: number;
  hashes: { matched: number; failed: number; absent: number };
}

export const useVerified = streamState<Verified>({ frameCount: 0, hashes: { matched: 0, failed: 0, absent: 0 } });

/** Playback shows many frames, and one question after them answers for all. */
const PAUSE_MS = 200;
let timer: number | undefined;

async function ask(): Promise<void> {
  timer = undefined;
  const { stream, frame } = useStudio.getState();
  if (!stream) return;
  const isCurrent = (): boolean => useStudio.getState().stream?.revision === stream.revision;
  const { frames, hashes, findings } = await call(picturesService.verified, {});
  if (!isCurrent()) return;
  useVerified.setState({ revision: stream.revision, frameCount: frames.length, hashes });
  addFindings(findings, false);
  if (stream.byteLength <= MOST_BYTES_UNASKED || useCheck.getState().report) return;
  const read = await Promise.all([
    call(checkService.framing, {}),
    frame < stream.frameCount ? call(syntaxService.findings, { frame }) : [],
  ]);
  if (isCurrent()) addFindings(read.flat(), false);
}

/** Brings in what the engine has found in the frames that were shown, which needs no check of the whole stream. */
export function followShownFrames(): void {
  const soon = (): void => void (timer ??= window.setTimeout(() => ask().catch(reportError), PAUSE_MS));
  onFrameDecoded(soon);
  useStudio.subscribe(({ stream, frame }, before) => (stream !== before.stream || frame !== before.frame) && soon());
}

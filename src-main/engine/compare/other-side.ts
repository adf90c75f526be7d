import type { CompareSetting } from '@shared/protocol/compare';
import { sessionState, type Session } from '../session';
import { openStream } from '../stream';
import { guardedInput } from './guarded-input';
import { kindOf, openFiles, streamSide } from './open';
import type { Side } from './side';

/** Few pictures are kept of B: the open stream has the larger claim. */
const CACHE_BYTES = 2 ** 28;

interface Opened {
  key: string;
  side: Promise<Side>;
}

const close = (opened: Opened | undefined): unknown =>
  opened?.side.then(({ stream }) => stream?.close()).catch(() => {});

const stateOf = sessionState(
  'shown',
  (): { opened?: Opened } => ({}),
  async ({ opened }) => void (await close(opened)),
);

async function open(session: Session, { other, firstFrame, video }: CompareSetting): Promise<Side> {
  const { stream } = session;
  if (other === 'original') {
    const options = { ...stream.options, cacheBytes: CACHE_BYTES, name: stream.name, paths: stream.paths };
    return {
      ...streamSide(await openStream(session.originalSource, options)),
      name: `${stream.name} before the edits`,
    };
  }
  if ('tab' in other) {
    // The tab itself rests, so B is opened apart from it, with B's smaller budget.
    const { options, name, paths, bitstream } = session.tabs.get(other.tab).stream;
    return streamSide(await openStream(bitstream.source, { ...options, cacheBytes: CACHE_BYTES, name, paths }));
  }
  const input = guardedInput(session.guard, other.path);
  if (kindOf(input) !== 'stream') return openFiles(input, stream, { firstFrame, video });
  const { ffmpeg, decoder, conventions } = session.settings;
  return streamSide(await openStream(input, { ffmpeg, decoder, conventions, cacheBytes: CACHE_BYTES }));
}

/** What the window compares its stream with. It stays open until another is chosen or the stream changes. */
export function otherSideOf(session: Session, setting: CompareSetting): Promise<Side> {
  const state = stateOf(session);
  const key = JSON.stringify([setting.other, setting.version, setting.firstFrame, setting.video]);
  if (state.opened?.key !== key) {
    void close(state.opened);
    state.opened = { key, side: open(session, setting) };
  }
  return state.opened.side;
}

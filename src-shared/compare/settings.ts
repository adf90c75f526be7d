import type { Bitstream } from '../stream/bitstream';
import type { LocatedSei } from '../syntax/sei/message';
import { videoName } from '../syntax/v3c/video-id';
import type { SettingDifference } from './report';
import type { StreamPair } from './syntax-tree';
import { valueDifferences } from './values';

/** Messages that change from frame to frame by their nature. */
const NO_SETTING = /hash|timing/;

const messagesOf = (messages: readonly LocatedSei[]): object =>
  Object.fromEntries(
    messages.flatMap(({ message }) =>
      Object.entries(message).filter(([name, value]) => typeof value === 'object' && !NO_SETTING.test(name)),
    ),
  );

/** What an encoder's configuration decides, by the place where it stands. */
function settingsOf(bitstream: Bitstream, frame: number): Record<string, unknown> {
  const { vps, atlases, common } = bitstream.frame(frame);
  const videos = bitstream.groupOfFrame(frame).videos.map(({ id, index }) => {
    const { colour, ...format } = index.segments[0]?.format ?? {};
    return [`video ${videoName(id)}`, { codec: index.codec, ...format, ...colour }];
  });
  return Object.fromEntries([
    ['VPS', vps],
    ['CASPS', common?.casps],
    ['common atlas SEI', common && messagesOf(common.activeSei)],
    ...atlases.flatMap(({ atlasId, asps, afps, aaps, activeSei }) =>
      Object.entries({ ASPS: asps, AFPS: afps, AAPS: aaps, SEI: messagesOf(activeSei) }).map(([name, values]) => [
        `atlas ${atlasId} ${name}`,
        values,
      ]),
    ),
    ...videos,
  ]);
}

/** The parameter sets, SEI messages and video formats in force at a frame, where they differ. */
export function settingDifferences({ a, b }: StreamPair, frame: number): SettingDifference[] {
  return [...valueDifferences(settingsOf(a, frame), settingsOf(b, frame))].map(
    ({ path: [place, ...path], ...values }) => ({
      frame,
      place: place!,
      // The names of elements are unique, so of the structures above one only those in lists tell anything.
      name: path.filter((step, i) => i === path.length - 1 || step.endsWith(']')).join('.'),
      ...values,
    }),
  );
}

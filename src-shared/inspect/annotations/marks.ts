import { inOutputOrder } from '../../atlas/access-units';
import type { AtlasData, CommonAtlasData } from '../../atlas/decode';
import type { CodedFrame } from '../../atlas/frame';
import type { SyntaxAddress } from '../../base/findings';
import { countFrom } from '../../base/math';
import type { Group } from '../../stream/group';
import { traitsOf } from '../../toolsets';
import { messagesNamed, numberIn, numbersIn, onceForGroup, type Message } from './messages';

type Withholding = 'no reconstruction' | 'broken link' | 'not output';

/** What a message says of one frame's place in time, or of its use. */
export type FrameMark = {
  frame: number;
  /** Absent for a message in common atlas data. */
  atlas?: number;
  text: string;
  address: SyntaxAddress;
} & (
  | {
      kind: 'time code';
      /** The clock timestamp over the time scale; absent while a part of it has never been sent. */
      seconds?: number;
    }
  | {
      kind: 'recovery point';
      /** From which frame on all is right; absent if the sequence ends first. */
      recoveredAt?: number;
    }
  /** The frame should be neither reconstructed nor shown. */
  | { kind: Withholding }
);

export const isWithheld = ({ kind }: FrameMark): boolean => kind !== 'time code' && kind !== 'recovery point';

/** A coded frame, the frames from `first` to before `end` at which it is in force, and the sequence that it is in. */
interface Timed {
  coded: CodedFrame;
  first: number;
  end: number;
  sequence: number;
}

type Clock = [hours?: number, minutes?: number, seconds?: number];

/** 23090-5, F.3.17. `clock` has the parts that were last sent, and is brought up to date. */
function timeCode({ payload, address }: Message, frame: number, clock: Clock): FrameMark[] {
  const coded = numbersIn(payload, ['num_units_in_tick', 'time_scale', 'n_frames']);
  if (!coded) return [];
  const [tick, timeScale, count] = coded as [number, number, number];
  ['hours', 'minutes', 'seconds'].forEach((unit, i) => (clock[i] = numberIn(payload, `${unit}_value`) ?? clock[i]));
  const offset = numberIn(payload, 'time_offset_value') ?? 0;
  const [hours = NaN, minutes = NaN, seconds = NaN] = clock;
  const time = (hours * 60 + minutes) * 60 + seconds + (count * tick + offset) / timeScale;
  const digits = [...clock, count].map((part) => (part === undefined ? '--' : String(part).padStart(2, '0')));
  const text = [
    digits.join(':'),
    offset !== 0 && `${offset > 0 ? '+' : ''}${offset}/${timeScale} s`,
    payload.discontinuity_flag === 1 && '(discontinuous)',
  ];
  const known = Number.isFinite(time) && { seconds: time };
  return [{ kind: 'time code', frame, address, text: text.filter(Boolean).join(' '), ...known }];
}

/** 23090-5, F.3.5 */
function recoveryPoint({ payload, address }: Message, own: Timed, all: Timed[]): FrameMark[] {
  const distance = numberIn(payload, 'recovery_afoc_cnt');
  if (distance === undefined) return [];
  const sequence = all.filter((each) => each.sequence === own.sequence);
  const wanted = own.coded.orderCount + distance;
  const follows = ({ coded }: Timed): boolean => coded.decodeIndex >= own.coded.decodeIndex;
  const recoveredAt = (
    sequence.find((each) => follows(each) && each.coded.orderCount === wanted) ??
    sequence.find(({ coded }) => coded.orderCount > wanted)
  )?.first;
  const text =
    recoveredAt === undefined
      ? 'decoding that starts here does not recover before the sequence ends'
      : `decoding that starts here is ${payload.exact_match_flag ? 'exact' : 'nearly right'} from frame ${recoveredAt}`;
  const broken = payload.broken_link_flag ? sequence.filter(follows) : [];
  const until = recoveredAt === undefined ? 'the next sequence' : `frame ${recoveredAt}`;
  return [
    { kind: 'recovery point', frame: own.first, address, text, recoveredAt },
    ...broken
      .filter(({ first }) => first < (recoveredAt ?? Infinity))
      .flatMap((each) => throughout(each, { kind: 'broken link', address, text: `not to be shown until ${until}` })),
  ];
}

const throughout = (
  { first, end }: Timed,
  mark: { kind: Withholding; address: SyntaxAddress; text: string },
): FrameMark[] => Array.from({ length: end - first }, (_, i) => ({ ...mark, frame: first + i }));

function marksOf(frames: Timed[]): FrameMark[] {
  const clock: Clock = [];
  // What a time code leaves out comes from the one before it in decoding order.
  const inDecodingOrder = [...frames].sort((a, b) => a.coded.decodeIndex - b.coded.decodeIndex);
  return inDecodingOrder.flatMap((own) => [
    ...messagesNamed(own.coded.sei, 'time_code').flatMap((message) => timeCode(message, own.first, clock)),
    ...messagesNamed(own.coded.sei, 'recovery_point').flatMap((message) => recoveryPoint(message, own, frames)),
    ...messagesNamed(own.coded.sei, 'no_reconstruction').flatMap(({ address }) =>
      throughout(own, { kind: 'no reconstruction', address, text: 'not to be reconstructed or shown' }),
    ),
  ]);
}

function timed(group: Group, data: AtlasData | CommonAtlasData): Timed[] {
  const { frames } = data;
  const firstFrames = group.firstFramesOf(frames);
  const groupEnd = group.firstFrame + group.frameCount;
  const isHeld = traitsOf(group.toolset).hasSparseAtlasFrames;
  let restarts = 0;
  return frames.map((coded, i) => {
    // Common atlas data keeps no count of its sequences, but its order count falls back where one begins.
    if (i > 0 && coded.orderCount <= frames[i - 1]!.orderCount) restarts++;
    const first = firstFrames[i]!;
    const end = Math.min(isHeld ? (firstFrames[i + 1] ?? groupEnd) : first + 1, groupEnd);
    return {
      coded,
      first,
      end,
      sequence: 'accessUnits' in data ? data.accessUnits[coded.decodeIndex]!.sequence : restarts,
    };
  });
}

/** The frames whose atlas frame is decoded, for others to refer to, but not output. */
function notOutput(group: Group, atlas: number, { accessUnits, nals }: AtlasData): FrameMark[] {
  const hidden = inOutputOrder(accessUnits).filter(({ isOutput }) => !isOutput);
  const frames = hidden.length > 0 ? countFrom(group.firstFrame, group.frameCount) : [];
  return frames
    .filter((frame) => group.hasHiddenFrame(atlas, frame))
    .flatMap((frame, i) => {
      const tile = nals.find(
        ({ decodeIndex, value }) => decodeIndex === hidden[i]?.decodeIndex && value.atlas_tile_layer_rbsp,
      );
      const address = tile && { unit: tile.unit, nal: tile.nal, path: ['atlas_tile_layer_rbsp', 'atlas_tile_header'] };
      return address ? { kind: 'not output', frame, atlas, address, text: 'its atlas frame is not for output' } : [];
    });
}

/** The time codes and recovery points of a group, and its frames that are not to be shown, in the order of frames. */
export const frameMarksOf = onceForGroup((group): FrameMark[] => {
  const sources = [...group.atlases, ...(group.common ? [[undefined, group.common] as const] : [])];
  const signalled = sources
    .filter(([, { frames }]) => frames.some(({ sei }) => sei.length > 0))
    .flatMap(([atlas, data]) => marksOf(timed(group, data)).map((mark) => ({ ...mark, atlas })));
  return [...signalled, ...[...group.atlases].flatMap(([atlas, data]) => notOutput(group, atlas, data))]
    .filter(({ frame }) => frame < group.firstFrame + group.frameCount)
    .sort((a, b) => a.frame - b.frame);
});

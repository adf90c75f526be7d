// Reads the values of a log. Ours go through it too, so that both sides get the same keys.
import type { Log, LogLine, LogStage, Tmc2Log } from './log';

export interface LogValue extends Omit<LogLine, 'text'> {
  /** The same in two logs for the values that must be equal. */
  key: string;
  /** As the log has it, without spaces. */
  name: string;
  /** The tile, video or atlas, where a frame has several. */
  subject: string;
  stage: LogStage;
  value: string;
  /** From 1. */
  line: number;
}

/** Counts how often each name has come before. */
function counter(): (name: string) => number {
  const counts = new Map<string, number>();
  return (name) => counts.set(name, (counts.get(name) ?? -1) + 1).get(name)!;
}

function stageOf(kind: Exclude<Tmc2Log, 'picture_log'>, name: string): LogStage {
  if (kind === 'bitstream_md5') return 'bitstream';
  if (kind === 'hls_md5') return 'parameter sets';
  if (kind === 'pcframe_log') return 'points before smoothing';
  if (kind === 'rec_pcframe_log') return 'final points';
  if (name.endsWith('B2PMD5')) return 'block to patch map';
  if (name.endsWith('MD5') || name.endsWith('Patches')) return 'patches';
  return kind === 'tile_log' || name === 'NumTilesAtlasFrame' ? 'tiles' : 'parameter sets';
}

type Pair = Omit<LogValue, 'key' | 'subject' | 'stage' | 'value'> & { value: string | undefined };

/** Each `name = value`, and without a value each heading. */
const pairsOf = (lines: readonly LogLine[]): Pair[] =>
  lines.flatMap(({ text, ...rest }, i) =>
    text.split(',').flatMap((part) => {
      const [name, value] = part.replaceAll(/\s/g, '').split('=');
      return name ? { ...rest, name, value: value?.toLowerCase(), line: i + 1 } : [];
    }),
  );

/** `AtlasFrameIndex` starts again in each group, so frames are counted. SEI entries come before that of their frame. */
function frameValues(kind: Exclude<Tmc2Log, 'picture_log'>, lines: readonly LogLine[]): LogValue[] {
  const repeatOf = counter();
  let [number, subject] = [-1, ''];
  return pairsOf(lines).flatMap(({ value, ...pair }) => {
    const { name } = pair;
    if (value === undefined) return [];
    if (name === 'AtlasFrameIndex') [number, subject] = [number + 1, ''];
    if (name === 'TileID') subject = `tile ${value}`;
    const own = number + Number(name.startsWith('SEI'));
    const key = `${own} ${subject} ${name}`;
    const frame = pair.frame ?? (own < 0 ? undefined : own);
    return { ...pair, frame, key: `${key} ${repeatOf(key)}`, subject, stage: stageOf(kind, name), value };
  });
}

const COMPONENTS = new Map<string, LogStage>([
  ['Occupancy', 'occupancy video'],
  ['Geometry', 'geometry video'],
  ['Attribute', 'attribute video'],
]);

const SECTION_FIELDS = new Map([
  ['AttrIdx', 'attribute'],
  ['AttrPartIdx', 'partition'],
  ['MapIdx', 'map'],
  ['AuxiliaryVideoFlag', 'auxiliary video'],
]);

/** A picture is known by its video, and by its number in that over all groups. */
function pictureValues(lines: readonly LogLine[]): LogValue[] {
  const repeatOf = counter();
  const section = new Map<string, string>();
  let stage: LogStage = 'occupancy video';
  let picture = '';
  return pairsOf(lines).flatMap(({ value, ...pair }) => {
    const { name } = pair;
    if (COMPONENTS.has(name)) {
      stage = COMPONENTS.get(name)!;
      section.clear();
    }
    if (value === undefined || name === 'AttrTypeID') return [];
    if (SECTION_FIELDS.has(name)) {
      section.set(SECTION_FIELDS.get(name)!, value);
      return [];
    }
    if (name === 'IdxOutOrderCntVal') picture = `picture ${value}`;
    if (name === 'Width') picture = '';
    const video = [...section].flatMap(([field, number]) => (number === '0' ? [] : `${field} ${number}`));
    const key = `${stage} ${video.join()} ${name}`;
    return {
      ...pair,
      key: `${key} ${repeatOf(key)}`,
      subject: [...video, picture].filter(Boolean).join(', '),
      stage,
      value,
    };
  });
}

type Field = readonly [name: string, stage: LogStage];

const TMIV_HEAD = ['order count', 'atlas ID', 'width', 'height'].map((name): Field => [name, 'parameter sets']);
const TMIV_TAIL: Field[] = [
  ['block to patch hash', 'block to patch map'],
  ['patch list hash', 'patches'],
  ['view list hash', 'views'],
  ...['ASME', 'AFME', 'CASME'].map((name): Field => [`${name} hash`, 'parameter sets']),
];
const TMIV_VIDEOS = new Map<string, LogStage>([
  ['o', 'occupancy video'],
  ['g', 'geometry video'],
  ['a', 'attribute video'],
  ['p', 'packed video'],
]);

/** A hash follows its letter; after an A, each follows the index of its attribute. */
function tmivPictureFields(words: readonly string[]): [Field, string][] {
  const fields: [Field, string][] = [];
  let letter = '';
  for (let i = 0; i < words.length; i++) {
    if (TMIV_VIDEOS.has(words[i]!)) letter = words[i]!;
    else if (letter) {
      const name = letter === 'a' ? `A ${words[i++]}` : letter.toUpperCase();
      fields.push([[`${name} hash`, TMIV_VIDEOS.get(letter)!], words[i] ?? '']);
    }
  }
  return fields;
}

function tmivValues(lines: readonly LogLine[]): LogValue[] {
  const numberOf = counter();
  return lines.flatMap(({ text, frame }, i) => {
    const words = text.trim().toLowerCase().split(/\s+/);
    if (words.length < TMIV_HEAD.length + TMIV_TAIL.length || !/^\d+$/.test(words[1]!)) return [];
    const subject = `atlas ${words[1]}`;
    const number = numberOf(subject);
    const fields = [
      ...TMIV_HEAD.map((field, k) => [field, words[k]!] as const),
      ...tmivPictureFields(words.slice(TMIV_HEAD.length, -TMIV_TAIL.length)),
      ...TMIV_TAIL.map((field, k) => [field, words.at(k - TMIV_TAIL.length)!] as const),
    ];
    const where = { subject, frame: frame ?? number, line: i + 1 };
    return fields.map(([[name, stage], value]) => ({
      key: `${number} ${subject} ${name}`,
      name,
      stage,
      value,
      ...where,
    }));
  });
}

export function valuesOf({ kind, lines }: Log): LogValue[] {
  if (kind === 'dec') return tmivValues(lines);
  return kind === 'picture_log' ? pictureValues(lines) : frameValues(kind, lines);
}

// The conformance logs of the reference decoders: seven of TMC2, and one of TMIV. docs/logs.md describes them.

/** What ends the name of each log's file. */
export const TMC2_LOGS = [
  'bitstream_md5',
  'hls_md5',
  'tile_log',
  'atlas_log',
  'picture_log',
  'pcframe_log',
  'rec_pcframe_log',
] as const;

export type Tmc2Log = (typeof TMC2_LOGS)[number];
export type LogKind = Tmc2Log | 'dec';

export const logFileName = (stem: string, kind: LogKind): string =>
  kind === 'dec' ? `${stem}.dec` : `${stem}_dec_${kind}.txt`;

/** Tells a log by its name, whether a decoder or an encoder wrote it. */
export function logNamed(name: string): { stem: string; kind: LogKind } | undefined {
  const lower = name.toLowerCase();
  if (lower.endsWith('.dec')) return { stem: name.slice(0, -'.dec'.length), kind: 'dec' };
  const kind = TMC2_LOGS.findLast((each) => `_${lower}`.endsWith(`_${each}.txt`));
  return kind && { stem: name.slice(0, -`${kind}.txt`.length).replace(/(?:(?:^|_)(?:dec|enc))?_$/i, ''), kind };
}

/** In the order of decoding. */
export const LOG_STAGES = [
  'bitstream',
  'parameter sets',
  'views',
  'tiles',
  'patches',
  'block to patch map',
  'occupancy video',
  'geometry video',
  'attribute video',
  'packed video',
  'points before smoothing',
  'final points',
] as const;

export type LogStage = (typeof LOG_STAGES)[number];

/** Stands for a value that needs pictures which were not decoded. */
export const UNKNOWN = '?';

export interface LogLine {
  text: string;
  /** Known of our own lines. */
  frame?: number;
  /** Why TMC2's hash is no measure for this line. */
  excuse?: string | undefined;
}

export interface Log {
  kind: LogKind;
  lines: LogLine[];
}

export const isWhole = ({ lines }: Log): boolean => lines.every(({ text }) => !text.includes(UNKNOWN));

/** TMC2 does not end the one line of its bitstream log. */
export const textOf = ({ kind, lines }: Log): string =>
  lines.map(({ text }) => (kind === 'bitstream_md5' ? text : `${text}\n`)).join('');

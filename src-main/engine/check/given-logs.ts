import { existsSync } from 'node:fs';
import path from 'node:path';
import { bytesOf, type ByteSource } from '@shared/base/byte-source';
import { InputError } from '@shared/base/errors';
import { decodeText } from '@shared/base/text';
import type { GivenLog } from '@shared/check/logs/compare';
import { logNamed, TMC2_LOGS, type LogKind } from '@shared/check/logs/log';
import { isZip } from '@shared/formats/sniff';
import { withFile } from '../files/file-source';
import { filesIn, isFolder } from '../files/read';
import { zipMembers } from '../inputs/zip';

/** Far more than the logs of an hour of frames. */
const MOST_BYTES = 2 ** 27;

interface Candidate {
  file: string;
  stem: string;
  kind: LogKind;
  read(): string;
}

/** Throws an `InputError` for a file that must not be read. */
type Admit = (file: string) => string;

function unlessBadInput<T>(work: () => T, otherwise: T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return otherwise;
    throw error;
  }
}

const textIn = (source: ByteSource): string =>
  source.byteLength > MOST_BYTES ? '' : decodeText(bytesOf(source), 'The log');

function candidate(file: string, read: () => string): Candidate[] {
  const named = logNamed(path.posix.basename(file));
  return named ? [{ file, ...named, read }] : [];
}

/** Those of a stream's name. With `isSole`, the place is the stream's own, so that one set of any name is taken too. */
function chosen(candidates: Candidate[], stems: readonly string[], isSole: boolean): GivenLog[] {
  const named = candidates.filter(({ stem }) => stems.includes(stem));
  const isOneSet = isSole && new Set(candidates.map(({ stem }) => stem)).size === 1;
  const rank = ({ kind }: Candidate): number => TMC2_LOGS.indexOf(kind as never);
  return (named.length === 0 && isOneSet ? candidates : named)
    .sort((a, b) => rank(a) - rank(b))
    .map(({ file, kind, read }) => ({ file, kind, text: unlessBadInput(read, '') }));
}

const stemOf = (file: string): string => path.parse(file).name;

const inFolder = (folder: string, stems: string[], isSole: boolean, admit: Admit): GivenLog[] =>
  chosen(
    filesIn(folder).flatMap((name) => candidate(name, () => withFile(admit(path.join(folder, name)), textIn))),
    stems,
    isSole,
  );

const inZip = (file: string, stems: string[]): GivenLog[] =>
  withFile(file, (source) => {
    const members = isZip(source) ? zipMembers(source, path.basename(file)) : [];
    const candidates = members.flatMap((member) => candidate(member.name, () => textIn(member.open())));
    const ofStreams = members.filter((member) => member.isStream()).map(({ name }) => stemOf(name));
    return chosen(candidates, [...stems, ...ofStreams], true);
  });

/** The logs in the folder or zip `given`, which must have some. Without that, those in the stream's zip or beside it. */
export function findLogs(
  { name, paths: [file] }: { name: string; paths: readonly string[] },
  given?: string,
  admit: Admit = (each) => each,
): GivenLog[] {
  const stems = [stemOf(name), ...(file ? [stemOf(file)] : [])];
  if (given !== undefined) {
    const logs = isFolder(given) ? inFolder(admit(given), stems, true, admit) : inZip(admit(given), stems);
    if (logs.length > 0) return logs;
    throw new InputError(
      `${given} holds no logs of ${name}, such as ${stems[0]}_dec_atlas_log.txt or ${stems[0]}.dec.`,
    );
  }
  if (!file || !existsSync(file)) return [];
  const folder = path.dirname(file);
  const packed = unlessBadInput(() => inZip(file, stems), []);
  return packed.length > 0
    ? packed
    : unlessBadInput(() => inFolder(folder, stems, path.basename(folder) === name, admit), []);
}

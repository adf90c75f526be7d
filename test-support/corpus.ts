import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';

const folder = path.resolve(process.env.V3C_CORPUS ?? '../shared/corpus');

/** Tests that need the reference streams skip without them. */
export const hasCorpus = existsSync(folder);

/** `corpusFile('vpcc/ai-rec0-plain.bin')` */
export const corpusFile = (name: string) => path.join(folder, name);

/** What the reference software gave for a stream. */
export const expectedOf = (name: string) =>
  JSON.parse(readFileSync(corpusFile(name.replace(/\.bi[nt]$/, '.json')), 'utf8'));

/** The names of the small streams of one kind. */
export function corpusStreams(kind: 'vpcc' | 'miv'): string[] {
  const names = hasCorpus ? readdirSync(corpusFile(kind)) : [];
  return names.filter((name) => /^(?!bench-).*\.bi[nt]$/.test(name)).map((name) => `${kind}/${name}`);
}

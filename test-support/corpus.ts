import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';

/** `fixtureFile('corpus/vpcc/hash-md5.bin')`: a file that every clone has. */
export const fixtureFile = (name: string) => path.resolve('test-support/fixtures', name);

const whole = path.resolve(process.env.V3C_CORPUS ?? '../shared/corpus');

/** Tests that need more reference streams than the fixtures have skip without them. */
export const hasCorpus = existsSync(whole);

const folder = hasCorpus ? whole : fixtureFile('corpus');

/** `corpusFile('vpcc/ai-rec0-plain.bin')`; without the corpus, among the fixtures. */
export const corpusFile = (name: string) => path.join(folder, name);

/** What the reference software gave for a stream. */
export const expectedOf = (name: string) =>
  JSON.parse(readFileSync(corpusFile(name.replace(/\.bi[nt]$/, '.json')), 'utf8'));

/** The names of the small streams of one kind; without the corpus, those among the fixtures. */
export const corpusStreams = (kind: 'vpcc' | 'miv'): string[] =>
  readdirSync(corpusFile(kind))
    .filter((name) => /^(?!bench-).*\.bi[nt]$/.test(name))
    .map((name) => `${kind}/${name}`);

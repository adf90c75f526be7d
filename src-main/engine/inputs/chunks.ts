import { joinSources, memorySource, sliceSource, type ByteSource } from '@shared/base/byte-source';
import { toBigEndian } from '@shared/base/bytes';
import { InputError } from '@shared/base/errors';
import type { Finding } from '@shared/base/findings';
import { someOf } from '@shared/base/words';
import { fillPattern, literalPattern, matchPattern } from '@shared/formats/pattern';
import { requireV3cStream } from '@shared/formats/sniff';
import { indexUnits, type UnitIndex } from '@shared/stream/unit-index';
import type { Assembled, Member } from './input';

/** The pattern, such as `dance-%04d.bit`, that gives each of two or more names for some number. */
function patternOf(names: readonly string[]): string | undefined {
  const parts = literalPattern(names[0]!).split(/(\d+)/);
  const patterns = parts.flatMap((part, i) =>
    i % 2 === 0
      ? []
      : ['%d', `%0${part.length}d`].map((mark) => [...parts.slice(0, i), mark, ...parts.slice(i + 1)].join('')),
  );
  return patterns.find((pattern) => matchPattern(pattern, names).length === names.length);
}

function missingChunks(pattern: string, before: number, after: number, unit: number): Finding {
  const [first, last] = [before + 1, after - 1].map((number) => fillPattern(pattern, number));
  const missing = first === last ? `chunk ${first} is` : `chunks ${first} to ${last} are`;
  return {
    severity: 'error',
    rule: 'input.missing-chunk',
    message: `${missing} missing, so the frames after the gap come too early`,
    unit,
  };
}

/** The units of a chunk with size fields of `precision` bytes. One that is cut short gets the size that it has. */
function reframed(source: ByteSource, index: UnitIndex, precision: number): ByteSource[] {
  if (index.sizePrecision === precision && index.findings.length === 0)
    return [sliceSource(source, 1, source.byteLength - 1)];
  return index.units.flatMap(({ byteOffset, byteLength }) => [
    memorySource(toBigEndian(byteLength, precision)),
    sliceSource(source, byteOffset, byteLength),
  ]);
}

/** The members that a pattern names, in the order of their numbers, as one stream. Nothing is copied. */
export function joinChunks(pattern: string, members: readonly Member[]): Assembled {
  const byName = new Map(members.map((member) => [member.name, member]));
  const chunks = matchPattern(pattern, [...byName.keys()]).map(({ name, number }) => {
    const source = byName.get(name)!.open();
    requireV3cStream(source, name);
    return { name, number, source, index: indexUnits(source) };
  });
  if (chunks.length === 0) throw new InputError(`No file is named as in the pattern ${pattern}.`);
  const precision = chunks.reduce((most, { index }) => Math.max(most, index.sizePrecision), 1);
  const findings: Finding[] = [];
  let unitCount = 0;
  chunks.forEach(({ name, number, index }, i) => {
    const before = chunks[i - 1]?.number ?? number - 1;
    if (number > before + 1) findings.push(missingChunks(pattern, before, number, unitCount));
    unitCount += index.units.length;
    // The faults of framing are gone from the joined stream; those of unit headers are found again.
    for (const { severity, rule, clause, message } of index.findings.filter(({ path }) => !path))
      findings.push({ severity, rule, clause, message: `chunk ${name}: ${message}`, unit: unitCount - 1 });
  });
  const header = memorySource(Uint8Array.of((precision - 1) << 5));
  return {
    source: joinSources([header, ...chunks.flatMap(({ source, index }) => reframed(source, index, precision))]),
    findings,
  };
}

/** The one stream, or the one numbered series of chunks, among the files of a folder or zip. */
export function streamAmong(members: readonly Member[], container: string): Assembled {
  const streams = members.filter((member) => member.isStream());
  const names = streams.map(({ name }) => name);
  if (streams.length === 0) throw new InputError(`${container} holds no V3C stream.`);
  // The other chunks of a series may be unusable, and that must be said.
  const sibling = streams.length === 1 && members.find(({ name }) => name !== names[0] && patternOf([names[0]!, name]));
  if (streams.length === 1 && !sibling) return { source: streams[0]!.open() };
  const pattern = patternOf(sibling ? [names[0]!, sibling.name] : names);
  if (pattern) return joinChunks(pattern, members);
  throw new InputError(
    `${container} holds several streams (${someOf(names)}) that are not one numbered series; open one of them.`,
  );
}

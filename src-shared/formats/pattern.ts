import { InputError } from '../base/errors';

const NUMBER = /%%|%(0?)(\d{0,2})[diu]/g;

export const hasNumber = (pattern: string): boolean => [...pattern.matchAll(NUMBER)].some(([mark]) => mark !== '%%');

/** Puts a number in a printf pattern such as `f_%04d.ply` or `f_%i.ply`. `%%` is a percent sign. */
export const fillPattern = (pattern: string, number: number): string =>
  pattern.replaceAll(NUMBER, (mark, zero: string, width: string) =>
    mark === '%%' ? '%' : String(number).padStart(Number(width), zero || ' '),
  );

/** The name of each frame's file. Several frames need a pattern, or they would overwrite each other. */
export function frameFiles(pattern: string, frameCount: number): (frame: number) => string {
  if (frameCount > 1 && !hasNumber(pattern)) {
    throw new InputError(
      `${frameCount} frames need a number in the file name, as in ${pattern.replace(/(\.\w+)?$/, '_%04d$1')}.`,
    );
  }
  return (frame) => fillPattern(pattern, frame);
}

/** Those of `names` that the pattern gives for some number, in the order of their numbers. */
export function matchPattern(pattern: string, names: readonly string[]): { name: string; number: number }[] {
  const start = fillPattern(
    pattern.slice(0, [...pattern.matchAll(NUMBER)].find(([mark]) => mark !== '%%')?.index),
    0,
  ).length;
  const matches = names.flatMap((name) => {
    const digits = /^ *\d{1,15}/.exec(name.slice(start))?.[0] ?? '';
    // Digits that belong to what follows the number are given back one by one.
    const number = Array.from(digits, (_, i) => Number(digits.slice(0, digits.length - i))).find(
      (tried) => fillPattern(pattern, tried) === name,
    );
    return number === undefined ? [] : { name, number };
  });
  return matches.sort((a, b) => a.number - b.number);
}

/** A pattern that gives just this text. */
export const literalPattern = (text: string): string => text.replaceAll('%', '%%');

/** A stream's name without its extension, fit to start the names of files and patterns with. */
export const stemOf = (name: string): string => name.replace(/\.\w{1,5}$/, '').replaceAll(/[%/\\:*?"<>|]/g, '_');

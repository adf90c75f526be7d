import type { Glossary } from './types';

/** Every way to fill the braces of a name, each with the words that its choices stand for. */
function variants(pattern: string, words: string[] = []): [name: string, words: string[]][] {
  const match = /\{([^}]*)\}/.exec(pattern);
  if (!match) return [[pattern, words]];
  return match[1]!.split(',').flatMap((choice) => {
    const [part = '', word = part] = choice.split(':');
    return variants(pattern.replace(match[0], part), [...words, word]);
  });
}

/**
 * Spells out a glossary in which one line serves a family of names. In `{cb:Cb,cr:Cr}_offset` each choice gives
 * a name, and `$1` in the text stands for the words behind its colon, or for the choice itself.
 */
export function families(glossary: Glossary): Glossary {
  const spelt = (lines: Glossary[string]): [string, string][] =>
    Object.entries(lines).flatMap(([pattern, text]) =>
      variants(pattern).map(([name, words]): [string, string] => [
        name,
        text.replaceAll(/\$(\d)/g, (_, n: string) => words[Number(n) - 1]!),
      ]),
    );
  return Object.fromEntries(
    Object.entries(glossary).map(([clause, lines]) => [clause, Object.fromEntries(spelt(lines))]),
  );
}

import type { Glossary } from './types';

export interface Explanation {
  clause: string;
  text: string;
}

/** Video has names that atlas data has too, so each looks in its own folder. */
export type GlossaryScope = 'v3c' | 'video';

const files = import.meta.glob<Glossary>(['./v3c/*.ts', './video/*.ts'], { eager: true, import: 'glossary' });

const entries = new Map<string, Explanation>();
for (const [file, glossary] of Object.entries(files)) {
  const scope = file.split('/')[1];
  for (const [clause, names] of Object.entries(glossary)) {
    for (const [name, text] of Object.entries(names)) entries.set(`${scope} ${name}`, { clause, text });
  }
}

export const explain = (name: string, scope: GlossaryScope = 'v3c'): Explanation | undefined =>
  entries.get(`${scope} ${name}`) ?? entries.get(`v3c ${name}`);

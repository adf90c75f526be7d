import type { Family, Rule } from './rule';

export const FAMILIES: readonly Family[] = Object.values(
  import.meta.glob<Family>(['./rules/*.ts', '!**/*.test.ts'], { eager: true, import: 'default' }),
).sort((a, b) => a.order - b.order);

export const RULES: ReadonlyMap<string, Rule> = new Map(FAMILIES.flatMap(({ rules }) => Object.entries(rules)));

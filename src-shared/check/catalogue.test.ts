import { expect, test } from 'vitest';
import { FAMILIES, RULES } from './catalogue';
import type { Family } from './rule';

const INTRODUCTION = `# Rules of the check

This page is made from the rules in \`src-shared/check/rules\` by \`npx vitest run src-shared/check/catalogue -u\`.
[Checking a stream](checking.md) explains the command, the panels and the report.

An error's rule says what a stream must do. A warning's says what the studio met: something valid that it cannot
decode, or something doubtful. A **known departure** is a note, and an error under \`--strict\`; any other breach of the
same rule has the rule's severity. V3C is ISO/IEC 23090-5, and MIV is ISO/IEC 23090-12.
`;

function section({ title, rules }: Family): string {
  const rows = Object.entries(rules).map(
    ([id, { severity = 'error', clause, says, departure }]) =>
      `| \`${id}\` | ${severity} | ${clause} | ${says}${departure ? ` **Known departure:** ${departure}` : ''} |\n`,
  );
  return `## ${title}\n\n| Rule | Severity | Clause | What it says |\n|---|---|---|---|\n${rows.join('')}`;
}

test('docs/checks.md lists the rules as they are', async () => {
  await expect([INTRODUCTION, ...FAMILIES.map(section)].join('\n')).toMatchFileSnapshot('../../docs/checks.md');
});

test('no two families have a rule of one name', () => {
  expect(FAMILIES.flatMap(({ rules }) => Object.keys(rules))).toHaveLength(RULES.size);
});

import { expect, test } from 'vitest';
import { caseMaker } from './cases';

test('mutated and truncated inputs give findings or refusals, and no other error', () => {
  const caseOf = caseMaker();
  const steps = new Set<string>();
  for (let number = 0; number < 600; number++) {
    const { description, run } = caseOf(number);
    expect(() => run().forEach((step) => steps.add(step)), `case ${number}, ${description}`).not.toThrow();
  }
  expect([...steps]).toEqual(
    expect.arrayContaining(['check', 'trace', 'rewrite', 'reconstruction', 'damaged picture', 'PLY', 'container']),
  );
});

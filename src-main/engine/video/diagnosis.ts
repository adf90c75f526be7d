/** A segment is decoded at most this often to find where its faults lie. */
const MOST_TRIALS = 12;

export interface Blame {
  fault: string;
  /** False if the search gave up, so that the fault may be that of a neighbour. */
  isCertain: boolean;
}

/**
 * Finds the access units at which a decoder meets faults, though it does not name them: it meets more in the stream up
 * to and with such a unit than in the stream before it. `faultsUpTo` decodes from `first` to a given unit.
 */
export async function diagnose(
  first: number,
  last: number,
  faultsUpTo: (accessUnit: number) => Promise<string[]>,
): Promise<Map<number, Blame>> {
  const blamed = new Map<number, Blame>();
  let trials = 1;
  async function search(from: number, to: number, before: string[], after: string[]): Promise<void> {
    if (after.length <= before.length) return;
    if (from === to || trials++ >= MOST_TRIALS) {
      for (let at = from; at <= to; at++) blamed.set(at, { fault: after[before.length]!, isCertain: from === to });
      return;
    }
    const middle = Math.floor((from + to) / 2);
    const between = await faultsUpTo(middle);
    await search(from, middle, before, between);
    await search(middle + 1, to, between, after);
  }
  await search(first, last, [], await faultsUpTo(last));
  return blamed;
}

import type { SyntaxAddress } from '../../base/findings';
import { valueAt, type SyntaxValues } from '../../bits/field';
import type { Group } from '../../stream/group';
import type { LocatedSei } from '../../syntax/sei/message';

/** The payload of an SEI message, and where it stands. */
export interface Message {
  payload: SyntaxValues;
  address: SyntaxAddress;
}

/** The messages of one kind, oldest first. */
export const messagesNamed = (sei: readonly LocatedSei[], name: string): Message[] =>
  sei.flatMap(({ message, address }) => {
    const payload = message[name] as SyntaxValues | undefined;
    return payload ? { payload, address: { ...address, path: [...(address.path ?? []), name] } } : [];
  });

/** Nothing for an element that is absent, or that a damaged message ends before. */
export const numberIn = (payload: SyntaxValues, name: string, ...indices: number[]): number | undefined =>
  valueAt(payload, [name, ...indices]) as number | undefined;

export const listIn = <T = number>(payload: SyntaxValues, name: string, ...indices: number[]): T[] =>
  (valueAt(payload, [name, ...indices]) as T[] | undefined) ?? [];

/** Nothing unless all of them are there. */
export function numbersIn(payload: SyntaxValues, names: string[], ...indices: number[]): number[] | undefined {
  const values = names.map((name) => numberIn(payload, name, ...indices));
  return values.includes(undefined) ? undefined : (values as number[]);
}

export const addressIn = ({ address }: Message, name: string, ...indices: number[]): SyntaxAddress => ({
  ...address,
  path: [...(address.path ?? []), name, ...indices],
});

/** Keeps what is worked out from a group for as long as the group keeps its atlas data. */
export function onceForGroup<T>(work: (group: Group) => T): (group: Group) => T {
  const known = new WeakMap<object, T>();
  return (group) => {
    if (!known.has(group.atlases)) known.set(group.atlases, work(group));
    return known.get(group.atlases)!;
  };
}

import type { Path } from '../base/findings';
import { requireWithin } from '../base/limits';

/** A number, or text: st(v) as it is, bytes as hexadecimal digits, a run of bits as 0s and 1s. */
export type ElementValue = number | string;
export type SyntaxValue = ElementValue | SyntaxValues | SyntaxValue[];

/** A structure whose elements nothing reads by name, or any structure seen from outside. */
export interface SyntaxValues {
  [name: string]: SyntaxValue | undefined;
}

export type AnyField = string | readonly [name: string, ...indices: number[]];

type NamesOf<T, V> = { [K in keyof T]-?: NonNullable<T[K]> extends V ? K : never }[keyof T] & string;

/** A member of `T` that holds a `V`. A misspelt name, or an array without its indices, is a type error. */
export type Field<T, V = number> = string extends keyof T
  ? AnyField
  : | NamesOf<T, V>
    | readonly [NamesOf<T, V[]>, number]
    | readonly [NamesOf<T, V[][]>, number, number]
    | readonly [NamesOf<T, V[][][]>, number, number, number];

type Leaf<V> = V extends (infer Item)[] ? Leaf<Item> : V;

/** The structure that field `F` of `T` holds. */
export type StructAt<T, F> = string extends keyof T
  ? SyntaxValues
  : Leaf<NonNullable<T[(F extends readonly [infer Name, ...number[]] ? Name : F) & keyof T]>>;

export const pathOf = (field: AnyField): Path => (typeof field === 'string' ? [field] : field);

/** As the standard writes it: `afti_tile_id[ 2 ]` is `afti_tile_id[2]`. */
export const labelOf = (name: string, indices: readonly number[]): string =>
  name + indices.map((index) => `[${index}]`).join('');

type Container = Record<string | number, unknown>;

/** A hole in an array is `null` once it has been through JSON; both count as absent. */
export function valueAt(root: unknown, path: Path): unknown {
  let value = root;
  for (const step of path) {
    if (typeof value !== 'object' || value === null || !Object.hasOwn(value, step)) return undefined;
    value = (value as Container)[step];
  }
  return value ?? undefined;
}

/** Makes the arrays and structures on the way. */
export function setValueAt(root: object, path: Path, value: unknown): void {
  let container = root as Container;
  path.forEach((step, depth) => {
    if (typeof step === 'number') requireWithin('index of a syntax element', step);
    if (depth === path.length - 1) container[step] = value;
    else {
      if (!Object.hasOwn(container, step) || container[step] == null) {
        container[step] = typeof path[depth + 1] === 'number' ? [] : {};
      }
      container = container[step] as Container;
    }
  });
}

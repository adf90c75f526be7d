import type { SyntaxValues } from '../bits/field';
import { SEI_MESSAGES } from '../syntax/sei/catalogue';
import type { CheckedAccessUnit, CheckedAtlas, CheckedGroup, NalRun } from './checked-group';
import { below, child, type Allowed, type Placed, type Reporter } from './rule';

export type Payload = Placed<SyntaxValues>;

/** An SEI message of a known type, with what surrounds it. */
export interface PlacedMessage {
  name: string;
  type: number;
  payload: Payload;
  group: CheckedGroup;
  /** Absent in common atlas data, as `unit` is. */
  atlas: CheckedAtlas | undefined;
  unit: CheckedAccessUnit | undefined;
}

/** Sub-bitstream by sub-bitstream, in decoding order. */
export function messagesOf(group: CheckedGroup): PlacedMessage[] {
  const within = ({ sei }: NalRun, atlas?: CheckedAtlas, unit?: CheckedAccessUnit): PlacedMessage[] =>
    sei.flatMap((message) => {
      const type = message.value.payloadType;
      const name = SEI_MESSAGES[type]?.name ?? '';
      const payload = child(message, name);
      return payload ? { name, type, payload, group, atlas, unit } : [];
    });
  return [
    ...group.atlases.flatMap((atlas) => atlas.accessUnits.flatMap((unit) => within(unit, atlas, unit))),
    ...(group.common?.accessUnits ?? []).flatMap((unit) => within(unit)),
  ];
}

export const numbersOf = ({ value }: Payload, name: string): number[] => (value[name] as number[] | undefined) ?? [];

/** Each value of an element that is there, however many indices it has. */
export function valuesOf({ value }: Payload, name: string): { found: number; indices: number[] }[] {
  const walk = (item: unknown, indices: number[]): ReturnType<typeof valuesOf> => {
    if (Array.isArray(item)) return item.flatMap((each, i) => walk(each, [...indices, i]));
    return typeof item === 'number' ? [{ found: item, indices }] : [];
  };
  return walk(value[name], []);
}

/** `Reporter.expect` for each value of an element. */
export function expectEach<Id extends string>(
  report: Reporter<Id>,
  rule: Id,
  payload: Payload,
  name: string,
  allowed: Allowed,
  why = '',
  clause?: string,
): void {
  for (const { indices } of valuesOf(payload, name))
    report.expect(rule, payload, [name, ...indices] as [string, number], allowed, why, clause ? { clause } : {});
}

/** The indices of so many things. */
export const indicesBelow = (count: number): Allowed => (count > 0 ? { min: 0, max: count - 1 } : []);

/** `names` hold x, y and z, of which `one` is 1. Each may have been rounded up by half of `step`. */
export function expectRotation(
  report: Reporter<'sei.quaternion'>,
  { value, place }: Payload,
  names: readonly string[],
  { one, step, clause }: { one: number; step: number; clause: string },
): void {
  const found = Math.hypot(...names.map((name) => ((value[name] as number | undefined) ?? 0) / one));
  if (found <= 1 + step) return;
  const message = `the rotation's x, y and z have a length of ${found.toFixed(4)}`;
  report.add('sei.quaternion', below(place, names[0]!), message, { found, allowed: 'at most 1', clause });
}

/** `names` are elements of `structure`, and `least` is the lowest value that makes sense of them. */
export function expectSensible(
  report: Reporter<'sei.doubtful-number'>,
  structure: Payload,
  names: readonly string[],
  { least = -Infinity, clause }: { least?: number; clause: string },
): void {
  for (const name of names) {
    const found = [structure.value[name] as number | number[] | undefined]
      .flat()
      .find((value) => value !== undefined && !(Number.isFinite(value) && value >= least));
    if (found === undefined) continue;
    const allowed = least > -Infinity ? `a finite number of at least ${least}` : 'a finite number';
    report.add(
      'sei.doubtful-number',
      below(structure.place, name),
      `${name} is ${found}, where ${allowed} is expected`,
      {
        found: String(found),
        allowed,
        clause,
      },
    );
  }
}

/** The atlases that a message lists are those of the VPS, each once. */
export function expectAtlases(
  report: Reporter<'sei.index' | 'sei.repeated-value'>,
  message: PlacedMessage,
  name: string,
  clause: string,
): void {
  const { payload, group } = message;
  expectEach(report, 'sei.index', payload, name, group.vps.value.vps_atlas_id, 'by the VPS', clause);
  report.expectDistinct('sei.repeated-value', payload, name);
}

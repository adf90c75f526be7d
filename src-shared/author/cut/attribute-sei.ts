import { AtlasDecoder, type ParsedNal } from '../../atlas/decoder';
import { surviving } from '../../base/errors';
import type { SyntaxValue, SyntaxValues } from '../../bits/field';
import { write } from '../../bits/write';
import type { Vps } from '../../syntax/v3c/vps';

/** For each message that names attributes: the list of their indices, the other lists that go with it, and how it is counted. */
const MESSAGES: Record<string, { indices: string; lists: RegExp; counted(count: number): SyntaxValues }> = {
  attribute_smoothing: {
    indices: 'as_attribute_idx',
    lists: /^as_/,
    counted: (count) => ({ as_num_attributes_updated: count }),
  },
  attribute_transformation_params: {
    indices: 'atp_attribute_idx',
    lists: /^atp_/,
    counted: (count) => ({ atp_num_attribute_updates: count }),
  },
  active_sub_bitstreams: {
    indices: 'asb_active_attribute_idx',
    lists: /^asb_active_attribute_/,
    counted: (count) =>
      count > 0 ? { asb_active_attribute_count_minus1: count - 1 } : { asb_active_attributes_changes_flag: 0 },
  },
};

function renumbered(message: SyntaxValues, kept: readonly number[]): SyntaxValues {
  for (const [name, { indices, lists, counted }] of Object.entries(MESSAGES)) {
    const payload = message[name] as SyntaxValues | undefined;
    const named = payload?.[indices] as number[] | undefined;
    if (!payload || !named) continue;
    const entries = [...named.keys()].filter((j) => kept.includes(named[j]!));
    const thinned = Object.entries(payload).map(([element, value]): [string, SyntaxValue | undefined] => [
      element,
      Array.isArray(value) && lists.test(element) ? entries.map((j) => value[j]!) : value,
    ]);
    const newIndices = { [indices]: entries.map((j) => kept.indexOf(named[j]!)) };
    return { ...message, [name]: { ...Object.fromEntries(thinned), ...newIndices, ...counted(entries.length) } };
  }
  return message;
}

/** An SEI NAL unit for a stream that has only the attributes `kept`. Nothing if it names none. */
export function seiForAttributes({ value }: ParsedNal, vps: Vps, kept: readonly number[]): Uint8Array | undefined {
  const messages = value.sei_rbsp?.sei_message ?? [];
  const sei_message = messages.map((message) => renumbered(message, kept));
  if (sei_message.every((message, i) => message === messages[i])) return undefined;
  const given: object = { ...value, sei_rbsp: { sei_message } };
  return surviving([], () => write(new AtlasDecoder({ vps }).table, given).bytes);
}

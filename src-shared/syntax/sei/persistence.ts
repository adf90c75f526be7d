import type { SyntaxValues } from '../../bits/field';
import { SEI_MESSAGES, type SeiDefinition } from './catalogue';
import type { LocatedSei } from './message';
import type { GeometryUpscaling } from './miv';
import type { AtlasFrameTiming, BufferingPeriod } from './timing';
import type { ViewingSpace } from './viewing-space';
import type { AttributeSmoothing, AttributeTransformation, GeometrySmoothing, OccupancySynthesis } from './vpcc';

/** Messages that add to each other pile up; so many are more than any use of them needs. */
const MOST_ACTIVE = 256;

function partsOf({ message }: LocatedSei): { definition: SeiDefinition; payload: SyntaxValues } | undefined {
  const definition = SEI_MESSAGES[message.payloadType];
  const payload = definition && (message[definition.name] as SyntaxValues | undefined);
  return payload && { definition, payload };
}

/** The messages in force at a frame, from those of the frame before it in output order and its own. */
export function activeSeiAt(
  before: readonly LocatedSei[],
  own: readonly LocatedSei[],
  startsSequence: boolean,
): LocatedSei[] {
  let active = before.filter((sei) => {
    const { definition, payload } = partsOf(sei)!;
    const persists = definition.flag === undefined || payload[definition.flag] === 1;
    return persists && (definition.until === 'group' || (definition.until === 'sequence' && !startsSequence));
  });
  for (const sei of own) {
    const parts = partsOf(sei);
    if (!parts) continue;
    const { until, cancel, reset, key } = parts.definition;
    const isCancel = cancel !== undefined && parts.payload[cancel] === 1;
    const addsToEarlier = !until || reset === true || (reset !== undefined && parts.payload[reset] === 0);
    const isSameSubject = (other: LocatedSei): boolean =>
      other.message.payloadType === sei.message.payloadType &&
      (key === undefined || partsOf(other)!.payload[key] === parts.payload[key]);
    if (isCancel || !addsToEarlier) active = active.filter((other) => !isSameSubject(other));
    if (!isCancel) active.push(sei);
  }
  return active.slice(-MOST_ACTIVE);
}

interface Payloads {
  buffering_period: BufferingPeriod;
  atlas_frame_timing: AtlasFrameTiming;
  decoded_atlas_information_hash: SyntaxValues;
  attribute_transformation_params: AttributeTransformation;
  occupancy_synthesis: OccupancySynthesis;
  geometry_smoothing: GeometrySmoothing;
  attribute_smoothing: AttributeSmoothing;
  viewing_space: ViewingSpace;
  viewing_space_handling: Partial<Record<`vs_handling_${'device_class' | 'application_class' | 'method'}`, number[]>>;
  geometry_upscaling_parameters: GeometryUpscaling;
}

/** The messages of one kind, oldest first. */
export const findSei = <Name extends keyof Payloads>(
  messages: readonly LocatedSei[],
  name: Name,
): (LocatedSei & { payload: Payloads[Name] })[] =>
  messages.flatMap((sei) =>
    sei.message[name] ? { ...sei, payload: sei.message[name] as unknown as Payloads[Name] } : [],
  );

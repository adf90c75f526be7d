import type { CodedUnit } from '@shared/video/feed';
import { HevcDecoder, type DecodedLabel } from '@shared/video/hevc/decoder';
import type { PictureFormat } from '@shared/video/picture';

/** A picture to take out, or an access unit to put in; without a unit, the video has ended. */
export type Step = { target: Uint8Array; format: PictureFormat } | { unit: CodedUnit | undefined };

export interface StepResult {
  taken: DecodedLabel | undefined;
  hasPicture: boolean;
  firstDamage: string | undefined;
}

/** One run of our HEVC decoder, in steps of plain data, so that it can be on another thread. */
export function startSession(): (step: Step) => StepResult {
  const decoder = new HevcDecoder();
  return (step) => {
    let taken: DecodedLabel | undefined;
    if ('target' in step) taken = decoder.takeInto(step.target, step.format);
    else if (step.unit) decoder.decode(step.unit.bytes, step.unit.label);
    else decoder.end();
    return { taken, hasPicture: decoder.hasPicture, firstDamage: decoder.firstDamage };
  };
}

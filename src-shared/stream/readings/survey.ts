import { decodeAtlasData, type AtlasData } from '../../atlas/decode';
import type { Legacy } from '../../atlas/decoder';
import type { Readings } from '../../atlas/readings';
import type { Group } from '../group';

/** The first atlas frames of a stream, decoded under some readings. */
export type Sample = readonly AtlasData[];

/** How many atlas frames are looked at: as a rule, where those have no turned patch, and for their headers alone. */
export const SURVEYED_FRAMES = { few: 4, more: 32, headers: 256 } as const;

export type Survey = (readings: Readings, extent: keyof typeof SURVEYED_FRAMES) => Sample;

/** It decodes apart from what the groups keep, which depends on the readings. */
export const surveyOf =
  (groups: readonly Group[]): Survey =>
  (readings, extent) => {
    const sample: AtlasData[] = [];
    const inherited = new Map<number, Legacy>();
    let left: number = SURVEYED_FRAMES[extent];
    for (const group of groups.slice(0, Math.min(left, SURVEYED_FRAMES.more))) {
      const options = { vps: group.vps!, readings, mostFrames: left, headersOnly: extent === 'headers' };
      for (const atlasId of options.vps.vps_atlas_id) {
        const data = decodeAtlasData(group.payloads(atlasId), {
          ...options,
          atlasId,
          inherited: inherited.get(atlasId),
        });
        inherited.set(atlasId, { sets: data.sets, sei: [] });
        left = Math.min(left, options.mostFrames - data.accessUnits.length);
        sample.push(data);
      }
      if (left <= 0) break;
    }
    return sample;
  };

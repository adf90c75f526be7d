import { InputError } from '../../base/errors';
import { describeAtlas, mivExtensionOf } from '../../syntax/v3c/components';
import type { V3cUnitHeader } from '../../syntax/v3c/unit';
import type { AttributeInformation } from '../../syntax/v3c/video-information';
import type { Vps } from '../../syntax/v3c/vps';

/** What to keep; whatever is not named is kept whole. */
export interface ComponentChoice {
  /** Atlas IDs. */
  atlases?: readonly number[] | undefined;
  /** A MIV group ID. */
  mivGroup?: number | undefined;
  /** Attribute indices, which are numbered anew in their old order. An empty list drops all. */
  attributes?: readonly number[] | undefined;
}

function requireAmong(wanted: readonly number[], present: readonly number[], what: string): void {
  const missing = wanted.find((item) => !present.includes(item));
  if (missing === undefined) return;
  throw new InputError(`There is no ${what} ${missing}: the stream has ${[...new Set(present)].join(', ') || 'none'}.`);
}

/** 23090-5, 9.6.2, and 23090-12, 9.8.4 */
function atlasesOf(vps: Vps, { atlases, mivGroup }: ComponentChoice): number[] {
  const groupIds = mivExtensionOf(vps)?.group_mapping.gm_group_id ?? [];
  requireAmong(atlases ?? [], vps.vps_atlas_id, 'atlas');
  requireAmong(mivGroup === undefined ? [] : [mivGroup], Object.values(groupIds), 'MIV group');
  const ids = vps.vps_atlas_id.filter(
    (id) => (atlases?.includes(id) ?? true) && (mivGroup ?? groupIds[id]) === groupIds[id],
  );
  if (ids.length === 0) throw new InputError('No atlas is left to extract.');
  return ids;
}

function withAttributes(vps: Vps, kept: readonly number[]): Vps {
  const descriptions = vps.vps_atlas_id.map((id) => describeAtlas(vps, id));
  if (descriptions.some(({ regions }) => regions.some(({ id }) => id.component === 'attribute')))
    throw new InputError('The attributes are packed into one video with other components, and cannot be taken apart.');
  requireAmong(
    kept,
    descriptions.flatMap(({ attributes }) => [...attributes.keys()]),
    'attribute',
  );
  const thinned = (ai: AttributeInformation): AttributeInformation => {
    const indices = kept.filter((i) => i < ai.ai_attribute_count);
    const lists = Object.entries(ai).map(([name, list]) => [name, indices.map((i) => list[i])]);
    return { ...Object.fromEntries(lists), ai_attribute_count: indices.length };
  };
  const attribute_information = vps.attribute_information?.map(thinned);
  const flags = vps.vps_attribute_video_present_flag.map((_, id) =>
    Math.sign(attribute_information?.[id]?.ai_attribute_count ?? 0),
  );
  return { ...vps, attribute_information, vps_attribute_video_present_flag: flags };
}

/** The parameter set of an extract, and the header that each unit gets in it, or nothing if the unit goes. */
export function chooseComponents(
  vps: Vps,
  choice: ComponentChoice,
): { vps: Vps; attributes: number[] | undefined; headerOf: (header: V3cUnitHeader) => V3cUnitHeader | undefined } {
  const ids = atlasesOf(vps, choice);
  const attributes = choice.attributes && [...new Set(choice.attributes)].sort((a, b) => a - b);
  const narrowed = { ...vps, vps_atlas_id: ids, vps_atlas_count_minus1: ids.length - 1 };
  return {
    vps: attributes ? withAttributes(narrowed, attributes) : narrowed,
    attributes,
    headerOf(header) {
      const { vuh_atlas_id: atlas, vuh_attribute_index: attribute } = header;
      if (atlas !== undefined && !ids.includes(atlas)) return undefined;
      if (!attributes || attribute === undefined) return header;
      return attributes.includes(attribute)
        ? { ...header, vuh_attribute_index: attributes.indexOf(attribute) }
        : undefined;
    },
  };
}

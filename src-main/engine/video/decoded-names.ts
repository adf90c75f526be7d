import type { Component, VideoId } from '@shared/stream/video-types';
import { describeAtlas } from '@shared/syntax/v3c/components';
import { AttributeType } from '@shared/syntax/v3c/video-information';
import type { Vps } from '@shared/syntax/v3c/vps';

/** What the name of a YUV file says of its video. */
export interface NamedVideo {
  /** The name of the stream, without its extension. */
  stream: string;
  id: VideoId;
  /** For a file that holds one group. */
  group?: number;
  /** Otherwise: the frame of the stream with which it starts. */
  firstFrame: number;
  /** False for what may be an encoder's input. */
  isDecoded: boolean;
}

const PLAIN = { attribute: 0, partition: 0, map: 0, aux: false };

function ours(stem: string): NamedVideo | undefined {
  const match =
    /^(.*)_atlas(\d+)_(occupancy|geometry|packed|attribute)(\d*)(?:_part(\d+))?(?:_map(\d+))?(_aux)?(?:_from(\d+))?$/.exec(
      stem,
    );
  if (!match) return undefined;
  const [, stream = '', atlas, component, attribute, partition = 0, map = 0, aux, first = 0] = match;
  const id = {
    atlas: Number(atlas),
    component: component as Component,
    attribute: Number(attribute),
    partition: Number(partition),
    map: Number(map),
    aux: aux !== undefined,
  };
  return { stream, id, firstFrame: Number(first), isDecoded: true };
}

/** `geomteryRaw` is TMC2's spelling. */
function tmc2(stem: string, vps: Vps): NamedVideo | undefined {
  const match = /^(.*?)(_dec)?_GOF(\d+)_(occupancy|geom(?:et|te)ry|attribute)(?:[DT](\d+)|(Raw))?(_rec)?$/.exec(stem);
  if (!match) return undefined;
  const [, stream = '', dec, group, kind = '', map = 0, raw, rec] = match;
  const component = kind.startsWith('geom') ? 'geometry' : (kind as Component);
  const id = { ...PLAIN, atlas: vps.vps_atlas_id[0]!, component, map: Number(map), aux: raw !== undefined };
  return { stream, id, group: Number(group), firstFrame: 0, isDecoded: Boolean(dec ?? rec) };
}

const TMIV_COMPONENTS: Record<string, Component> = { occ: 'occupancy', geo: 'geometry', pac: 'packed', pck: 'packed' };

function tmiv(stem: string, vps: Vps): NamedVideo | undefined {
  const match = /^(.*)_(occ|geo|pac|pck|tex|tra)_c(\d+)$/.exec(stem);
  if (!match) return undefined;
  const [, stream = '', kind = '', atlas] = match;
  const wanted = kind === 'tra' ? AttributeType.TRANSPARENCY : AttributeType.TEXTURE;
  const component = TMIV_COMPONENTS[kind] ?? 'attribute';
  const attribute =
    component === 'attribute'
      ? describeAtlas(vps, Number(atlas)).attributes.findIndex(({ type }) => type === wanted)
      : 0;
  return attribute < 0
    ? undefined
    : { stream, id: { ...PLAIN, atlas: Number(atlas), component, attribute }, firstFrame: 0, isDecoded: true };
}

/** `stem` is a file's name up to its picture size, as `export --yuv`, TMC2 or TMIV make it. */
export const identifyVideo = (stem: string, vps: Vps): NamedVideo | undefined =>
  ours(stem) ?? tmc2(stem, vps) ?? tmiv(stem, vps);

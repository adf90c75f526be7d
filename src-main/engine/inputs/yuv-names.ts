import { parseYuvName } from '@shared/formats/yuv';
import { FIRST_VIDEO, type Component, type VideoId } from '@shared/syntax/v3c/video-id';
import { AttributeType } from '@shared/syntax/v3c/video-information';
import type { PictureFormat } from '@shared/video/picture';

/** What the name of a decoded video file says. */
export interface VideoFileName {
  /** The name of its stream, without the extension. */
  stream: string;
  id: VideoId;
  format: PictureFormat;
  /** The frame of the stream with which it starts, unless it holds one group. */
  firstFrame?: number;
  /** TMIV names an attribute by its type, not by its index. */
  attributeType?: number | undefined;
  /** TMC2 writes a file for each group of frames. */
  group?: number;
  /** TMC2's decoder numbers groups by the ID of their VPS, so the 17th replaces the first. */
  isFromDecoder?: boolean;
  /** The planes are R, G, B, where the video has G, B, R. */
  isRgb?: boolean;
  /** Of several files for the same pictures, the lowest is nearest to what a video decoder gives. */
  rank?: number;
}

const videoId = (component: Component, more: Partial<VideoId>): VideoId => ({
  atlas: 0,
  component,
  ...FIRST_VIDEO,
  ...more,
});

/** `geomteryRaw` is TMC2's spelling. Without `_rec` a file is the encoder's input; at 16 bits it holds converted colours. */
function tmc2(stem: string, format: PictureFormat, isRgb: boolean): VideoFileName | undefined {
  const match = /^(.*?)(_dec)?_GOF(\d+)_(occupancy|geom(?:et|te)ry|attribute)(?:[DT](\d+)|(Raw))?(_rec)?$/.exec(stem);
  if (!match || format.bitDepth === 16) return undefined;
  const [, stream = '', decoder, group, kind = '', map = 0, raw, decoded] = match;
  const id = videoId(kind.startsWith('geom') ? 'geometry' : (kind as Component), {
    map: Number(map),
    aux: Boolean(raw),
  });
  const rank = (decoded || decoder ? 0 : 4) + (format.chroma === '420' ? 0 : 2) + (decoder ? 0 : 1);
  return {
    stream,
    id,
    format,
    group: Number(group),
    isFromDecoder: Boolean(decoder),
    isRgb: isRgb && format.chroma === '444',
    rank,
  };
}

const TMIV_COMPONENTS: Record<string, Component> = { occ: 'occupancy', geo: 'geometry', pac: 'packed' };
const TMIV_ATTRIBUTES: Record<string, number> = { tex: AttributeType.TEXTURE, tra: AttributeType.TRANSPARENCY };

function tmiv(stem: string, format: PictureFormat): VideoFileName | undefined {
  const [, stream, kind = '', atlas] = /^(.*)_(occ|geo|pac|tex|tra)_c(\d+)$/.exec(stem) ?? [];
  const id = videoId(TMIV_COMPONENTS[kind] ?? 'attribute', { atlas: Number(atlas) });
  return stream === undefined ? undefined : { stream, id, format, attributeType: TMIV_ATTRIBUTES[kind] };
}

function exported(stem: string, format: PictureFormat): VideoFileName | undefined {
  const pattern =
    /^(?:(.*)_)?atlas(\d+)_(occupancy|geometry|packed|attribute)(\d*)(?:_part(\d+))?(?:_map(\d+))?(_aux)?(?:_from(\d+))?$/;
  const match = pattern.exec(stem);
  if (!match) return undefined;
  const [, stream = '', atlas, component, attribute, partition = 0, map = 0, aux, first = 0] = match;
  const numbers = {
    atlas: Number(atlas),
    attribute: Number(attribute),
    partition: Number(partition),
    map: Number(map),
  };
  return {
    stream,
    id: videoId(component as Component, { ...numbers, aux: Boolean(aux) }),
    format,
    firstFrame: Number(first),
  };
}

/** Reads a name as TMC2, TMIV or `export --yuv` gives it. */
export function parseVideoFileName(name: string): VideoFileName | undefined {
  const parsed = parseYuvName(name);
  if (!parsed) return undefined;
  const { stem, format } = parsed;
  return exported(stem, format) ?? tmc2(stem, format, /\.rgb$/i.test(name)) ?? tmiv(stem, format);
}

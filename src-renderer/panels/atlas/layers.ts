import type { FrameMetadata } from '@shared/atlas/frame';
import { capitalised } from '@shared/base/words';
import type { ChosenPicture } from '@shared/inspect/display/pictures';
import { describeAtlas } from '@shared/syntax/v3c/components';
import { ATTRIBUTE_TYPES } from '@shared/syntax/v3c/video-information';
import { planeSize } from '@shared/video/picture';
import type { ColourScale } from '../../graphics/colour-maps';
import { colourRaster, planeNames, scalarRaster, type Raster } from '../../graphics/picture/raster';
import type { AtlasLook, AtlasView } from './store';

export interface AtlasLayer extends ChosenPicture {
  title: string;
  raster?: Raster;
  scale?: ColourScale;
}

type Display = Pick<AtlasLook, 'depthMap'> & Pick<AtlasView, 'depthRange' | 'plane'>;

export function attributeName(type: number): string {
  const name = ATTRIBUTE_TYPES[type] ?? `type ${type}`;
  return capitalised(name);
}

function titleOf({ id, isDerived }: ChosenPicture, { vps }: FrameMetadata): string {
  const { attributes, mapPredictors } = describeAtlas(vps, id.atlas);
  const attribute = id.component === 'attribute' ? attributes[id.attribute] : undefined;
  const name = attribute ? attributeName(attribute.type) : capitalised(id.component);
  const isDifference =
    mapPredictors[id.map] !== undefined && (id.component === 'geometry' || attribute?.followsGeometryMaps);
  return `${name}${isDerived ? ' (derived)' : isDifference ? ' (difference)' : ''}`;
}

/** How a picture of the atlas is shown. */
export function layerOf(
  chosen: ChosenPicture,
  metadata: FrameMetadata,
  { depthMap, depthRange, plane }: Display,
): AtlasLayer {
  const { id, picture, colour, leastOccupied = 1 } = chosen;
  const layer = { ...chosen, title: titleOf(chosen, metadata) };
  if (!picture) return layer;
  const full: ColourScale = { map: 'grey', min: 0, max: 2 ** picture.bitDepth - 1 };
  const planeRaster = (index: number, scale: ColourScale, label: string): Raster =>
    scalarRaster(picture.planes[index]!, planeSize(picture, index), scale, label);

  if (id.component === 'occupancy')
    return { ...layer, raster: planeRaster(0, { map: 'grey', min: leastOccupied - 1, max: leastOccupied }, 'O') };
  if (id.component === 'geometry') {
    const [min, max] =
      depthRange === 'picture' ? chosen.range! : depthRange === 'full' ? [full.min, full.max] : depthRange;
    const scale = { map: depthMap, min, max };
    return { ...layer, scale, raster: planeRaster(0, scale, 'D') };
  }
  const channels =
    id.component === 'attribute'
      ? describeAtlas(metadata.vps, id.atlas).attributes[id.attribute]?.partitions[id.partition]
      : 3;
  if (channels === 1) return { ...layer, scale: full, raster: planeRaster(0, full, 'A') };
  if (plane === 'all' || !picture.planes[plane])
    return { ...layer, raster: colourRaster(picture, colour, metadata.toolset) };
  const name = planeNames(picture, colour, metadata.toolset)[plane]!;
  return { ...layer, title: `${layer.title} ${name}`, scale: full, raster: planeRaster(plane, full, name) };
}

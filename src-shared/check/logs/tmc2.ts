import type { AtlasFrame, FrameMetadata, Patch } from '../../atlas/frame';
import { countFrom } from '../../base/math';
import { describeAtlas, videosOfAtlas } from '../../syntax/v3c/components';
import { videoName, type VideoId } from '../../syntax/v3c/video-id';
import { blockMapBytes, highLevelBytes, patchListBytes } from '../hash/byte-strings';
import { digest } from '../hash/digests';
import { UNKNOWN, type Log, type LogLine, type Tmc2Log } from './log';
import type { LoggedFrame, LoggedGroup } from './logged-frame';
import { seiLines } from './tmc2-sei';

const md5 = (bytes: Uint8Array): string | number => digest(bytes, 'md5', 'TMC2');

const pairs = (values: Record<string, string | number>): string =>
  Object.entries(values)
    .map(([name, value]) => `${name} = ${value}`)
    .join(', ');

function atlasLine(atlas: AtlasFrame, { vps }: FrameMetadata): string {
  const { mapCount, attributes } = describeAtlas(vps, atlas.atlasId);
  const countOf = (type: Patch['type']): number => atlas.patches.filter((patch) => patch.type === type).length;
  const counts = pairs({
    AtlasFrameHeightMax: atlas.height,
    AtlasID: atlas.atlasId,
    ASPSFrameSize: atlas.width * atlas.height,
    VPSMapCount: mapCount,
    AttributeCount: attributes.length,
    AttributeDimension: attributes[0]?.dimension ?? 0,
    NumTilesAtlasFrame: atlas.tiles.length,
    AtlasTotalNumProjPatches: countOf('projected'),
    AtlasTotalNumRawPatches: countOf('raw'),
    AtlasTotalNumEomPatches: countOf('eom'),
  });
  const hashes = pairs({
    'Atlas MD5': md5(patchListBytes(atlas, 'TMC2')),
    'Atlas B2P MD5': md5(blockMapBytes(atlas, 'TMC2')),
  });
  return `AtlasFrameOrderCntVal = ${atlas.orderCount},  AtlasFrameWidthMax =  ${atlas.width}, ${counts},  ${hashes}`;
}

const TILE_TYPES = { P: 0, I: 1, skip: 2 };

function tileLines(atlas: AtlasFrame): string[] {
  const lsbMask = 2 ** (atlas.asps.asps_log2_max_atlas_frame_order_cnt_lsb_minus4 + 4) - 1;
  return atlas.tiles.flatMap(({ id, type, box }, t) => {
    if (!type) return [];
    const place = pairs({
      TileID: id,
      AtlasFrameOrderCntVal: atlas.orderCount & lsbMask,
      TileType: TILE_TYPES[type],
      TileOffsetX: box.x,
      TileOffsetY: box.y,
      TileWidth: box.width,
      TileHeight: box.height,
    });
    const hashes = pairs({
      'Tile MD5': md5(patchListBytes(atlas, 'TMC2', t)),
      'Tile B2P MD5': md5(blockMapBytes(atlas, 'TMC2', t)),
    });
    return `${place},  ${hashes}`;
  });
}

function headingOf(
  { component, attribute, partition, map, aux }: VideoId,
  { vps }: FrameMetadata,
  atlasId: number,
): string[] {
  const where = pairs({ MapIdx: map, AuxiliaryVideoFlag: Number(aux) });
  if (component === 'occupancy') return ['Occupancy', where];
  if (component === 'geometry') return aux ? [where] : ['Geometry', where];
  const type = describeAtlas(vps, atlasId).attributes[attribute]?.type ?? 0;
  return ['Attribute', `${pairs({ AttrIdx: attribute, AttrPartIdx: partition, AttrTypeID: type })}, ${where}`];
}

function pictureLines({ frames, videos }: LoggedGroup): LogLine[] {
  const { metadata } = frames[0]!;
  const atlasId = metadata.vps.vps_atlas_id[0] ?? 0;
  return videosOfAtlas(metadata.vps, atlasId).flatMap((id): LogLine[] => {
    const name = videoName(id);
    const video = videos.find((each) => videoName(each.id) === name);
    if (id.component === 'packed' || (!video && id.aux)) return [];
    const pictures = frames.flatMap(({ metadata: { index }, hashes }) =>
      (hashes?.pictures[name] ?? countFrom(0, video?.picturesPerFrame ?? 1).map(() => undefined)).map((picture) => ({
        frame: index,
        picture,
      })),
    );
    if (pictures.length === 0) return [];
    const { width = UNKNOWN, height = UNKNOWN } = pictures[0]!.picture ?? {};
    return [
      ...headingOf(id, metadata, atlasId).map((text) => ({ text, frame: metadata.index })),
      ...pictures.map(({ frame, picture }, number) => {
        const planes = [0, 1, 2].map((c) => ` MD5checksumChan${c} = ${picture?.hashes[c] ?? UNKNOWN}`);
        return { text: ` IdxOutOrderCntVal = ${number}, ${planes.join(', ')} `, frame };
      }),
      { text: `Width =  ${width}, Height = ${height} `, frame: metadata.index },
    ];
  });
}

/** The lines of a frame in each log that goes frame by frame. `number` counts from the start of the group. */
function frameLines({ metadata, hashes }: LoggedFrame, number: number): Partial<Record<Tmc2Log, string[]>> {
  const [atlas] = metadata.atlases;
  const heading = `AtlasFrameIndex = ${number}`;
  const clouds = hashes?.clouds;
  const counts = pairs({
    PointCloudFrameOrderCntVal: number,
    NumProjPoints: clouds?.projected ?? UNKNOWN,
    NumRawPoints: clouds?.raw ?? UNKNOWN,
    NumEomPoints: clouds?.eom ?? UNKNOWN,
    'MD5 checksum': clouds?.beforeSmoothing ?? UNKNOWN,
  });
  return {
    hls_md5: atlas ? [...seiLines(atlas), heading, `HLSMD5 = ${md5(highLevelBytes(atlas, 'TMC2'))}`] : [heading],
    tile_log: [heading, ...(atlas ? tileLines(atlas) : [])],
    atlas_log: [heading, ...(atlas ? [atlasLine(atlas, metadata)] : [])],
    pcframe_log: [heading, counts],
    rec_pcframe_log: [heading, ` MD5 checksum = ${clouds?.final ?? UNKNOWN}`],
  };
}

/** What a group of frames adds to TMC2's logs, that of the bitstream aside. They are of the first atlas. */
export const tmc2Logs = (group: LoggedGroup): Log[] => [
  { kind: 'picture_log', lines: pictureLines(group) },
  ...group.frames.flatMap((frame, number) =>
    Object.entries(frameLines(frame, number)).map(([kind, texts]) => {
      const excuse = kind.endsWith('pcframe_log') ? frame.hashes?.clouds?.excuse : undefined;
      return { kind: kind as Tmc2Log, lines: texts.map((text) => ({ text, frame: frame.metadata.index, excuse })) };
    }),
  ),
];

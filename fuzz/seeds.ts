import { readdirSync, readFileSync } from 'node:fs';
import { zipSync } from 'fflate';
import { concatBytes } from '@shared/base/bytes';
import { atlasUnit, seiNal, writeStream } from '@shared/document/compose';
import { formatCamera } from '@shared/formats/camera-json';
import { plyChunks } from '@shared/formats/ply-writer';
import { videoIdOf } from '@shared/stream/sub-bitstreams';
import { UNIT_HEADER_BYTES } from '@shared/syntax/v3c/unit';
import { joinLengthPrefixed, splitLengthPrefixed } from '@shared/video/annexb';
import { corpusFile, corpusStreams } from '@test/corpus';
import { bitstreamOf, idrTile, inter, intra, merge, mivUnits, pTile, skip, vpccUnits } from '@test/streams';

export interface Seed {
  name: string;
  bytes: Uint8Array;
}

const KEPT_NAL_BYTES = 128;
const KEPT_NALS = 12;

/** The first two groups, with little of the video besides its headers, so that mutations hit what we parse. */
function shrunk(bytes: Uint8Array): Uint8Array {
  const bitstream = bitstreamOf(bytes);
  const units = bitstream.groups
    .slice(0, 2)
    .flatMap((group) => group.units)
    .map(({ index, header }) => {
      const unit = bitstream.unitBytes(index);
      if (!videoIdOf(header)) return unit;
      const nals = splitLengthPrefixed(unit.subarray(UNIT_HEADER_BYTES)).slice(0, KEPT_NALS);
      const short = nals.map((nal) => (nal.length > KEPT_NAL_BYTES ? nal.subarray(0, 16) : nal));
      return concatBytes([unit.subarray(0, UNIT_HEADER_BYTES), joinLengthPrefixed(short)]);
    });
  // With 4-byte sizes, a sample stream is framed as video is.
  return concatBytes([Uint8Array.of(3 << 5), joinLengthPrefixed(units)]);
}

/** With the patch modes and messages that encoders leave unused. */
function writtenStreams(): Seed[] {
  const patches = [
    intra(0, 0, 2, 1),
    intra(2, 1, 3, 2, { pdu_projection_id: 3 }),
    intra(6, 2, 1, 1, { pdu_orientation_index: 1 }),
  ];
  const predicted = [idrTile(patches), pTile(1, [inter(), merge(), skip()]), pTile(2, [skip(), intra(9, 4, 1, 1)])];
  const messages = (...names: string[]) => names.map((name) => seiNal(name));
  const attribute = {
    vps_attribute_video_present_flag: [1],
    attribute_information: [{ ai_attribute_count: 1, ai_attribute_dimension_minus1: [2] }],
  };
  const streams = {
    predicted: vpccUnits({ nals: predicted, vps: attribute }),
    smoothed: vpccUnits({
      vps: attribute,
      ptl: { ptl_profile_reconstruction_idc: 2 },
      nals: [...messages('occupancy_synthesis', 'geometry_smoothing', 'attribute_smoothing'), idrTile(patches)],
    }),
    timed: vpccUnits({
      asps: { asps_vui_parameters_present_flag: 1 },
      nals: [...messages('buffering_period', 'recovery_point', 'scene_object_information'), idrTile(patches)],
      units: [atlasUnit([pTile(1, [skip()])])],
    }),
    views: mivUnits({ vps: attribute, views: { mvp_num_views_minus1: 3 }, nals: [idrTile(patches)] }),
    spaces: mivUnits({ common: messages('viewing_space'), nals: [idrTile(patches.slice(0, 1))] }),
  };
  return Object.entries(streams).map(([name, units]) => ({ name, bytes: writeStream(units) }));
}

/** Streams from our writer, the samples, and the corpus if it is there. */
export function streamSeeds(): { written: Seed[]; encoded: Seed[] } {
  const samples = readdirSync('resources').flatMap((name) => (/\.bi[nt]$/.test(name) ? `resources/${name}` : []));
  const files = [...samples, ...[...corpusStreams('vpcc'), ...corpusStreams('miv')].map(corpusFile)];
  return {
    written: writtenStreams(),
    encoded: files.map((name) => ({ name, bytes: shrunk(new Uint8Array(readFileSync(name))) })),
  };
}

const textSeed = (name: string, text: string): Seed => ({ name, bytes: new TextEncoder().encode(text) });

export function plySeeds(): Seed[] {
  const cloud = {
    count: 4,
    positions: Float32Array.from({ length: 12 }, (_, i) => i),
    colours: new Uint8Array(12),
    attributes: [],
  };
  const binary = [...plyChunks(cloud)].map((chunk) =>
    typeof chunk === 'string' ? new TextEncoder().encode(chunk) : chunk.slice(),
  );
  const header = [
    'element vertex 3',
    ...['x', 'y', 'z', 'nx', 'ny', 'nz'].map((name) => `property float ${name}`),
    'element face 1',
    'property list uchar int vertex_indices',
  ];
  const mesh = [
    'ply',
    'format ascii 1.0',
    ...header,
    'end_header',
    '0 0 0 0 0 1',
    '1 0 0 0 0 1',
    '0 1.5 0 0 0 1',
    '3 0 1 2',
    '',
  ].join('\n');
  return [
    { name: 'binary', bytes: concatBytes(binary) },
    textSeed('mesh', mesh),
    textSeed('big-endian', mesh.replace('ascii', 'binary_big_endian') + '\x01'.repeat(64)),
  ];
}

export const cameraSeeds = (stream: Seed): Seed[] => [
  textSeed('camera', formatCamera(bitstreamOf(stream.bytes).frame(0).common!.views[0]!)),
];

export const poseSeeds = (): Seed[] => [textSeed('poses', 'X,Y,Z,Yaw,Pitch,Roll\n0,0.5,0,10,0,0\n1,0,-2,0,45,0\n')];

export function containerSeeds({ bytes }: Seed): Seed[] {
  const mtime = new Date(2020, 0);
  return [
    { name: 'zip', bytes: zipSync({ 'a/c1.bin': bytes, 'a/c2.bin': [bytes, { level: 0 }] }, { mtime }) },
    { name: 'bare atlas', bytes: bitstreamOf(bytes).unitBytes(1).slice(UNIT_HEADER_BYTES) },
  ];
}

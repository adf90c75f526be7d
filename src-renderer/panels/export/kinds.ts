import type { ExportKind } from '@shared/protocol/export';

export interface KindDescription {
  title: string;
  hint: string;
  /** `series`: a file for one frame, a folder of numbered files for more. */
  output: 'file' | 'series' | 'folder';
  /** For a file: what follows the stream's name, for each form of it. */
  endings?: readonly (readonly [ending: string, title: string])[];
  needsViews?: boolean;
}

export const KINDS: Record<ExportKind, KindDescription> = {
  ply: {
    title: 'Point clouds (PLY)',
    hint: 'A file for each frame, with the stages that the Scene shows.',
    output: 'series',
    endings: [['.ply', 'PLY']],
  },
  gltf: {
    title: 'Point clouds (glTF)',
    hint: 'A file for each frame, with the stages that the Scene shows.',
    output: 'series',
    endings: [
      ['.glb', 'Binary (.glb)'],
      ['.gltf', 'JSON (.gltf)'],
    ],
  },
  yuv: {
    title: 'Decoded video (YUV)',
    hint: 'The exact samples of each video, named as YUView expects.',
    output: 'folder',
  },
  png: {
    title: 'Pictures (PNG)',
    hint: 'Each picture of each frame. Without overlays, depth has 16 bits.',
    output: 'folder',
  },
  video: {
    title: 'Coded video (Annex B)',
    hint: 'Each sub-bitstream as it was coded, cut at random access points.',
    output: 'folder',
  },
  mp4: {
    title: 'Movie (MP4)',
    hint: 'The points of V-PCC or a viewport of MIV, in H.264.',
    output: 'file',
    endings: [['.mp4', 'MP4']],
  },
  patches: {
    title: 'Patch table (CSV)',
    hint: 'A row for each patch of each frame.',
    output: 'file',
    endings: [['_patches.csv', 'CSV']],
  },
  trace: {
    title: 'Syntax trace',
    hint: 'Every element with its position, for the groups that hold the frames.',
    output: 'file',
    endings: [
      ['_trace.txt', 'Text'],
      ['_trace.json', 'JSON'],
    ],
  },
  cameras: {
    title: 'Cameras (TMIV JSON)',
    hint: 'The views of the first of the frames, as a sequence file.',
    output: 'file',
    endings: [['_cameras.json', 'JSON']],
    needsViews: true,
  },
};

import { isMainThread } from 'node:worker_threads';
import type { FrameMetadata } from '@shared/atlas/frame';
import { estimateNormals, NORMALS, normalsOf } from '@shared/cloud/normals';
import type { ReconstructionOptions } from '@shared/cloud/options';
import type { PointCloud } from '@shared/cloud/point-cloud';
import { glbChunks, gltfChunks, type GltfOptions } from '@shared/formats/gltf';
import { plyChunks, type PlyColumns } from '@shared/formats/ply-writer';
import { cloudOfObjects } from '@shared/inspect/annotations/object-points';
import { objectsNamed, sceneObjectsOf } from '@shared/inspect/annotations/objects';
import { placementOf } from '@shared/inspect/annotations/placement';
import { signalledSpaceOf } from '@shared/inspect/annotations/space';
import { pointAxesOf } from '@shared/miv/axes';
import type { DecodedFrame } from '@shared/nominal/decoded-frame';
import { reconstruct } from '@shared/reconstruction';
import { cornersOf } from '@shared/space/bounds';
import { add, scale } from '@shared/space/vector';
import { traitsOf } from '@shared/toolsets';
import { writeWhole } from '../files/atomic';
import { defineJob } from '../pool/job';

export interface CloudFile {
  file: string;
  format: 'ply' | 'ascii-ply' | 'glb' | 'gltf';
  reconstruction: ReconstructionOptions;
  patchIndex?: boolean | undefined;
  normals?: boolean | undefined;
  objects?: (number | string)[] | undefined;
}

const originColumns = ({ origins }: PointCloud): PlyColumns[] =>
  origins
    ? [
        { names: ['patch'], values: origins.patch },
        { names: ['atlas'], values: origins.atlas },
      ]
    : [];

/** What the VUI says. The anchor point and the display box move with the points. */
function gltfSpaceOf(metadata: FrameMetadata, options: ReconstructionOptions): GltfOptions {
  const { axes, unit, anchorPoint, displayBox } = signalledSpaceOf(metadata) ?? {};
  const { toCloud } = placementOf(metadata, options);
  const corners = displayBox && cornersOf(displayBox).map(toCloud);
  return {
    axes: traitsOf(metadata.toolset).hasViews ? pointAxesOf(metadata) : axes,
    extras: unit && { unit },
    markers: [
      ...(anchorPoint ? [{ name: 'anchor point', translation: toCloud(anchorPoint) }] : []),
      ...(corners
        ? [{ name: 'display box', translation: scale(add(corners[0]!, corners[7]!), 0.5), extras: { corners } }]
        : []),
    ],
  };
}

export default defineJob('write-cloud', async (input: CloudFile & { frame: DecodedFrame }) => {
  const { frame, file, format, reconstruction, patchIndex, objects } = input;
  const { metadata } = frame;
  // Only a worker thread is sure to start nothing else before the file is written.
  const { cloud: whole, findings } = reconstruct(frame, {
    ...reconstruction,
    origins: patchIndex || objects !== undefined,
    borrow: !isMainThread,
  });
  // An empty file would pass for the decoded cloud.
  if (metadata.omitted) return { files: [], findings, isOmitted: true };
  if (whole.count === 0 && findings.some(({ severity }) => severity !== 'note')) return { files: [], findings };
  const chosen = objects && objectsNamed(sceneObjectsOf(metadata), objects);
  const cloud = chosen ? cloudOfObjects(whole, chosen, metadata, reconstruction) : whole;
  const normals = input.normals ? (normalsOf(cloud) ?? estimateNormals(cloud.positions)) : undefined;
  if (format === 'glb' || format === 'gltf') {
    const patches = patchIndex ? cloud.origins?.patch : undefined;
    const options = { normals, patches, ...gltfSpaceOf(metadata, reconstruction) };
    await writeWhole(file, (format === 'glb' ? glbChunks : gltfChunks)(cloud, options));
  } else {
    const attributes = [...cloud.attributes, ...(normals ? [{ name: NORMALS, dimension: 3, values: normals }] : [])];
    const extra = patchIndex ? originColumns(cloud) : [];
    await writeWhole(
      file,
      plyChunks({ ...cloud, attributes }, { isAscii: format === 'ascii-ply', extra, borrow: true }),
    );
  }
  return { files: [file], findings };
});

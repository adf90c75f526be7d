import { isMainThread } from 'node:worker_threads';
import { estimateNormals, NORMALS, normalsOf } from '@shared/cloud/normals';
import type { ReconstructionOptions } from '@shared/cloud/options';
import type { PointCloud } from '@shared/cloud/point-cloud';
import { glbChunks, gltfChunks } from '@shared/formats/gltf';
import { plyChunks, type PlyColumns } from '@shared/formats/ply-writer';
import type { DecodedFrame } from '@shared/nominal/decoded-frame';
import { reconstruct } from '@shared/reconstruction';
import { traitsOf } from '@shared/toolsets';
import { writeWhole } from '../files/atomic';
import { defineJob } from '../pool/job';

export interface CloudFile {
  file: string;
  format: 'ply' | 'ascii-ply' | 'glb' | 'gltf';
  reconstruction: ReconstructionOptions;
  patchIndex?: boolean | undefined;
  normals?: boolean | undefined;
}

const originColumns = ({ origins }: PointCloud): PlyColumns[] =>
  origins
    ? [
        { names: ['patch'], values: origins.patch },
        { names: ['atlas'], values: origins.atlas },
      ]
    : [];

export default defineJob('write-cloud', async (input: CloudFile & { frame: DecodedFrame }) => {
  const { frame, file, format } = input;
  // Only a worker thread is sure to start nothing else before the file is written.
  const { cloud, findings } = reconstruct(frame, {
    ...input.reconstruction,
    origins: input.patchIndex,
    borrow: !isMainThread,
  });
  // An empty file would pass for the decoded cloud.
  if (cloud.count === 0 && findings.some(({ severity }) => severity !== 'note')) return { files: [], findings };
  const normals = input.normals ? (normalsOf(cloud) ?? estimateNormals(cloud.positions)) : undefined;
  if (format === 'glb' || format === 'gltf') {
    const options = { normals, patches: cloud.origins?.patch, isZUp: traitsOf(frame.metadata.toolset).upAxis === 'z' };
    await writeWhole(file, (format === 'glb' ? glbChunks : gltfChunks)(cloud, options));
  } else {
    const attributes = [...cloud.attributes, ...(normals ? [{ name: NORMALS, dimension: 3, values: normals }] : [])];
    const extra = originColumns(cloud);
    await writeWhole(file, plyChunks({ ...cloud, attributes }, { isAscii: format === 'ascii-ply', extra }));
  }
  return { files: [file], findings };
});

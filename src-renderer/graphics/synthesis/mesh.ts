import {
  BufferAttribute,
  DataTexture,
  FloatType,
  InstancedBufferAttribute,
  InstancedBufferGeometry,
  RGBAFormat,
  Sphere,
} from 'three';
import type { View } from '@shared/atlas/view';
import { countFrom } from '@shared/base/math';
import type { ViewSheet } from '@shared/inspect/display/views';
import { viewWeights } from '@shared/miv/render/weights';
import { fromScene, unproject, type Camera, type Intrinsics } from '@shared/space/camera';
import { compose, inverseOf, matrixOf, RADIANS } from '@shared/space/rotation';
import { PROJECTIONS, TILE_SIDE, VIEW_TEXELS } from './shaders';

/** A view that alone sees a place must still count there, in sums of 16-bit floats. */
const LEAST_WEIGHT = 0.02;

/** A quad for every `stride`-th sample of each sheet, in the order of the sheets. */
export function meshOf(sheets: ViewSheet[], views: View[], stride: number): InstancedBufferGeometry {
  const [ofSheets, tiles, placings]: [number[], number[], number[]] = [[], [], []];
  const indices = new Map(views.map(({ id }, index) => [id, index]));
  for (const sheet of sheets) {
    for (let j = 0; j < sheet.height; j += TILE_SIDE * stride) {
      for (let i = 0; i < sheet.width; i += TILE_SIDE * stride) {
        ofSheets.push(sheet.start, sheet.stride, sheet.width, sheet.height);
        tiles.push(i, j, indices.get(sheet.view)!, Number(sheet.isInpaint));
        placings.push(sheet.u, sheet.v, sheet.lodX, sheet.lodY);
      }
    }
  }
  const quads = countFrom(0, TILE_SIDE ** 2);
  const corners = quads.flatMap((quad) =>
    [0, 1, 2, 3].flatMap((corner) => [quad % TILE_SIDE, Math.floor(quad / TILE_SIDE), corner]),
  );
  const mesh = new InstancedBufferGeometry();
  mesh.setIndex(quads.flatMap((quad) => [0, 1, 2, 2, 1, 3].map((corner) => 4 * quad + corner)));
  mesh.setAttribute('position', new BufferAttribute(Float32Array.from(corners), 3));
  mesh.setAttribute('sheet', new InstancedBufferAttribute(Int32Array.from(ofSheets), 4));
  mesh.setAttribute('tile', new InstancedBufferAttribute(Int32Array.from(tiles), 4));
  mesh.setAttribute('placing', new InstancedBufferAttribute(Float32Array.from(placings), 4));
  return Object.assign(mesh, { instanceCount: tiles.length / 4, boundingSphere: new Sphere() });
}

/** A ray's two angles, or its y and z at depth 1, are `origin + slope * (u, v)`. Gives the origin and then the slope. */
export function linearIntrinsics(camera: Intrinsics): number[] {
  const { width, height } = camera;
  const [origin, end] =
    camera.projection === 'equirectangular'
      ? [
          [camera.phiMax, camera.thetaMax],
          [camera.phiMin, camera.thetaMin],
        ].map((angles) => angles.map((angle) => angle * RADIANS))
      : [unproject(camera, [0, 0, 1]).slice(1), unproject(camera, [width, height, 1]).slice(1)];
  return [...origin!, (end![0]! - origin![0]!) / width, (end![1]! - origin![1]!) / height];
}

/** A row for each view, as the warp shader reads it. */
export function viewTable(views: View[], camera: Camera): DataTexture {
  const weights = viewWeights(views, camera);
  const greatest = Math.max(...weights) || 1;
  const texels = views.flatMap((view, index) => {
    const [turn, shift] = [
      matrixOf(compose(inverseOf(camera.rotation), view.rotation)),
      fromScene(camera, view.position),
    ];
    const rows = shift.flatMap((offset, row) => [...turn.slice(3 * row, 3 * row + 3), offset]);
    return [
      ...rows,
      ...linearIntrinsics(view),
      PROJECTIONS.indexOf(view.projection),
      Math.max(LEAST_WEIGHT, (20 * weights[index]!) / greatest),
      0,
      0,
    ];
  });
  return Object.assign(new DataTexture(Float32Array.from(texels), VIEW_TEXELS, views.length, RGBAFormat, FloatType), {
    needsUpdate: true,
  });
}

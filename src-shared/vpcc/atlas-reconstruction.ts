import type { Patch } from '../atlas/frame';
import { turnBack } from '../atlas/projection';
import { adapt, adaptationOf } from './adaptation';
import type { AtlasInput } from './atlas-input';
import { interpolateAttributes } from './attribute-interpolation';
import { isTexture, transformTexture } from './attribute-output';
import { smoothAttribute } from './attribute-smoothing';
import { transferAttributes } from './attribute-transfer';
import { BRICK_SIDE, transferAttributesQuickly } from './attribute-transfer-quick';
import { readAttributes, type Attribute } from './attributes';
import { addEomPoints, addEomSurfaces } from './eom';
import { GeometrySmoothing, indexPoints } from './geometry-smoothing';
import type { Occupancy } from './occupancy';
import { filterPatchBorders } from './patch-border-filtering';
import { layOutPatches, type PatchLayout } from './patch-layout';
import { addPlainPoints, isPlain } from './plain-points';
import { Points, sampleX, sampleY, type Run } from './points';
import { addProjectedPoints, type PointSource } from './projected-points';
import { addRawPoints } from './raw';
import { SampleMask } from './sample-mask';
import { attributeFilterOf, attributeTransformOf, borderFilterOf, geometryFilterOf } from './sei-parameters';
import type { Stages, VpccStage } from './stages';

/** Called when the points are there with their attributes, and after each later stage that runs. */
export type Observer = (after: 'points' | VpccStage, state: AtlasReconstruction) => void;

function byTile<T>(items: T[], patchOf: (item: T) => Patch): T[][] {
  const tiles: T[][] = [];
  for (const item of items) (tiles[patchOf(item).tileIndex] ??= []).push(item);
  return tiles;
}

/** 23090-5, H.10 to H.13 for one atlas. It lives in the thread's working memory, so only the latest is good. */
export class AtlasReconstruction {
  readonly points = new Points();
  readonly layouts: PatchLayout[];
  attributes: Attribute[] = [];
  /** For the points of each EOM patch, the samples whose codes made them. */
  readonly eomSources = new Map<Run, number[]>();
  /** The points that geometry smoothing moved, and how far. */
  displacements: { points: Int32Array; distances: Float32Array } | undefined;
  beforeSmoothing: ((smoothing: GeometrySmoothing) => void) | undefined;
  private interiorMask: SampleMask | undefined;

  constructor(
    readonly input: AtlasInput,
    readonly occupancy: Occupancy,
    readonly stages: Stages,
    private readonly hasExactColours = false,
  ) {
    this.layouts = layOutPatches(input);
  }

  /** The samples whose points are not boundary points. */
  get interior(): SampleMask {
    return (this.interiorMask ??= this.occupancy.interior(this.input.atlas.tiles));
  }

  run(observe?: Observer): void {
    const { input, points, stages } = this;
    const { atlas } = input;
    if (stages.patchBorderFiltering) this.interiorMask = new SampleMask('interior', atlas.width, atlas.height);
    else for (const layout of this.layouts) this.occupancy.trimTo(layout);
    points.reserve(this.occupancy.mask.count() * input.geometry.length);
    const layouts = byTile(this.layouts, ({ patch }) => patch);
    byTile(atlas.patches, (patch) => patch).forEach((patches, tile) => this.addTile(patches, layouts[tile] ?? []));
    this.occupyEomSamples();
    this.attributes = readAttributes(input, points);
    if ((stages.plr || stages.pixelDeinterleaving) && this.attributes.length > 0)
      byTile(points.runs, ({ patch }) => patch).forEach((runs) => interpolateAttributes(points, runs, this.attributes));
    observe?.('points', this);

    const stage = (name: VpccStage, work: () => void): void => {
      if (!stages[name]) return;
      work();
      observe?.(name, this);
    };
    const textures = this.attributes.filter(isTexture);
    stage('geometrySmoothing', () => this.smoothGeometry());
    stage('attributeSmoothing', () => {
      for (const texture of textures) {
        const filter = attributeFilterOf(atlas, texture.index);
        if (filter) smoothAttribute(points, texture, filter, this.interior, this.occupancy.precision, input.bitDepth3d);
      }
    });
    stage('attributeTransformation', () => {
      for (const texture of textures) {
        const transform = attributeTransformOf(atlas, texture.index);
        if (transform) transformTexture(texture, points.count, transform);
      }
    });
    stage('adaptation', () => adapt(points.positions, points.count, adaptationOf(atlas)!));
  }

  /** In TMC2's order: projected patches, last to first under the precedence flag, then EOM points, then RAW points. */
  private addTile(patches: Patch[], layouts: PatchLayout[]): void {
    const { input, points, stages, occupancy } = this;
    const source: PointSource = { input, occupied: occupancy.mask, stages, points };
    const neighbourTests = stages.patchBorderFiltering
      ? filterPatchBorders(
          layouts,
          occupancy,
          input.geometry[0]!,
          borderFilterOf(input.atlas)!,
          this.interior,
          input.blocks.blockSize,
        )
      : [];
    const order = [...layouts.entries()];
    if (input.atlas.asps.asps_patch_precedence_order_flag) order.reverse();
    for (const [label, layout] of order) {
      if (stages.eom) addEomSurfaces(source, layout, occupancy);
      else if (isPlain(source)) addPlainPoints(source, layout);
      else addProjectedPoints(source, layout, neighbourTests[label]);
      const { start, end } = points.endRun(layout.patch, label);
      turnBack(points.positions, start, end, layout.projection, input.bitDepth3d);
    }
    for (const patch of patches.filter(({ type }) => type === 'eom' && stages.eom)) {
      const sources = addEomPoints(source, patch, layouts, occupancy);
      this.eomSources.set(points.endRun(patch, layouts.length), sources);
    }
    for (const patch of patches.filter(({ type }) => type === 'raw' && stages.raw)) {
      addRawPoints(source, patch);
      points.endRun(patch, layouts.length);
    }
  }

  /** TMC2 decides whether an EOM point is a boundary point by where its attributes lie. */
  private occupyEomSamples(): void {
    const { mask } = this.occupancy;
    for (const { patch, start, end } of this.eomSources.keys()) {
      for (const sample of patch.isAuxiliary ? [] : this.points.samples.subarray(start, end))
        if (sampleX(sample) < mask.width && sampleY(sample) < mask.height) mask.set(sampleX(sample), sampleY(sample));
    }
  }

  private smoothGeometry(): void {
    const { points, attributes } = this;
    const filter = geometryFilterOf(this.input.atlas)!;
    const smoothing = new GeometrySmoothing(points, this.interior, filter);
    this.beforeSmoothing?.(smoothing);
    const moved = smoothing.findMoves();
    if (this.stages.attributeTransfer && moved.length > 0) {
      if (this.hasExactColours) transferAttributes(points, moved, attributes);
      else {
        const index = filter.gridSize === BRICK_SIDE ? smoothing.index : indexPoints(points, BRICK_SIDE);
        transferAttributesQuickly(points, index, moved, attributes);
      }
    }
    this.displacements = { points: moved, distances: smoothing.applyMoves(moved) };
  }
}

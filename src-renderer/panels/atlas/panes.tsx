import type { ReactNode } from 'react';
import type { AtlasFrame } from '@shared/atlas/frame';
import type { VideoAnnotations } from '@shared/inspect/annotations/videos';
import type { Point, Size } from '@shared/space/box';
import { describeAtlas } from '@shared/syntax/v3c/components';
import { videoName } from '@shared/syntax/v3c/video-id';
import { runCommand } from '../../features/commands';
import { contributions } from '../../features/feature';
import '../../graphics/extensions';
import { Notice, ScaleLegend } from '../../graphics/legend';
import type { GroupedPane } from '../../graphics/picture/picture-view';
import { select } from '../../store/selection';
import { sentenceOf } from '../../store/toasts';
import { menuOf } from '../inspector/menu';
import { drawAnnotatedRegions } from './annotations';
import { describeBlock, drawBlocks } from './block-lines';
import { fillRaster, scaleOfFill } from './block-map';
import { blocksOfPicture, type LoadedBlocks } from './blocks';
import type { AtlasLayer } from './layers';
import { drawAtlasOverlays, drawRegions, type Overlaid } from './overlays';
import { ownerOf, unpackedSample } from './samples';

interface Shown extends Pick<Overlaid, 'frame' | 'look' | 'selection' | 'lit' | 'isolated'> {
  blocks: LoadedBlocks;
  /** Those whose regions are to be drawn. */
  videos: VideoAnnotations[];
}

function pick(atlas: AtlasFrame, { x, y }: Point, aux: boolean): void {
  const patch = ownerOf(atlas, { x, y }, aux);
  select({
    sample: { atlas: atlas.atlasId, x, y, ...(aux && { aux }) },
    patch: patch && { atlas: atlas.atlasId, index: patch.index },
  });
}

/** Auxiliary and packed pictures have places of their own; the others are stretched over the atlas. */
function sizeOf(atlas: AtlasFrame, layers: AtlasLayer[]): Size {
  const id = layers[0]?.id;
  if (!id?.aux && id?.component !== 'packed') return atlas;
  const boxes = atlas.patches.filter(({ isAuxiliary }) => isAuxiliary).map(({ box }) => box);
  const reach = {
    width: Math.max(atlas.width, ...boxes.map((box) => box.x + box.width)),
    height: Math.max(0, ...boxes.map((box) => box.y + box.height)) || atlas.height,
  };
  const shown = layers.find(({ picture }) => picture);
  return shown?.wholeSize ?? shown?.picture ?? reach;
}

const FILL_UNITS = { none: undefined, mode: undefined, qp: 'QP', bits: 'bit/sample, log' };

function detailsOf(layers: AtlasLayer[]): ReactNode {
  const { picture, wholeSize = picture } = layers.length === 1 ? layers[0]! : {};
  const scale = layers.find((layer) => layer.scale)?.scale;
  return (
    <>
      {picture && wholeSize && (
        <span className="muted format">
          {wholeSize.width}×{wholeSize.height}
          {!layers[0]!.isDerived && `, ${picture.bitDepth} bit`}
        </span>
      )}
      {scale && <ScaleLegend scale={scale} />}
    </>
  );
}

function paneOf(atlas: AtlasFrame, layers: AtlasLayer[], shown: Shown): GroupedPane {
  const { frame, look, selection } = shown;
  const { metadata } = frame;
  const { width, height } = sizeOf(atlas, layers);
  const name = layers.map(({ title }) => title).join(' + ') || 'Patches';
  const lacking = layers.findLast(({ problem }) => problem);
  const rasters = layers
    .flatMap(({ raster, wholeSize }) => (raster ? { raster, isSilent: !!wholeSize } : []))
    .reverse();
  const pane = {
    key: `${atlas.atlasId} ${layers.map(({ id }) => id.component).join()}`,
    group: atlas.atlasId,
    title: metadata.atlases.length > 1 ? `Atlas ${atlas.atlasId} · ${name}` : name,
    width,
    height,
    details: detailsOf(layers),
    menu: () => menuOf(),
    layers: rasters.map((layer, i) => ({ ...layer, opacity: i === 0 ? 1 : look.opacity / i })),
    notice: lacking && (
      <Notice
        title={rasters.length === 0 && layers.length > 1 ? 'No pictures' : `No ${lacking.title.toLowerCase()} picture`}
      >
        {sentenceOf(lacking.problem)}
        <button type="button" className="link" onClick={() => runCommand('file.settings')}>
          Decoder settings…
        </button>
      </Notice>
    ),
  };

  if (layers[0]?.id.component === 'packed') {
    const { regions } = describeAtlas(metadata.vps, atlas.atlasId);
    return {
      ...pane,
      overlay: (painter) => look.overlays.includes('regions') && drawRegions(painter, regions),
      describe(at) {
        const sample = unpackedSample(atlas, regions, at);
        return sample ? [['in the atlas', `${sample.x}, ${sample.y}`]] : [];
      },
      onPick(at) {
        const sample = unpackedSample(atlas, regions, at);
        if (sample) pick(atlas, sample, sample.aux);
      },
    };
  }
  const isAuxiliary = layers[0]?.id.aux ?? false;
  const { sample } = selection;
  return {
    ...pane,
    overlay: (painter) => drawAtlasOverlays(painter, { ...shown, atlas, isAuxiliary, size: pane }),
    picked: sample?.atlas === atlas.atlasId && (sample.aux ?? false) === isAuxiliary ? sample : undefined,
    onPick: (at) => pick(atlas, at, isAuxiliary),
    describe: (at) => [['patch', ownerOf(atlas, at, isAuxiliary)?.index ?? 'none']],
    tools: contributions('atlasTool').flatMap((tool) => tool.toolFor({ metadata, atlas, isAuxiliary }) ?? []),
  };
}

/** Adds the blocks of a pane's picture under its other overlays. Of blended pictures, those of the last are shown. */
function withBlocks(pane: GroupedPane, layers: AtlasLayer[], { frame, look, blocks: loaded }: Shown): GroupedPane {
  const layer = layers.findLast(({ isDerived, picture }) => picture && !isDerived);
  const { blocks, problem } = (layer && blocksOfPicture(loaded, frame.metadata.index, layer.id)) ?? {};
  if (problem) return { ...pane, notice: pane.notice ?? <Notice title="No blocks">{sentenceOf(problem)}</Notice> };
  if (!blocks) return pane;
  const { blockFill, blockOpacity: opacity } = look;
  const scale = scaleOfFill(blocks, blockFill);
  return {
    ...pane,
    details: (
      <>
        {layers.length > 1 && <span className="muted">blocks of {layer!.title.toLowerCase()}</span>}
        {scale ? <ScaleLegend scale={scale} unit={FILL_UNITS[blockFill]} /> : pane.details}
      </>
    ),
    layers: [
      ...pane.layers,
      ...(blockFill === 'none' ? [] : [{ raster: fillRaster(blocks, blockFill), opacity, isSilent: true }]),
    ],
    overlay(painter) {
      drawBlocks(painter, blocks, pane, look, pane.picked);
      pane.overlay?.(painter);
    },
    describeBlock: (at) => describeBlock(blocks, pane, at),
  };
}

function withRegions(pane: GroupedPane, layers: AtlasLayer[], { videos }: Shown): GroupedPane {
  const own = videos.filter((video) => layers.some(({ id }) => videoName(id) === videoName(video.id)));
  return {
    ...pane,
    overlay(painter) {
      pane.overlay?.(painter);
      for (const video of own) drawAnnotatedRegions(painter, video, pane);
    },
  };
}

/** A pane for each picture, or for each atlas if they are blended. An atlas without pictures shows its patches in one. */
export function panesOf(atlases: AtlasFrame[], layers: AtlasLayer[], shown: Shown): GroupedPane[] {
  return atlases.flatMap((atlas) => {
    const own = layers.filter(({ id }) => id.atlas === atlas.atlasId);
    const stacks = shown.look.isBlended || own.every(({ picture }) => !picture) ? [own] : own.map((layer) => [layer]);
    return stacks.map((stack) => withRegions(withBlocks(paneOf(atlas, stack, shown), stack, shown), stack, shown));
  });
}

import type { AtlasFrame, Patch } from '@shared/atlas/frame';
import { patchAxes } from '@shared/atlas/orientation';
import { partitionEdges } from '@shared/atlas/tiles';
import { sceneObjectsOf } from '@shared/inspect/annotations/objects';
import type { Selection } from '@shared/inspect/selection';
import type { AtlasPictures } from '@shared/protocol/display';
import { middleOf, overlaps, type Size } from '@shared/space/box';
import type { PackedRegion } from '@shared/syntax/v3c/components';
import { videoName } from '@shared/syntax/v3c/video-id';
import { MATCH_COLOUR } from '../../graphics/lit';
import { categoryOf, colourOfCategory, isSelected } from '../../graphics/patch-categories';
import type { Painter } from '../../graphics/picture/painter';
import { COMPONENT_COLOURS } from '../../styles/palettes';
import { drawObjects, placesOf } from './annotations';
import { blocksOf } from './samples';
import type { AtlasLook, Overlay } from './store';

export interface Overlaid {
  frame: AtlasPictures;
  atlas: AtlasFrame;
  isAuxiliary: boolean;
  look: AtlasLook;
  selection: Selection;
  /** The patches that match the query. */
  lit: Set<Patch> | undefined;
  /** The index of the object that is isolated. */
  isolated: number | undefined;
  size: Size;
}

const AXIS_PIXELS = 14;
const LEAST_LABELLED_PIXELS = 24;

function drawBlocks(painter: Painter, atlas: AtlasFrame, colourOf: (patch: Patch) => string): void {
  const { blockSize, width, height, patches } = blocksOf(atlas);
  const { visible, framing } = painter;
  const lastRow = Math.min(height, (visible.y + visible.height) / blockSize);
  const areBlocksLarge = blockSize * framing.zoom >= 24;
  for (let row = Math.max(0, Math.floor(visible.y / blockSize)); row < lastRow; row++) {
    for (let column = 0, run = 1; column < width; column += run) {
      const index = patches[row * width + column]!;
      for (run = 1; !areBlocksLarge && column + run < width && patches[row * width + column + run] === index;) run++;
      const box = { x: column * blockSize, y: row * blockSize, width: run * blockSize, height: blockSize };
      if (index < 0) continue;
      painter.fill(box, colourOf(atlas.patches[index]!), blockSize * framing.zoom > 300 ? 0.2 : 0.5);
      if (!areBlocksLarge) continue;
      painter.outline(box, { colour: 'rgb(0 0 0 / 0.25)' });
      // Further in, the samples' own values stand there.
      if (framing.zoom < 30) painter.note(box, String(index));
    }
  }
}

function drawPartitions(painter: Painter, atlas: AtlasFrame): void {
  const { columns, rows } = partitionEdges(atlas);
  const stroke = { colour: 'rgb(255 255 255 / 0.7)', dash: [2, 3] };
  for (const x of columns) painter.outline({ x, y: 0, width: 0, height: atlas.height }, stroke);
  for (const y of rows) painter.outline({ x: 0, y, width: atlas.width, height: 0 }, stroke);
}

/** From the patch's own origin: u as the longer arrow. */
function drawAxes(painter: Painter, patch: Patch): void {
  const { x, y, ux, uy, vx, vy, sizeU, sizeV } = patchAxes(patch);
  const pixel = 1 / painter.framing.zoom;
  if (Math.min(sizeU, sizeV) < 1.5 * AXIS_PIXELS * pixel) return;
  const inset = 5 * pixel - 0.5;
  const origin = { x: x + 0.5 + (ux + vx) * inset, y: y + 0.5 + (uy + vy) * inset };
  const length = AXIS_PIXELS * pixel;
  painter.arrow(
    origin,
    { x: origin.x + ux * length, y: origin.y + uy * length },
    { colour: AXIS_LEGEND[0]!.colour, width: 1.5 },
  );
  painter.arrow(
    origin,
    { x: origin.x + vx * length * 0.7, y: origin.y + vy * length * 0.7 },
    { colour: AXIS_LEGEND[1]!.colour, width: 1.5 },
  );
}

export const AXIS_LEGEND = [
  { colour: '#ff9a6b', title: 'u axis' },
  { colour: '#ffffff', title: 'v axis' },
];

export function drawAtlasOverlays(painter: Painter, overlaid: Overlaid): void {
  const { frame, atlas, isAuxiliary, look, selection, lit, isolated, size } = overlaid;
  const shows = (overlay: Overlay): boolean => look.overlays.includes(overlay);
  const category = (patch: Patch) => categoryOf(patch, look.property, frame.metadata);
  const colourOf = (patch: Patch): string => colourOfCategory(category(patch));
  const patches = atlas.patches.filter(
    (patch) => patch.isAuxiliary === isAuxiliary && overlaps(patch.box, painter.visible),
  );
  const isChosen = (patch: Patch): boolean => isSelected(selection, atlas.atlasId, patch);

  if (shows('blocks') && !isAuxiliary) drawBlocks(painter, atlas, colourOf);
  if (shows('partitions') && !isAuxiliary) drawPartitions(painter, atlas);
  if (shows('patches')) for (const patch of patches) painter.outline(patch.box, { colour: colourOf(patch) });
  for (const tile of shows('tiles') ? atlas.tiles : []) {
    const box = isAuxiliary ? tile.auxiliaryBox : tile.box;
    if (!box) continue;
    painter.outline(box, { colour: `rgb(255 255 255 / ${atlas.tiles.length > 1 ? 0.9 : 0.3})`, dash: [6, 4] });
    if (atlas.tiles.length > 1) painter.label(box, [`tile ${tile.id} ${tile.type ?? 'absent'}`], 'bottom');
  }
  for (const patch of patches) {
    const lines = [String(patch.index), ...(look.property === 'index' ? [] : [category(patch).title])];
    const { width, height } = patch.box;
    if (shows('labels') && Math.min(width, height) * painter.framing.zoom >= LEAST_LABELLED_PIXELS)
      painter.label(patch.box, lines, shows('axes') ? 'bottom' : 'top');
    if (shows('axes') && patch.type === 'projected') drawAxes(painter, patch);
  }
  for (const { atlas: id, patch: index, box } of shows('references') ? frame.references : []) {
    const patch = atlas.patches[index];
    if (id !== atlas.atlasId || patch?.isAuxiliary !== isAuxiliary) continue;
    if (isChosen(patch)) painter.outline(box, { colour: '#fff', dash: [3, 3] });
    painter.arrow(middleOf(patch.box), middleOf(box), { colour: '#fff' });
  }
  if (look.annotations.includes('objects')) drawObjects(painter, frame.metadata, atlas, isAuxiliary);
  const object = sceneObjectsOf(frame.metadata).find(({ index }) => index === isolated);
  if (object && object.patches.length + object.rectangles.length > 0)
    painter.shadeAround(Object.values(placesOf(object, atlas, isAuxiliary)).flat(), size);
  if (lit) {
    const boxes = patches.filter((patch) => lit.has(patch)).map(({ box }) => box);
    painter.shadeAround(boxes, size);
    for (const box of boxes) painter.outline(box, { colour: MATCH_COLOUR, width: 2 });
  }
  for (const patch of patches.filter(isChosen)) painter.highlight(patch.box);
}

export function drawRegions(painter: Painter, regions: PackedRegion[]): void {
  regions.forEach(({ id, box, isTransposed }, index) => {
    painter.outline(box, { colour: COMPONENT_COLOURS[id.component], width: 2 });
    painter.label(box, [`${index} ${videoName(id).replace(/^atlas\d+_/, '')}`, ...(isTransposed ? ['turned'] : [])]);
  });
}

import type { AtlasFrame, Patch } from '@shared/atlas/frame';
import { homeOf } from '@shared/atlas/placement';
import { editService } from '@shared/protocol/edit';
import { contains, type Box, type Point } from '@shared/space/box';
import { blockSizeOf } from '@shared/syntax/atlas/asps';
import { call } from '../../engine/client';
import type { AtlasTool } from '../../graphics/extensions';
import type { Painter } from '../../graphics/picture/painter';
import type { PaneTool } from '../../graphics/picture/pane';
import { ARROWS } from '../../graphics/pointer';
import { useStudio } from '../../store/studio';
import { reportError } from '../../store/toasts';
import { PatchControls } from './patch-controls';
import { cursorOf, draggedBox, gripAt, type Grip } from './patch-drag';
import { changePatch, deletePatch, nudgePatch, turnPatch, usePatchTool } from './patch-edits';

const HANDLE_PIXELS = 7;

function drawHandles(painter: Painter, box: Box): void {
  const side = HANDLE_PIXELS / painter.framing.zoom;
  for (const x of [box.x, box.x + box.width]) {
    for (const y of [box.y, box.y + box.height]) {
      const handle = { x: x - side / 2, y: y - side / 2, width: side, height: side };
      painter.fill(handle, '#fff');
      painter.outline(handle, { colour: '#000' });
    }
  }
}

function drag(
  frame: number,
  atlas: AtlasFrame,
  patch: Patch,
  grip: Grip,
  from: Point,
): ReturnType<NonNullable<PaneTool['grab']>> {
  const place = { frame, atlas: atlas.atlasId, patch: patch.index };
  const block = blockSizeOf(atlas.asps);
  const bounds = homeOf(patch, atlas.tiles[patch.tileIndex]!) ?? { x: 0, y: 0, width: Infinity, height: Infinity };
  // Sizes may go in finer steps, which the tile's header knows.
  let steps: Box = { x: block, y: block, width: block, height: block };
  call(editService.patchGrid, place).then((grid) => (steps = grid.steps), reportError);
  let box: Box | undefined;
  const clear = (): void => usePatchTool.setState({ dragged: undefined });
  return {
    move(to) {
      box = draggedBox(patch.box, grip, { x: to.x - from.x, y: to.y - from.y }, steps, bounds);
      usePatchTool.setState({ dragged: { ...place, box } });
    },
    end(isCancelled) {
      if (isCancelled || !box) return clear();
      changePatch(() => ({ box }), place)
        .catch(reportError)
        .finally(clear);
    },
  };
}

export const patchTool: AtlasTool = {
  Controls: PatchControls,
  subscribe: (redraw) => usePatchTool.subscribe(redraw),
  toolFor({ metadata, atlas, isAuxiliary }) {
    if (!usePatchTool.getState().isOn) return undefined;
    const patches = atlas.patches.filter((patch) => patch.isAuxiliary === isAuxiliary);
    const find = (id: number | undefined, index: number | undefined): Patch | undefined =>
      id === atlas.atlasId ? patches.find((patch) => patch.index === index) : undefined;
    const selected = (): Patch | undefined => {
      const { patch } = useStudio.getState().selection;
      return find(patch?.atlas, patch?.index);
    };
    /** The selected patch has handles, and comes before any that lie over it. */
    const heldAt = (at: Point, zoom: number): { patch: Patch; grip: Grip } | undefined => {
      const chosen = selected();
      const grip = chosen && gripAt(chosen.box, at, zoom);
      const patch = grip ? chosen : patches.findLast(({ box }) => contains(box, at));
      return patch && { patch, grip: grip ?? { x: 0, y: 0 } };
    };
    return {
      draw(painter) {
        const { dragged } = usePatchTool.getState();
        const box = dragged ? find(dragged.atlas, dragged.patch) && dragged.box : selected()?.box;
        if (!box) return;
        if (dragged) {
          painter.fill(box, '#fff', 0.25);
          painter.highlight(box);
          painter.label(box, [`${box.x}, ${box.y}`, `${box.width} × ${box.height}`]);
        }
        drawHandles(painter, box);
      },
      cursorAt(at, zoom) {
        const held = heldAt(at, zoom);
        return held && cursorOf(held.grip);
      },
      grab(at, zoom) {
        const held = heldAt(at, zoom);
        return held && drag(metadata.index, atlas, held.patch, held.grip, at);
      },
      actionOf({ key, shiftKey, ctrlKey, metaKey }) {
        const arrow = ARROWS[key];
        const action = arrow
          ? () => nudgePatch(arrow.x, arrow.y)
          : { r: turnPatch, Delete: deletePatch, Backspace: deletePatch }[key];
        return action && selected() && !shiftKey && !ctrlKey && !metaKey
          ? () => action().catch(reportError)
          : undefined;
      },
    };
  },
};

import type { Patch } from '../../atlas/frame';
import { orientationOf } from '../../atlas/orientation';
import { boxOf, homeOf } from '../../atlas/placement';
import { InputError } from '../../base/errors';
import { isInside, type Box } from '../../space/box';
import { Draft } from './draft';
import type { EditOf, Outcome, Subject } from './edits';
import { stepsOf, withPlrFrom } from './patch-coding';
import { codingStateOf, recodePatches } from './patch-recoding';

export type PatchPlace = Pick<EditOf<'patch'>, 'frame' | 'atlas' | 'patch'>;

function find(subject: Subject, { frame, atlas: atlasId, patch: index }: PatchPlace, changesSets = false) {
  const atlas = subject.bitstream.frame(frame).atlases.find((other) => other.atlasId === atlasId);
  const placed = atlas?.patches[index];
  if (!atlas || !placed) throw new InputError(`Frame ${frame} has no patch ${index} in atlas ${atlasId}.`);
  const layout = atlas.tiles[placed.tileIndex]!;
  const draft = new Draft(subject, placed.address.unit, { changesSets });
  const tile = draft.decoder?.tiles.frames[atlas.decodeIndex]?.tiles.get(layout.id);
  const patch = tile?.patches[placed.indexInTile]?.patch;
  if (!tile || !patch) throw new InputError(`The tile of patch ${index} is damaged, so its patches cannot be edited.`);
  const state = codingStateOf(tile);
  /** Whether the coded width of a patch in this orientation lies along the atlas's y axis. */
  const isTurned = (orientation: number): boolean =>
    atlas.readings.patchSize === 'before-orientation' && orientationOf(orientation).isSwapped;
  return { atlas, layout, placed, draft, tile, patch, state, isTurned, steps: stepsOf(state, patch) };
}

/** A patch, and the steps in which its values can change; an edit rounds to them. */
export interface PatchGrid {
  patch: Patch;
  steps: Box & { offsetU: number; offsetV: number; offsetD: number };
  /** What its box must stay in. */
  bounds: Box | undefined;
  mostOffset: number;
}

export function patchGrid(subject: Subject, place: PatchPlace): PatchGrid {
  const {
    atlas,
    layout,
    placed,
    patch,
    isTurned,
    steps: { w, h, ...steps },
  } = find(subject, place);
  const [width, height] = isTurned(patch.orientation) ? [h, w] : [w, h];
  const mostOffset = 2 ** (atlas.asps.asps_geometry_3d_bit_depth_minus1 + 1) - 1;
  return { patch: placed, steps: { ...steps, width, height }, bounds: homeOf(patch, layout), mostOffset };
}

function allowEightOrientations(draft: Draft): void {
  const nals = [...draft.units.values()].flatMap(({ nal_units = [] }) => nal_units);
  const sets = nals.flatMap(({ atlas_sequence_parameter_set_rbsp: asps }) => asps ?? []);
  if (sets.length === 0)
    throw new InputError('Set asps_use_eight_orientations_flag first, in the ASPS of an earlier group.');
  for (const asps of sets) asps.asps_use_eight_orientations_flag = 1;
}

export function changePatch(subject: Subject, edit: EditOf<'patch'>): Outcome {
  const { atlas, layout, placed, draft, tile, patch, state, isTurned, steps } = find(
    subject,
    edit,
    (edit.orientation ?? 0) > 1,
  );
  const { orientation = patch.orientation } = edit;
  if (patch.type !== 'projected' && orientation !== 0)
    throw new InputError(`${patch.type.toUpperCase()} patches cannot be turned.`);
  const swaps = orientationOf(orientation).isSwapped !== orientationOf(patch.orientation).isSwapped;
  const kept = swaps ? { ...placed.box, width: placed.box.height, height: placed.box.width } : placed.box;
  const { x = kept.x, y = kept.y, width = kept.width, height = kept.height } = edit.box ?? {};
  const [w, h] = isTurned(orientation) ? [height, width] : [width, height];
  const snap = (key: keyof typeof steps, value = patch[key]): number =>
    patch[key] + Math.round((value - patch[key]) / steps[key]) * steps[key];
  const size = (key: 'w' | 'h', value: number): number =>
    Math.max(snap(key, value), patch[key] % steps[key] || steps[key]);
  const moved = {
    ...patch,
    orientation,
    x: snap('x', patch.x + x - placed.box.x),
    y: snap('y', patch.y + y - placed.box.y),
    w: size('w', w),
    h: size('h', h),
    offsetU: snap('offsetU', edit.offsetU),
    offsetV: snap('offsetV', edit.offsetV),
    offsetD: snap('offsetD', edit.offsetD),
  };

  const home = homeOf(patch, layout);
  if (home && !isInside(boxOf(moved, layout, atlas.readings), home) && (edit.box ?? swaps))
    throw new InputError(
      `The patch would leave its tile, which is ${home.width} by ${home.height} at ${home.x}, ${home.y}.`,
    );
  const offsets = (['offsetU', 'offsetV', 'offsetD'] as const).filter((key) => moved[key] !== patch[key]);
  const limit = 2 ** (atlas.asps.asps_geometry_3d_bit_depth_minus1 + 1);
  if (patch.type === 'eom' && offsets.length > 0) throw new InputError('EOM patches have no 3D offsets.');
  if (offsets.some((key) => moved[key] >= limit))
    throw new InputError(`3D offsets must be below ${limit} in this atlas.`);

  if (orientation > 1 && !atlas.asps.asps_use_eight_orientations_flag) allowEightOrientations(draft);
  recodePatches(draft, {
    tile,
    index: placed.indexInTile,
    patch: withPlrFrom(state, moved, patch),
    follow: edit.follow ?? false,
  });
  const isResized = moved.w !== patch.w || moved.h !== patch.h;
  const verb =
    orientation !== patch.orientation ? 'Turn' : isResized ? 'Resize' : offsets.length > 0 ? 'Shift' : 'Move';
  return {
    label: `${verb} patch ${edit.patch} of atlas ${edit.atlas} in frame ${edit.frame}`,
    changes: draft.write().changes,
  };
}

export function deletePatch(subject: Subject, edit: EditOf<'delete-patch'>): Outcome {
  const { draft, tile, placed } = find(subject, edit);
  recodePatches(draft, { tile, index: placed.indexInTile, patch: undefined, follow: edit.follow ?? false });
  return {
    label: `Delete patch ${edit.patch} of atlas ${edit.atlas} in frame ${edit.frame}`,
    changes: draft.write().changes,
  };
}

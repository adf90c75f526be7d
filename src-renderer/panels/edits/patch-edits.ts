import { turned } from '@shared/atlas/orientation';
import type { EditOf } from '@shared/author/edit/edits';
import type { PatchGrid, PatchPlace } from '@shared/author/edit/patches';
import { InputError } from '@shared/base/errors';
import { editService } from '@shared/protocol/edit';
import type { Box } from '@shared/space/box';
import { call } from '../../engine/client';
import { select } from '../../store/selection';
import { streamState } from '../../store/stream-state';
import { useStudio } from '../../store/studio';
import { applyEdit } from './store';

export const usePatchTool = streamState<{
  isOn: boolean;
  /** Whether patches of later frames that are predicted from an edited one change with it. */
  follows: boolean;
  /** Where a patch is being dragged to; it stays until the edit has been made. */
  dragged: { atlas: number; patch: number; box: Box } | undefined;
}>({ isOn: false, follows: false, dragged: undefined });

export type PatchChange = Omit<EditOf<'patch'>, 'kind' | keyof PatchPlace>;

function selectedPatch(): PatchPlace {
  const { frame, selection } = useStudio.getState();
  if (!selection.patch) throw new InputError('Select a patch first.');
  return { frame, atlas: selection.patch.atlas, patch: selection.patch.index };
}

/** `changeOf` sees the patch as the edits before it have left it. The patch stays selected wherever it goes. */
export async function changePatch(changeOf: (grid: PatchGrid) => PatchChange, place = selectedPatch()): Promise<void> {
  const follow = usePatchTool.getState().follows;
  select({ patch: { atlas: place.atlas, index: place.patch } });
  await applyEdit(async (tab) => ({
    kind: 'patch',
    ...place,
    follow,
    ...changeOf(await call(editService.patchGrid, place, { tab })),
  }));
}

export const nudgePatch = (x: number, y: number): Promise<void> =>
  changePatch(({ patch: { box }, steps }) => ({ box: { x: box.x + x * steps.x, y: box.y + y * steps.y } }));

export const turnPatch = (): Promise<void> => changePatch(({ patch }) => ({ orientation: turned(patch.orientation) }));

export async function deletePatch(): Promise<void> {
  const place = selectedPatch();
  select({});
  await applyEdit({ kind: 'delete-patch', ...place, follow: usePatchTool.getState().follows });
}

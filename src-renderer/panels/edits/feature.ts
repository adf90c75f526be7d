import { lazy } from 'react';
import type { Feature } from '../../features/feature';
import type {} from '../../graphics/extensions';
import { showPanel } from '../../store/layout';
import { editView, GizmoControls } from './camera-edits';
import { EditsPanel, rehash } from './panel';
import { deletePatch, turnPatch, usePatchTool } from './patch-edits';
import { patchTool } from './patch-tool';
import { canSave, confirmLeaving, isUnsaved, save, saveAs } from './saving';
import { followStream, redo, restoreAfterRestart, undo, useEdits } from './store';
import { treeActions, valueEditor } from './tree-edits';

function togglePatchTool(): void {
  usePatchTool.setState(({ isOn }) => ({ isOn: !isOn }));
  showPanel('atlas');
}

function canGo(step: number): boolean {
  const { position = 0, steps = [] } = useEdits.getState().history ?? {};
  return position + step >= 0 && position + step <= steps.length;
}

const inFile = { menu: 'File', section: '2 save' } as const;
const inHistory = { menu: 'Edit', section: '1 history' } as const;
const inPatches = { menu: 'Edit', section: '3 patches' } as const;

export default {
  panels: [{ id: 'edits', title: 'Edits', component: EditsPanel, area: 'right-bottom', order: 5 }],
  commands: [
    { id: 'edit.save', title: 'Save', ...inFile, shortcut: '$mod+KeyS', isEnabled: canSave, run: save },
    { id: 'edit.saveAs', title: 'Save As…', ...inFile, shortcut: '$mod+Shift+KeyS', run: saveAs },
    { id: 'edit.undo', title: 'Undo', ...inHistory, shortcut: '$mod+KeyZ', isEnabled: () => canGo(-1), run: undo },
    { id: 'edit.redo', title: 'Redo', ...inHistory, shortcut: '$mod+Shift+KeyZ', isEnabled: () => canGo(1), run: redo },
    { id: 'edit.patches', title: 'Edit Patches on the Atlas', ...inPatches, shortcut: 'KeyE', run: togglePatchTool },
    {
      id: 'edit.turnPatch',
      title: 'Turn Patch',
      ...inPatches,
      isEnabled: ({ selection }) => !!selection.patch,
      run: turnPatch,
    },
    {
      id: 'edit.deletePatch',
      title: 'Delete Patch',
      ...inPatches,
      isEnabled: ({ selection }) => !!selection.patch,
      run: deletePatch,
    },
    { id: 'edit.rehash', title: 'Recompute Atlas Hashes', ...inPatches, run: rehash },
  ],
  keyHelp: {
    title: 'Editing',
    keys: [
      ['Change the value in the tree', 'F2'],
      ['Move the patch by a block', 'Arrows'],
      ['Turn the patch', 'R'],
      ['Delete the patch', 'Delete'],
    ],
  },
  treeActions,
  valueEditor,
  textEditor: lazy(() => import('./document-editor')),
  editView,
  atlasTool: patchTool,
  sceneLayer: { Controls: GizmoControls, Content: lazy(() => import('./camera-gizmo')) },
  closeGuard: { isUnsaved, confirm: confirmLeaving },
  onEngineRestart: restoreAfterRestart,
  setUp: followStream,
} satisfies Feature;

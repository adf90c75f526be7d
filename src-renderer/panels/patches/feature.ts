import { lazy } from 'react';
import { streamService } from '@shared/protocol/stream';
import { call } from '../../engine/client';
import type { Feature } from '../../features/feature';
import { select } from '../../store/selection';
import { useStudio } from '../../store/studio';
import { PatchesPanel } from './patches-panel';

async function stepPatch(step: number): Promise<void> {
  const patches = await call(streamService.patches, { frame: useStudio.getState().frame });
  const { patch } = useStudio.getState().selection;
  const at = patches.findIndex(({ atlas, index }) => atlas === patch?.atlas && index === patch.index);
  const next = patches.at(at < 0 && step < 0 ? -1 : (at + step) % patches.length);
  if (next) select({ patch: { atlas: next.atlas, index: next.index } });
}

export default {
  panels: [
    {
      id: 'patches',
      title: 'Patches',
      component: PatchesPanel,
      area: 'centre-bottom',
      order: 0,
      shortcut: '$mod+Digit4',
    },
    {
      id: 'patch-track',
      title: 'Patch Track',
      component: lazy(() => import('./track-panel')),
      area: 'centre-bottom',
      order: 50,
      isOptional: true,
    },
  ],
  commands: [
    {
      id: 'patch.previous',
      title: 'Previous Patch',
      menu: 'Go',
      section: '4 patches',
      shortcut: 'BracketLeft',
      run: () => stepPatch(-1),
    },
    {
      id: 'patch.next',
      title: 'Next Patch',
      menu: 'Go',
      section: '4 patches',
      shortcut: 'BracketRight',
      run: () => stepPatch(1),
    },
  ],
} satisfies Feature;

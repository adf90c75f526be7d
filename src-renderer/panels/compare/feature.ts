import { lazy } from 'react';
import type { Feature } from '../../features/feature';
import { bringForward } from '../../store/layout';
import { useStudio } from '../../store/studio';
import { useTabs } from '../../store/tabs';
import { chooseOther, compareWith, flip, swap, useCompare } from './store';

const inMenu = { menu: 'Tools', section: 'compare' } as const;

/** The tab after the shown one, or for the last the first. */
function compareWithNext(): void {
  const { tabs } = useTabs.getState();
  const at = tabs.findIndex(({ id }) => id === useStudio.getState().stream?.id);
  compareWith({ tab: tabs[(at + 1) % tabs.length]!.id });
}

export default {
  panels: [{ id: 'compare', title: 'Compare', component: lazy(() => import('./panel')), area: 'centre', order: 8 }],
  commands: [
    {
      id: 'compare.file',
      title: 'Compare with a File…',
      ...inMenu,
      shortcut: '$mod+KeyD',
      run: () => chooseOther('open'),
    },
    { id: 'compare.folder', title: 'Compare with a Folder…', ...inMenu, run: () => chooseOther('folder') },
    {
      id: 'compare.original',
      title: 'Compare with the Unedited Stream',
      ...inMenu,
      isEnabled: ({ stream }) => stream?.isEdited ?? false,
      run: () => compareWith('original'),
    },
    {
      id: 'compare.tab',
      title: 'Compare with the Next Open Stream',
      ...inMenu,
      shortcut: '$mod+Shift+KeyD',
      isEnabled: () => useTabs.getState().tabs.length > 1,
      run: compareWithNext,
    },
    {
      id: 'compare.swap',
      title: 'Swap A and B',
      ...inMenu,
      shortcut: 'Shift+KeyX',
      isEnabled: () => useCompare.getState().canSwap === true,
      run: swap,
    },
    {
      id: 'compare.flip',
      title: 'Flicker Between A and B',
      ...inMenu,
      shortcut: 'KeyX',
      isEnabled: () => useCompare.getState().other !== undefined,
      run() {
        if (useCompare.getState().tab !== 'clouds') useCompare.setState({ tab: 'pictures' });
        flip('held');
        bringForward('compare');
      },
    },
  ],
  tabActions: ({ id }) => [
    {
      title: 'Compare the Shown Stream with This',
      section: 'compare',
      isDisabled: id === useStudio.getState().stream?.id,
      run: () => compareWith({ tab: id }),
    },
  ],
} satisfies Feature;

import { lazy } from 'react';
import type { Feature } from '../../features/feature';
import { hideSelected, showAllPatches, toggleIsolation, useScene } from './store';

const inViewMenu = { menu: 'View', section: 'scene' } as const;

export default {
  panels: [
    {
      id: 'scene',
      title: 'Scene',
      component: lazy(() => import('./panel')),
      area: 'right',
      order: 0,
      shortcut: '$mod+Digit3',
    },
  ],
  commands: [
    {
      id: 'scene.isolate',
      title: 'Isolate the Selection in the Scene',
      shortcut: 'KeyI',
      run: toggleIsolation,
      ...inViewMenu,
    },
    {
      id: 'scene.hide',
      title: 'Hide the Selected Patch',
      shortcut: 'KeyH',
      isEnabled: ({ selection }) => selection.patch !== undefined,
      run: hideSelected,
      ...inViewMenu,
    },
    { id: 'scene.show-all', title: 'Show All Patches', shortcut: 'Shift+KeyH', run: showAllPatches, ...inViewMenu },
    {
      id: 'scene.reset-camera',
      title: 'Reset the Scene Camera',
      run: () => useScene.setState({ orbit: undefined }),
      ...inViewMenu,
    },
  ],
  keyHelp: {
    title: 'Scene',
    keys: [
      ['Orbit', 'Drag, Arrows'],
      ['Pan', 'Right drag, Shift+Arrows'],
      ['Move closer or away', 'Wheel, +, -'],
      ['Standard cameras', '1 to 6'],
      ['Reset; frame the selected patch', '0, F'],
      ['Select a point or a camera', 'Click, Enter'],
      ['Orbit round a point', 'Double click'],
      ['Menu of a point; copy the picture', 'Right click, Shift+F10'],
    ],
  },
} satisfies Feature;

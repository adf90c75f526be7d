import { formatCamera } from '@shared/formats/camera-json';
import type { Selection } from '@shared/inspect/selection';
import { streamService } from '@shared/protocol/stream';
import { copyText } from '../../components/clipboard';
import type { MenuItem } from '../../components/popover';
import { call } from '../../engine/client';
import { runCommand } from '../../features/commands';
import { showPanel } from '../../store/layout';
import { useStudio } from '../../store/studio';
import { changeOrbit, hideSelected, patchKey, useScene } from '../scene/store';
import { lookThrough } from '../viewport/store';
import { numbers } from './parts';

const inSection = (section: string, items: MenuItem[]): MenuItem[] => items.map((item) => ({ ...item, section }));

function isolation(what: string): MenuItem {
  const { isIsolating } = useScene.getState();
  return {
    title: isIsolating ? 'End the Isolation' : `Isolate ${what} in the Scene`,
    hint: 'I',
    run() {
      useScene.setState({ isIsolating: !isIsolating });
      showPanel('scene');
    },
  };
}

function sampleItems({ atlas, x, y }: NonNullable<Selection['sample']>, point: Selection['point']): MenuItem[] {
  return inSection('sample', [
    { title: `Trace Sample ${x}, ${y}`, run: () => showPanel('inspector') },
    { title: 'Copy the Sample', hint: `${atlas}:${x},${y}`, run: () => copyText(`${atlas}:${x},${y}`, 'the sample') },
    ...(point
      ? [
          {
            title: 'Copy the Position',
            hint: numbers(point.position),
            run: () => copyText(point.position.join(' '), 'the position'),
          },
          { title: 'Orbit Round the Point', run: () => changeOrbit({ target: point.position }) },
        ]
      : []),
  ]);
}

function patchItems({ atlas, index }: NonNullable<Selection['patch']>): MenuItem[] {
  const isHidden = useScene.getState().hidden.includes(patchKey(atlas, index));
  return inSection('patch', [
    isolation(`Patch ${index}`),
    { title: `${isHidden ? 'Show' : 'Hide'} Patch ${index} in the Scene`, hint: 'H', run: hideSelected },
    { title: `Follow Patch ${index} Through Time`, run: () => showPanel('patch-track') },
  ]);
}

function viewItems(id: number, isOnlyView: boolean): MenuItem[] {
  async function copyCamera(): Promise<void> {
    const views = await call(streamService.views, { frame: useStudio.getState().frame });
    const view = views.find((each) => each.id === id);
    if (view) await copyText(formatCamera(view), 'the camera');
  }
  return inSection('view', [
    { title: `Look Through View ${id}`, hint: 'L', run: () => lookThrough(id) },
    ...(isOnlyView ? [isolation(`View ${id}`)] : []),
    { title: 'Copy the Camera', hint: 'JSON', run: copyCamera },
  ]);
}

/** The context menu of a point, a sample, a patch or a view, which must be the selection when an item is chosen. */
export function menuOf({ sample, point, patch, view }: Selection = useStudio.getState().selection): MenuItem[] {
  const own = [
    ...(sample ? sampleItems(sample, point) : []),
    ...(patch ? patchItems(patch) : []),
    ...(view === undefined ? [] : viewItems(view, !patch)),
  ];
  const common = [
    ...(patch || view !== undefined ? [{ title: 'Show the Syntax', run: () => showPanel('stream') }] : []),
    { title: 'Add a Bookmark', hint: 'B', run: () => runCommand('bookmark.add') },
  ];
  return own.length > 0 ? [...own, ...inSection('selection', common)] : [];
}

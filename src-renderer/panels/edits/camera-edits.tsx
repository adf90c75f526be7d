import { Move3d, Rotate3d } from 'lucide-react';
import type { ReactNode } from 'react';
import type { FrameMetadata } from '@shared/atlas/frame';
import type { View } from '@shared/atlas/view';
import type { EditOf } from '@shared/author/edit/edits';
import { Toggle } from '../../components/controls';
import { streamState } from '../../store/stream-state';
import { useStudio } from '../../store/studio';
import { applyEdit } from './store';

export const useGizmo = streamState<{ mode?: 'translate' | 'rotate' | undefined }>({});

export const changeCamera = (view: number, camera: EditOf<'camera'>['camera']): Promise<unknown> =>
  applyEdit({ kind: 'camera', frame: useStudio.getState().frame, view, camera });

/** Only what differs is sent: a rotation that went through decimal digits would change its last bit. */
export function editView(changed: View, before: View): Promise<unknown> {
  const old: Record<string, unknown> = { ...before, ...before.depth };
  const differing = Object.entries({ ...changed, ...changed.depth }).filter(
    ([key, value]) => JSON.stringify(value) !== JSON.stringify(old[key]),
  );
  return changeCamera(before.id, Object.fromEntries(differing));
}

const MODES = [
  ['translate', 'Move', Move3d],
  ['rotate', 'Turn', Rotate3d],
] as const;

export function GizmoControls({ metadata }: { metadata: FrameMetadata }): ReactNode {
  const current = useGizmo((state) => state.mode);
  const hasView = useStudio((state) => state.selection.view !== undefined);
  if (!metadata.common) return undefined;
  return MODES.map(([mode, verb, icon]) => (
    <Toggle
      key={mode}
      icon={icon}
      label={`${verb} the selected camera`}
      title={`${verb} the selected camera${hasView ? '' : ': select a view first'}`}
      value={current === mode}
      disabled={!hasView && current !== mode}
      onChange={(isOn) => useGizmo.setState({ mode: isOn ? mode : undefined })}
    />
  ));
}

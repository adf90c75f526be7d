import { TransformControls } from '@react-three/drei';
import { useThree } from '@react-three/fiber';
import { useLayoutEffect, useState, type ReactNode } from 'react';
import { Object3D } from 'three';
import type { FrameMetadata } from '@shared/atlas/frame';
import type { View } from '@shared/atlas/view';
import { useStudio } from '../../store/studio';
import { reportError } from '../../store/toasts';
import { changeCamera, useGizmo } from './camera-edits';

function place(handle: Object3D, { position, rotation }: View): void {
  handle.position.fromArray(position);
  handle.quaternion.fromArray(rotation);
}

function Gizmo({ view, mode }: { view: View; mode: 'translate' | 'rotate' }): ReactNode {
  const [handle] = useState(() => new Object3D());
  const invalidate = useThree((state) => state.invalidate);
  useLayoutEffect(() => {
    place(handle, view);
    invalidate();
  }, [handle, view, invalidate]);

  function commit(): void {
    const { x, y, z, w } = handle.quaternion;
    if ([x, y, z, w].every((part, i) => part === view.rotation[i]) && mode === 'rotate') return;
    changeCamera(
      view.id,
      mode === 'rotate' ? { rotation: [x, y, z, w] } : { position: handle.position.toArray() },
    ).catch((error: unknown) => {
      place(handle, view);
      invalidate();
      reportError(error);
    });
  }

  return (
    <>
      <primitive object={handle} />
      <TransformControls
        object={handle}
        mode={mode}
        space={mode === 'rotate' ? 'local' : 'world'}
        size={1.5}
        onMouseUp={commit}
      />
    </>
  );
}

export default function CameraGizmo({ metadata }: { metadata: FrameMetadata }): ReactNode {
  const mode = useGizmo((state) => state.mode);
  const id = useStudio((state) => state.selection.view);
  const view = metadata.common?.views.find((other) => other.id === id);
  return view && mode && <Gizmo view={view} mode={mode} />;
}

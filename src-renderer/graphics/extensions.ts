import type { ComponentType } from 'react';
import type { AtlasFrame, FrameMetadata } from '@shared/atlas/frame';
import type { PaneTool } from './picture/pane';

/** Adds to the Atlas panel: something drawn on it, or dragged in it. */
export interface AtlasTool {
  /** For the panel's toolbar. */
  Controls?: ComponentType;
  /** Call `redraw` when the tool's state has changed. A zustand store's `subscribe` will do. */
  subscribe(redraw: () => void): () => void;
  /** For a pane that shows an atlas, or its auxiliary video, in that one's samples. */
  toolFor(shown: { metadata: FrameMetadata; atlas: AtlasFrame; isAuxiliary: boolean }): PaneTool | undefined;
}

/** Adds to the Scene panel. */
export interface SceneLayer {
  /** For the panel's toolbar. */
  Controls?: ComponentType<{ metadata: FrameMetadata }>;
  /** Elements of @react-three/fiber in scene coordinates; it may be `lazy`. drei's gizmos stop the orbit while they are dragged. */
  Content: ComponentType<{ metadata: FrameMetadata }>;
}

declare module '../features/feature' {
  interface Feature {
    atlasTool?: AtlasTool;
    sceneLayer?: SceneLayer;
  }
}

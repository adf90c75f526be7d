import type { SceneObject } from '@shared/inspect/annotations/objects';
import { streamState } from '../../store/stream-state';
import { categoryColour } from '../../styles/palettes';

export const useAnnotations = streamState<{
  /** The key of the entry whose details the panel shows. */
  chosen?: string;
  /** The index of the object that the Scene shows alone. */
  isolated?: number | undefined;
  /** Also shows the objects that the stream asks to be hidden. */
  showsHidden?: boolean;
  /** The ID of the viewport that the Scene's camera follows. */
  followed?: number | undefined;
}>({});

export const colourOfObject = ({ index }: SceneObject): string => categoryColour(index);

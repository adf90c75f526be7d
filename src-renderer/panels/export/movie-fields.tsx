import type { ReactNode } from 'react';
import { formatCamera } from '@shared/formats/camera-json';
import { LONGEST_MOVIE_SIDE } from '@shared/protocol/export';
import { traitsOf, type Toolset } from '@shared/toolsets';
import { Field, NumberField, Select } from '../../components/controls';
import { plural } from '../../components/format';
import { useStudio } from '../../store/studio';
import { sceneCamera } from '../scene/store';
import { useViewport } from '../viewport/store';
import { useChoices } from './choices';
import type { ExportChoice } from './run-export';

interface MovieCamera {
  id: string;
  title: string;
  options: Partial<ExportChoice>;
}

/** Those of the panels are there once the panel has shown the stream. */
function camerasOf(toolset: Toolset | undefined): MovieCamera[] {
  const { width, height, turn } = useChoices.getState();
  if (!traitsOf(toolset).hasViews) {
    const camera = sceneCamera(width, height);
    return [
      { id: 'plain', title: 'From the front, with all in view', options: { size: [width, height], turn } },
      ...(camera ? [{ id: 'panel', title: 'As in the Scene', options: { cameraJson: formatCamera(camera) } }] : []),
    ];
  }
  const { view } = useStudio.getState().selection;
  const { shown, base, trace: poses } = useViewport.getState();
  const title = `The Viewport's trace of ${plural(poses.length, 'pose')}`;
  return [
    { id: 'plain', title: view === undefined ? 'The first view' : `The selected view (${view})`, options: { view } },
    ...(shown ? [{ id: 'panel', title: 'As in the Viewport', options: { cameraJson: formatCamera(shown) } }] : []),
    ...(base && poses.length > 0 ? [{ id: 'trace', title, options: { cameraJson: formatCamera(base), poses } }] : []),
  ];
}

export function movieCameraOf(toolset: Toolset | undefined): MovieCamera {
  const cameras = camerasOf(toolset);
  return cameras.find(({ id }) => id === useChoices.getState().camera) ?? cameras[0]!;
}

export function MovieFields({ toolset }: { toolset: Toolset | undefined }): ReactNode {
  const { width, height, turn } = useChoices();
  const { id } = movieCameraOf(toolset);
  const side = { min: 16, max: LONGEST_MOVIE_SIDE };
  return (
    <>
      <Field label="Camera">
        <Select
          label="Camera"
          value={id}
          options={camerasOf(toolset).map((each) => [each.id, each.title])}
          onChange={(camera) => useChoices.setState({ camera })}
        />
      </Field>
      {!traitsOf(toolset).hasViews && (
        <Field label="Size">
          <NumberField
            label="Width"
            value={width}
            {...side}
            onChange={(value) => useChoices.setState({ width: value })}
          />
          ×
          <NumberField
            label="Height"
            value={height}
            {...side}
            onChange={(value) => useChoices.setState({ height: value })}
          />
        </Field>
      )}
      {!traitsOf(toolset).hasViews && id === 'plain' && (
        <Field label="Turn">
          <NumberField
            label="Turn"
            value={turn}
            min={-3600}
            max={3600}
            onChange={(value) => useChoices.setState({ turn: value })}
          />
          degrees round the cloud
        </Field>
      )}
    </>
  );
}

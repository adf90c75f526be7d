import { Trash2, Video } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Field, IconButton, NumberField, Select } from '../../components/controls';
import { Popover } from '../../components/popover';
import { STANDARD_ANGLES } from '../../graphics/cloud/orbit';
import { changeOrbit, useScene, useSceneLook } from './store';

function CameraOptions(): ReactNode {
  const orbit = useScene((state) => state.orbit);
  const cameras = useSceneLook((state) => state.cameras);
  const [typed, setTyped] = useState('');
  if (!orbit) return <p className="options-note">There is nothing to look at.</p>;
  const without = (name: string): typeof cameras => cameras.filter((camera) => camera.name !== name);
  const save = (): void => {
    let number = 1;
    while (cameras.some(({ name }) => name === `Camera ${number}`)) number++;
    const name = typed.trim() || `Camera ${number}`;
    useSceneLook.setState({ cameras: [...without(name), { name, orbit }] });
    setTyped('');
  };
  return (
    <>
      <div className="options-title">Look from</div>
      <div className="row" style={{ gap: 0 }}>
        {Object.entries(STANDARD_ANGLES).map(([name, angles], i) => (
          <button
            key={name}
            type="button"
            className="tool"
            title={`${name} (${i + 1})`}
            onClick={() => changeOrbit({ ...angles, roll: 0 })}
          >
            {name}
          </button>
        ))}
      </div>
      <Field label="Up axis">
        <Select
          label="Up axis"
          value={orbit.up}
          options={[
            ['x', 'x'],
            ['y', 'y'],
            ['z', 'z'],
          ]}
          onChange={(up) => changeOrbit({ up, rest: undefined })}
        />
      </Field>
      <Field label="Field of view">
        <NumberField
          label="Field of view"
          value={orbit.fieldOfView}
          min={1}
          max={120}
          onChange={(fieldOfView) => changeOrbit({ fieldOfView })}
        />
        °
      </Field>
      <div className="options-title">Saved cameras</div>
      {cameras.map((camera) => (
        <div key={camera.name} className="row">
          <button
            type="button"
            className="link ellipsis spacer"
            onClick={() => useScene.setState({ orbit: camera.orbit })}
          >
            {camera.name}
          </button>
          <IconButton
            icon={Trash2}
            title={`Delete ${camera.name}`}
            onClick={() => useSceneLook.setState({ cameras: without(camera.name) })}
          />
        </div>
      ))}
      <div className="row">
        <input
          className="spacer"
          aria-label="Name of the camera"
          placeholder="Name"
          maxLength={40}
          value={typed}
          onChange={(event) => setTyped(event.target.value)}
          onKeyDown={(event) => event.key === 'Enter' && save()}
        />
        <button type="button" className="tool" onClick={save}>
          Save this camera
        </button>
      </div>
    </>
  );
}

export const CameraMenu = (): ReactNode => (
  <Popover label="Camera" icon={Video}>
    <CameraOptions />
  </Popover>
);

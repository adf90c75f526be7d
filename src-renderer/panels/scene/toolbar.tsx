import { Axis3d, EyeOff, Focus, Maximize } from 'lucide-react';
import type { ReactNode } from 'react';
import type { FrameMetadata } from '@shared/atlas/frame';
import { traitsOf } from '@shared/toolsets';
import { Divider, Field, IconButton, Select, Spacer, Toggle, Toolbar } from '../../components/controls';
import { Popover } from '../../components/popover';
import '../../graphics/extensions';
import { contributions } from '../../features/feature';
import { Checklist, Slider } from '../../graphics/options';
import { useStudio } from '../../store/studio';
import { CameraMenu } from './camera-menu';
import { StageOptions } from './stages';
import {
  ANNOTATIONS,
  GUIDES,
  hideSelected,
  patchKey,
  toggleIsolation,
  useScene,
  useSceneLook,
  type ColourBy,
  type Guide,
} from './store';

const COLOURINGS: Record<'planes' | 'views', [ColourBy, string][]> = {
  planes: [
    ['texture', 'Texture'],
    ['patch', 'Patch'],
    ['map', 'Map'],
    ['projection', 'Projection'],
    ['type', 'Point type'],
    ['displacement', 'Smoothing'],
  ],
  views: [
    ['texture', 'Texture'],
    ['patch', 'Patch'],
    ['projection', 'View'],
    ['entity', 'Entity'],
  ],
};

const COST_COLOURINGS: [ColourBy, string][] = [
  ['geometryQp', 'QP of geometry'],
  ['attributeQp', 'QP of attribute'],
  ['bits', 'Bits per point'],
];

export function SceneToolbar({ metadata }: { metadata: FrameMetadata }): ReactNode {
  const kind = traitsOf(metadata.toolset).hasViews ? 'views' : 'planes';
  const colourBy = useScene((state) => state.colourBy);
  const isIsolating = useScene((state) => state.isIsolating);
  const patch = useStudio((state) => state.selection.patch);
  const isHidden = useScene(({ hidden }) => patch !== undefined && hidden.includes(patchKey(patch.atlas, patch.index)));
  const { guides, annotations, pointSize } = useSceneLook();
  return (
    <Toolbar>
      <Select
        label="Colour by"
        value={colourBy}
        options={[...COLOURINGS[kind], ...COST_COLOURINGS]}
        onChange={(value) => useScene.setState({ colourBy: value })}
      />
      <StageOptions metadata={metadata} />
      <Divider />
      <Toggle
        label="Isolate"
        title="Show only the selected patch or view (I)"
        icon={Focus}
        value={isIsolating}
        onChange={toggleIsolation}
      />
      <Toggle
        label="Hide"
        title="Hide the selected patch (H)"
        icon={EyeOff}
        value={isHidden}
        disabled={!patch}
        onChange={hideSelected}
      />
      <Spacer />
      {contributions('sceneLayer').map(({ Controls }, i) => Controls && <Controls key={i} metadata={metadata} />)}
      <Popover label="Guides" icon={Axis3d}>
        <Checklist<Guide>
          titles={{ ...GUIDES.common, ...GUIDES[kind] }}
          value={guides}
          onChange={(value) => useSceneLook.setState({ guides: value })}
        />
        <Checklist
          titles={ANNOTATIONS}
          value={annotations}
          onChange={(value) => useSceneLook.setState({ annotations: value })}
        />
        <Field label="Point size">
          <Slider
            label="Point size"
            value={Math.log2(pointSize)}
            min={-2.5}
            max={2.5}
            onChange={(value) => useSceneLook.setState({ pointSize: 2 ** value })}
          />
        </Field>
      </Popover>
      <CameraMenu />
      <IconButton
        icon={Maximize}
        title="Reset the camera (0)"
        onClick={() => useScene.setState({ orbit: undefined })}
      />
    </Toolbar>
  );
}

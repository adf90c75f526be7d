import { Blend, Contrast, Layers } from 'lucide-react';
import type { ReactNode } from 'react';
import type { FrameMetadata } from '@shared/atlas/frame';
import { capitalised } from '@shared/base/words';
import { ATLAS_COMPONENTS, canShow, type PictureChoice } from '@shared/inspect/display/pictures';
import { describeAtlas, type AtlasDescription } from '@shared/syntax/v3c/components';
import { traitsOf } from '@shared/toolsets';
import { Divider, Field, NumberField, Select, Spacer, Toggle, Toolbar } from '../../components/controls';
import { Popover } from '../../components/popover';
import { contributions } from '../../features/feature';
import { Checklist, Slider, toggled } from '../../graphics/options';
import { BlockOptions } from './blocks';
import { attributeName, type AtlasLayer } from './layers';
import { ANNOTATIONS, choose, OVERLAYS, useAtlasLook, useAtlasView } from './store';

function sourcesOf(descriptions: AtlasDescription[]): [PictureChoice['source'], string][] {
  const mapCount = Math.max(1, ...descriptions.map((each) => each.mapCount));
  const sources = Array.from({ length: mapCount }, (_, map): [PictureChoice['source'], string] => [map, `Map ${map}`]);
  if (descriptions.some(({ hasAuxiliaryVideo }) => hasAuxiliaryVideo)) sources.push(['auxiliary', 'Auxiliary']);
  if (descriptions.some((each) => each.regions.length > 0)) sources.push(['packed', 'Packed']);
  return sources;
}

/** Each partition of each attribute, under the value `attribute.partition`. */
function attributesOf(descriptions: AtlasDescription[]): [string, string][] {
  const { attributes = [] } = [...descriptions].sort((a, b) => b.attributes.length - a.attributes.length)[0] ?? {};
  return attributes.flatMap(({ type, partitions }, attribute) =>
    partitions.map((_, partition): [string, string] => [
      `${attribute}.${partition}`,
      `${attribute} ${attributeName(type)}${partitions.length > 1 ? `, part ${partition}` : ''}`,
    ]),
  );
}

function OverlayOptions({ metadata }: { metadata: FrameMetadata }): ReactNode {
  const { overlays, annotations, property } = useAtlasLook();
  const { hasViews } = traitsOf(metadata.toolset);
  return (
    <Popover label="Overlays" icon={Layers}>
      <Checklist titles={OVERLAYS} value={overlays} onChange={(value) => useAtlasLook.setState({ overlays: value })} />
      <Checklist
        titles={ANNOTATIONS}
        value={annotations}
        onChange={(value) => useAtlasLook.setState({ annotations: value })}
      />
      <Field label="Patches by">
        <Select
          label="Colour and label patches by"
          value={property}
          options={[
            ['index', 'Index'],
            ['type', 'Type'],
            ['orientation', 'Orientation'],
            ['projection', hasViews ? 'View' : 'Projection'],
            ['entity', 'Entity'],
            ['tile', 'Tile'],
          ]}
          onChange={(value) => useAtlasLook.setState({ property: value })}
        />
      </Field>
    </Popover>
  );
}

function DisplayOptions({ layers }: { layers: AtlasLayer[] }): ReactNode {
  const { depthMap, opacity, isBlended } = useAtlasLook();
  const depthRange = useAtlasView((state) => state.depthRange);
  const plane = useAtlasView((state) => state.plane);
  const { min = 0, max = 255 } = layers.find(({ id }) => id.component === 'geometry')?.scale ?? {};
  const setRange = (range: typeof depthRange): void => useAtlasView.setState({ depthRange: range });
  return (
    <Popover label="Display" icon={Contrast}>
      <div className="options-title">Geometry</div>
      <Field label="Colour map">
        <Select
          label="Colour map"
          value={depthMap}
          options={[
            ['grey', 'Grey'],
            ['viridis', 'Viridis'],
            ['magma', 'Magma'],
            ['cividis', 'Cividis'],
          ]}
          onChange={(value) => useAtlasLook.setState({ depthMap: value })}
        />
      </Field>
      <Field label="Range">
        <Select
          label="Range"
          value={Array.isArray(depthRange) ? 'fixed' : depthRange}
          options={[
            ['picture', 'Of each picture'],
            ['full', 'Of the bit depth'],
            ['fixed', 'Fixed'],
          ]}
          onChange={(value) => setRange(value === 'fixed' ? [min, max] : value)}
        />
      </Field>
      <Field label="From, to">
        <NumberField label="Least value" value={min} min={0} max={65535} onChange={(value) => setRange([value, max])} />
        <NumberField
          label="Greatest value"
          value={max}
          min={0}
          max={65535}
          onChange={(value) => setRange([min, value])}
        />
      </Field>
      <div className="options-title">Attribute</div>
      <Field label="Planes">
        <Select<typeof plane>
          label="Planes"
          value={plane}
          options={[
            ['all', 'All, in colour'],
            [0, 'Y or G'],
            [1, 'Cb or B'],
            [2, 'Cr or R'],
          ]}
          onChange={(value) => useAtlasView.setState({ plane: value })}
        />
      </Field>
      {isBlended && (
        <Field label="Blending">
          <Slider
            label="Opacity of the upper pictures"
            value={opacity}
            min={0}
            max={1}
            onChange={(value) => useAtlasLook.setState({ opacity: value })}
          />
        </Field>
      )}
    </Popover>
  );
}

export function AtlasToolbar({ metadata, layers }: { metadata: FrameMetadata; layers: AtlasLayer[] }): ReactNode {
  const choice = useAtlasView((state) => state.choice);
  const isBlended = useAtlasLook((state) => state.isBlended);
  const ids = metadata.atlases.map(({ atlasId }) => atlasId);
  const descriptions = ids.map((id) => describeAtlas(metadata.vps, id));
  const [sources, attributes] = [sourcesOf(descriptions), attributesOf(descriptions)];
  return (
    <Toolbar>
      {ATLAS_COMPONENTS.map((component) => {
        const isThere = descriptions.some((each) => canShow(each, component, metadata.toolset));
        return (
          <Toggle
            key={component}
            label={capitalised(component)}
            title={isThere ? `Show ${component}` : `The stream has no ${component} video`}
            disabled={!isThere || choice.source === 'packed'}
            value={isThere && choice.components.includes(component)}
            onChange={(isOn) => choose({ components: toggled(choice.components, component, isOn).sort() })}
          />
        );
      })}
      <Toggle
        label="Blend"
        title="Blend the pictures"
        icon={Blend}
        value={isBlended}
        onChange={(value) => useAtlasLook.setState({ isBlended: value })}
      />
      {(ids.length > 1 || sources.length > 1 || attributes.length > 1) && <Divider />}
      {ids.length > 1 && (
        <Select
          label="Atlas"
          value={choice.atlas ?? -1}
          options={[[-1, 'All atlases'], ...ids.map((id) => [id, `Atlas ${id}`] as const)]}
          onChange={(id) => choose({ atlas: id < 0 ? undefined : id })}
        />
      )}
      {sources.length > 1 && (
        <Select
          label="Map or video"
          value={choice.source}
          options={sources}
          onChange={(source) => choose({ source })}
        />
      )}
      {attributes.length > 1 && (
        <Select
          label="Which attribute"
          value={`${choice.attribute}.${choice.partition}`}
          options={attributes}
          onChange={(value) =>
            choose({ attribute: Number(value.split('.')[0]), partition: Number(value.split('.')[1]) })
          }
        />
      )}
      <Spacer />
      {contributions('atlasTool').map(({ Controls }, i) => Controls && <Controls key={i} />)}
      <OverlayOptions metadata={metadata} />
      <BlockOptions />
      <DisplayOptions layers={layers} />
    </Toolbar>
  );
}

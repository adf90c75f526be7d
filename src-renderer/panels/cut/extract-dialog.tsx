import { useState, type ReactNode } from 'react';
import { cutService, type CutChoices } from '@shared/protocol/cut';
import { Checkbox, Field, Select } from '../../components/controls';
import { Dialog } from '../../components/dialog';
import { formatBytes } from '../../components/format';
import { FrameRangeFields } from '../../components/frame';
import { call } from '../../engine/client';
import { useQuery } from '../../engine/use-query';
import { useStudio } from '../../store/studio';
import { Outlook, Submit, writeOutput } from './output';

const ALL = -1;
const LAYERS = [[ALL, 'All'], ...[0, 1, 2, 3, 4, 5].map((id) => [id, `Up to ${id}`] as const)] as const;

function Choices(props: {
  label: string;
  titles: Map<number, string>;
  kept: number[];
  onChange(kept: number[]): void;
}): ReactNode {
  const { label, titles, kept, onChange } = props;
  return (
    <Field label={label}>
      <div className="row" style={{ flexWrap: 'wrap', columnGap: 14 }}>
        {[...titles].map(([id, title]) => (
          <Checkbox
            key={id}
            label={title}
            value={kept.includes(id)}
            onChange={(isOn) => onChange(isOn ? [...kept, id] : kept.filter((other) => other !== id))}
          />
        ))}
      </div>
    </Field>
  );
}

export function ExtractDialog({ choices, onClose }: { choices: CutChoices; onClose(): void }): ReactNode {
  const lastFrame = useStudio((state) => Math.max(1, state.stream?.frameCount ?? 0) - 1);
  const [frames, setFrames] = useState({ first: 0, last: lastFrame });
  const [atlases, setAtlases] = useState(choices.atlases);
  const [attributes, setAttributes] = useState([...choices.attributes.keys()]);
  const [group, setGroup] = useState(ALL);
  const [layer, setLayer] = useState<number>(ALL);
  const selection = {
    frames,
    atlases: atlases.length < choices.atlases.length ? atlases : undefined,
    attributes: attributes.length < choices.attributes.length ? attributes : undefined,
    mivGroup: group === ALL ? undefined : group,
    temporalLayer: layer === ALL ? undefined : layer,
  };
  const { data, error } = useQuery(cutService.preview, selection);
  const submit = () =>
    writeOutput({ title: 'Extract', suffix: 'extract', onDone: onClose }, (path, options) =>
      call(cutService.extract, { selection, path }, options),
    );
  return (
    <Dialog
      title="Extract a part of the stream"
      onClose={onClose}
      onSubmit={submit}
      actions={<Submit title="Extract…" isEnabled={!error} />}
    >
      <Field label="Frames" hint="The first must be a random access point.">
        <FrameRangeFields range={frames} lastFrame={lastFrame} keepsFirst onChange={setFrames} />
      </Field>
      {choices.atlases.length > 1 && (
        <Choices
          label="Atlases"
          titles={new Map(choices.atlases.map((id) => [id, `Atlas ${id}`]))}
          kept={atlases}
          onChange={setAtlases}
        />
      )}
      {choices.mivGroups.length > 1 && (
        <Field label="MIV group">
          <Select
            label="MIV group"
            value={group}
            options={[[ALL, 'All'], ...choices.mivGroups.map((id) => [id, `Group ${id}`] as const)]}
            onChange={setGroup}
          />
        </Field>
      )}
      {choices.attributes.length > 0 && (
        <Choices
          label="Attributes"
          titles={new Map(choices.attributes.map((type, i) => [i, `${i}: ${type}`]))}
          kept={attributes}
          onChange={setAttributes}
        />
      )}
      <Field label="Temporal layers">
        <Select label="Temporal layers" value={layer} options={LAYERS} onChange={setLayer} />
      </Field>
      <Outlook error={error}>
        {data ? `This gives a stream of ${formatBytes(data.byteLength)}. Nothing is transcoded.` : '…'}
      </Outlook>
    </Dialog>
  );
}

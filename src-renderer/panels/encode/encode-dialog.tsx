import { useState, type ReactNode } from 'react';
import { encodingChoices, type EncodingChoices, type EncodingSource } from '@shared/author/encoding-choices';
import { MIV_RATES } from '@shared/author/miv-encoder/settings';
import { MOST_FRAMES_IN_GROUP, RATES, type Rate as VpccRate } from '@shared/author/vpcc-encoder/settings';
import { encodeService } from '@shared/protocol/encode';
import { traitsOf } from '@shared/toolsets';
import { Button, Checkbox, Field, NumberField, Select } from '../../components/controls';
import { Dialog } from '../../components/dialog';
import { formatBytes, plural } from '../../components/format';
import { call } from '../../engine/client';
import { choosePath } from '../../host/choose';
import { baseName, openFile } from '../../store/session';
import { runTask } from '../../store/tasks';
import { reportError, toast } from '../../store/toasts';

type Rate = EncodingChoices['rate'];

const RATE_ENDS: Partial<Record<Rate, string>> = { r1: ', smallest', r5: ', best' };

const rateOption = (rate: string, geometry: number, colour: string): [Rate, string] => [
  rate as Rate,
  `${rate}${RATE_ENDS[rate as Rate] ?? ''}: geometry QP ${geometry}, ${colour}`,
];
const VPCC_OPTIONS = Object.entries<VpccRate>(RATES).map(([rate, { qp }]): [Rate, string] =>
  qp ? rateOption(rate, qp.geometry, `attribute QP ${qp.attribute}`) : ['lossless', 'Lossless'],
);
const MIV_OPTIONS = Object.entries(MIV_RATES).map(([rate, qp]) =>
  rateOption(rate, qp.geometry, `texture QP ${qp.texture}`),
);
const CODECS = [
  ['hevc', 'HEVC (x265)'],
  ['avc', 'AVC (x264)'],
] as const;
const PRECISIONS = [
  [0, 'As the clouds need it'],
  [1, 'Every sample'],
  [2, '2 × 2 samples'],
  [4, '4 × 4 samples'],
] as const;
const HASHES = [
  ['', 'None'],
  ['md5', 'MD5'],
  ['crc', 'CRC'],
  ['checksum', 'Checksum'],
] as const;

interface FieldsProps {
  choices: EncodingChoices;
  set(changed: Partial<EncodingChoices>): void;
}

const VpccFields = ({ choices, set }: FieldsProps): ReactNode => (
  <>
    <Field label="Occupancy">
      <Select
        label="Occupancy"
        value={choices.occupancyPrecision ?? 0}
        options={PRECISIONS}
        disabled={choices.rate === 'lossless'}
        onChange={(precision) => set({ occupancyPrecision: precision || undefined })}
      />
    </Field>
    <Field
      label="Grid bits"
      hint="For clouds that are not voxels yet. The stream signals the way back to their own units."
    >
      <NumberField
        label="Grid bits"
        value={choices.bitDepth ?? 10}
        min={4}
        max={12}
        step={1}
        onChange={(bitDepth) => set({ bitDepth })}
      />
    </Field>
    <Field label="Hash SEI">
      <Select
        label="Hash SEI"
        value={choices.hash ?? ''}
        options={HASHES}
        onChange={(hash) => set({ hash: hash || undefined })}
      />
    </Field>
  </>
);

function ViewFields({ choices, set, all }: FieldsProps & { all: string[] }): ReactNode {
  const chosen = choices.views ?? all;
  const toggle = (name: string, isOn: boolean): void =>
    set({ views: all.filter((view) => (view === name ? isOn : chosen.includes(view))) });
  return (
    <Field label="Views">
      {all.map((name) => (
        <Checkbox key={name} label={name} value={chosen.includes(name)} onChange={(isOn) => toggle(name, isOn)} />
      ))}
    </Field>
  );
}

async function runEncoding(input: string, output: string, choices: EncodingChoices): Promise<void> {
  const result = await runTask('Encoding', (options) => call(encodeService.run, { input, output, choices }, options));
  if (!result) return;
  for (const note of result.notes) toast('warning', note);
  const text = `Encoded ${baseName(output)}: ${plural(result.frameCount, 'frame')}, ${formatBytes(result.byteLength)}`;
  toast('success', text, { title: 'Open', run: () => openFile(output) });
}

export function EncodeDialog({
  input,
  source,
  onClose,
}: {
  input: string;
  source: EncodingSource;
  onClose(): void;
}): ReactNode {
  const [choices, setChoices] = useState(() => encodingChoices.parse({}));
  const set: FieldsProps['set'] = (changed) => setChoices({ ...choices, ...changed });
  const { hasPlanes, title } = traitsOf(source.toolset);
  const end = source.frameCount - 1;
  const { first = 0, last = end } = choices.frames ?? {};
  const setRate = (rate: Rate): void =>
    set({ rate, ...(rate === 'lossless' && { codec: 'hevc', occupancyPrecision: undefined }) });

  async function submit(): Promise<void> {
    const output = await choosePath({
      kind: 'save',
      title: 'Save the stream',
      defaultName: `${baseName(input)}.${hasPlanes ? 'bin' : 'bit'}`,
    });
    if (output === undefined) return;
    onClose();
    await runEncoding(input, output, choices);
  }

  return (
    <Dialog
      title={`Encode ${baseName(input)} as ${title}`}
      onClose={onClose}
      onSubmit={() => submit().catch(reportError)}
      actions={
        <Button isPrimary type="submit" data-autofocus disabled={choices.views?.length === 0}>
          Encode…
        </Button>
      }
    >
      <Field label="Frames">
        <NumberField
          label="First frame"
          value={first}
          min={0}
          max={last}
          step={1}
          onChange={(value) => set({ frames: { first: value, last } })}
        />
        to
        <NumberField
          label="Last frame"
          value={last}
          min={first}
          max={end}
          step={1}
          onChange={(value) => set({ frames: { first, last: value } })}
        />
      </Field>
      <Field label="Rate">
        <Select label="Rate" value={choices.rate} options={hasPlanes ? VPCC_OPTIONS : MIV_OPTIONS} onChange={setRate} />
      </Field>
      <Field label="Video">
        <Select
          label="Video"
          value={choices.codec}
          options={CODECS}
          disabled={choices.rate === 'lossless'}
          onChange={(codec) => set({ codec })}
        />
      </Field>
      <Field label="Group size" hint="Frames from one random access point to the next.">
        <NumberField
          label="Group size"
          value={choices.groupSize}
          min={1}
          max={MOST_FRAMES_IN_GROUP}
          step={1}
          onChange={(groupSize) => set({ groupSize })}
        />
      </Field>
      {hasPlanes ? (
        <VpccFields choices={choices} set={set} />
      ) : (
        <ViewFields choices={choices} set={set} all={source.views} />
      )}
    </Dialog>
  );
}

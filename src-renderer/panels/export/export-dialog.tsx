import { useState, type ReactNode } from 'react';
import { EXPORT_KINDS } from '@shared/protocol/export';
import type { OpenStream } from '@shared/protocol/session';
import { traitsOf } from '@shared/toolsets';
import { Button, Checkbox, Field, Select } from '../../components/controls';
import { Dialog } from '../../components/dialog';
import { FrameRangeFields } from '../../components/frame';
import { useStudio } from '../../store/studio';
import { reportError } from '../../store/toasts';
import { useChoices } from './choices';
import { KINDS } from './kinds';
import { movieCameraOf, MovieFields } from './movie-fields';
import { chooseDestination, runExport } from './run-export';

const set = useChoices.setState;

function CloudFields({ isPly }: { isPly: boolean }): ReactNode {
  const { ascii, patchIndex, normals } = useChoices();
  return (
    <Field label="Options">
      {isPly && <Checkbox label="ASCII" value={ascii} onChange={(value) => set({ ascii: value })} />}
      <Checkbox label="Patch index" value={patchIndex} onChange={(value) => set({ patchIndex: value })} />
      <Checkbox label="Normals" value={normals} onChange={(value) => set({ normals: value })} />
    </Field>
  );
}

export function ExportDialog({ stream, onClose }: { stream: OpenStream; onClose(): void }): ReactNode {
  const choices = useChoices();
  const [{ frame, reconstruction }] = useState(useStudio.getState);
  const end = Math.max(0, stream.frameCount - 1);
  const [span, setSpan] = useState<'one' | 'all' | 'range'>();
  const [range, setRange] = useState({ first: frame, last: end });
  const kinds = EXPORT_KINDS.filter((each) => !KINDS[each].needsViews || traitsOf(stream.toolset).hasViews);
  const kind = kinds.includes(choices.kind) ? choices.kind : 'ply';
  const { hint, endings = [] } = KINDS[kind];
  const [ending = ''] = endings.find(([each]) => each === choices.ending) ?? endings[0] ?? [];
  const shownSpan = span ?? (['ply', 'gltf', 'png', 'cameras'].includes(kind) ? 'one' : 'all');
  const frames = { one: { first: frame, last: frame }, all: { first: 0, last: end }, range }[shownSpan];

  async function submit(): Promise<void> {
    const { ascii, patchIndex, normals, overlays } = useChoices.getState();
    const choice = {
      kind,
      ...frames,
      reconstruction,
      ascii,
      patchIndex,
      normals,
      overlays,
      ...(kind === 'mp4' && movieCameraOf(stream.toolset).options),
    };
    const destination = await chooseDestination(choice, stream.name, ending);
    if (!destination) return;
    onClose();
    await runExport(choice, destination);
  }

  return (
    <Dialog
      title="Export"
      width={520}
      onClose={onClose}
      onSubmit={() => submit().catch(reportError)}
      actions={
        <Button isPrimary type="submit" data-autofocus>
          Export…
        </Button>
      }
    >
      <Field label="What" hint={hint}>
        <Select
          label="What"
          value={kind}
          options={kinds.map((each) => [each, KINDS[each].title])}
          onChange={(value) => set({ kind: value })}
        />
        {endings.length > 1 && (
          <Select label="Form" value={ending} options={endings} onChange={(value) => set({ ending: value })} />
        )}
      </Field>
      <Field label="Frames">
        <Select
          label="Frames"
          value={shownSpan}
          options={[
            ['one', `This frame (${frame})`],
            ['all', `All (0 to ${end})`],
            ['range', 'A range'],
          ]}
          onChange={(value) => setSpan(value)}
        />
        {shownSpan === 'range' && <FrameRangeFields range={range} lastFrame={end} onChange={setRange} />}
      </Field>
      {(kind === 'ply' || kind === 'gltf') && <CloudFields isPly={kind === 'ply'} />}
      {kind === 'png' && (
        <Field label="Options">
          <Checkbox
            label="Draw patches and tiles"
            value={choices.overlays}
            onChange={(overlays) => set({ overlays })}
          />
        </Field>
      )}
      {kind === 'mp4' && <MovieFields toolset={stream.toolset} />}
    </Dialog>
  );
}

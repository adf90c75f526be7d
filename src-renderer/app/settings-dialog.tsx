import { FolderOpen, X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Conventions } from '@shared/atlas/frame';
import { programsOf, sessionService, type Settings } from '@shared/protocol/session';
import { Button, Field, IconButton, Select } from '../components/controls';
import { Dialog } from '../components/dialog';
import { call } from '../engine/client';
import { choosePath } from '../host/choose';
import { desktop } from '../host/desktop';
import { useSession } from '../store/session';
import { sentenceOf } from '../store/toasts';
import { useAppearance } from './theme';

type Reading = {
  [K in keyof Conventions]: { key: K; label: string; options: [Conventions[K], string][] };
}[keyof Conventions];

const READINGS: Reading[] = [
  {
    key: 'patchSize',
    label: 'Coded patch size',
    options: [
      ['before-orientation', 'Before orientation (TMC2)'],
      ['in-atlas', 'In the atlas (the text, TMIV)'],
    ],
  },
  {
    key: 'patchOrigin',
    label: 'Coded patch position',
    options: [
      ['tile', 'From the tile (the text, TMC2)'],
      ['atlas', 'From the atlas (TMIV)'],
    ],
  },
  {
    key: 'farPlanes',
    label: 'Far projection planes',
    options: [
      ['from-origin', 'From the origin (the text)'],
      ['from-top', 'From the top (TMC2 up to 21)'],
    ],
  },
];

/** A field that holds only spaces is as good as empty. */
const orNothing = (text: string): string | undefined => (text.trim() ? text : undefined);

export function SettingsDialog({ settings, onClose }: { settings: Settings; onClose(): void }): ReactNode {
  const [draft, setDraft] = useState(settings);
  const [theme, setTheme] = useState(useAppearance.getState().theme);
  const [problem, setProblem] = useState<string>();
  const { ffmpeg = '', decoder, decoded, conventions } = draft;
  const change = (changed: Settings): void => setDraft({ ...draft, ...changed });

  async function apply(): Promise<void> {
    const added = programsOf(draft).filter((program) => !programsOf(settings).includes(program));
    if (added.length > 0 && desktop && !(await desktop.approvePrograms(added))) return;
    if (draft !== settings) {
      await call(sessionService.configure, draft);
      useSession.setState({ settings: draft });
    }
    useAppearance.setState({ theme });
    onClose();
  }

  async function chooseFolder(): Promise<void> {
    const folder = await choosePath({ kind: 'folder', title: 'The folder of decoded YUV files' });
    if (folder) change({ decoded: folder });
  }

  const backEnds = [
    ['', 'Automatic'],
    ['node-av', 'node-av'],
    ...(settings.ffmpeg && settings.ffmpeg !== 'node-av' ? [[settings.ffmpeg, settings.ffmpeg] as const] : []),
  ] as const;
  return (
    <Dialog
      title="Settings"
      width={600}
      onClose={onClose}
      onSubmit={() => apply().catch((error: unknown) => setProblem(sentenceOf(error)))}
      actions={
        <Button isPrimary type="submit">
          Apply
        </Button>
      }
    >
      <Field label="Theme">
        <Select
          label="Theme"
          value={theme}
          onChange={setTheme}
          options={[
            ['dark', 'Dark'],
            ['light', 'Light'],
            ['system', 'As the system'],
          ]}
        />
      </Field>
      <h3>Video decoding</h3>
      <Field label="FFmpeg" hint={desktop && 'The path of an ffmpeg program to try first, or node-av.'}>
        {desktop ? (
          <input
            aria-label="FFmpeg"
            placeholder="Automatic"
            value={ffmpeg}
            onChange={(event) => change({ ffmpeg: orNothing(event.target.value) })}
          />
        ) : (
          <Select
            label="FFmpeg"
            value={ffmpeg}
            options={backEnds}
            onChange={(value) => change({ ffmpeg: orNothing(value) })}
          />
        )}
      </Field>
      {(['avc', 'hevc', 'vvc'] as const).map((codec) => (
        <Field
          key={codec}
          label={`Own ${codec.toUpperCase()} decoder`}
          hint={
            codec === 'vvc' &&
            (desktop
              ? 'A command that is run without a shell, such as TAppDecoder -b {in} -o {out}.'
              : 'A page in a browser may not name programs. Give them to serve, with --ffmpeg and --decoder.')
          }
        >
          <input
            aria-label={`Own ${codec.toUpperCase()} decoder`}
            placeholder="None"
            disabled={!desktop}
            value={decoder?.[codec] ?? ''}
            onChange={(event) => change({ decoder: { ...decoder, [codec]: orNothing(event.target.value) } })}
          />
        </Field>
      ))}
      <Field
        label="Decoded video"
        hint="A folder of YUV files, used in place of the video until another stream is opened."
      >
        <input aria-label="Decoded video" placeholder="None" readOnly value={decoded ?? ''} />
        <IconButton icon={FolderOpen} title="Choose a folder" onClick={chooseFolder} />
        <IconButton icon={X} title="Use no folder" disabled={!decoded} onClick={() => change({ decoded: undefined })} />
      </Field>
      <h3>Where the text and the reference software differ</h3>
      {READINGS.map(({ key, label, options }) => (
        <Field key={key} label={label}>
          <Select<string>
            label={label}
            value={conventions?.[key] ?? ''}
            options={[['', 'Told from the stream'], ...options]}
            onChange={(value) => change({ conventions: { ...conventions, [key]: value || undefined } })}
          />
        </Field>
      ))}
      {problem && (
        <p className="error" role="alert">
          {problem}
        </p>
      )}
    </Dialog>
  );
}

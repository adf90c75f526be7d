import { FolderOpen, X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { READING_NAMES, READINGS } from '@shared/atlas/readings';
import { BUILTIN, programsOf, sessionService, type Settings } from '@shared/protocol/session';
import { Button, Checkbox, Field, IconButton, Select } from '../components/controls';
import { Dialog } from '../components/dialog';
import { call } from '../engine/client';
import { choosePath } from '../host/choose';
import { desktop } from '../host/desktop';
import { useSession } from '../store/session';
import { sentenceOf } from '../store/toasts';
import { useAppearance } from './theme';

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
      useSession.setState({ settings: { ...draft, decoded: undefined } });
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
      width={820}
      onClose={onClose}
      guardsTyping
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
            disabled={!desktop || decoder?.[codec] === BUILTIN}
            value={decoder?.[codec] ?? ''}
            onChange={(event) => change({ decoder: { ...decoder, [codec]: orNothing(event.target.value) } })}
          />
          {codec === 'hevc' && (
            <Checkbox
              label="Use the built-in decoder"
              value={decoder?.hevc === BUILTIN}
              onChange={(isOn) =>
                change({
                  decoder: {
                    ...decoder,
                    hevc: isOn ? BUILTIN : settings.decoder?.hevc?.replace(BUILTIN, '') || undefined,
                  },
                })
              }
            />
          )}
        </Field>
      ))}
      <Field
        label="Decoded video"
        hint="A folder of YUV files, used in place of the video of the stream that is shown."
      >
        <input aria-label="Decoded video" placeholder="None" readOnly value={decoded ?? ''} />
        <IconButton icon={FolderOpen} title="Choose a folder" onClick={chooseFolder} />
        <IconButton icon={X} title="Use no folder" disabled={!decoded} onClick={() => change({ decoded: undefined })} />
      </Field>
      <h3>Readings</h3>
      <p className="muted">
        Where the standard and a reference program differ, the meaning is told from each stream, as the Readings panel
        shows. What you choose here holds for all streams.
      </p>
      <div className="settings-readings">
        {READING_NAMES.map((name) => (
          <Field key={name} label={READINGS[name].title}>
            <Select<string>
              label={READINGS[name].title}
              value={conventions?.[name] ?? ''}
              options={[['', 'Told from the stream'], ...Object.entries<string>(READINGS[name].values)]}
              onChange={(value) => change({ conventions: { ...conventions, [name]: value || undefined } })}
            />
          </Field>
        ))}
      </div>
      {problem && (
        <p className="error" role="alert" ref={(element) => element?.scrollIntoView({ block: 'nearest' })}>
          {problem}
        </p>
      )}
    </Dialog>
  );
}

import { X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { cutService, type CutChoices } from '@shared/protocol/cut';
import { Button, IconButton, Spacer } from '../../components/controls';
import { Dialog } from '../../components/dialog';
import { call } from '../../engine/client';
import { choosePath } from '../../host/choose';
import { baseName } from '../../store/session';
import { Outlook, Submit, writeOutput } from './output';

export function MuxDialog({ choices, onClose }: { choices: CutChoices; onClose(): void }): ReactNode {
  const [videos, setVideos] = useState<{ target: string; file: string }[]>([]);
  const others = (target: string) => videos.filter((video) => video.target !== target);

  async function choose(target: string): Promise<void> {
    const file = await choosePath({ kind: 'open', title: `Choose the video for ${target}` });
    if (file !== undefined) setVideos([...others(target), { target, file }]);
  }

  const submit = () =>
    writeOutput({ title: 'Mux', suffix: 'muxed', onDone: onClose }, (path, options) =>
      call(cutService.mux, { videos, path }, options),
    );
  return (
    <Dialog
      title="Replace or add video"
      width={540}
      onClose={onClose}
      onSubmit={submit}
      actions={<Submit title="Write…" isEnabled={videos.length > 0} />}
    >
      {choices.videos.map(({ target, isPresent }) => {
        const file = videos.find((video) => video.target === target)?.file;
        return (
          <div key={target} className="row" role="group" aria-label={target}>
            <code style={{ flex: '0 0 180px' }}>{target}</code>
            <span className={`ellipsis ${file ? '' : isPresent ? 'muted' : 'warning'}`} title={file}>
              {file ? baseName(file) : isPresent ? 'stays as it is' : 'not in the stream'}
            </span>
            <Spacer />
            {file && <IconButton icon={X} title="Leave as it is" onClick={() => setVideos(others(target))} />}
            <Button onClick={() => choose(target)}>Choose…</Button>
          </div>
        );
      })}
      <Outlook>
        Each file is AVC, HEVC or VVC in Annex B form, with a random access point wherever a group of frames starts.
      </Outlook>
    </Dialog>
  );
}

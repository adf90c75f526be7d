import { ArrowUp, Plus, X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { cutService } from '@shared/protocol/cut';
import { Button, IconButton, Spacer } from '../../components/controls';
import { Dialog } from '../../components/dialog';
import { call } from '../../engine/client';
import { choosePath } from '../../host/choose';
import { baseName } from '../../store/session';
import { useStudio } from '../../store/studio';
import { Outlook, Submit, writeOutput } from './output';

export function JoinDialog({ onClose }: { onClose(): void }): ReactNode {
  const [files, setFiles] = useState(() => [useStudio.getState().stream?.path].filter((path) => path !== undefined));
  const without = (at: number): string[] => files.filter((_, i) => i !== at);

  async function add(): Promise<void> {
    const file = await choosePath({ kind: 'open', title: 'Add a stream' });
    if (file !== undefined) setFiles([...files, file]);
  }

  const submit = () =>
    writeOutput({ title: 'Join', suffix: 'joined', onDone: onClose }, (path, options) =>
      call(cutService.join, { files, path }, options),
    );
  return (
    <Dialog
      title="Join streams"
      onClose={onClose}
      onSubmit={submit}
      actions={<Submit title="Join…" isEnabled={files.length > 1} />}
    >
      <ol aria-label="Streams to join">
        {files.map((file, i) => (
          <li key={i} className="row">
            <span className="muted mono">{i + 1}</span>
            <span className="ellipsis" title={file}>
              {baseName(file)}
            </span>
            <Spacer />
            <IconButton
              icon={ArrowUp}
              title="Move up"
              disabled={i === 0}
              onClick={() => setFiles([...files.slice(0, i - 1), file, ...without(i).slice(i - 1)])}
            />
            <IconButton icon={X} title="Remove" onClick={() => setFiles(without(i))} />
          </li>
        ))}
      </ol>
      <div>
        <Button onClick={add} data-autofocus>
          <Plus /> Add a stream…
        </Button>
      </div>
      <Outlook>The files are joined in this order, as they are on disk.</Outlook>
    </Dialog>
  );
}

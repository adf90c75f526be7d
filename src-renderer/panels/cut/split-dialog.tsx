import { useState, type ReactNode } from 'react';
import { cutService } from '@shared/protocol/cut';
import { Field, NumberField, Select } from '../../components/controls';
import { Dialog } from '../../components/dialog';
import { plural } from '../../components/format';
import { call } from '../../engine/client';
import { useQuery } from '../../engine/use-query';
import { choosePath } from '../../host/choose';
import { runTask } from '../../store/tasks';
import { toast } from '../../store/toasts';
import { Outlook, Submit } from './output';

const WAYS = [
  ['groups', 'At each group of frames (VPS)'],
  ['points', 'At random access points'],
] as const;

export function SplitDialog({ onClose }: { onClose(): void }): ReactNode {
  const [way, setWay] = useState<(typeof WAYS)[number][0]>('groups');
  const [count, setCount] = useState(1);
  const leastFrames = way === 'points' ? count : undefined;
  const { data, error } = useQuery(cutService.splitCount, { leastFrames });

  async function submit(): Promise<void> {
    const folder = await choosePath({ kind: 'folder', title: 'Choose a folder for the parts' });
    if (folder === undefined) return;
    onClose();
    const files = await runTask('Splitting', (options) => call(cutService.split, { folder, leastFrames }, options));
    if (files) toast('success', `Wrote ${plural(files.length, 'part')} to ${folder}.`);
  }

  return (
    <Dialog
      title="Split the stream"
      onClose={onClose}
      onSubmit={submit}
      actions={<Submit title="Split…" isEnabled={!error} />}
    >
      <Field label="Cut">
        <Select label="Cut" value={way} options={WAYS} onChange={setWay} />
      </Field>
      <Field label="Least frames a part">
        <NumberField
          label="Least frames a part"
          value={count}
          min={1}
          disabled={way === 'groups'}
          onChange={setCount}
        />
      </Field>
      <Outlook error={error}>
        {data === undefined ? '…' : `This gives ${plural(data, 'part')}, each a stream of its own.`}
      </Outlook>
    </Dialog>
  );
}

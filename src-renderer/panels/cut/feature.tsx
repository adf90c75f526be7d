import type { ComponentType } from 'react';
import { cutService, type CutChoices } from '@shared/protocol/cut';
import { call } from '../../engine/client';
import type { Command, Feature } from '../../features/feature';
import { showDialog } from '../../store/dialogs';
import { ExtractDialog } from './extract-dialog';
import { JoinDialog } from './join-dialog';
import { MuxDialog } from './mux-dialog';
import { SplitDialog } from './split-dialog';

const command = (id: string, title: string, run: Command['run']): Command => ({
  id: `cut.${id}`,
  title,
  menu: 'Tools',
  section: '6 cut',
  run,
});

const withChoices = (Shown: ComponentType<{ choices: CutChoices; onClose(): void }>) => async () => {
  const choices = await call(cutService.choices, {});
  await showDialog((close) => <Shown choices={choices} onClose={close} />);
};

export default {
  commands: [
    command('extract', 'Extract…', withChoices(ExtractDialog)),
    command('split', 'Split…', () => showDialog((close) => <SplitDialog onClose={close} />)),
    {
      ...command('join', 'Join Streams…', () => showDialog((close) => <JoinDialog onClose={close} />)),
      isEnabled: () => true,
    },
    command('mux', 'Replace or Add Video (Mux)…', withChoices(MuxDialog)),
  ],
} satisfies Feature;

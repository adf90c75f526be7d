import type { Feature } from '../../features/feature';
import { showDialog } from '../../store/dialogs';
import { useStudio } from '../../store/studio';
import { ExportDialog } from './export-dialog';

export default {
  commands: [
    {
      id: 'export',
      title: 'Export…',
      menu: 'File',
      section: 'export',
      shortcut: '$mod+KeyE',
      isEnabled: ({ stream }) => (stream?.frameCount ?? 0) > 0,
      run: () => showDialog((close) => <ExportDialog stream={useStudio.getState().stream!} onClose={close} />),
    },
  ],
} satisfies Feature;

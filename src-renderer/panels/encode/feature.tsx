import { encodeService } from '@shared/protocol/encode';
import { call } from '../../engine/client';
import type { Feature } from '../../features/feature';
import { choosePath } from '../../host/choose';
import { showDialog } from '../../store/dialogs';
import { EncodeDialog } from './encode-dialog';

async function startEncoding(): Promise<void> {
  const input = await choosePath({
    kind: 'folder',
    title: 'Encode a folder of PLY files, or of a TMIV sequence and its YUV files',
  });
  if (input === undefined) return;
  const source = await call(encodeService.survey, { input });
  await showDialog((close) => <EncodeDialog input={input} source={source} onClose={close} />);
}

export default {
  commands: [
    { id: 'encode', title: 'Encode…', menu: 'File', section: 'export', isEnabled: () => true, run: startEncoding },
  ],
} satisfies Feature;

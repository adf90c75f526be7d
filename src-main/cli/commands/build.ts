import { decodeText } from '@shared/base/text';
import { buildFromText } from '@shared/document/build';
import { readWhole } from '../../engine/files/read';
import { saveStream } from '../../engine/files/save-stream';
import type { CommandDefinition } from '../command';

const define: CommandDefinition = (command, { signal }) => {
  command
    .description('write the stream that a document from dump describes')
    .argument('<document>')
    .requiredOption('-o, --output <file>', 'the stream')
    .action(async (document: string, { output }: { output: string }) => {
      const { source, remarks } = buildFromText(decodeText(readWhole(document), document), document);
      await saveStream(source, output, { inputs: [document], signal });
      for (const remark of remarks) console.error(remark);
    });
};

export default define;

import { syntaxService } from '@shared/protocol/syntax';
import { call, type CallOptions } from '../../engine/client';
import { contributions, type Feature } from '../../features/feature';
import { addFindings, useStudio } from '../../store/studio';
import { reportError } from '../../store/toasts';
import { FindingsPanel, FindingsStatus, useFindingsLoad } from './findings-panel';

/** Fetches the findings anew for each revision. */
function followFindings(): void {
  const [load = (options: CallOptions) => call(syntaxService.findings, {}, options)] = contributions('loadFindings');
  let controller: AbortController | undefined;
  useStudio.subscribe(({ stream }, before) => {
    if (stream?.revision === before.stream?.revision) return;
    controller?.abort();
    if (!stream) return;
    const { signal } = (controller = new AbortController());
    useFindingsLoad.setState({ isLoading: true });
    void load({ signal })
      .then(addFindings, reportError)
      .then(() => signal.aborted || useFindingsLoad.setState({ isLoading: false }));
  });
}

export default {
  panels: [
    {
      id: 'findings',
      title: 'Findings',
      component: FindingsPanel,
      area: 'centre-bottom',
      order: 2,
      shortcut: '$mod+Digit6',
    },
  ],
  statusItems: [FindingsStatus],
  setUp: followFindings,
} satisfies Feature;

import { contributions } from '../features/feature';
import { addFindings, useStudio } from '../store/studio';
import { reportError } from '../store/toasts';

/** Fetches the findings anew for each revision. */
export function followFindings(): void {
  let controller: AbortController | undefined;
  useStudio.subscribe(({ stream }, before) => {
    if (stream?.revision === before.stream?.revision) return;
    controller?.abort();
    if (!stream) return;
    const { signal } = (controller = new AbortController());
    for (const load of contributions('loadFindings')) load({ signal }).then(addFindings, reportError);
  });
}

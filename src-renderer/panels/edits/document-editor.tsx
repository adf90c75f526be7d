import { useEffect, useEffectEvent, useRef, useState, type ReactNode } from 'react';
import type { Review } from '@shared/author/edit/documents';
import type { PartPlace } from '@shared/author/edit/parts';
import type { SyntaxAddress } from '@shared/base/findings';
import { editService } from '@shared/protocol/edit';
import { Button, Toolbar } from '../../components/controls';
import { Pending } from '../../components/empty-state';
import { call } from '../../engine/client';
import { useQuery } from '../../engine/use-query';
import { shortcutLabel, TYPING_COMMAND } from '../../features/shortcuts';
import { reportError, toast } from '../../store/toasts';
import { editorOptions, monaco } from '../text/monaco';
import { LANGUAGE, showReview } from './document-language';
import { applyEdit } from './store';
import './document-editor.css';

const REVIEW_DELAY_MS = 150;

/** What has been typed and not applied, by the place and the document that it started from. */
const drafts = new Map<string, string>();

function TextEditor({ place: { unit, nal }, original }: { place: PartPlace; original: string }): ReactNode {
  const container = useRef<HTMLDivElement>(null);
  const editor = useRef<monaco.editor.IStandaloneCodeEditor>(undefined);
  const [text, setText] = useState(original);
  const [problems, setProblems] = useState<Review['problems']>([]);
  const draftKey = `${unit} ${nal} ${original}`;
  const worst = problems.find(({ blocks }) => blocks) ?? problems[0];

  async function apply(): Promise<void> {
    const isChange = await applyEdit({ kind: 'document', unit, nal, text: editor.current!.getValue() });
    drafts.delete(draftKey);
    if (isChange) return;
    editor.current?.setValue(original);
    toast('info', 'The document gives the same bytes as before.');
  }
  const onApply = useEffectEvent(() => apply().catch(reportError));
  const onTyped = useEffectEvent((typed: string) => {
    setText(typed);
    if (typed === original) drafts.delete(draftKey);
    else drafts.set(draftKey, typed);
  });

  useEffect(() => {
    // A panel clips what it holds, so help and completions float above the whole window.
    const widgets = document.body.appendChild(document.createElement('div'));
    widgets.className = 'monaco-editor document-widgets';
    const created = monaco.editor.create(container.current!, {
      ...editorOptions,
      overflowWidgetsDomNode: widgets,
      language: LANGUAGE,
      ariaLabel: 'The unit as a document',
      lineNumbersMinChars: 3,
      renderLineHighlight: 'none',
      tabSize: 2,
      wordBasedSuggestions: 'off',
      quickSuggestions: { other: false, strings: true },
      bracketPairColorization: { enabled: false },
    });
    editor.current = created;
    created.addAction({
      id: 'apply',
      label: 'Apply',
      keybindings: [monaco.KeyMod.CtrlCmd | monaco.KeyCode.Enter],
      run: () => onApply(),
    });
    container.current!.addEventListener(TYPING_COMMAND, (event) =>
      created.trigger('menu', (event as CustomEvent<string>).detail, undefined),
    );
    created.onDidChangeModelContent(() => onTyped(created.getValue()));
    return () => {
      editor.current = undefined;
      created.dispose();
      widgets.remove();
    };
  }, []);

  useEffect(() => {
    const view = editor.current!;
    const state = view.saveViewState();
    view.setValue(drafts.get(draftKey) ?? original);
    view.restoreViewState(state);
  }, [draftKey, original]);

  useEffect(() => {
    const controller = new AbortController();
    const review = async (): Promise<void> => {
      const result = await call(editService.review, { unit, nal, text }, { signal: controller.signal });
      showReview(editor.current!.getModel()!, result);
      setProblems(result.problems);
    };
    const timer = setTimeout(() => void review().catch(reportError), REVIEW_DELAY_MS);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [unit, nal, text]);

  function reveal(offset: number): void {
    const view = editor.current!;
    const position = view.getModel()!.getPositionAt(offset);
    view.setPosition(position);
    view.revealPositionInCenterIfOutsideViewport(position);
    view.focus();
  }

  return (
    <>
      <div ref={container} className="fill" />
      <div className="document-footer">
        <Toolbar>
          {worst ? (
            <button
              type="button"
              role="status"
              className={`ellipsis ${worst.severity}`}
              title={worst.message}
              onClick={() => reveal(worst.offset)}
            >
              {problems.length > 1 && `(${problems.length}) `}
              {worst.message}
            </button>
          ) : (
            <span role="status" className="ellipsis muted">
              {text === original ? 'Ctrl+Space completes' : 'Ready to apply'}
            </span>
          )}
          <Button disabled={text === original} onClick={() => editor.current!.setValue(original)}>
            Revert
          </Button>
          <Button
            isPrimary
            title={shortcutLabel('$mod+Enter')}
            disabled={text === original || worst?.blocks}
            onClick={() => void apply().catch(reportError)}
          >
            Apply
          </Button>
        </Toolbar>
      </div>
    </>
  );
}

export default function DocumentEditor({ address: { unit, nal } }: { address: SyntaxAddress }): ReactNode {
  const query = useQuery(editService.document, { unit, nal }, { isBackground: true });
  const { data, params } = query;
  if (data === undefined || !params) return <Pending query={query} />;
  return <TextEditor key={`${params.unit} ${params.nal}`} place={params} original={data} />;
}

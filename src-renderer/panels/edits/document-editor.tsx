import { useEffect, useEffectEvent, useRef, useState, type ReactNode } from 'react';
import type { Review } from '@shared/author/edit/documents';
import type { PartPlace } from '@shared/author/edit/parts';
import type { Path, SyntaxAddress } from '@shared/base/findings';
import { locator } from '@shared/document/json';
import { editService } from '@shared/protocol/edit';
import { Button, Toolbar } from '../../components/controls';
import { Pending } from '../../components/empty-state';
import { call } from '../../engine/client';
import { useQuery } from '../../engine/use-query';
import { shortcutLabel, TYPING_COMMAND } from '../../features/shortcuts';
import { reportError } from '../../store/toasts';
import { editorOptions, monaco } from '../text/monaco';
import { useTextMode } from '../text/store';
import { LANGUAGE, showReview } from './document-language';
import { applyDraft, placeOfDraft, useEdits } from './store';
import './document-editor.css';

const REVIEW_DELAY_MS = 150;

interface Props {
  place: PartPlace;
  original: string;
  /** Whether `original` is about to be replaced. */
  isStale: boolean;
  /** The selected element, if it lies in this document. */
  path: Path | undefined;
}

function TextEditor({ place: { unit, nal }, original, isStale, path }: Props): ReactNode {
  const container = useRef<HTMLDivElement>(null);
  const editor = useRef<monaco.editor.IStandaloneCodeEditor>(undefined);
  const text = useEdits(({ draft }) => draft?.text ?? original);
  const [problems, setProblems] = useState<Review['problems']>([]);
  const worst = problems.find(({ blocks }) => blocks) ?? problems[0];
  const onTyped = useEffectEvent((typed: string) =>
    useEdits.setState({ draft: typed === original ? undefined : { unit, nal, text: typed } }),
  );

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
      run: () => applyDraft().catch(reportError),
    });
    container.current!.addEventListener(TYPING_COMMAND, (event) =>
      created.trigger('menu', (event as CustomEvent<string>).detail, undefined),
    );
    created.onDidChangeModelContent(({ isFlush }) => isFlush || onTyped(created.getValue()));
    return () => {
      editor.current = undefined;
      created.dispose();
      widgets.remove();
    };
  }, []);

  useEffect(() => {
    const view = editor.current!;
    const { draft } = useEdits.getState();
    if (view.getValue() === (draft?.text ?? original) || (isStale && view.getValue())) return;
    const state = view.saveViewState();
    view.setValue(draft?.text ?? original);
    view.restoreViewState(state);
  }, [text, original, isStale]);

  const pathJson = JSON.stringify(path);
  useEffect(() => {
    const view = editor.current!;
    if (!pathJson || view.hasTextFocus()) return;
    const { offset, length } = locator(view.getValue())(JSON.parse(pathJson) as Path);
    const name = /^"\w+": /.exec(view.getValue().slice(offset, offset + length))?.[0] ?? '';
    const [start, end] = [offset + name.length, offset + length].map((at) => view.getModel()!.getPositionAt(at));
    view.setSelection(monaco.Range.fromPositions(start!, end));
    view.revealLineInCenter(start!.lineNumber, monaco.editor.ScrollType.Immediate);
  }, [pathJson]);

  const wantsFocus = useTextMode((state) => state.wantsFocus);
  useEffect(() => {
    if (!wantsFocus || isStale) return;
    editor.current!.focus();
    useTextMode.setState({ wantsFocus: false });
  }, [wantsFocus, isStale]);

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

  /** As an edit of the text, which can itself be undone. */
  function revert(): void {
    const view = editor.current!;
    view.pushUndoStop();
    view.executeEdits('revert', [{ range: view.getModel()!.getFullModelRange(), text: original }]);
  }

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
          <Button disabled={text === original} onClick={revert}>
            Revert
          </Button>
          <Button
            isPrimary
            title={shortcutLabel('$mod+Enter')}
            disabled={text === original || worst?.blocks}
            onClick={() => void applyDraft().catch(reportError)}
          >
            Apply
          </Button>
        </Toolbar>
      </div>
    </>
  );
}

/** While it holds typed text, it stays with that document whatever is selected. */
export default function DocumentEditor({ address }: { address: SyntaxAddress }): ReactNode {
  const draft = useEdits((state) => state.draft);
  const { unit, nal } = draft ?? address;
  const query = useQuery(editService.document, { unit, nal }, { isBackground: true });
  const { data, params, isLoading } = query;
  if (data === undefined || !params) return <Pending query={query} />;
  const isSelected = params.unit === address.unit && params.nal === address.nal;
  return (
    <>
      {draft && !isSelected && (
        <p className="panel-notice" role="note">
          This stays at {placeOfDraft(draft)} until you apply or revert what you typed.
        </p>
      )}
      <TextEditor
        key={`${params.unit} ${params.nal}`}
        place={params}
        original={data}
        isStale={isLoading}
        path={isSelected ? address.path : undefined}
      />
    </>
  );
}

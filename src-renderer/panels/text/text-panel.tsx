import { Pencil } from 'lucide-react';
import { Suspense, useEffect, useRef, useState, type ReactNode } from 'react';
import { addressKey } from '@shared/inspect/syntax-address';
import type { UnitText } from '@shared/inspect/syntax-text';
import { syntaxService } from '@shared/protocol/syntax';
import { Spacer, Toggle, Toolbar } from '../../components/controls';
import { BusyBar, Pending } from '../../components/empty-state';
import { useQuery } from '../../engine/use-query';
import { contributions } from '../../features/feature';
import { select } from '../../store/selection';
import { useStudio } from '../../store/studio';
import { placeOfDraft, useEdits } from '../edits/store';
import { editorOptions, monaco } from './monaco';
import { useTextMode } from './store';

const LANGUAGE = 'v3c-trace';
monaco.languages.register({ id: LANGUAGE });
monaco.languages.setMonarchTokensProvider(LANGUAGE, {
  tokenizer: {
    root: [
      [/\/\/.*/, 'comment'],
      [/(NAL )?unit \d+: \S+/, 'keyword'],
      [/[\w[\]]+\( \)/, 'type'],
      [/(= )("(?:[^"\\]|\\.)*"|\S+)/, ['', 'number']],
      [/\w+/, ''],
    ],
  },
});

/** Each line has its bit position in the margin. The cursor and the selection follow each other. */
function TraceView({ lines }: UnitText): ReactNode {
  const container = useRef<HTMLDivElement>(null);
  const editor = useRef<monaco.editor.IStandaloneCodeEditor>(undefined);
  const selectedKey = useStudio(({ selection }) => selection.syntax && addressKey(selection.syntax));

  useEffect(() => {
    const created = monaco.editor.create(container.current!, {
      ...editorOptions,
      language: LANGUAGE,
      readOnly: true,
      guides: { indentation: false },
      occurrencesHighlight: 'off',
      ariaLabel: 'The unit as text',
    });
    editor.current = created;
    return () => created.dispose();
  }, []);

  useEffect(() => {
    const view = editor.current!;
    view.setValue(lines.map(({ text }) => text).join('\n'));
    view.updateOptions({
      lineNumbers: (line) => String(lines[line - 1]?.bitOffset ?? ''),
      lineNumbersMinChars: String(lines.at(-1)?.bitOffset).length + 1,
    });
    const listener = view.onDidChangeCursorPosition(({ position, source }) => {
      const address = lines[position.lineNumber - 1]?.address;
      if (address && (source === 'mouse' || source === 'keyboard')) select({ syntax: address });
    });
    return () => listener.dispose();
  }, [lines]);

  useEffect(() => {
    const lineNumber = lines.findIndex(({ address }) => addressKey(address) === selectedKey) + 1;
    if (lineNumber === 0 || editor.current!.getPosition()?.lineNumber === lineNumber) return;
    editor.current!.setPosition({ lineNumber, column: 1 });
    editor.current!.revealLineInCenterIfOutsideViewport(lineNumber, monaco.editor.ScrollType.Immediate);
  }, [lines, selectedKey]);

  return <div ref={container} className="fill" />;
}

export default function TextPanel(): ReactNode {
  const syntax = useStudio(({ selection }) => selection.syntax);
  const [shown, setShown] = useState<{ unit: number; nal?: number | undefined }>({
    unit: syntax?.unit ?? 0,
    nal: syntax?.nal,
  });
  const { isEditing } = useTextMode();
  const draft = useEdits((state) => state.draft);
  const [Editor] = contributions('textEditor');
  const query = useQuery(syntaxService.text, isEditing ? undefined : shown, { isBackground: true });

  const { unit, nal } = (isEditing && draft) || shown;
  const frame = useQuery(syntaxService.details, { address: { unit, nal } }, { isBackground: true }).data?.row.frame;

  // While the whole unit is shown, a line of one of its NAL units needs no other text.
  const isThere = syntax?.path && query.data?.lines.some(({ address }) => addressKey(address) === addressKey(syntax));
  if (syntax && !isThere && (syntax.unit !== shown.unit || syntax.nal !== shown.nal))
    setShown({ unit: syntax.unit, nal: syntax.nal });

  return (
    <>
      <Toolbar>
        <span className="muted ellipsis" style={{ flex: '100 1 0' }}>
          {isEditing ? `${placeOfDraft({ unit, nal })} as a document` : query.data?.title}
          {frame !== undefined && `, frame ${frame}`}
        </span>
        <Spacer />
        {draft && !isEditing && <span className="warning">Typed text is not applied</span>}
        {Editor && (
          <Toggle
            label="Edit as a document"
            icon={Pencil}
            value={isEditing}
            onChange={(value) => useTextMode.setState({ isEditing: value, wantsFocus: value })}
          />
        )}
      </Toolbar>
      <BusyBar isBusy={query.isLoading} />
      {Editor && isEditing ? (
        <Suspense fallback={<Pending query={query} />}>
          <Editor address={{ ...shown, path: syntax?.path }} />
        </Suspense>
      ) : query.data ? (
        <TraceView {...query.data} />
      ) : (
        <Pending query={query} />
      )}
    </>
  );
}

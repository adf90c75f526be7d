import './monaco-features';
import type { Review } from '@shared/author/edit/documents';
import type { TraceNode } from '@shared/bits/trace';
import { monaco } from '../text/monaco';
import { completionsAt, helpAt } from './document-help';

export const LANGUAGE = 'v3c-document';

/** From the latest review of each model that could be written, so that help goes on while its text is broken. */
const traces = new WeakMap<monaco.editor.ITextModel, TraceNode[]>();

const SEVERITIES = {
  error: monaco.MarkerSeverity.Error,
  warning: monaco.MarkerSeverity.Warning,
  note: monaco.MarkerSeverity.Info,
};

export function showReview(model: monaco.editor.ITextModel, { problems, trace }: Review): void {
  if (trace.length > 0) traces.set(model, trace);
  const markers = problems.map(({ offset, length, severity, message }) => ({
    ...monaco.Range.fromPositions(model.getPositionAt(offset), model.getPositionAt(offset + length)),
    severity: SEVERITIES[severity],
    message,
  }));
  monaco.editor.setModelMarkers(model, LANGUAGE, markers);
}

monaco.languages.register({ id: LANGUAGE });

monaco.languages.setLanguageConfiguration(LANGUAGE, {
  wordPattern: /"\w*"?|-?[\w.]+/,
  brackets: [
    ['{', '}'],
    ['[', ']'],
  ],
});

monaco.languages.setMonarchTokensProvider(LANGUAGE, {
  tokenizer: {
    root: [
      [/\/\/.*/, 'comment'],
      [/"\w*"(?=\s*:\s*(\{|\[\s*$))/, 'type'],
      [/"\w*"(?=\s*:)/, ''],
      [/"(?:[^"\\]|\\.)*"/, 'string'],
      [/-?\d[\d.e+-]*/, 'number'],
    ],
  },
});

const asPlainText = (text: string): monaco.IMarkdownString => ({
  value: text.replaceAll(/[^\w\s]|_/g, (sign) => (sign < '\u007f' ? `\\${sign}` : sign)),
});

monaco.languages.registerHoverProvider(LANGUAGE, {
  provideHover: (model, position) => ({
    contents: helpAt(traces.get(model) ?? [], model.getValue(), model.getOffsetAt(position)).map(asPlainText),
  }),
});

monaco.languages.registerCompletionItemProvider(LANGUAGE, {
  triggerCharacters: ['"'],
  provideCompletionItems(model, position) {
    const { lineNumber, column } = position;
    const { word = '', startColumn = column, endColumn = column } = model.getWordAtPosition(position) ?? {};
    const range = new monaco.Range(lineNumber, startColumn, lineNumber, endColumn);
    const completions = completionsAt(traces.get(model) ?? [], model.getValue(), model.getOffsetAt(position));
    return {
      suggestions: completions.map(({ label, text, detail, help }, i) => {
        const isName = text.startsWith('"');
        return {
          label,
          detail,
          range,
          documentation: help,
          insertText: text,
          // Every named value is offered, whichever stands there now.
          filterText: isName ? `"${label}"` : `${word} ${label}`,
          sortText: String(i).padStart(4, '0'),
          kind: isName ? monaco.languages.CompletionItemKind.Field : monaco.languages.CompletionItemKind.EnumMember,
        };
      }),
    };
  },
});

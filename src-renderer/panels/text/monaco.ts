// Only the editor and the few features that are used: the whole of Monaco is ten megabytes.
import 'monaco-editor/features/clipboard/register';
import 'monaco-editor/features/codicon/register';
import 'monaco-editor/features/find/register';
import 'monaco-editor/features/folding/register';
// Monaco takes features only before its first use, so the document editor's are loaded here too.
import '../edits/monaco-features';
import * as monaco from 'monaco-editor/editor/editor.api';
// oxlint-disable-next-line import/default -- Vite makes the default export
import EditorWorker from 'monaco-editor/editor/editor.worker?worker';
import { useStudio } from '../../store/studio';
import { themeColour } from '../../styles/palettes';

self.MonacoEnvironment = { getWorker: () => new EditorWorker() };

/** Monaco takes only the long hexadecimal forms, and the build shortens those of the tokens. */
const hexOf = (token: string): string =>
  themeColour(token).replace(/^#(\w{3,4})$/, (short) => short.replaceAll(/\w/g, '$&$&'));

function applyTheme(): void {
  const colours = { comment: '--muted', number: '--value', string: '--value', type: '--note', keyword: '--accent' };
  monaco.editor.defineTheme('studio', {
    base: useStudio.getState().theme === 'dark' ? 'vs-dark' : 'vs',
    inherit: true,
    rules: Object.entries({ '': '--text', ...colours }).map(([token, colour]) => ({
      token,
      foreground: hexOf(colour),
    })),
    colors: {
      'editor.background': hexOf('--panel'),
      'editor.foreground': hexOf('--text'),
      'editor.lineHighlightBackground': hexOf('--selected'),
      'editor.lineHighlightBorder': '#00000000',
      'editorLineNumber.foreground': hexOf('--faint'),
      'editorWidget.background': hexOf('--raised'),
    },
  });
  monaco.editor.setTheme('studio');
}
applyTheme();
useStudio.subscribe(({ theme }, before) => theme !== before.theme && applyTheme());

/** What every editor in the window starts from. */
export const editorOptions: monaco.editor.IStandaloneEditorConstructionOptions = {
  automaticLayout: true,
  fontFamily: themeColour('--mono'),
  fontSize: 11,
  lineHeight: 18,
  minimap: { enabled: false },
  scrollBeyondLastLine: false,
  overviewRulerLanes: 0,
  overviewRulerBorder: false,
  lineDecorationsWidth: 0,
  // A blinking cursor would keep an idle window drawing.
  cursorBlinking: 'solid',
  fixedOverflowWidgets: true,
  scrollbar: { verticalScrollbarSize: 10, horizontalScrollbarSize: 10, useShadows: false },
  padding: { top: 4 },
};

export { monaco };

// The linter's rule for the floors of src-shared. The linter loads it as it is, so it is JavaScript, typed in comments.
import path from 'node:path';

/** From the ground up. docs/architecture.md says what each folder holds. */
export const FLOORS = [
  ['base'],
  ['space'],
  ['bits', 'kernels', 'toolsets'],
  ['syntax'],
  ['atlas', 'video'],
  ['stream', 'nominal', 'cloud'],
  ['vpcc', 'miv'],
  ['reconstruction', 'formats', 'document'],
  ['check', 'compare', 'inspect'],
  ['author'],
  ['protocol'],
];

/** @type {(file: string) => string | undefined} */
const folderOf = (file) => /.*[\\/]src-shared[\\/]([^\\/]+)/.exec(file)?.[1];

/** @type {(folder: string) => number} From 1; 0 for a folder that has none. */
const floorOf = (folder) => FLOORS.findIndex((floor) => floor.includes(folder)) + 1;

/** @type {(file: string, imported: string) => string | undefined} What is wrong with an import, if anything. */
export function faultOf(file, imported) {
  const from = folderOf(file);
  const to = imported.startsWith('.')
    ? folderOf(path.resolve(path.dirname(file), imported))
    : /^@shared\/([^/]+)/.exec(imported)?.[1];
  if (!from || !to || from === to) return undefined;
  const homeless = [from, to].find((folder) => floorOf(folder) === 0);
  if (homeless) return `${homeless} is on no floor: give it one in scripts/lint-floors.mjs.`;
  if (floorOf(to) < floorOf(from)) return undefined;
  return `${from}/ is on floor ${floorOf(from)}, so it cannot import ${to}/ from floor ${floorOf(to)}.`;
}

/** @typedef {{ source?: { value?: unknown } | null }} Importing */

const floors = {
  /** @param {{ filename: string, report(fault: { node: Importing, message: string }): void }} context */
  create(context) {
    /** @type {(node: Importing) => void} */
    const check = (node) => {
      const message = typeof node.source?.value === 'string' && faultOf(context.filename, node.source.value);
      if (message) context.report({ node, message });
    };
    const kinds = [
      'ImportDeclaration',
      'ExportNamedDeclaration',
      'ExportAllDeclaration',
      'ImportExpression',
      'TSImportType',
    ];
    return Object.fromEntries(kinds.map((kind) => [kind, check]));
  },
};

export default { meta: { name: 'layout' }, rules: { floors } };

import { useEffect, useMemo } from 'react';
import type { SyntaxAddress } from '@shared/base/findings';
import { addressKey, stepsTo } from '@shared/inspect/syntax-address';
import type { TreeRow } from '@shared/inspect/syntax-tree';
import { syntaxService } from '@shared/protocol/syntax';
import { call } from '../../engine/client';
import { select } from '../../store/selection';
import { streamState } from '../../store/stream-state';
import { useStudio } from '../../store/studio';
import { reportError } from '../../store/toasts';

export interface ShownRow {
  row: TreeRow;
  key: string;
  depth: number;
  isOpen: boolean;
}

interface TreeState {
  /** By the parent's key. Rows of an earlier revision stay until the new ones have come. */
  children: ReadonlyMap<string, TreeRow[]>;
  /** What the user has opened or closed. */
  toggled: ReadonlyMap<string, boolean>;
  /** What is open only to show a selection made elsewhere. It closes again with the next one. */
  revealed: ReadonlySet<string>;
}

const ROOT = '';
const MOST_CLOSED_PARENTS = 200;
const FRESH: TreeState = { children: new Map(), toggled: new Map(), revealed: new Set() };
const useTree = streamState(FRESH);

/** The parents whose rows have been asked for in this revision. */
let asked = new Set<string>();
let pickedHere: string | undefined;

function load(parent?: SyntaxAddress): void {
  const [key, ofRevision] = [parent ? addressKey(parent) : ROOT, asked];
  if (asked.has(key)) return;
  asked.add(key);
  call(syntaxService.children, { parent }).then((rows) => {
    if (ofRevision === asked) useTree.setState(({ children }) => ({ children: new Map(children).set(key, rows) }));
  }, reportError);
}

export function setOpen(key: string, isOpen: boolean): void {
  useTree.setState(({ toggled, revealed }) => ({
    toggled: new Map([...toggled, ...[...revealed].map((each) => [each, true] as const), [key, isOpen]]),
    revealed: new Set(),
  }));
}

export function collapseAll(): void {
  const units = useTree.getState().children.get(ROOT) ?? [];
  useTree.setState({ toggled: new Map(units.map(({ address }) => [addressKey(address), false])), revealed: new Set() });
}

/** Selects a row that is in view, and leaves the tree as it is. */
export function pickRow({ key, row, isOpen }: ShownRow): void {
  setOpen(key, isOpen);
  pickedHere = key;
  select({ syntax: row.address, bits: { bitOffset: row.bitOffset, bitCount: row.bitCount } });
}

useStudio.subscribe(({ stream, selection: { syntax } }, before) => {
  if (stream?.revision !== before.stream?.revision) asked = new Set();
  // Asked for at once, so that the engine answers it before the other panels' heavier work.
  if (stream) load();
  if (stream?.id !== before.stream?.id) pickedHere = undefined;
  if (!syntax || syntax === before.selection.syntax || addressKey(syntax) === pickedHere) return;
  pickedHere = undefined;
  const steps = stepsTo(syntax);
  useTree.setState({ revealed: new Set(steps.map(addressKey)) });
  for (const step of steps) load(step);
});

/** A structure that stands alone opens with its parent. Those of a list, and the framing, stay closed. */
const opensWithParent = ({ kind, name, indices }: TreeRow): boolean =>
  kind === 'structure' && indices.length === 0 && !/_header$|alignment|trailing/.test(name);

function flatten({ children, toggled, revealed }: TreeState): ShownRow[] {
  const shown: ShownRow[] = [];
  const firstAtlasUnit = children.get(ROOT)?.find(({ name }) => name === 'V3C_AD');
  const add = (parent: string, depth: number): void => {
    for (const row of children.get(parent) ?? []) {
      const key = addressKey(row.address);
      const isOpen =
        row.hasChildren &&
        (revealed.has(key) || (toggled.get(key) ?? (row === firstAtlasUnit || opensWithParent(row))));
      shown.push({ row, key, depth, isOpen });
      if (isOpen) add(key, depth + 1);
    }
  };
  add(ROOT, 0);
  return shown;
}

/** Playing with a patch selected opens other rows in each frame. */
function forgetClosed(open: ShownRow[]): void {
  const { children, revealed } = useTree.getState();
  if (children.size <= open.length + MOST_CLOSED_PARENTS) return;
  const kept = new Set([ROOT, ...revealed, ...open.map(({ key }) => key)]);
  for (const key of children.keys()) if (!kept.has(key)) asked.delete(key);
  useTree.setState({ children: new Map([...children].filter(([key]) => kept.has(key))) });
}

/** The rows whose parents are open, which are fetched as they are needed. Nothing until the units have come. */
export function useShownRows(): ShownRow[] | undefined {
  const tree = useTree();
  const revision = useStudio((state) => state.stream?.revision);
  const shown = useMemo(() => flatten(tree), [tree]);
  useEffect(() => {
    if (revision === undefined) return;
    const open = shown.filter(({ isOpen }) => isOpen);
    for (const { row } of open) load(row.address);
    forgetClosed(open);
  }, [shown, revision]);
  return tree.children.has(ROOT) ? shown : undefined;
}

import { SyntaxTree } from '@shared/inspect/syntax-tree';
import { sessionState } from '../session';

export const treeOf = sessionState('revision', (session) => new SyntaxTree(session.stream.bitstream));

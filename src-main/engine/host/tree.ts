import { SyntaxTree } from '@shared/stream/syntax-tree';
import { sessionState } from '../session';

export const treeOf = sessionState('revision', (session) => new SyntaxTree(session.stream.bitstream));

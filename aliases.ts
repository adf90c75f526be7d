import { resolve } from 'node:path';

/** The same names as `paths` in tsconfig.json. */
export const alias = { '@shared': resolve('src-shared'), '@test': resolve('test-support') };

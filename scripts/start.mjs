// npm runs scripts in the project's folder, but the user's file names count from where the command was typed.
import './set-up.mjs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';

const program = pathToFileURL(path.resolve('out/main/cli.cjs')).href;
process.chdir(process.env.INIT_CWD ?? '.');
await import(program);

#!/usr/bin/env node
import { runCommandLine } from '../cli/program';

void runCommandLine(process.argv.slice(2)).then((status) => {
  process.exitCode = status;
});

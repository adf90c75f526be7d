import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { cli } from '@test/cli';
import { scratchFolder } from '@test/scratch';
import { readCloudFile } from '../../src-main/engine/files/cloud-files';
import { expectWindow, run, runtime, provideDisplay } from './support';

provideDisplay();

const sources = {
  'a packed tarball': (folder: string) =>
    path.join(
      folder,
      run('npm', ['pack', '--silent', '--ignore-scripts', '--pack-destination', folder], '.').trim().split('\n').at(-1),
    ),
  // This installs what is committed.
  'a git URL': () => `git+${pathToFileURL(path.resolve('.'))}`,
};

describe.each(Object.keys(sources))('installed from %s', (source) => {
  let project: string;
  const program = () => path.join(project, 'node_modules/.bin/v3c-studio');
  const sample = () => path.join(project, 'node_modules/v3c-studio/resources/sample-vpcc.bin');

  beforeAll(() => {
    project = mkdtempSync(path.join(os.tmpdir(), 'v3c-installed-'));
    writeFileSync(path.join(project, 'package.json'), '{ "type": "module", "private": true }');
    run('npm', ['install', '--prefer-offline', sources[source](project)], project);
  });
  afterAll(() => rmSync(project, { recursive: true, force: true }));

  test('the command line decodes a stream', () => {
    const md5s = (info) => info.videos.map(({ md5 }) => md5);
    const installed = JSON.parse(run(program(), ['info', sample(), '--md5', '--json'], project));
    expect(md5s(installed)).toEqual(md5s(cli(['info', 'resources/sample-vpcc.bin', '--md5', '--json']).json()));
    expect(installed.frameCount).toBe(16);
  });

  test.skipIf(!runtime)('the window opens a stream', () => expectWindow(program(), [sample()], false));

  test("the README's example has types, and runs", () => {
    const example = /```js\n(.*?)```/s.exec(readFileSync('README.md', 'utf8'))[1];
    copyFileSync(sample(), path.join(project, 'stream.bin'));
    writeFileSync(path.join(project, 'example.js'), example);
    const ply = path.join(scratchFolder(), '5.ply');
    cli(['export', 'resources/sample-vpcc.bin', '--frames', '5', '--ply', ply]);
    expect(run(process.execPath, ['example.js'], project)).toContain(String(readCloudFile(ply).count));

    const typeRoots = [path.resolve('node_modules/@types')];
    const compilerOptions = {
      strict: true,
      module: 'nodenext',
      target: 'es2022',
      noEmit: true,
      types: ['node'],
      typeRoots,
      skipLibCheck: true,
    };
    writeFileSync(path.join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['example.ts'] }));
    writeFileSync(
      path.join(project, 'example.ts'),
      `${example}\n// @ts-expect-error The types reach down to the cloud.\ncloud.count.length;\n`,
    );
    expect(run(path.resolve('node_modules/.bin/tsc'), [], project)).toBe('');
  });
});

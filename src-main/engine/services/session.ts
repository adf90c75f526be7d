import { existsSync } from 'node:fs';
import path from 'node:path';
import { memorySource } from '@shared/base/byte-source';
import { requireV3cStream } from '@shared/formats/sniff';
import { programsOf, sessionService, type Greeting } from '@shared/protocol/session';
import { version } from '../../../package.json';
import { requireNotInput, writeWhole } from '../files/atomic';
import { listFolder } from '../files/list-folder';
import { recentFilesOf, setRecentFiles } from '../host/follow-file';
import { implement } from '../host/implement';
import { findBackEnd } from '../video/back-ends';

const RESOURCES = path.join(__dirname, '..', '..', 'resources');
const SAMPLES: Greeting['samples'] = [
  { toolset: 'vpcc', path: path.join(RESOURCES, 'sample-vpcc.bin') },
  { toolset: 'miv', path: path.join(RESOURCES, 'sample-miv.bit') },
];

export default implement(sessionService, {
  greet(_, { session }) {
    const { settings, recentFiles, preferences } = session.userData;
    const samples = SAMPLES.filter((sample) => existsSync(sample.path));
    for (const sample of samples) session.guard.grant({ path: sample.path, canWrite: false });
    return {
      version,
      initialFile: session.setUp.initialFile,
      streams: session.tabs.all.flatMap(({ summary }) => summary ?? []),
      recentFiles: recentFilesOf(session),
      samples,
      preferences: preferences.value,
      problems: [settings, recentFiles, preferences].flatMap(({ problem }) => problem ?? []),
    };
  },

  async open({ path: file, decoded }, { session }) {
    session.guard.read(file);
    if (decoded !== undefined)
      session.settings = { ...session.settings, decoded: decoded ? session.guard.read(decoded) : undefined };
    // A link keeps its own name, and the files that lie beside it.
    await session.open({ path: path.resolve(file) });
    // It is about to be shown, so it keeps what opening has parsed.
    await session.tabs.show(session);
  },

  async openBytes({ name, bytes }, { session }) {
    const source = memorySource(bytes);
    requireV3cStream(source, name);
    await session.open({ name, source });
    await session.tabs.show(session);
  },

  reload: (_, { session }) => session.reload(),
  show: (_, { session }) => session.tabs.show(session),

  async close(_, { session }) {
    await session.closeStream();
    if (session !== session.tabs.first) session.dispose().catch(console.error);
  },

  readings: (_, { session }) => session.unedited.readings(),
  settings: (_, { session }) => session.settings,

  async configure({ decoded, ...kept }, { session }) {
    for (const program of programsOf(kept)) session.guard.requireProgram(program);
    // Refuses a program that is no ffmpeg now, and not at the first picture.
    if (kept.ffmpeg) await findBackEnd(kept, () => true);
    await session.configure({ ...kept, decoded: decoded && session.guard.read(decoded) });
    for (const other of session.tabs.all)
      if (other !== session) await other.configure({ ...kept, decoded: other.settings.decoded });
    await session.userData.settings.save(kept);
  },

  remember: ({ key, value }, { session: { userData } }) =>
    userData.preferences.save({ ...userData.preferences.value, [key]: value }),
  forgetRecentFiles: (_, { session }) => setRecentFiles(session, []),
  listFolder: ({ path: folder }, { session }) => listFolder(session.guard, folder),

  writeText({ path: file, text }, { session }) {
    const target = session.guard.write(file);
    requireNotInput(target, session.tabs.paths);
    return writeWhole(target, text);
  },
});

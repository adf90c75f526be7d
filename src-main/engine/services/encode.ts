import { encodeService } from '@shared/protocol/encode';
import { encode, surveyInput } from '../encode';
import { requireNotInput } from '../files/atomic';
import { implement } from '../host/implement';

export default implement(encodeService, {
  survey: ({ input }, { session: { guard } }) => surveyInput(guard.read(input), (file) => guard.read(file)),

  run({ input, output, choices }, { session, signal, progress }) {
    const { guard, settings, summary } = session;
    if (summary) requireNotInput(output, session.stream.paths);
    return encode(guard.read(input), guard.write(output), {
      ...choices,
      ffmpeg: settings.ffmpeg,
      signal,
      progress,
      allow: (file) => guard.read(file),
    });
  },
});

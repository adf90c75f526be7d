import { rdService } from '@shared/protocol/rd';
import { guardedInput } from '../compare/guarded-input';
import { rateDistortion } from '../compare/rate-distortion';
import { implement } from '../host/implement';

export default implement(rdService, {
  measure({ source, inputs, estimateNormals }, { session: { guard, settings }, signal, progress }) {
    const allowed = inputs.map(({ series, file }) => ({ series, file: guardedInput(guard, file) }));
    const options = { ...settings, decoded: undefined, estimateNormals, signal, progress };
    return rateDistortion(guardedInput(guard, source), allowed, options);
  },
});

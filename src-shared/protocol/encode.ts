import { z } from 'zod';
import { encodingChoices, type EncodingResult, type EncodingSource } from '../author/encoding-choices';
import { defineService, method } from './service';

const file = z.string().min(1);

export const encodeService = defineService('encode', {
  /** `input` is a folder. What it holds decides: a TMIV sequence, or else a series of PLY files. */
  survey: method(z.object({ input: file })).returns<EncodingSource>(),
  run: method(z.object({ input: file, output: file, choices: encodingChoices })).returns<EncodingResult>(),
});

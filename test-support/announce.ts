import { hasCorpus } from './corpus';

export default function announce() {
  if (!hasCorpus)
    console.log(
      'No reference corpus at ../shared/corpus (or $V3C_CORPUS): the tests that need more than the fixtures are skipped.',
    );
}

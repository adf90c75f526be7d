import { picturesService } from '@shared/protocol/pictures';
import { implement } from '../host/implement';

export default implement(picturesService, {
  verified: (_, { session }) => session.stream.verifiedPictures,
});

import { streamState } from '../../store/stream-state';

export const useTextMode = streamState({ isEditing: false, wantsFocus: false });

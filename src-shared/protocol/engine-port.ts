/** The message with which the preload script hands the page its port to the engine. */
export const ENGINE_PORT = 'v3c-studio:engine-port';

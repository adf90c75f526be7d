import { timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

/** Any port, since a tunnel may use another one. Another name is a page that has pointed its own at this machine. */
const LOOPBACK = /^(127\.0\.0\.1|localhost)(:\d+)?$/;

/** What a request asks for below `/TOKEN/`, or nothing if its token, Host or Origin is not ours. */
export function admit(
  { url = '', headers: { host = '', origin } }: IncomingMessage,
  token: string,
): string | undefined {
  if (!LOOPBACK.test(host) || (origin !== undefined && origin !== `http://${host}`)) return undefined;
  const prefix = Buffer.from(`/${token}/`);
  const given = Buffer.from(url).subarray(0, prefix.length);
  if (given.length !== prefix.length || !timingSafeEqual(given, prefix)) return undefined;
  return url.slice(prefix.length).replace(/\?.*/s, '');
}

import { type Authenticator, Credentials } from '@okhttp-ts/okhttp';
import { IOException } from '@okhttp-ts/okio';
import type { Login } from '../Scenario';
import * as show from './show';

/** Notes each challenge, and answers a limited number of them with basic credentials. */
export function authenticator(login: Login, header: string, notes: string[]): Authenticator {
  let attempts = 0;
  return {
    authenticate(route, response) {
      const challenges = show.list(response.challenges());
      notes.push(`authenticate ${response.code} ${challenges} on ${route} | ${show.request(response.request)}`);
      if (login.fails) throw new IOException('no credentials');
      if (response.header('Proxy-Authenticate') === 'OkHttp-Preemptive' && !login.preemptive) return null;
      if (attempts++ >= login.attempts) return null;
      return response.request.newBuilder().header(header, Credentials.basic(login.user, login.password)).build();
    },
  };
}

import { request } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { connect } from '../lib/live.js';
import { redraw } from '../lib/screen.js';
import { card } from '../parts/card.js';
import { failed, field, input, outcome, submitting } from '../parts/form.js';

/** @type {import('../parts/form.js').Outcome | null} */
let result = null;
const typed = { token: '' };

/**
 * The token is traded for a cookie that scripts cannot read, and the page keeps no copy.
 * @param {boolean} toWrite
 */
export function signIn(toWrite) {
  const onsubmit = submitting(async () => {
    const token = typed.token.trim();
    typed.token = '';
    try {
      const session = await request('api/session', { method: 'POST', token });
      result =
        toWrite && !session.can_write
          ? { failed: true, text: 'That token can only read. Enter the write token.' }
          : null;
      await connect();
    } catch (error) {
      result = failed(error);
    }
    redraw();
  });
  const token = input(typed, 'token', { type: 'password', required: true, autocomplete: 'current-password' });
  return h(
    'div.sign-in',
    { 'data-key': 'sign-in' },
    card(
      toWrite
        ? { title: 'Changes need the write token', help: 'You are signed in to read only.' }
        : { title: 'Sign in', help: 'This monitor needs a token. Whoever runs it can give you one.' },
      h(
        'form.stack',
        { onsubmit },
        field(toWrite ? 'Write token' : 'Token', token),
        h('button.primary', 'Sign in'),
        outcome(result),
      ),
    ),
  );
}

export async function signOut() {
  await request('api/session', { method: 'DELETE' });
  location.reload();
}
